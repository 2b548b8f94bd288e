"""A prover that is filled from the supply or from a tank, and what is observed of its water."""

from provercal_core.legacy import fields
from provercal_firmware.procedures.job import Entries, Job
from provercal_firmware.procedures.parts import neck_reading, water
from provercal_firmware.procedures.parts.temperatures import prover_temperature
from provercal_firmware.steps import Confirm, Enter, Event, Procedure, Where


def fill_and_observe(job: Job, where: Where) -> Procedure[Entries]:
    """Fills the prover from the supply. It is left full to its reading, or to its plate."""
    title = "Fill the prover to near zero" if job.prover.division else "Fill the prover to the brim"
    text = f"{water.shut(job.prover)} Look for leaks."
    yield Confirm("fill-prover", where, title, text, ok="It is full", event=Event.WATER)
    yield from neck_reading.level(where)
    observed = yield from water_state(job, where)
    if job.prover.division:
        return observed | {"reading": (yield from neck_reading.read_filled(job.prover, where))}
    text = "Probes out, and top up. No air may show under it. Dry the outside."
    yield Confirm("plate", where, "Slide the plate on", text, event=Event.WATER)
    return observed


def water_state(job: Job, where: Where) -> Procedure[Entries]:
    observed = yield from prover_temperature(job, where)
    if job.plan.get("wall_temperature"):
        celsius, unit = job.last_water_celsius or 20.0, job.degrees
        digits = yield Enter(
            "wall",
            where,
            "The wall's temperature",
            entry="wall temperature",
            unit=unit.symbol,
            possible=(unit.from_base(0.5), unit.from_base(50.0)),
            usual=(unit.from_base(celsius - 3), unit.from_base(celsius + 3)),
            why_unusual="It is far from the water's temperature.",
        )
        observed["wall_temperature"] = f"{digits} {unit.name}"
    if job.plan.get("measure_density"):
        text = "At the water's temperature."
        digits = yield Enter(
            "density",
            where,
            "The water's density",
            text,
            entry="water density",
            unit="kg/m³",
            possible=(fields.WATER_DENSITY.low, fields.WATER_DENSITY.high),
            usual=(994.0, 1000.5),
        )
        observed["water_density"] = f"{digits} kg/m3"
    return observed
