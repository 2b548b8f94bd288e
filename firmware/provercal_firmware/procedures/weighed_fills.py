"""The weighed fills method, as in NIST SP 250-72 4.1.3."""

from collections.abc import Mapping
from typing import ClassVar

from provercal_core import units
from provercal_core.methods.weigh_tank import TankLoad
from provercal_core.methods.weighed_fills import LONGEST_FILLING_S, WeighedFillsRun
from provercal_core.parsing import dates
from provercal_core.results.types import CheckName
from provercal_core.schema.quantities import Quantity
from provercal_firmware.procedures.job import FailedCheckText, GravimetricJob
from provercal_firmware.procedures.parts import (
    air,
    finishing,
    glassware,
    gravimetry,
    moving_water,
    neck_reading,
    neck_verification,
    preparing,
    runs,
    scale_points,
)
from provercal_firmware.procedures.parts.weigher import LIFT_OFF
from provercal_firmware.steps import Confirm, Procedure, Restart, RigEvent, Where
from provercal_wire import ideal_runs


class WeighedFillsJob(GravimetricJob):
    """Water is weighed in a tank, in one or more loads, and then run into the prover."""

    LIST_NAME = "Weighed fills"
    REPORT_NAME = "Filling with weighed water"
    FAILED_CHECKS: ClassVar[Mapping[CheckName, FailedCheckText]] = {
        "filling_time": FailedCheckText(
            "A filling took too long", "Go BACK to the result, and set that run aside."
        )
    }

    def procedure(self) -> Procedure[None]:
        ideal_run = ideal_runs.tank_loads(self.nominal_l, self.plan["weighings"])
        self._weigher = yield from gravimetry.prepare(self, ideal_run)
        yield from preparing.choose_bottom_zero(self)
        self.water_is_stale = False
        yield from _wet_down(self)
        yield from runs.until_accepted(
            self, self._run, recover=moving_water.wet_for_next_run, wet_down=_wet_down
        )
        yield from neck_verification.verify(self)
        yield from finishing.seal_and_sign(self)

    def _run(self, where: Where) -> Procedure[WeighedFillsRun]:
        start = yield from moving_water.prepare_for_filling(self, where)
        room = yield from air.observe(self, where)
        loads = []
        for number in range(1, self.plan["weighings"] + 1):
            loads.append((yield from self._add_load(where, number)))
        at_prover = where.then("Prover")
        yield from neck_reading.level_the_prover(at_prover)
        question = neck_reading.prover_question(at_prover, "Look for leaks, too.")
        neck = yield from glassware.read_neck(self.prover, question, 0.0, 0.005 * self.nominal_l)
        water = yield from gravimetry.observe_water(self, at_prover)
        duration = yield from self._filling_time(at_prover, room.time)
        points = yield from scale_points.by_glassware(self, where)
        return WeighedFillsRun(
            **start, air=room, weighings=loads, **neck, **water, duration=duration, points=points
        )

    def _add_load(self, where: Where, number: int) -> Procedure[TankLoad]:
        """Fill the tank, weigh it, run it into the prover, and weigh it again."""
        weigher, count = self._weigher, self.plan["weighings"]
        at = where.then(f"Fill {number} of {count}")
        load_kg = 1.03 * gravimetry.water_kg(self) / count
        about = f"{int(weigher.unit.from_base(load_kg))} {weigher.unit.symbol}"
        text = f"Close the tank's valve. Fill it with about {about}."
        yield Confirm("fill-tank", at, "Fill the tank", text, ok="It is full", event=RigEvent.WATER)
        usual = load_kg / 2, weigher.scale["capacity_kg"]
        full, kg = yield from weigher.weigh(at, "Weigh the full tank", "Hose clear.", usual)
        how = "Stop with the prover near its zero." if number == count else "All of it. Lose none."
        text = f"{how} Then close its valve."
        yield Confirm("pour-tank", at, "Run the tank into the prover", text, event=RigEvent.WATER)
        text = f"Hose clear. {LIFT_OFF}"
        empty, _ = yield from weigher.weigh(at, "Weigh the emptied tank", text, (0.0, 0.9 * kg))
        return TankLoad(full=full, empty=empty)

    def _filling_time(self, where: Where, began: str) -> Procedure[Quantity | None]:
        """Return how long the filling took, if a clock can tell. Restart a run that was slow."""
        ended = (yield from air.observe(self, where)).time
        if not (began and ended):
            text = "There is no clock to tell. If it took longer, restart the run from the menu."
            yield Confirm("untimed-filling", where, "Check it took under 3 h", text, ok="It was")
            return None
        seconds = max(dates.seconds(ended) - dates.seconds(began), 0.0)
        if seconds > LONGEST_FILLING_S:
            text = "Too much may have evaporated, so this run must be made again."
            yield Confirm("slow-filling", where, "It took over three hours", text, ok="Restart")
            raise Restart
        return Quantity.of(f"{seconds / 60:.1f}", units.DURATION.named("min"))


def _wet_down(job: GravimetricJob) -> Procedure[None]:
    return moving_water.wet_for_next_run(job, Where("Wet-down"))
