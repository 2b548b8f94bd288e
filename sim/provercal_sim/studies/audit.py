"""Watch a job from outside, and compare what reached the office with what really happened."""

import re
from dataclasses import dataclass, field

from provercal_core.results import checks
from provercal_firmware.record_contents import result_of
from provercal_firmware.screens import Screen
from provercal_firmware.steps import Drain
from provercal_firmware.storage.journal_entries import JournalEntry
from provercal_sim.bench import Bench
from provercal_wire.records import Record

_NO_AS_FOUND = "no volume is stated as found"
_UNRELATED_CHECKS = {"neck_scale", "drop_limit"}
_HANG_S = 1.0  # a turn of the loop that takes this long is a hang


@dataclass
class AuditFindings:
    """What the audit of one job found. docs/simulator.md defines each count."""

    power_cuts: int = 0
    lost_observations: int = 0
    resumed_elsewhere: int = 0  # cuts after which the job was not back at its step
    silent_wrong_results: int = 0
    hangs: int = 0
    detours: int = 0  # the times that a wandering crew left the procedure
    double_faults: int = 0  # jobs in which a second fault struck during the first
    # Patterns for the deviations that are about the injected faults.
    excusing_deviations: list[str] = field(default_factory=list)
    # Every screen title, alert, deviation and failed check.
    messages: list[str] = field(default_factory=list)
    key_to_screen_s: list[float] = field(default_factory=list)
    drain_clock_errors_s: list[float] = field(default_factory=list)


def is_silently_wrong(
    record: Record, true_as_found_l: float, true_as_left_l: float, excusing_deviations: list[str]
) -> bool:
    """Return whether a volume is over 2 U from the truth, and the record gives no reason."""
    result = result_of(record)
    if not result or set(checks.failed(result["checks"])) - _UNRELATED_CHECKS:
        return False
    deviations = "\n".join(result["deviations"])
    if any(
        excusing_deviation and re.search(excusing_deviation, deviations)
        for excusing_deviation in excusing_deviations
    ):
        return False
    stated = [(result["delivered"], true_as_left_l)]
    if _NO_AS_FOUND not in deviations:  # with no as-found volume, it claims no adjustment
        stated.append((result.get("as_found", result["delivered"]), true_as_found_l))
    return any(
        abs(volume["volume_L"] - truth) > 2 * volume["expanded_uncertainty_L"]
        for volume, truth in stated
    )


class Audit:
    """Watches a bench's screens and journal during one job, and fills in `findings`."""

    def __init__(self, bench: Bench) -> None:
        self.findings = AuditFindings()
        self._bench = bench
        self._true_as_found_l = bench.rig.true_volume_l
        self._confirmed: list[JournalEntry] = []  # journal entries that the screen has moved past
        self._timed_key_at = bench.electronics.key_at
        # When the drain clock should have started, by "key" or "switch".
        self._clock_starts: dict[str, float] = {}
        self._clock_errors: dict[str, float] = {}
        bench.watchers.append(self._on_screen)

    def close(self, archived: list[Record]) -> None:
        """Finish the audit by checking the records that the office archived."""
        findings, bench = self.findings, self._bench
        kept = [entry for record in archived for entry in record.journal]
        findings.lost_observations += sum(entry not in kept for entry in self._confirmed)
        findings.power_cuts += bench.power_cuts
        findings.hangs += bench.longest_turn_s > _HANG_S
        for record in archived:
            truths = self._true_as_found_l, bench.rig.true_volume_l
            findings.silent_wrong_results += is_silently_wrong(
                record, *truths, findings.excusing_deviations
            )
            if result := result_of(record):
                findings.messages += result["deviations"]
                findings.messages += checks.failed(result["checks"])

    def _on_screen(self, screen: Screen) -> None:
        messages = self.findings.messages
        messages += [text for text in (screen.title, screen.alert) if text and text not in messages]
        if self._bench.pace.draws:
            self._time_key_press()
        if session := self._bench.controller.guide.session:
            recorded = session.journal.signed_entries() or session.journal.entries
            for entry in recorded[len(self._confirmed) :]:
                self._confirmed.append(entry)
                self._record_drain_clock_error(entry)
            if isinstance(session.step, Drain) and self._bench.pace.draws:
                self._track_drain_clock(screen, session.step)

    def _time_key_press(self) -> None:
        """Record the time from a key press to the next frame.

        A key that changes nothing is timed to the next change, which overstates the delay.
        """
        electronics = self._bench.electronics
        if electronics.key_at != self._timed_key_at and not electronics.key_is_waiting():
            self._timed_key_at = electronics.key_at
            if electronics.frame_at > electronics.key_at:
                self.findings.key_to_screen_s.append(electronics.frame_at - electronics.key_at)

    def _track_drain_clock(self, screen: Screen, step: Drain) -> None:
        """Compare the frame that says NOW with the true start of the drain time."""
        electronics = self._bench.electronics
        if screen.big == "NOW":
            started = electronics.frame_at - step.seconds
            self._clock_errors |= {by: started - at for by, at in self._clock_starts.items()}
        if screen.title != step.waiting:
            self._clock_starts = {}
        elif not self._clock_starts:
            self._clock_starts = {"key": electronics.key_at, "switch": self._bench.rig.hose_wet_at}

    def _record_drain_clock_error(self, entry: JournalEntry) -> None:
        """Keep the error for whichever of the key and the switch started the clock."""
        times, errors = entry.get("value"), self._clock_errors
        if isinstance(times, dict) and times.get("started_by") in errors:
            self.findings.drain_clock_errors_s.append(errors[times["started_by"]])
        self._clock_errors = {}
