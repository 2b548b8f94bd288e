"""Levelling a vessel and reading its neck scale (SOP 19 2.4.3.6 and 2.4.3.7)."""

import math

from provercal_core.legacy import checks
from provercal_core.legacy.vessels import Prover, Standard, Vessel
from provercal_firmware.procedures.job import Job, on_scale
from provercal_firmware.steps import (
    OFF_SCALE,
    Confirm,
    Doubt,
    Enter,
    Event,
    Procedure,
    Restart,
    Sides,
    Step,
    Where,
)

MENISCUS, ROCK = "At the bottom of the meniscus.", "Rock the prover first."
FAR_FROM_ZERO = "It is far from the zero mark."
_UNEXPECTED = "It is not where the level should be now."
_LONGEST_NECK = 0.05  # of the vessel's volume, either side of zero
_USUAL_DIVISIONS = 15


def level(where: Where) -> Procedure[None]:
    text = "Hold a level against the neck at two places, 90° apart. Set its own levels to agree."
    yield Confirm("level", where, "Level the prover", text, ok="It is plumb")


def asking(where: Where, text: str, name: str = "prover-reading") -> Step:
    return Step(name, where, "Read the prover's neck", text, entry="prover's neck")


def asking_of_standard(standard: Standard, where: Where) -> tuple[Step, float]:
    """The step, and how many litres from zero its reading usually is at most."""
    assert standard.division is not None
    title, entry = f"Read the neck of {standard.id}", f"neck of {standard.id}"
    ask = Step("standard-reading", where, title, "Probes out first.", entry=entry)
    return ask, _USUAL_DIVISIONS * standard.division


def read_standard(standard: Standard, where: Where) -> Procedure[str]:
    """A standard that was filled by hand to near its zero."""
    ask, slack = asking_of_standard(standard, where)
    return _read_filled(standard, ask, slack)


def read_filled(prover: Prover, where: Where) -> Procedure[str]:
    """A prover that was filled by hand to near its zero."""
    assert prover.division is not None
    ask = asking(where, "Probes out first.")
    return _read_filled(prover, ask, _USUAL_DIVISIONS * prover.division)


def read_prover(
    prover: Prover, ask: Step, expected: float, give_or_take: float, lowest: float = -math.inf
) -> Procedure[str]:
    digits = yield reading_step(prover, ask, expected, give_or_take, lowest=lowest)
    return as_text(prover, digits)


def set_scale(job: Job, where: Where, target: float, error: float, first: str) -> Procedure[str]:
    """Has the scale moved so that the water reads `target`, and gives what it then reads."""
    prover, shown = job.prover, on_scale(job.prover)
    assert prover.division is not None
    figure = shown.number(target, signed=True), prover.reading_unit.symbol
    # A prover that is too large must read higher, so its scale goes down.
    text = f"{first} Slide it {'down' if error > 0 else 'up'}, and tighten it."
    title = "Set the scale to read"
    yield Confirm("set-scale", where, title, text, "It is set", figure=figure, event=Event.SCALE)
    text, entry = "As it is now, to the same water.", "neck after the adjustment"
    ask = Step("adjusted-reading", where, "Read the neck again", text, entry=entry)
    why = "It is not the reading that was asked for."
    reading = as_text(prover, (yield reading_step(prover, ask, target, prover.division, why)))
    # It may show that a reading before the move was wrong, which no later run can.
    if not checks.within(litres(prover, reading) - target, prover.division):
        job.note_deviation(
            f"The scale was to be set to read {shown.text(target, True)}, and was then read as "
            f"{shown.text(litres(prover, reading), True)}. If that is due to a misreading, the "
            "volume as found may be wrong."
        )
    return reading


def reading_step(
    vessel: Vessel,
    ask: Step,
    expected: float,
    give_or_take: float,
    why: str = _UNEXPECTED,
    lowest: float = -math.inf,
    may_be_off_scale: bool = False,
) -> Enter:
    """What is expected is never shown, since the eye would find it."""
    assert vessel.division is not None
    unit = vessel.reading_unit
    longest = unit.from_base(_LONGEST_NECK * volume_of(vessel))
    return Enter(
        ask.name,
        ask.where,
        ask.title,
        ask.text,
        entry=ask.entry,
        unit=unit.symbol,
        possible=(max(-longest, min(unit.from_base(lowest), longest)), longest),
        usual=(unit.from_base(expected - give_or_take), unit.from_base(expected + give_or_take)),
        why_unusual=why,
        sides=Sides("Above or below zero?", "Above", "Below", unit.from_base(vessel.division)),
        may_be_off_scale=may_be_off_scale,
    )


def volume_of(vessel: Vessel) -> float:
    assert isinstance(vessel, Prover | Standard)
    return vessel.nominal if isinstance(vessel, Prover) else vessel.volume


def as_text(vessel: Vessel, digits: str) -> str:
    return f"{digits} {vessel.reading_unit.name}"


def litres(vessel: Vessel, reading: str) -> float:
    """The value of a reading that this module gave."""
    return vessel.reading_unit.to_base(float(reading.split()[0]))


def _read_filled(vessel: Vessel, ask: Step, slack: float) -> Procedure[str]:
    step = reading_step(vessel, ask, 0.0, slack, FAR_FROM_ZERO, may_be_off_scale=True)
    while (digits := (yield step)) == OFF_SCALE:
        options = {"again": "Look again", "restart": f"Restart {ask.where.restart}"}
        text = "It should be filled to near its zero."
        if (yield Doubt("no-level", ask.where, "No level shows", text, options=options)) != "again":
            raise Restart
    return as_text(vessel, digits)
