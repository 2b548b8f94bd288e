"""Tells the crew why a pressure test failed, and leads it through the repair."""

from provercal_firmware.procedures.job import Job, neck_rounding
from provercal_firmware.procedures.parts.leak_diagnosis import Cause, Diagnosis
from provercal_firmware.procedures.parts.pressure_test import PressureTester
from provercal_firmware.procedures.parts.pressurising import (
    PressureTestFailed,
    StaleWater,
    mark_open,
    open_top,
    vent,
)
from provercal_firmware.steps import Choose, Confirm, Procedure, Restart, RigEvent, Where

_REPEAT, _NEW_WATER, _ACCEPT = "repeat", "new-water", "accept"
_TROUBLE = Where("Pressure › Trouble")
_AFTER_A_PAUSE = Where("After the pause")
_STILL_BENT = 0.7  # of the last attempt's bend; trapped air would have shrunk by more


def repeat_until_passed(job: Job, tester: PressureTester) -> Procedure[bool]:
    """Repeat the pressure test until it passes or the crew accepts it, and return True.

    Return False, with the prover vented and open, if the test needs new runs.
    """
    while True:
        try:
            yield from tester.attempt()
            return True
        except Restart:
            continue
        except StaleWater:
            yield from vent(job, _AFTER_A_PAUSE)
            yield from _reopen(
                job, tester, _AFTER_A_PAUSE, "A long pause came before its pressure test ended"
            )
            return False
        except PressureTestFailed as failure:
            diagnosis, job.held_pressure = failure.diagnosis, None
        if diagnosis.cause == Cause.BENT:
            tester.bends.append(diagnosis.litres)
        decision = yield from _ask_what_to_do(job, diagnosis, tester.bends)
        if decision == _ACCEPT:
            job.note_deviation(
                "The level fell steeply or unevenly with pressure, also when repeated."
            )
            return True
        if decision == _NEW_WATER:
            yield from _mend_leak(job, tester)
            return False
        if diagnosis.cause == Cause.PRESSURE_FALLS:
            yield from vent(job, _TROUBLE)
            text = "Look at the plug, the relief valve, the hose and the gauge."
            yield Confirm(
                "mend-gas", _TROUBLE, "Tighten the gas fittings", text, event=RigEvent.FITTING
            )
            mark_open(job, False)


def _ask_what_to_do(job: Job, diagnosis: Diagnosis, bends: list[float]) -> Choose:
    """Return the step that names the cause, with the remedies that fit it."""
    size = neck_rounding(job.prover).text(abs(diagnosis.litres))
    repeat = {_REPEAT: "Repeat the pressure test"}
    title, text, options = {
        Cause.PRESSURE_FALLS: (
            "A leak: the pressure falls",
            "Look and listen. Touch nothing.",
            {_REPEAT: "Gas leaks: vent and mend", _NEW_WATER: "Water leaks: vent and mend"},
        ),
        Cause.LEAK: (
            "A leak: water was lost",
            f"The level fell by {size}.",
            {_NEW_WATER: "Vent, mend and run again", _REPEAT: "A misreading: repeat"},
        ),
        Cause.AIR: (
            "Likely trapped air",
            f"The level at zero fell by {size}. Repeating drives it out.",
            repeat,
        ),
        Cause.BENT: (
            "Likely trapped air",
            f"The level falls steeply or unevenly, by {size}.",
            repeat,
        ),
        Cause.DISAGREEMENT: (
            "The levels disagree",
            f"By {size}. A sticking gauge? MENU corrects a mistyped level.",
            repeat | {_NEW_WATER: "Start over with new runs"},
        ),
    }[diagnosis.cause]
    bent_again = diagnosis.cause == Cause.BENT and len(bends) > 1
    if bent_again and abs(bends[-1]) > _STILL_BENT * abs(bends[-2]):
        title, options = "Uneven again: not air", {_ACCEPT: "Accept: it is the prover"} | repeat
    return Choose("pressure-trouble", _TROUBLE, title, text, options=options)


def _mend_leak(job: Job, tester: PressureTester) -> Procedure[None]:
    yield from vent(job, _TROUBLE)
    text = "Look at the valves, the lower plug and the gauge glasses. The runs must be made again."
    yield Confirm("mend-water", _TROUBLE, "Mend the leak", text, event=RigEvent.FITTING)
    yield from _reopen(job, tester, _TROUBLE, "The pressure test that followed it failed")


def _reopen(job: Job, tester: PressureTester, where: Where, reason: str) -> Procedure[None]:
    """Set every run aside for this reason, and have the prover opened for new runs."""
    for run in job.runs:
        run.excluded = run.excluded or reason
    tester.discard_readings()
    job.last_water_celsius = None
    yield open_top(where)
