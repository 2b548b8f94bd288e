"""A slicker-plate prover emptied into a neck-scale standard: SP 250-72 4.2.3."""

from functools import partial

from provercal_firmware.procedures.job import Entries, Job
from provercal_firmware.procedures.parts import (
    air,
    closing,
    full_prover,
    glassware,
    neck_reading,
    preparing,
    runs,
    temperatures,
    water,
)
from provercal_firmware.steps import Confirm, Event, Procedure, Where


def reverse_transfer(job: Job) -> Procedure[None]:
    (standard,) = job.drops
    ideal_run = {"received": {"standard": standard.id} | preparing.IDEAL}
    yield from preparing.identify(job)
    yield from preparing.prerequisites(job, "volume transfer and GMP\xa03", ideal_run)
    text = f"Level, on a sturdy platform above {standard.id}. Keep the hose short, and clean."
    yield Confirm("set-up", preparing.PREPARE, "Set up the prover", text)
    job.details["air"] = yield from air.observe_air(job, preparing.PREPARE)
    yield from preparing.cleanliness()
    wet_down = partial(_wet_down, where=Where("Wet-down"))
    job.water_is_stale = False
    yield from wet_down(job)
    yield from runs.until_accepted(job, _run, recover=_wet_down, wet_down=wet_down)
    yield from closing.finish(job)


def _wet_down(job: Job, where: Where) -> Procedure[None]:
    """Wetted, the standard takes what it would deliver, which is its certified volume."""
    title, text = (
        f"Fill {job.drops[0].id}",
        "Close every valve. Fill it through the hose, so that both are wet.",
    )
    yield Confirm("wet-standard", where.no_restart, title, text, ok="It is full", event=Event.WATER)


def _run(job: Job, where: Where) -> Procedure[Entries]:
    (standard,), at_standard = job.drops, where.then("Standard")
    received = {"standard": standard.id} | (yield from water.empty_standard(job, standard, where))
    entries = yield from full_prover.fill_and_observe(job, where.then("Prover"))
    entries |= yield from water.empty_prover(job, where, into=standard.id)
    ask, slack = neck_reading.asking_of_standard(standard, at_standard)
    received |= yield from glassware.read_after_filling(standard, ask, 0.0, slack)
    if probe := temperatures.probe_for(job, "standard"):
        text = f"Hold {probe.id} at the middle of {standard.id}."
        yield Confirm("probe-in", at_standard, "Put the probe in", text, ok="It is in")
    received |= yield from temperatures.standard_temperature(job, standard.id, at_standard)
    return entries | {"received": received, "air": (yield from air.observe_air(job, at_standard))}
