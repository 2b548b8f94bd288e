"""The prover under pressure: the reference cycle, the adjustment and the series (2.4.5, 2.4.6)."""

from provercal_core import units
from provercal_core.legacy import checks, fields
from provercal_core.legacy.methods.lpg import litres_per_mm
from provercal_core.legacy.table import root
from provercal_core.rounding import Rounding
from provercal_firmware.procedures.job import Entries, Job
from provercal_firmware.procedures.parts import leak_diagnosis, neck_reading, review
from provercal_firmware.procedures.parts.leak_diagnosis import STEEPEST_FALL, Finding, Level
from provercal_firmware.procedures.parts.pressurising import LevelReader, Observed, Trouble
from provercal_firmware.steps import Choose, Confirm, Enter, Event, Procedure, Sides, Where

PRESSURE = Where("Pressure", restart="the pressure test", spoiled_by_pause=True)
_AS_FOUND_KEYS = ("as_found_readings", "as_found_temperatures", "as_found_uncertainty")
_ADJUST = Where("Pressure › Adjust")  # no restart: a move must be recorded once it is made


class PressureTest:
    """Remembers, from one attempt to the next, how the scales were moved and the water stood."""

    def __init__(self, job: Job) -> None:
        self._job = job
        self._lpg: Entries = job.sheet["lpg"]
        self._reference: float = job.plan["reference_kpa"]
        self._limit = checks.AGREEMENT * job.prover.nominal
        self._upper_moved = 0.0  # what this water's readings have gained by it
        self._lower_moved_mm = 0.0
        self._moved_before = 0.0  # the same for both scales, on earlier water
        self._error_as_found: float | None = None  # kept where a long pause spoiled a move
        self._first_visit: tuple[Level, Level] | None = None
        self.bends: list[float] = []
        self._levels = LevelReader(job, has_well=False)

    def new_water(self, has_well: bool) -> None:
        self._levels = LevelReader(self._job, has_well)
        self._moved_before += self._upper_moved + self._lower_moved_mm * self._litres_per_mm()
        self._upper_moved = self._lower_moved_mm = 0.0
        self._first_visit, self.bends = None, []

    def attempt(self) -> Procedure[None]:
        """Fills in `[lpg]`, or raises Trouble or StaleWater."""
        for key in (*_AS_FOUND_KEYS, "lower_scale_moved"):
            self._lpg.pop(key, None)
        zero, pressed = yield from self._reference_cycle()
        self._lpg["readings"] = [level.entry for level in (zero, *pressed)]
        self._note_as_found(pressed)
        anchor, shift = yield from self._adjust(pressed)
        slope = (pressed[-1].litres - zero.litres) / self._reference
        levels = [anchor, *(yield from self._series(zero.litres + shift, slope, anchor))]
        self._lpg["readings"] = [level.entry for level in levels]
        self._stop_for(leak_diagnosis.in_series(list(levels), self._job.prover.nominal))

    def _stop_for(self, finding: Finding | None) -> None:
        if self._job.must_ask("pressure-trouble", finding is not None):
            raise Trouble(finding or Finding(leak_diagnosis.DISAGREEMENT, 0.0))
        if finding:
            self._job.note_deviation(
                "After a correction, the levels point to a leak, trapped air or a misreading, "
                "and the pressure test was not repeated for that."
            )

    def _reference_cycle(self) -> Procedure[tuple[Observed, list[Observed]]]:
        """2.4.5.2: to the reference pressure, back to zero, and up again."""
        job, where, kpa = self._job, PRESSURE.then("Reference"), self._reference
        nominal = job.prover.nominal
        closed = neck_reading.litres(job.prover, job.runs[-1]["reading"]) + self._upper_moved
        repeating = self._first_visit is not None  # air may have left since, which is no leak
        zero = yield from self._levels.at(where, 0.0, closed, nominal if repeating else self._limit)
        cause = leak_diagnosis.LEAK if zero.litres < closed else leak_diagnosis.DISAGREEMENT
        unmoved = repeating or checks.within(zero.litres - closed, self._limit)
        self._stop_for(None if unmoved else Finding(cause, closed - zero.litres))
        fall = STEEPEST_FALL * nominal * kpa
        first = yield from self._levels.at(where, kpa, zero.litres - fall / 2, fall / 2)
        visit = self._as_first_read(zero), self._as_first_read(first)
        self._first_visit = self._first_visit or visit
        lost = leak_diagnosis.water_lost(self._first_visit, visit)
        self._stop_for(Finding(leak_diagnosis.LEAK, lost) if lost > 1.5 * self._limit else None)
        back = yield from self._levels.at(where, 0.0, zero.litres, self._limit)
        second = yield from self._levels.at(where, kpa, first.litres, self._limit)
        finding = leak_diagnosis.between_visits((zero, first), (back, second), nominal)
        self._stop_for(finding or leak_diagnosis.in_one_rise(back, second, nominal))
        return back, [first, second]

    def _adjust(self, pressed: list[Observed]) -> Procedure[tuple[Observed, float]]:
        """2.4.5.3 and 2.4.5.4. Gives the level on the scale as left, and what readings gained."""
        job, scale = self._job, self._job.plan["adjust"]
        result = job.result()
        verdict, adjusting_helps = review.assess(job, result)
        options = {"leave": "Leave it as it is"}
        if scale != "none" and review.is_within_reach(job):
            adjust = {"adjust": f"Adjust the {scale} scale"}
            options = adjust | options if adjusting_helps else options | adjust
        error = result["delivered"]["error_L"]
        title = f"Error {review.error_text(job, result)}"
        text = f"At {pressed[-1].entry['pressure']}. {verdict}".strip()
        choice = yield Choose("pressure-review", _ADJUST, title, text, options=options)
        self._levels.require_fresh_water()
        if choice == "leave":
            return pressed[-1], 0.0
        if scale == "lower":
            yield from self._move_lower_scale(result["lpg"]["lower_scale_move_mm"])
            return pressed[-1], 0.0
        before = sum(level.litres for level in pressed) / len(pressed)
        if "as_found_readings" not in self._lpg:
            self._set_as_found([level.entry["reading"] for level in pressed], pressed)
        reading = yield from neck_reading.set_scale(
            job, _ADJUST, before + pressed[-1].rise + error, error, "Hold the pressure."
        )
        entry = pressed[-1].entry | {"reading": reading}
        after = yield from self._levels.observed(_ADJUST, self._reference, entry)
        if job.water_is_stale:
            self._error_as_found = (result.get("as_found") or result["delivered"])["error_L"]
        shift = after.litres - pressed[-1].litres
        self._upper_moved += shift
        return after, shift

    def _move_lower_scale(self, millimetres: float) -> Procedure[None]:
        """Measured from a mark, so that a screen that is seen twice cannot move it twice."""
        unit = units.INCH if units.is_customary(self._job.prover.unit) else units.MILLIMETRE
        shown, way = Rounding(unit, 0.5, 1), "up" if millimetres > 0 else "down"
        text = "Draw a line on the neck at the scale's zero. Do not move it yet."
        yield Confirm("mark-lower", _ADJUST, "Mark the lower scale", text)
        figure = shown.number(abs(millimetres)), unit.symbol
        title, text = f"Move the lower scale {way}", "That far from the mark, by a rule."
        yield Confirm("move-lower", _ADJUST, title, text, figure=figure, event=Event.SCALE)
        asked, slack, most = (unit.from_base(each) for each in (millimetres, 1.5, 300.0))
        digits = yield Enter(
            "lower-moved",
            _ADJUST,
            "How far did it go?",
            "From the mark to its zero.",
            entry="move of the lower scale",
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

    def _series(self, zero: float, slope: float, anchor: Observed) -> Procedure[list[Observed]]:
        """2.4.6: up through the steps, and down again."""
        steps = [kpa for kpa in self._job.plan["steps_kpa"] if kpa <= self._job.plan["working_kpa"]]
        pressures = steps + steps[-2::-1]
        levels: list[Observed] = []
        for number, kpa in enumerate(pressures, 1):
            seen = [level.litres for level in (anchor, *levels) if level.kpa == kpa]
            # Where the pressure was read before, the band is what would still agree with all.
            low, high = (max(seen), min(seen)) if seen else (zero + slope * kpa,) * 2
            band = self._limit - (low - high) / 2 if seen else 2.5 * self._limit
            where = PRESSURE.then(f"Step {number} of {len(pressures)}")
            levels.append((yield from self._levels.at(where, kpa, (low + high) / 2, band)))
        return levels

    def _note_as_found(self, pressed: list[Observed]) -> None:
        """Where a scale moved in an earlier attempt, as found is what it would read unmoved."""
        moved, by = self._moved_before + self._upper_moved, "the recorded move of the scale"
        if self._error_as_found is not None:
            moved = self._error_as_found - self._job.result()["delivered"]["error_L"]
            by = "the change of volume since the first test, as a long pause spoiled the move"
        if moved:
            shown = Rounding(self._job.prover.reading_unit, self._limit / 100, 1)
            name = shown.unit.name
            readings = [shown.number(each.litres + each.rise - moved) for each in pressed]
            self._set_as_found([f"{reading} {name}" for reading in readings], pressed)
            # The move was measured on water that may have been leaking by up to the limit.
            self._lpg["as_found_uncertainty"] = f"{shown.number(self._limit / 3**0.5)} {name}"
            self._job.note_deviation(
                "The pressure test was repeated after an adjustment. The readings as found are "
                f"the later ones, less {by}."
            )
        self._note_lower_move()

    def _set_as_found(self, readings: list[str], pressed: list[Observed]) -> None:
        self._lpg["as_found_readings"] = readings
        if "temperature" in pressed[0].entry:
            self._lpg["as_found_temperatures"] = [each.entry["temperature"] for each in pressed]

    def _note_lower_move(self) -> None:
        if self._lower_moved_mm:
            self._lpg["lower_scale_moved"] = f"{self._lower_moved_mm:.2f} mm"

    def _as_first_read(self, level: Level) -> Level:
        return Level(level.kpa, level.litres - self._upper_moved)

    def _litres_per_mm(self) -> float:
        return litres_per_mm(
            root(self._lpg).optional("lower_neck_diameter", fields.DIAMETER) or 0.0
        )
