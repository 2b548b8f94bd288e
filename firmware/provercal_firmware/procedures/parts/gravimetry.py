"""What the gravimetric methods share: their preparation, and what they observe of the water."""

from typing import NotRequired

from provercal_core import units
from provercal_core.results import air_limits
from provercal_core.schema.quantities import Quantity
from provercal_core.schema.weighing import WATER_DENSITY
from provercal_firmware.procedures.job import GravimetricJob
from provercal_firmware.procedures.parts import air, preparing, temperatures, weighing_scale
from provercal_firmware.procedures.parts.preparing import PREPARE
from provercal_firmware.procedures.parts.weigher import Weigher
from provercal_firmware.steps import Confirm, Enter, Procedure, Where
from provercal_wire.ideal_runs import KG_PER_LITRE, IdealRun
from provercal_wire.packs import EQUAL_ARM

_KG_PER_M3 = units.DENSITY.named("kg/m3")


class WaterFields(temperatures.ProverTemperatureFields):
    """The prover's water temperature, and what else the plan asks to be measured."""

    wall_temperature: NotRequired[Quantity]
    water_density: NotRequired[Quantity]


def water_kg(job: GravimetricJob) -> float:
    """Return roughly what the prover's water weighs."""
    return KG_PER_LITRE * job.nominal_l


def prepare(job: GravimetricJob, ideal_run: IdealRun) -> Procedure[Weigher]:
    """Take every step before the first run. Return the weigher, with its scale ready."""
    weigher = Weigher(job)
    by_sop_15 = weigher.scale["kind"] == EQUAL_ARM
    yield from preparing.identify(job)
    training = "SOP 2, 4, 15 and 29" if by_sop_15 else "gravimetric calibration"
    yield from preparing.prerequisites(job, training, ideal_run)
    if not job.plan["measure_density"]:
        text = "Its density is computed, so it must be distilled or deionised."
        yield Confirm("pure-water", PREPARE, "Check the water is pure", text, ok="It is")
    if by_sop_15:
        job.details.air = yield from air.observe_within(job, PREPARE, air_limits.SOP_15)
    else:
        job.details.air = yield from air.observe(job, PREPARE)
    yield from preparing.cleanliness(job)
    yield from weighing_scale.prepare(job, weigher)
    return weigher


def observe_water(job: GravimetricJob, where: Where) -> Procedure[WaterFields]:
    """Take the full prover's temperature, then its wall's and its water's density, if planned."""
    taken = yield from temperatures.in_prover(job, where)
    fields = WaterFields(temperature=taken["temperature"], typed=taken["typed"])
    if job.plan.get("wall_temperature"):
        celsius, unit = job.last_water_celsius or 20.0, job.temperature_unit
        digits = yield from Enter(
            "wall",
            where,
            "The wall's temperature",
            entry_name="wall temperature",
            unit=unit.symbol,
            possible=(unit.from_base(0.5), unit.from_base(50.0)),
            usual=(unit.from_base(celsius - 3), unit.from_base(celsius + 3)),
            why_unusual="It is far from the water's temperature.",
        )
        fields["wall_temperature"] = Quantity.of(digits, unit)
    if job.plan["measure_density"]:
        digits = yield from Enter(
            "density",
            where,
            "The water's density",
            "At the water's temperature.",
            entry_name="water density",
            unit=_KG_PER_M3.symbol,
            possible=(WATER_DENSITY.low, WATER_DENSITY.high),
            usual=(994.0, 1000.5),
        )
        fields["water_density"] = Quantity.of(digits, _KG_PER_M3)
    return fields
