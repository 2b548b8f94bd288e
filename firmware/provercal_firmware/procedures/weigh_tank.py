"""The prover's water, weighed in a tank that it is emptied into: SP 250-72 4.1.4."""

from functools import partial

from provercal_firmware.procedures.job import Entries, Job
from provercal_firmware.procedures.parts import (
    air,
    closing,
    full_prover,
    gravimetry,
    neck_scale,
    runs,
    water,
)
from provercal_firmware.procedures.parts.masses import Weigher
from provercal_firmware.steps import Confirm, Event, Procedure, Where


def weigh_tank(job: Job) -> Procedure[None]:
    weigher = yield from gravimetry.begin(job, gravimetry.ideal_tank_run(job))
    yield from runs.until_accepted(job, partial(_run, weigher))
    yield from neck_scale.verify_neck(job, fill_first=True)
    yield from closing.finish(job)


def _run(weigher: Weigher, job: Job, where: Where) -> Procedure[Entries]:
    count, capacity = job.plan["weighings"], weigher.scale["capacity_kg"]
    share = gravimetry.water_kg(job) / count
    entries = yield from full_prover.fill_and_observe(job, where.then("Full"))
    entries["air"] = yield from air.observe_air(job, where.then("Full"))
    entries["weighings"] = []
    for number in range(1, count + 1):
        at, usual = where.then(f"Tank {number} of {count}"), (0.0, capacity - share)
        text = "Empty it first. Close the tank's valve. Do not zero the scale."
        empty, kg = yield from weigher.weigh(at, "Weigh the empty tank", text, usual)
        if number < count:
            text = f"Probes out. About 1/{count} of the prover. Then close its valve."
            yield Confirm("part-drain", at, "Run water into the tank", text, event=Event.WATER)
        else:
            entries |= yield from water.empty_prover(job, where, into="the tank")
        usual = kg + share / 10, capacity
        full, _ = yield from weigher.weigh(at, "Weigh the full tank", "Hose clear.", usual)
        entries["weighings"].append({"full": full, "empty": empty})
    return entries
