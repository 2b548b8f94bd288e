"""What the gravimetric procedures share: their start."""

from provercal_core.legacy.deviations import SOP_15_AIR
from provercal_firmware.procedures.job import Entries, Job
from provercal_firmware.procedures.parts import air, preparing, scale_calibration
from provercal_firmware.procedures.parts.masses import Weigher
from provercal_firmware.procedures.parts.preparing import PREPARE
from provercal_firmware.steps import Confirm, Procedure
from provercal_wire.packs import EQUAL_ARM

_KG_PER_LITRE = 0.997  # in air, near enough to tell a wrong load


def water_kg(job: Job) -> float:
    return _KG_PER_LITRE * job.prover.nominal


def ideal_tank_run(job: Job) -> Entries:
    count = job.plan["weighings"]
    return {"weighings": [{"full": f"{water_kg(job) / count} kg", "empty": "0 kg"}] * count}


def begin(job: Job, ideal_run: Entries) -> Procedure[Weigher]:
    weigher = Weigher(job)
    by_sop_15 = weigher.scale["kind"] == EQUAL_ARM
    yield from preparing.identify(job)
    training = "SOP 2, 4, 15 and 29" if by_sop_15 else "gravimetric calibration"
    yield from preparing.prerequisites(job, training, ideal_run | {"air": {"density": "1.2 kg/m3"}})
    if not job.plan["measure_density"]:
        text = "Its density is computed, so it must be distilled or deionised."
        yield Confirm("pure-water", PREPARE, "Check the water is pure", text, ok="It is")
    job.details["air"] = yield from (
        air.air_within(job, PREPARE, SOP_15_AIR) if by_sop_15 else air.observe_air(job, PREPARE)
    )
    yield from preparing.cleanliness()
    yield from scale_calibration.prepare_scale(job, weigher)
    return weigher
