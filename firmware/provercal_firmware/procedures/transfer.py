"""Volume transfer, as NIST SOP 19 orders it. The comments give its sections."""

from provercal_core.legacy.deviations import SOP_19_AIR
from provercal_firmware.procedures.job import Entries, Job, counted_runs
from provercal_firmware.procedures.parts import (
    air,
    closing,
    glassware,
    neck_reading,
    neck_scale,
    points,
    preparing,
    runs,
    temperatures,
    water,
)
from provercal_firmware.steps import Procedure, Where

# How far a reading may be from the one expected, as a share of the volume, before it is doubted.
_FIRST_READING, _LATER_READING = 0.005, 0.001


def transfer(job: Job) -> Procedure[None]:
    training = "SOP 17, 19, 20, 31 and GMP\xa03"
    yield from preparing.identify(job)
    yield from preparing.prerequisites(job, training, ideal_run(job))  # 1.3, 1.4
    yield from preparing.set_up_standards()  # 2.3
    job.details["air"] = yield from air.air_within(job, preparing.PREPARE, SOP_19_AIR)  # 1.3.7
    yield from preparing.choose_bottom_zero(job)  # 2.4.3.2
    yield from preparing.cleanliness()  # 2.4.1
    yield from water.wet_down(job)  # 2.4.3.1
    yield from neck_scale.verify_neck(job)  # 2.4.2, on the wet-down's water
    yield from runs.until_accepted(  # 2.4.3.9 to 2.4.3.11
        job, run, recover=water.ready_again, wet_down=water.wet_down_again
    )
    yield from closing.finish(job)  # 2.4.3.12


def run(job: Job, where: Where) -> Procedure[Entries]:
    """It starts with the prover full."""
    at_prover = where.then("Prover")
    entries = yield from water.start_filling(job, where)  # 2.4.3.1, 2.4.3.2
    entries["drops"] = yield from water.fill_prover(job, where)  # 2.4.3.3 to 2.4.3.5
    yield from neck_reading.level(at_prover)  # 2.4.3.6
    entries |= yield from _read_prover(job, at_prover)  # 2.4.3.7
    entries |= yield from temperatures.prover_temperature(job, at_prover)  # 2.4.3.8
    entries["air"] = yield from air.observe_air(job, at_prover)
    return entries | (yield from points.visit(job, where))


def ideal_run(job: Job) -> Entries:
    return {"drops": [{"standard": standard.id} | preparing.IDEAL for standard in job.drops]}


def _read_prover(job: Job, where: Where) -> Procedure[Entries]:
    prover = job.prover
    how = neck_reading.ROCK if job.guard else neck_reading.MENISCUS  # SOP 21 2.4.4.2
    ask = neck_reading.asking(where, how)
    expected, share, why = 0.0, _FIRST_READING, neck_reading.FAR_FROM_ZERO
    if counted := counted_runs(job.runs):
        last = job.runs[counted[-1]]
        expected = neck_reading.litres(prover, last.get("adjusted_reading") or last["reading"])
        expected -= glassware.litres_added(last)
        share, why = _LATER_READING, "It is far from the last run's reading."
    return glassware.read_after_filling(prover, ask, expected, share * prover.nominal, why)
