"""The debrief after a job: the result beside the truth, and the person's share of the error."""

import re
from dataclasses import dataclass
from typing import TypedDict, cast

from provercal_core import SheetError
from provercal_core.calculation import read_sheet
from provercal_core.methods.lpg import LpgSheet
from provercal_core.methods.reverse_transfer import ReverseTransferRun
from provercal_core.methods.transfer import Drop, TransferRun
from provercal_core.schema.quantities import VolumeOrShare
from provercal_core.schema.runs import Run
from provercal_core.uncertainty import series
from provercal_core.units import LITRE
from provercal_firmware.answers import DrainAnswer
from provercal_firmware.procedures.job import counted_runs
from provercal_firmware.procedures.parts.neck_reading import digits_of
from provercal_firmware.screens import Screen
from provercal_firmware.steps import OFF_SCALE, AnyStep, Drain, Enter
from provercal_host.calibration import Calibration
from provercal_host.report import results
from provercal_sim.bench import Bench
from provercal_sim.world.example_rig import CUBIC_INCH_L

_READINGS = ("standard-reading", "prover-reading", "adjusted-reading", "level")


@dataclass
class _NeckReading:
    """A neck reading as it was typed, and its true value."""

    typed_l: float
    true_l: float
    division_l: float


@dataclass
class _DrainTiming:
    """How late a valve was closed, and what the water left behind added to the result."""

    late_s: float | None  # as the controller timed it
    cost_l: float


class DebriefTable(TypedDict):
    """The table that the page shows after a job."""

    rows: list[tuple[str, str, str]]  # each one's name, value and remark
    warning: str  # empty unless a check failed


class Debrief:
    """Watches a job, and notes the truth as each answer is given.

    A later answer to the same step replaces the earlier one.
    """

    def __init__(self, bench: Bench) -> None:
        self._bench = bench
        self._seen = 0
        self._step: AnyStep | None = None
        self._readings: dict[tuple[int, int, str], _NeckReading] = {}  # by run, drop and step
        self._levels: list[_NeckReading] = []  # under pressure
        self._drains: dict[tuple[int, int, str], _DrainTiming] = {}
        bench.watchers.append(self._on_screen)

    def stop_watching(self) -> None:
        self._bench.watchers.remove(self._on_screen)

    def outcome(self, calibration: Calibration) -> DebriefTable:
        """Split the result's error into neck readings, draining and everything else."""
        stated, truth = results.stated_volumes(calibration)[-1], self._bench.rig.true_volume_l
        shown, miss = stated.shown, stated.values["volume_L"] - truth
        counted = [index + 1 for index in counted_runs(calibration.sheet.run)]
        drains = [each for (run, _, _), each in self._drains.items() if run in counted]
        eye = self._cost_of_readings(calibration)
        hand = sum(drain.cost_l for drain in drains) / len(counted)
        share = abs(miss) / stated.values["expanded_uncertainty_L"]
        rows = [
            ("Result", stated.with_uncertainty, stated.verdict),
            ("True volume", shown.text(truth), "Known only to the simulator"),
            ("Difference", shown.text(miss, True), f"{share:.2f} of the uncertainty"),
            (
                "from neck readings",
                "unknown" if eye is None else shown.text(eye, True),
                self._reading_summary(),
            ),
            ("from draining", shown.text(hand, True), _timing(drains)),
        ]
        if eye is not None:
            rest = shown.text(miss - eye - hand, True)
            rows.append(("from all else", rest, "Standards, probes, wet walls, any spill or leak"))
        failed = ", ".join(calibration.failed_checks)
        return {
            "rows": rows,
            "warning": f"Not a valid calibration. Failed: {failed}" * bool(failed),
        }

    def _on_screen(self, screen: Screen) -> None:
        if session := self._bench.controller.guide.session:
            for entry in session.journal.entries[self._seen :]:
                if entry["event"] == "answer" and self._step and self._step.name == entry["step"]:
                    self._note(self._step, entry["value"])
            self._seen, self._step = len(session.journal.entries), session.step

    def _note(self, step: AnyStep, answer: object) -> None:
        rig = self._bench.rig
        vessel = rig.vessel_named_in(step.title)
        run, drop = (re.search(f"{word} (\\d+)", step.where.text) for word in ("Run", "Drop"))
        place = int(run[1]) if run else 0, int(drop[1]) if drop else 0, step.name
        if isinstance(step, Enter) and step.name in _READINGS and answer != OFF_SCALE:
            typed_l = float(str(answer)) * CUBIC_INCH_L
            reading = _NeckReading(typed_l, vessel.level_l, vessel.spec.division_l or 1.0)
            if step.name == "level":
                self._levels.append(reading)
            else:
                self._readings[place] = reading
        elif isinstance(step, Drain):
            # Water left in a standard makes the prover seem larger; in the prover, smaller.
            cost = vessel.underdrained_l * (-1 if vessel is rig.prover else 1)
            seconds = cast(DrainAnswer, answer).get("drain_s")
            self._drains[place] = _DrainTiming(
                None if seconds is None else seconds - step.seconds, cost
            )

    def _cost_of_readings(self, calibration: Calibration) -> float | None:
        """Return the result minus the result that true neck readings would have given.

        Return None if the core refuses the sheet with the true readings.
        """
        sheet = read_sheet(calibration.resolved_sheet())  # a copy, which may be changed
        for (number, drop, name), reading in self._readings.items():
            if 0 < number <= len(sheet.run):
                _replace_reading(sheet.run[number - 1], drop, name, _as_reading(reading.true_l))
        levels = self._levels[::-1]
        for row in reversed(sheet.lpg.readings if isinstance(sheet, LpgSheet) else ()):
            typed_l = float(digits_of(row.reading)) * CUBIC_INCH_L
            if found := next((each for each in levels if each.typed_l == typed_l), None):
                row.reading = _as_reading(found.true_l)
                levels = levels[levels.index(found) + 1 :]
        try:
            with_true_readings = Calibration.from_json(sheet.to_json())
        except SheetError:
            return None
        return calibration.main_volume["volume_L"] - with_true_readings.main_volume["volume_L"]

    def _reading_summary(self) -> str:
        readings = [*self._readings.values(), *self._levels]
        errors = [abs(each.typed_l - each.true_l) / each.division_l for each in readings]
        if not errors:
            return "No neck was read"
        return f"Out by {series.mean(errors):.1f} division on average, {max(errors):.1f} at worst"


def _as_reading(litres: float) -> VolumeOrShare:
    return VolumeOrShare.of(f"{litres:.6f}", LITRE)


def _replace_reading(run: Run, drop: int, step_name: str, reading: VolumeOrShare) -> None:
    """Replace the reading that a step gave, if the run has it. `drop` is 0 outside a drop."""
    table: Run | Drop = run
    if drop and isinstance(run, TransferRun):
        table = run.drops[drop - 1]
    elif step_name == "standard-reading" and isinstance(run, ReverseTransferRun):
        table = run.received
    if step_name == "adjusted-reading":
        run.adjusted_reading = run.adjusted_reading and reading
    elif table.reading:
        table.reading = reading


def _timing(drains: list[_DrainTiming]) -> str:
    late = [each.late_s for each in drains if each.late_s is not None]
    if not late:
        return "No drain was timed"
    return f"Closed {min(late):+.1f} s to {max(late):+.1f} s from the signal"
