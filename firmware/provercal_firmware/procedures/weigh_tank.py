"""The weigh tank method, as in NIST SP 250-72 4.1.4."""

from provercal_core.methods.weigh_tank import TankLoad, TankRun
from provercal_firmware.procedures.job import GravimetricJob
from provercal_firmware.procedures.parts import (
    air,
    finishing,
    full_prover,
    gravimetry,
    moving_water,
    neck_verification,
    runs,
)
from provercal_firmware.steps import Confirm, Procedure, RigEvent, Where
from provercal_wire import ideal_runs


class WeighTankJob(GravimetricJob):
    """The prover is emptied into a tank, in one or more loads, and its water is weighed there."""

    LIST_NAME = "Weigh tank"
    REPORT_NAME = "Delivery into a weigh tank"

    def procedure(self) -> Procedure[None]:
        ideal_run = ideal_runs.tank_loads(self.nominal_l, self.plan["weighings"])
        self._weigher = yield from gravimetry.prepare(self, ideal_run)
        yield from runs.until_accepted(self, self._run)
        yield from neck_verification.verify(self, fill_first=True)
        yield from finishing.seal_and_sign(self)

    def _run(self, where: Where) -> Procedure[TankRun]:
        count, capacity = self.plan["weighings"], self.plan["scale"]["capacity_kg"]
        weigher, at, load_kg = self._weigher, where.then("Full"), gravimetry.water_kg(self) / count
        yield from full_prover.fill(self, at)
        water = yield from gravimetry.observe_water(self, at)
        reading = yield from full_prover.read_or_slide_plate(self, at)
        room = yield from air.observe(self, at)
        loads = []
        for number in range(1, count + 1):
            at, usual = where.then(f"Tank {number} of {count}"), (0.0, capacity - load_kg)
            text = "Empty it first. Close the tank's valve. Do not zero the scale."
            empty, kg = yield from weigher.weigh(at, "Weigh the empty tank", text, usual)
            if number < count:
                title = "Run water into the tank"
                text = f"Probes out. About 1/{count} of the prover. Then close its valve."
                yield Confirm("part-drain", at, title, text, event=RigEvent.WATER)
            else:
                times = yield from moving_water.empty_vessel(self, self.prover, where, "the tank")
            usual = kg + load_kg / 10, capacity
            full, _ = yield from weigher.weigh(at, "Weigh the full tank", "Hose clear.", usual)
            loads.append(TankLoad(full=full, empty=empty))
        return TankRun(**water, reading=reading, air=room, weighings=loads, **times)
