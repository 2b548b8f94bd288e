"""Adjusts the prover's neck scale after a run (SOP 19 2.4.3.10)."""

import math

from provercal_core.results import checks
from provercal_core.results.evaluation import main_volume
from provercal_core.schema.quantities import VolumeOrShare
from provercal_firmware.procedures.job import Job, division_of, neck_rounding
from provercal_firmware.procedures.parts import neck_reading
from provercal_firmware.procedures.parts.neck_reading import NeckQuestion
from provercal_firmware.steps import Confirm, Doubt, Procedure, Where


def adjust_scale(job: Job, where: Where) -> Procedure[None]:
    """Have the scale moved by the mean error of the runs that count, on the last run's water."""
    if job.water_is_stale:
        yield stale_water_notice(where, "Adjust after the next run.")
        return
    if not (yield from _confirm_the_reading(job, where)):
        return
    run, error = job.runs[-1], main_volume(job.result())["error_L"]
    target = job.prover.litres(neck_reading.of_run(run)) + error
    run.adjusted_reading = yield from neck_reading.set_scale(
        job, where, target, error, "Probes out."
    )
    if job.water_is_stale:
        run.adjusted_excluded = "The water stood during a long pause"


def stale_water_notice(where: Where, advice: str) -> Confirm:
    """Return the step that tells the crew that a long pause has spoiled the run's water."""
    text = f"Its level has changed since the run. {advice}"
    return Confirm("stale-water", where, "The water stood too long", text, ok="Go on")


def _confirm_the_reading(job: Job, where: Where) -> Procedure[bool]:
    """Have the neck read again. Return False if the level has moved, so that a new run is needed.

    Once the scale has moved, no later run can show that the reading as found was wrong.
    """
    prover, run, shown = job.prover, job.runs[-1], neck_rounding(job.prover)
    text, entry_name = "Probes out. Do not move the scale yet.", "neck before the adjustment"
    question = NeckQuestion(
        "reading-before-move", where, "Read the neck once more", text, entry_name
    )
    while True:
        reading = yield from neck_reading.read_prover(prover, question, 0.0, math.inf)
        earlier, now = prover.litres(neck_reading.of_run(run)), prover.litres(reading)
        differ = not checks.within(now - earlier, division_of(prover))
        if not job.must_ask("readings-differ", differ):
            if differ:
                job.note_deviation(
                    f"After a correction, run {len(job.runs)} reads {shown.text(earlier, True)}, "
                    f"but the same water read {shown.text(now, True)} before the adjustment. The "
                    "volume as found may be wrong."
                )
            return True
        why = f"The run has {shown.text(earlier, True)}; now you read {shown.text(now, True)}."
        options = {
            "again": "Read it again",
            "correct": "The run's was mistyped",
            "moved": "It moved: make another run",
        }
        choice = yield from Doubt(
            "readings-differ", where, "The readings differ", why, options=options
        )
        if choice == "correct":
            _correct_the_run(job, reading)
        if choice != "again":
            return choice == "correct"


def _correct_the_run(job: Job, reading: VolumeOrShare) -> None:
    """Replace the last run's reading. The old one leaves the list of entries to correct."""
    run = job.runs[-1]
    old = next(each for each in reversed(job.answered) if each.step.name == "prover-reading")
    job.note_correction(
        old, neck_reading.digits_of(neck_reading.of_run(run)), neck_reading.digits_of(reading)
    )
    job.answered.remove(old)
    run.reading = reading
