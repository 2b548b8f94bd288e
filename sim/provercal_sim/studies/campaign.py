"""The fault campaign: try each fault on many seeds, and count what went wrong."""

import math
import re
from collections.abc import Callable, Iterator
from concurrent.futures import ProcessPoolExecutor
from dataclasses import dataclass
from typing import Literal, TypedDict

from provercal_sim.bench.scenarios import SCENARIOS
from provercal_sim.studies.audit import AuditFindings
from provercal_sim.studies.faults import FAULTS
from provercal_sim.studies.trial import run_trial

Failure = Literal[
    "lost_observations", "silent_wrong_results", "hangs", "resumed_elsewhere", "untold"
]
# A trial fails unless each of these counts is zero.
FAILURES: tuple[Failure, ...] = (
    "lost_observations",
    "silent_wrong_results",
    "hangs",
    "resumed_elsewhere",
    "untold",
)


@dataclass(frozen=True)
class TrialSpec:
    """One trial to run. Its text is the `provercal-sim` command that repeats it."""

    scenario: str
    fault: str
    seed: int

    def __str__(self) -> str:
        return f"run {self.scenario} --fault {self.fault} --seed {self.seed}"


class TrialCounts(TypedDict):
    """What was counted in one trial. docs/simulator.md defines each failure."""

    power_cuts: int
    lost_observations: int
    resumed_elsewhere: int
    silent_wrong_results: int
    hangs: int
    detours: int
    double_faults: int
    untold: int  # 1 if the fault should have been reported to the crew, and was not


class CampaignReport(TrialCounts):
    """The JSON of `provercal-sim campaign`: the sums of all trials' counts, and the timings."""

    trials: int
    keys_timed: int
    key_to_screen_p99_s: float
    drains_timed: int
    drain_clock_worst_s: float
    failed: list[str]  # a line for each trial that failed


def plan(rounds: int, first_seed: int, faults: list[str]) -> Iterator[TrialSpec]:
    """Try each fault once a round. Each round takes the next seed and the fault's next scenario."""
    for number in range(rounds):
        for name in faults:
            scenarios = FAULTS[name].scenarios
            yield TrialSpec(scenarios[number % len(scenarios)], name, first_seed + number)


def run_campaign(trials: list[TrialSpec], progress: Callable[[int], None]) -> CampaignReport:
    """Run the trials on all cores. After each, call `progress` with the number finished."""
    rows: list[TrialCounts] = []
    keys: list[float] = []
    clocks: list[float] = []
    failed = []
    with ProcessPoolExecutor() as pool:
        for trial, (findings, error) in zip(trials, pool.map(_run_one, trials), strict=True):
            counts = tally(findings, "" if error else FAULTS[trial.fault].expected_message)
            rows.append(counts)
            keys += findings.key_to_screen_s
            clocks += findings.drain_clock_errors_s
            if wrong := [name for name in FAILURES if counts[name]]:
                failed.append(f"{trial}: {', '.join(wrong)} {error}".strip())
            progress(len(rows))
    return CampaignReport(
        trials=len(rows),
        lost_observations=sum(row["lost_observations"] for row in rows),
        silent_wrong_results=sum(row["silent_wrong_results"] for row in rows),
        hangs=sum(row["hangs"] for row in rows),
        resumed_elsewhere=sum(row["resumed_elsewhere"] for row in rows),
        untold=sum(row["untold"] for row in rows),
        power_cuts=sum(row["power_cuts"] for row in rows),
        detours=sum(row["detours"] for row in rows),
        double_faults=sum(row["double_faults"] for row in rows),
        keys_timed=len(keys),
        key_to_screen_p99_s=round(_99th_percentile(keys), 4),
        drains_timed=len(clocks),
        drain_clock_worst_s=round(max(map(abs, clocks), default=0), 4),
        failed=failed,
    )


def tally(findings: AuditFindings, expected_message: str) -> TrialCounts:
    """Count one trial. It is "untold" if a message was expected and none matches that pattern."""
    is_untold = bool(expected_message) and not messages_matching(findings, expected_message)
    return TrialCounts(
        power_cuts=findings.power_cuts,
        lost_observations=findings.lost_observations,
        resumed_elsewhere=findings.resumed_elsewhere,
        silent_wrong_results=findings.silent_wrong_results,
        hangs=findings.hangs,
        detours=findings.detours,
        double_faults=findings.double_faults,
        untold=int(is_untold),
    )


def messages_matching(findings: AuditFindings, pattern: str) -> list[str]:
    """Return the trial's messages that match the pattern. An empty pattern matches none."""
    return [text for text in findings.messages if pattern and re.search(pattern, text)]


def _99th_percentile(values: list[float]) -> float:
    return sorted(values)[math.ceil(0.99 * len(values)) - 1] if values else 0


def _run_one(trial: TrialSpec) -> tuple[AuditFindings, str]:
    """Return the findings and any error. A job that crashes or never ends counts as a hang."""
    try:
        scenario, fault = SCENARIOS[trial.scenario], FAULTS[trial.fault]
        return run_trial(scenario, trial.seed, pace=fault.pace, fault=fault).findings, ""
    except Exception as error:
        return AuditFindings(hangs=1), f"({error!r})"
