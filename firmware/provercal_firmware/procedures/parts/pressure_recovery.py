"""What the crew is told and asked when a pressure test goes wrong."""

from provercal_firmware.procedures.job import Job, on_scale
from provercal_firmware.procedures.parts import leak_diagnosis
from provercal_firmware.procedures.parts.leak_diagnosis import Finding
from provercal_firmware.procedures.parts.pressure_test import PressureTest
from provercal_firmware.procedures.parts.pressurising import (
    StaleWater,
    Trouble,
    mark_open,
    open_top,
    vent,
)
from provercal_firmware.steps import Choose, Confirm, Event, Procedure, Restart, Where

_REPEAT, _NEW_WATER, _ACCEPT = "repeat", "new-water", "accept"
_TROUBLE = Where("Pressure › Trouble")
_AFTER_A_PAUSE = Where("After the pause")
_STILL_BENT = 0.7  # of the last attempt's bend; trapped air would have shrunk by more


def repeat_until_passed(job: Job, test: PressureTest) -> Procedure[bool]:
    """Return False, with the prover vented and open, if the test needs new runs."""
    while True:
        try:
            yield from test.attempt()
            return True
        except Restart:
            continue
        except StaleWater:
            yield from vent(job, _AFTER_A_PAUSE)
            yield from _reopen(
                job, _AFTER_A_PAUSE, "A long pause came before its pressure test ended"
            )
            return False
        except Trouble as trouble:
            finding, job.held = trouble.finding, None
        if finding.cause == leak_diagnosis.BENT:
            test.bends.append(finding.litres)
        decision = yield _name_the_cause(job, finding, test.bends)
        if decision == _ACCEPT:
            job.note_deviation(
                "The level fell steeply or unevenly with pressure, also when repeated."
            )
            return True
        if decision == _NEW_WATER:
            yield from _mend_leak(job)
            return False
        if finding.cause == leak_diagnosis.GAS_OR_WATER:
            yield from vent(job, _TROUBLE)
            text = "Look at the plug, the relief valve, the hose and the gauge."
            yield Confirm(
                "mend-gas", _TROUBLE, "Tighten the gas fittings", text, event=Event.FITTING
            )
            mark_open(job, False)


def _name_the_cause(job: Job, finding: Finding, bends: list[float]) -> Choose:
    size = on_scale(job.prover).text(abs(finding.litres))
    repeat = {_REPEAT: "Repeat the pressure test"}
    title, text, options = {
        leak_diagnosis.GAS_OR_WATER: (
            "A leak: the pressure falls",
            "Look and listen. Touch nothing.",
            {_REPEAT: "Gas leaks: vent and mend", _NEW_WATER: "Water leaks: vent and mend"},
        ),
        leak_diagnosis.LEAK: (
            "A leak: water was lost",
            f"The level fell by {size}.",
            {_NEW_WATER: "Vent, mend and run again", _REPEAT: "A misreading: repeat"},
        ),
        leak_diagnosis.AIR: (
            "Likely trapped air",
            f"The level at zero fell by {size}. Repeating drives it out.",
            repeat,
        ),
        leak_diagnosis.BENT: (
            "Likely trapped air",
            f"The level falls steeply or unevenly, by {size}.",
            repeat,
        ),
        leak_diagnosis.DISAGREEMENT: (
            "The levels disagree",
            f"By {size}. A sticking gauge? MENU corrects a mistyped level.",
            repeat | {_NEW_WATER: "Start over with new runs"},
        ),
    }[finding.cause]
    bent_again = finding.cause == leak_diagnosis.BENT and len(bends) > 1
    if bent_again and abs(bends[-1]) > _STILL_BENT * abs(bends[-2]):
        title, options = "Uneven again: not air", {_ACCEPT: "Accept: it is the prover"} | repeat
    return Choose("pressure-trouble", _TROUBLE, title, text, options=options)


def _mend_leak(job: Job) -> Procedure[None]:
    yield from vent(job, _TROUBLE)
    text = "Look at the valves, the lower plug and the gauge glasses. The runs must be made again."
    yield Confirm("mend-water", _TROUBLE, "Mend the leak", text, event=Event.FITTING)
    yield from _reopen(job, _TROUBLE, "The pressure test that followed it failed")


def _reopen(job: Job, where: Where, reason: str) -> Procedure[None]:
    for run in job.runs:
        run.setdefault("excluded", reason)
    job.sheet["lpg"].pop("readings", None)
    job.last_water_celsius = None
    yield open_top(where)
