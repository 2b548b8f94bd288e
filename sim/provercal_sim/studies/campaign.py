"""Every fault, tried again and again on other seeds, and what came of it all."""

import math
import re
from collections.abc import Callable, Iterator
from concurrent.futures import ProcessPoolExecutor
from dataclasses import dataclass
from typing import Any

from provercal_sim.bench.scenarios import SCENARIOS
from provercal_sim.studies.audit import AuditFindings
from provercal_sim.studies.faults import FAULTS
from provercal_sim.studies.trial import run_trial

# What must be zero.
FAILURES = ("lost_observations", "silent_wrong_results", "hangs", "resumed_elsewhere", "untold")


@dataclass(frozen=True)
class TrialSpec:
    scenario: str
    fault: str
    seed: int

    def __str__(self) -> str:
        return f"run {self.scenario} --fault {self.fault} --seed {self.seed}"


def plan(rounds: int, first_seed: int, faults: list[str]) -> Iterator[TrialSpec]:
    """A round tries each fault once, and the next round does so in its next scenario."""
    for number in range(rounds):
        for name in faults:
            scenarios = FAULTS[name].scenarios
            yield TrialSpec(scenarios[number % len(scenarios)], name, first_seed + number)


def run_campaign(attempts: list[TrialSpec], progress: Callable[[int], None]) -> dict[str, Any]:
    totals = dict.fromkeys(("trials", *FAILURES, "power_cuts", "detours", "double_faults"), 0)
    keys: list[float] = []
    clocks: list[float] = []
    failed = []
    with ProcessPoolExecutor() as pool:
        for attempt, (findings, error) in zip(attempts, pool.map(_try, attempts), strict=True):
            counts = tally(findings, "" if error else FAULTS[attempt.fault].sign) | {"trials": 1}
            totals = {name: total + counts[name] for name, total in totals.items()}
            keys += findings.key_to_screen_s
            clocks += findings.drain_clock_errors_s
            if wrong := [name for name in FAILURES if counts[name]]:
                failed.append(f"{attempt}: {', '.join(wrong)} {error}".strip())
            progress(totals["trials"])
    return totals | {
        "keys_timed": len(keys),
        "key_to_screen_p99_s": round(sorted(keys)[math.ceil(0.99 * len(keys)) - 1], 4)
        if keys
        else 0,
        "drains_timed": len(clocks),
        "drain_clock_worst_s": round(max(map(abs, clocks), default=0), 4),
        "failed": failed,
    }


def tally(findings: AuditFindings, sign: str) -> dict[str, int]:
    counts = {name: value for name, value in vars(findings).items() if isinstance(value, int)}
    return counts | {"untold": int(bool(sign) and not signs_of(findings, sign))}


def signs_of(findings: AuditFindings, sign: str) -> list[str]:
    return [text for text in findings.told if sign and re.search(sign, text)]


def _try(attempt: TrialSpec) -> tuple[AuditFindings, str]:
    """A job that crashes, or never reaches its record, counts as a hang."""
    try:
        scenario, fault = SCENARIOS[attempt.scenario], FAULTS[attempt.fault]
        return run_trial(scenario, attempt.seed, pace=fault.pace, fault=fault).findings, ""
    except Exception as error:
        return AuditFindings(hangs=1), f"({error!r})"
