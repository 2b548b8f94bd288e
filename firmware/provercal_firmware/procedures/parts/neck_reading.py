"""Levels a vessel, reads its neck, and sets its scale (SOP 19 2.4.3.6, 2.4.3.7 and 2.4.3.10).

Every level and tolerance here is in litres from the scale's zero.
"""

import math
from typing import NamedTuple

from provercal_core.results import checks
from provercal_core.schema.quantities import VolumeOrShare
from provercal_core.schema.runs import Run
from provercal_core.schema.vessels import Prover, Standard, Vessel
from provercal_firmware.procedures.job import Job, division_of, neck_rounding
from provercal_firmware.steps import (
    OFF_SCALE,
    Confirm,
    Doubt,
    Enter,
    Procedure,
    Restart,
    RigEvent,
    Sides,
    Where,
)

MENISCUS, ROCK = "At the bottom of the meniscus.", "Rock the prover first."
FAR_FROM_ZERO = "It is far from the zero mark."
_UNEXPECTED = "It is not where the level should be now."
_LONGEST_NECK = 0.05  # of the vessel's volume, either side of zero
_USUAL_DIVISIONS = 15


class NeckQuestion(NamedTuple):
    """The name, place and words of a step that asks for a reading. `Step` explains each."""

    name: str
    where: Where
    title: str
    text: str
    entry_name: str


def level_the_prover(where: Where) -> Procedure[None]:
    text = "Hold a level against the neck at two places, 90° apart. Set its own levels to agree."
    yield Confirm("level", where, "Level the prover", text, ok="It is plumb")


def with_levelling(question: NeckQuestion) -> NeckQuestion:
    """Return a question that also has the prover levelled, on the same screen."""
    text = f"Plumb at two places, 90° apart. {question.text}"
    return question._replace(title="Level it, then read its neck", text=text)


def prover_question(where: Where, text: str, name: str = "prover-reading") -> NeckQuestion:
    return NeckQuestion(name, where, "Read the prover's neck", text, "prover's neck")


def standard_question(standard: Standard, where: Where) -> NeckQuestion:
    title, entry_name = f"Read the neck of {standard.id}", f"neck of {standard.id}"
    return NeckQuestion("standard-reading", where, title, "Probes out first.", entry_name)


def usual_distance_from_zero(vessel: Vessel) -> float:
    """Return how far the level usually is, at most, in a vessel that is filled to near its zero."""
    return _USUAL_DIVISIONS * division_of(vessel)


def read_near_zero(vessel: Vessel, question: NeckQuestion) -> Procedure[VolumeOrShare]:
    """Read a vessel that was filled by hand to near its zero."""
    usual = usual_distance_from_zero(vessel)
    step = reading_step(vessel, question, 0.0, usual, FAR_FROM_ZERO, may_be_off_scale=True)
    while (digits := (yield from step)) == OFF_SCALE:
        options = {"again": "Look again", "restart": f"Restart {question.where.restart}"}
        text = "It should be filled to near its zero."
        doubt = Doubt("no-level", question.where, "No level shows", text, options=options)
        if (yield from doubt) != "again":
            raise Restart
    return VolumeOrShare.of(digits, vessel.reading_unit)


def read_prover(
    prover: Prover,
    question: NeckQuestion,
    expected: float,
    give_or_take: float,
    why_unusual: str = _UNEXPECTED,
    lowest: float = -math.inf,
) -> Procedure[VolumeOrShare]:
    """Read a level that is known to be on the scale. The arguments are `reading_step`'s."""
    digits = yield from reading_step(prover, question, expected, give_or_take, why_unusual, lowest)
    return VolumeOrShare.of(digits, prover.reading_unit)


def set_scale(
    job: Job, where: Where, target: float, error: float, first: str
) -> Procedure[VolumeOrShare]:
    """Have the scale moved until the water reads `target`. Return what it then reads.

    `error` is the prover's, which decides the direction. `first` is what to do before the move.
    """
    prover, shown, division = job.prover, neck_rounding(job.prover), division_of(job.prover)
    figure = shown.number(target, signed=True), prover.reading_unit.symbol
    # A prover that is too large must read higher, so its scale goes down.
    text = f"{first} Slide it {'down' if error > 0 else 'up'}, and tighten it."
    title = "Set the scale to read"
    yield Confirm("set-scale", where, title, text, "It is set", figure=figure, event=RigEvent.SCALE)
    text, entry_name = "As it is now, to the same water.", "neck after the adjustment"
    question = NeckQuestion("adjusted-reading", where, "Read the neck again", text, entry_name)
    why = "It is not the reading that was asked for."
    reading = yield from read_prover(prover, question, target, division, why)
    # A miss may mean that a reading before the move was wrong, which no later run can show.
    if not checks.within(prover.litres(reading) - target, division):
        job.note_deviation(
            f"The scale was to be set to read {shown.text(target, True)}, and was then read as "
            f"{shown.text(prover.litres(reading), True)}. If that is due to a misreading, the "
            "volume as found may be wrong."
        )
    return reading


def reading_step(
    vessel: Vessel,
    question: NeckQuestion,
    expected: float,
    give_or_take: float,
    why_unusual: str = _UNEXPECTED,
    lowest: float = -math.inf,
    may_be_off_scale: bool = False,
) -> Enter:
    """Return a step that doubts a reading far from `expected`, and refuses one below `lowest`.

    The screen never shows the expected level, since that would bias the reading.
    """
    unit = vessel.reading_unit
    longest = unit.from_base(_LONGEST_NECK * vessel.size.value)
    return Enter(
        question.name,
        question.where,
        question.title,
        question.text,
        entry_name=question.entry_name,
        unit=unit.symbol,
        possible=(max(-longest, min(unit.from_base(lowest), longest)), longest),
        usual=(unit.from_base(expected - give_or_take), unit.from_base(expected + give_or_take)),
        why_unusual=why_unusual,
        sides=Sides("Above or below zero?", "Above", "Below", unit.from_base(division_of(vessel))),
        may_be_off_scale=may_be_off_scale,
    )


def of_run(run: Run) -> VolumeOrShare:
    """Return a run's reading, for a prover that is known to have a neck scale."""
    assert run.reading is not None
    return run.reading


def digits_of(reading: VolumeOrShare) -> str:
    """Return a reading as the crew typed it, without its unit."""
    return reading.text.partition(" ")[0]
