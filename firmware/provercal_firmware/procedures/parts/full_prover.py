"""Fills the prover from the water supply, for the methods that measure what it then delivers."""

from provercal_core.schema.quantities import VolumeOrShare
from provercal_firmware.procedures.job import Job
from provercal_firmware.procedures.parts import moving_water, neck_reading
from provercal_firmware.steps import Confirm, Procedure, RigEvent, Where


def fill(job: Job, where: Where) -> Procedure[None]:
    """Have the prover filled and levelled."""
    title = "Fill the prover to near zero" if job.prover.division else "Fill the prover to the brim"
    text = f"{moving_water.how_to_close(job.prover)} Look for leaks."
    yield Confirm("fill-prover", where, title, text, ok="It is full", event=RigEvent.WATER)
    yield from neck_reading.level_the_prover(where)


def read_or_slide_plate(job: Job, where: Where) -> Procedure[VolumeOrShare | None]:
    """Return the neck's reading. A prover without a neck gets its slicker plate, and gives None."""
    if job.prover.division:
        question = neck_reading.prover_question(where, "Probes out first.")
        return (yield from neck_reading.read_near_zero(job.prover, question))
    text = "Probes out, and top up. No air may show under it. Dry the outside."
    yield Confirm("plate", where, "Slide the plate on", text, event=RigEvent.WATER)
    return None
