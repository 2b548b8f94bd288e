"""The test under pressure: reference cycle, adjustment and series (SOP 21 2.4.5 and 2.4.6)."""

import copy

from provercal_core import units
from provercal_core.methods.lpg import PressureTest, litres_per_mm
from provercal_core.results import checks
from provercal_core.rounding import Rounding
from provercal_core.schema.quantities import Quantity, VolumeOrShare
from provercal_firmware.procedures.job import Job
from provercal_firmware.procedures.parts import leak_diagnosis, neck_reading, review
from provercal_firmware.procedures.parts.leak_diagnosis import (
    STEEPEST_FALL,
    Cause,
    Diagnosis,
    Level,
)
from provercal_firmware.procedures.parts.pressurising import (
    LevelReader,
    ObservedLevel,
    PressureTestFailed,
)
from provercal_firmware.steps import Choose, Confirm, Enter, Procedure, RigEvent, Sides, Where
from provercal_wire.plans import LpgPlan

_PRESSURE = Where("Pressure", restart="the pressure test", spoiled_by_pause=True)
_ADJUST = Where("Pressure › Adjust")  # no restart: a move must be recorded once it is made


class PressureTester:
    """Makes the pressure test. Between attempts, it remembers how far the scales were moved.

    Levels and moves are in litres, unless their name says otherwise.
    """

    def __init__(self, job: Job, table: PressureTest, plan: LpgPlan) -> None:
        """`table` is the part of the job's sheet that the test fills in."""
        self._job = job
        self._table = table
        self._plan = plan
        self._reference_kpa = plan["reference_kpa"]
        self._limit = checks.AGREEMENT * job.nominal_l  # for two levels at one pressure
        self._upper_moved = 0.0  # what moving the upper scale has added to this water's readings
        self._lower_moved_mm = 0.0
        self._moved_on_earlier_water = 0.0  # of both scales together
        self._error_as_found: float | None = None  # kept only if a long pause spoiled a move
        self._first_visit: leak_diagnosis.Visit | None = None
        self.bends: list[float] = []  # the size of each BENT diagnosis on this water
        self._reader = LevelReader(job, has_well=False)

    def use_new_water(self, has_well: bool) -> None:
        """Start afresh on the water of the last run."""
        self._reader = LevelReader(self._job, has_well)
        diameter = self._table.lower_neck_diameter
        lower_moved = self._lower_moved_mm * litres_per_mm(diameter.value if diameter else 0.0)
        self._moved_on_earlier_water += self._upper_moved + lower_moved
        self._upper_moved = self._lower_moved_mm = 0.0
        self._first_visit, self.bends = None, []

    def discard_readings(self) -> None:
        """Take the readings off the sheet, since their water will be drained."""
        if self._table.readings:
            del self._table.readings

    def attempt(self) -> Procedure[None]:
        """Make the whole test once. It may raise PressureTestFailed or StaleWater."""
        table = self._table
        table.as_found_readings = table.as_found_temperatures = None
        table.as_found_uncertainty = table.lower_scale_moved = None
        zero, at_reference = yield from self._reference_cycle()
        table.readings = [level.row for level in (zero, *at_reference)]
        self._note_earlier_moves(at_reference)
        as_left, shift = yield from self._adjust(at_reference)
        slope = (at_reference[-1].litres - zero.litres) / self._reference_kpa
        levels = [as_left, *(yield from self._series(zero.litres + shift, slope, as_left))]
        table.readings = [level.row for level in levels]
        self._stop_if(leak_diagnosis.in_series(levels, self._job.nominal_l))

    def _stop_if(self, diagnosis: Diagnosis | None) -> None:
        """End the attempt if something is wrong. If only a later correction shows it, note that."""
        if self._job.must_ask("pressure-trouble", diagnosis is not None):
            raise PressureTestFailed(diagnosis or Diagnosis(Cause.DISAGREEMENT, 0.0))
        if diagnosis:
            self._job.note_deviation(
                "After a correction, the levels point to a leak, trapped air or a misreading, "
                "and the pressure test was not repeated for that."
            )

    def _reference_cycle(self) -> Procedure[tuple[ObservedLevel, list[ObservedLevel]]]:
        """2.4.5.2: go to the reference pressure, back to zero, and up again.

        Return the second level at zero, and both levels at the reference pressure.
        """
        job, where, kpa = self._job, _PRESSURE.then("Reference"), self._reference_kpa
        nominal, limit, read_at = job.nominal_l, self._limit, self._reader.read_at
        in_run = job.prover.litres(neck_reading.of_run(job.runs[-1])) + self._upper_moved
        repeating = self._first_visit is not None  # air may have left since, which is no leak
        zero = yield from read_at(where, 0.0, in_run, nominal if repeating else limit)
        cause = Cause.LEAK if zero.litres < in_run else Cause.DISAGREEMENT
        unmoved = repeating or checks.within(zero.litres - in_run, limit)
        self._stop_if(None if unmoved else Diagnosis(cause, in_run - zero.litres))
        fall = STEEPEST_FALL * nominal * kpa
        first = yield from read_at(where, kpa, zero.litres - fall / 2, fall / 2)
        visit = self._on_the_unmoved_scale(zero), self._on_the_unmoved_scale(first)
        self._first_visit = self._first_visit or visit
        lost = leak_diagnosis.water_lost(self._first_visit, visit)
        self._stop_if(Diagnosis(Cause.LEAK, lost) if lost > 1.5 * limit else None)
        back = yield from read_at(where, 0.0, zero.litres, limit)
        second = yield from read_at(where, kpa, first.litres, limit)
        diagnosis = leak_diagnosis.between_visits((zero, first), (back, second), nominal)
        self._stop_if(diagnosis or leak_diagnosis.in_one_rise(back, second, nominal))
        return back, [first, second]

    def _adjust(self, at_reference: list[ObservedLevel]) -> Procedure[tuple[ObservedLevel, float]]:
        """2.4.5.3 and 2.4.5.4: show the error, and have a scale moved if the crew chooses to.

        Return the level on the upper scale as left, and what the move added to its readings.
        """
        job, scale, last = self._job, self._plan["adjust"], at_reference[-1]
        result = job.result()
        verdict, adjusting_helps = review.assess(job, result)
        options = {"leave": "Leave it as it is"}
        if scale != "none" and review.can_be_adjusted(job):
            adjust = {"adjust": f"Adjust the {scale} scale"}
            options = adjust | options if adjusting_helps else options | adjust
        error = result["delivered"]["error_L"]
        title = f"Error {review.error_text(job, result)}"
        verdict = review.why_undecided(job, result, "adjust" in options) or verdict
        text = f"At {last.row.pressure.text}. {verdict}".strip()
        choice = yield from Choose("pressure-review", _ADJUST, title, text, options=options)
        self._reader.require_fresh_water()
        if choice == "leave":
            return last, 0.0
        if scale == "lower":
            yield from self._move_lower_scale(result["lpg"]["lower_scale_move_mm"])
            return last, 0.0
        before = sum(level.litres for level in at_reference) / len(at_reference)
        if self._table.as_found_readings is None:
            self._set_as_found([level.row.reading for level in at_reference], at_reference)
        row = copy.copy(last.row)
        row.reading = yield from neck_reading.set_scale(
            job, _ADJUST, before + last.rise + error, error, "Hold the pressure."
        )
        after = yield from self._reader.with_temperature(_ADJUST, self._reference_kpa, row)
        if job.water_is_stale:
            self._error_as_found = (result.get("as_found") or result["delivered"])["error_L"]
        shift = after.litres - last.litres
        self._upper_moved += shift
        return after, shift

    def _move_lower_scale(self, millimetres: float) -> Procedure[None]:
        """The move is measured from a mark, so that a screen seen twice cannot double it."""
        unit = units.INCH if units.is_customary(self._job.prover.unit) else units.MILLIMETRE
        shown, way = Rounding(unit, 0.5, 1), "up" if millimetres > 0 else "down"
        text = "Draw a line on the neck at the scale's zero. Do not move it yet."
        yield Confirm("mark-lower", _ADJUST, "Mark the lower scale", text)
        figure = shown.number(abs(millimetres)), unit.symbol
        title, text = f"Move the lower scale {way}", "That far from the mark, by a rule."
        yield Confirm("move-lower", _ADJUST, title, text, figure=figure, event=RigEvent.SCALE)
        asked, slack, most = (unit.from_base(each) for each in (millimetres, 1.5, 300.0))
        digits = yield from Enter(
            "lower-moved",
            _ADJUST,
            "How far did it go?",
            "From the mark to its zero.",
            entry_name="move of the lower scale",
            unit=unit.symbol,
            possible=(-most, most),
            usual=(asked - slack, asked + slack),
            why_unusual="It is not the move that was asked for.",
            sides=Sides("Above or below the mark?", "Above", "Below"),
        )
        moved = unit.to_base(float(digits))
        if not checks.within(float(digits) - asked, slack):  # no reading of the neck can check it
            self._job.note_deviation(
                f"The lower scale was to move {shown.text(millimetres, True)}, and "
                f"{shown.text(moved, True)} was recorded. The volume as left rests on that entry "
                "alone."
            )
        self._lower_moved_mm += moved
        self._note_lower_move()

    def _series(
        self, zero: float, slope: float, as_left: ObservedLevel
    ) -> Procedure[list[ObservedLevel]]:
        """2.4.6: go up through the planned pressures, and down again.

        `zero` and `slope`, per kPa, give the level to expect at each.
        """
        rising = [kpa for kpa in self._plan["steps_kpa"] if kpa <= self._plan["working_kpa"]]
        pressures = rising + rising[-2::-1]
        levels: list[ObservedLevel] = []
        for number, kpa in enumerate(pressures, 1):
            seen = [level.litres for level in (as_left, *levels) if level.kpa == kpa]
            if seen:  # expect a level that agrees with each earlier one at this pressure
                expected = (max(seen) + min(seen)) / 2
                slack = self._limit - (max(seen) - min(seen)) / 2
            else:
                expected, slack = zero + slope * kpa, 2.5 * self._limit
            where = _PRESSURE.then(f"Step {number} of {len(pressures)}")
            levels.append((yield from self._reader.read_at(where, kpa, expected, slack)))
        return levels

    def _note_earlier_moves(self, at_reference: list[ObservedLevel]) -> None:
        """If an earlier attempt moved a scale, work the readings as found back from these."""
        moved = self._moved_on_earlier_water + self._upper_moved
        by = "the recorded move of the scale"
        if self._error_as_found is not None:
            moved = self._error_as_found - self._job.result()["delivered"]["error_L"]
            by = "the change of volume since the first test, as a long pause spoiled the move"
        if moved:
            unit = self._job.prover.reading_unit
            shown = Rounding(unit, self._limit / 100, 1)
            digits = [shown.number(each.litres + each.rise - moved) for each in at_reference]
            self._set_as_found([VolumeOrShare.of(each, unit) for each in digits], at_reference)
            # The move was measured on water that may have been leaking by up to the limit.
            u = shown.number(self._limit / 3**0.5)
            self._table.as_found_uncertainty = VolumeOrShare.of(u, unit)
            self._job.note_deviation(
                "The pressure test was repeated after an adjustment. The readings as found are "
                f"the later ones, less {by}."
            )
        self._note_lower_move()

    def _set_as_found(self, readings: list[VolumeOrShare], levels: list[ObservedLevel]) -> None:
        self._table.as_found_readings = readings
        if in_well := [level.row.temperature for level in levels if level.row.temperature]:
            self._table.as_found_temperatures = in_well

    def _note_lower_move(self) -> None:
        if self._lower_moved_mm:
            digits = f"{self._lower_moved_mm:.2f}"
            self._table.lower_scale_moved = Quantity.of(digits, units.MILLIMETRE)

    def _on_the_unmoved_scale(self, level: Level) -> Level:
        return Level(level.kpa, level.litres - self._upper_moved)
