"""Watches a job from outside, and holds what reached the office against what happened."""

import re
from dataclasses import dataclass, field

from provercal_core import checks
from provercal_firmware.screens import Screen
from provercal_firmware.steps import Drain
from provercal_firmware.storage.journal import Entry
from provercal_sim.bench import Bench
from provercal_wire.records import Record

_NO_AS_FOUND = "no volume is stated as found"
_CHECKS_OF_OTHER_THINGS = {"neck_scale", "drop_limit"}
_FROZEN_S = 1.0  # a turn of the loop that takes this long is a hang


@dataclass
class AuditFindings:
    power_cuts: int = 0
    lost_observations: int = 0
    resumed_elsewhere: int = 0  # cuts after which the job was not back at its step
    silent_wrong_results: int = 0
    hangs: int = 0
    detours: int = 0  # of a wandering crew
    double_faults: int = 0  # jobs in which a second fault struck during the first
    excuses: list[str] = field(default_factory=list)  # patterns, of the faults that were played
    told: list[str] = field(default_factory=list)  # titles, alerts, deviations and failed checks
    key_to_screen_s: list[float] = field(default_factory=list)
    drain_clock_errors_s: list[float] = field(default_factory=list)


def is_silently_wrong(
    record: Record, true_as_found_l: float, true_as_left_l: float, excuses: list[str]
) -> bool:
    """Whether a volume is over twice its U from the truth, with no word of the reason."""
    result = record.result
    if not result or set(checks.failed(result["checks"])) - _CHECKS_OF_OTHER_THINGS:
        return False
    deviations = "\n".join(result["deviations"])
    if any(excuse and re.search(excuse, deviations) for excuse in excuses):
        return False
    stated = [(result["delivered"], true_as_left_l)]
    if _NO_AS_FOUND not in deviations:  # a record with no as-found volume says that none moved
        stated.append((result.get("as_found", result["delivered"]), true_as_found_l))
    return any(
        abs(volume["volume_L"] - truth) > 2 * volume["expanded_uncertainty_L"]
        for volume, truth in stated
    )


class Audit:
    def __init__(self, bench: Bench) -> None:
        self.findings = AuditFindings()
        self._bench = bench
        self._true_as_found_l = bench.rig.true_volume_l
        self._confirmed: list[Entry] = []  # the screen has moved on from each
        self._timed_key_at = bench.electronics.key_at
        self._clock_starts: dict[str, float] = {}  # by what may have started it
        self._clock_errors: dict[str, float] = {}
        bench.watchers.append(self._see)

    def close(self, archived: list[Record]) -> None:
        findings, bench = self.findings, self._bench
        kept = [entry for record in archived for entry in record.journal]
        findings.lost_observations += sum(entry not in kept for entry in self._confirmed)
        findings.power_cuts += bench.power_cuts
        findings.hangs += bench.longest_turn_s > _FROZEN_S
        for record in archived:
            truths = self._true_as_found_l, bench.rig.true_volume_l
            findings.silent_wrong_results += is_silently_wrong(record, *truths, findings.excuses)
            if record.result:
                findings.told += record.result["deviations"]
                findings.told += checks.failed(record.result["checks"])

    def _see(self, screen: Screen) -> None:
        told = self.findings.told
        told += [text for text in (screen.title, screen.alert) if text and text not in told]
        if self._bench.pace.draws:
            self._time_the_key()
        if session := self._bench.controller.guide.session:
            recorded = session.journal.up_to("seal") or session.journal.entries
            for entry in recorded[len(self._confirmed) :]:
                self._confirmed.append(entry)
                self._judge_the_clock(entry)
            if isinstance(session.step, Drain) and self._bench.pace.draws:
                self._follow_the_clock(screen, session.step)

    def _time_the_key(self) -> None:
        """A key that changes nothing is timed to the next change, which errs on the slow side."""
        electronics = self._bench.electronics
        if electronics.key_at != self._timed_key_at and not electronics.key_is_waiting():
            self._timed_key_at = electronics.key_at
            if electronics.frame_at > electronics.key_at:
                self.findings.key_to_screen_s.append(electronics.frame_at - electronics.key_at)

    def _follow_the_clock(self, screen: Screen, step: Drain) -> None:
        electronics = self._bench.electronics
        if screen.big == "NOW":
            started = electronics.frame_at - step.seconds
            self._clock_errors |= {by: started - at for by, at in self._clock_starts.items()}
        if screen.title != step.waiting:
            self._clock_starts = {}
        elif not self._clock_starts:
            self._clock_starts = {"key": electronics.key_at, "switch": self._bench.rig.hose_wet_at}

    def _judge_the_clock(self, entry: Entry) -> None:
        times, errors = entry.get("value"), self._clock_errors
        if isinstance(times, dict) and times.get("started_by") in errors:
            self.findings.drain_clock_errors_s.append(errors[times["started_by"]])
        self._clock_errors = {}
