"""Direct weighing, as in NIST SP 250-72 4.1.1 and 4.1.2. The comments give SOP 15's sections."""

from typing import TYPE_CHECKING

from provercal_core.methods.weighing import DirectWeighingRun
from provercal_firmware.procedures.job import GravimetricJob
from provercal_firmware.procedures.parts import (
    air,
    finishing,
    full_prover,
    gravimetry,
    moving_water,
    neck_verification,
    runs,
    scale_points,
)
from provercal_firmware.procedures.parts.weigher import LIFT_OFF
from provercal_firmware.steps import Confirm, Procedure, RigEvent, Where
from provercal_wire import ideal_runs
from provercal_wire.packs import EQUAL_ARM

if TYPE_CHECKING:
    from provercal_core.schema.weighing import Weighing


class DirectWeighingJob(GravimetricJob):
    """The prover itself is weighed: full, drained, and dry if its contained volume is wanted."""

    LIST_NAME = "Weighing"
    REPORT_NAME = "Weighing of the prover"

    _dry: "Weighing | None"  # the dry weighing that came before the current run, if any

    def procedure(self) -> Procedure[None]:
        ideal_run = ideal_runs.direct_weighing(self.nominal_l)
        self._weigher = yield from gravimetry.prepare(self, ideal_run)  # 1.2, 2.3.1
        yield from runs.until_accepted(self, self._run, before=self._weigh_dry)  # 2.3.2 to 2.3.5
        yield from neck_verification.verify(self, fill_first=True)  # 2.3.6
        yield from finishing.seal_and_sign(self)

    def _weigh_dry(self, where: Where) -> Procedure[None]:
        """2.3.2. SOP 15 dries the prover for each run. SP 250-72 lets one weighing serve all."""
        self._dry, scale = None, self.plan["scale"]
        if not self.plan["contained"] or (self.runs and scale["kind"] != EQUAL_ARM):
            return
        where = where.then("Dry")
        text = "Inside and out, then let it come to the room's temperature."
        yield Confirm("dry", where, "Dry the prover", text, event=RigEvent.WATER)
        usual = scale["capacity_kg"] / 1e4, 10 * gravimetry.water_kg(self)
        text = "With its cap or plate, as in every weighing."
        self._dry, _ = yield from self._weigher.weigh(where, "Weigh the dry prover", text, usual)

    def _run(self, where: Where) -> Procedure[DirectWeighingRun]:
        weigher, at, water_kg = self._weigher, where.then("Full"), gravimetry.water_kg(self)
        yield from full_prover.fill(self, at)  # 2.3.3.1
        water = yield from gravimetry.observe_water(self, at)
        reading = yield from full_prover.read_or_slide_plate(self, at)
        room = yield from air.observe(self, at)
        text, usual = "Probes out. Dry outside, with its cap or plate.", (water_kg, 11 * water_kg)
        full, kg = yield from weigher.weigh(at, "Weigh the full prover", text, usual)
        points = yield from scale_points.by_weighing(self, where, weigher, kg)
        times = yield from moving_water.empty_vessel(self, self.prover, where)  # 2.3.4.1
        at, usual = where.then("Drained"), (kg - 1.03 * water_kg, kg - 0.97 * water_kg)
        drained, _ = yield from weigher.weigh(at, "Weigh the drained prover", LIFT_OFF, usual)
        return DirectWeighingRun(
            dry=self._dry,
            **water,
            reading=reading,
            air=room,
            full=full,
            points=points,
            **times,
            drained=drained,
        )
