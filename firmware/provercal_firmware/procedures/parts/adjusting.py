"""Moving the scale after a run (SOP 19 2.4.3.10)."""

import math

from provercal_core.legacy import checks
from provercal_core.legacy.evaluation import main_volume
from provercal_firmware.procedures.job import Job, on_scale
from provercal_firmware.procedures.parts import neck_reading
from provercal_firmware.steps import Confirm, Doubt, Procedure, Step, Where


def adjust_scale(job: Job, where: Where) -> Procedure[None]:
    """After several runs that agree, the setting takes out their mean error."""
    if job.water_is_stale:
        yield stale_water(where, "Adjust after the next run.")
        return
    if not (yield from _level_is_confirmed(job, where)):
        return
    run, error = job.runs[-1], main_volume(job.result())["error_L"]
    target = neck_reading.litres(job.prover, run["reading"]) + error
    run["adjusted_reading"] = yield from neck_reading.set_scale(
        job, where, target, error, "Probes out."
    )
    if job.water_is_stale:
        run["adjusted_excluded"] = "The water stood during a long pause"


def stale_water(where: Where, advice: str) -> Confirm:
    text = f"Its level has changed since the run. {advice}"
    return Confirm("stale-water", where, "The water stood too long", text, ok="Go on")


def _level_is_confirmed(job: Job, where: Where) -> Procedure[bool]:
    """Once the scale has moved, no later run can show that the level as found was misread."""
    prover, run = job.prover, job.runs[-1]
    assert prover.division is not None
    text, entry = "Probes out. Do not move the scale yet.", "neck before the adjustment"
    ask = Step("reading-before-move", where, "Read the neck once more", text, entry=entry)
    while True:
        reading = yield from neck_reading.read_prover(prover, ask, 0.0, math.inf)
        earlier, now = (neck_reading.litres(prover, each) for each in (run["reading"], reading))
        differ, shown = not checks.within(now - earlier, prover.division), on_scale(prover)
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
        choice = yield Doubt("readings-differ", where, "The readings differ", why, options=options)
        if choice == "correct":
            _correct_the_run(job, reading)
        if choice != "again":
            return bool(choice == "correct")


def _correct_the_run(job: Job, reading: str) -> None:
    """From here on the new reading is the entry, so the old one leaves the list."""
    old = next(each for each in reversed(job.answered) if each.step.name == "prover-reading")
    job.note_correction(old, job.runs[-1]["reading"].split()[0], reading.split()[0])
    job.answered.remove(old)
    job.runs[-1]["reading"] = reading
