"""Direct weighing: SP 250-72 4.1.1 and 4.1.2, and SOP 15, whose sections the comments give."""

from functools import partial

from provercal_firmware.procedures.job import Entries, Job
from provercal_firmware.procedures.parts import (
    air,
    closing,
    full_prover,
    gravimetry,
    neck_scale,
    points,
    runs,
    water,
)
from provercal_firmware.procedures.parts.masses import LIFT_OFF, Weigher
from provercal_firmware.steps import Confirm, Event, Procedure, Where
from provercal_wire.packs import EQUAL_ARM


def weighing(job: Job) -> Procedure[None]:
    ideal_run = {"full": f"{gravimetry.water_kg(job)} kg", "drained": "0 kg"}
    weigher = yield from gravimetry.begin(job, ideal_run)  # 1.2, 2.3.1
    run, weigh_dry = partial(_run, weigher), partial(_weigh_dry, weigher)
    yield from runs.until_accepted(job, run, before=weigh_dry)  # 2.3.2 to 2.3.5
    yield from neck_scale.verify_neck(job, fill_first=True)  # 2.3.6
    yield from closing.finish(job)


def _weigh_dry(weigher: Weigher, job: Job, where: Where) -> Procedure[Entries]:
    """2.3.2. SOP 15 dries the prover for each run; SP 250-72 lets one dry weighing serve all."""
    if not job.plan["contained"] or (job.runs and weigher.scale["kind"] != EQUAL_ARM):
        return {}
    where, text = where.then("Dry"), "Inside and out, then let it come to the room's temperature."
    yield Confirm("dry", where, "Dry the prover", text, event=Event.WATER)
    usual = weigher.scale["capacity_kg"] / 1e4, 10 * gravimetry.water_kg(job)
    text = "With its cap or plate, as in every weighing."
    dry, _ = yield from weigher.weigh(where, "Weigh the dry prover", text, usual)
    return {"dry": dry}


def _run(weigher: Weigher, job: Job, where: Where) -> Procedure[Entries]:
    at, water_kg = where.then("Full"), gravimetry.water_kg(job)
    entries = yield from full_prover.fill_and_observe(job, at)  # 2.3.3.1
    entries["air"] = yield from air.observe_air(job, at)
    text, usual = "Probes out. Dry outside, with its cap or plate.", (water_kg, 11 * water_kg)
    entries["full"], kg = yield from weigher.weigh(at, "Weigh the full prover", text, usual)
    entries |= yield from points.visit(job, where, weigher, kg)
    entries |= yield from water.empty_prover(job, where)  # 2.3.4.1
    at, usual = where.then("Drained"), (kg - 1.03 * water_kg, kg - 0.97 * water_kg)
    entries["drained"], _ = yield from weigher.weigh(
        at, "Weigh the drained prover", LIFT_OFF, usual
    )
    return entries
