"""Reads a neck after a measured filling. If no level shows, glassware brings it onto the scale."""

import math
from typing import NotRequired, TypedDict

from provercal_core import units
from provercal_core.rounding import shortest
from provercal_core.schema.quantities import SMALLEST_VOLUME_L, Quantity, VolumeOrShare
from provercal_core.schema.vessels import Vessel
from provercal_firmware.procedures.job import division_of
from provercal_firmware.procedures.parts import neck_reading
from provercal_firmware.procedures.parts.neck_reading import NeckQuestion
from provercal_firmware.steps import (
    OFF_SCALE,
    Choose,
    Confirm,
    Enter,
    Procedure,
    Restart,
    RigEvent,
    Where,
)

_UNITS = (units.GALLON, units.CUBIC_INCH, units.LITRE, units.MILLILITRE)
_MOST, _USUAL_MOST = 0.25, 0.1  # of the vessel's volume


class NeckFields(TypedDict):
    """A neck's reading, and the water that was moved to bring the level onto the scale."""

    reading: VolumeOrShare
    added: NotRequired[Quantity]
    removed: NotRequired[Quantity]


def read_neck(
    vessel: Vessel,
    question: NeckQuestion,
    expected: float,
    give_or_take: float,
    why_unusual: str = neck_reading.FAR_FROM_ZERO,
) -> Procedure[NeckFields]:
    """Read the neck. `expected` is the level in litres before any water is added or removed."""
    added = 0.0
    unit = vessel.reading_unit
    while True:
        slack = math.inf if added and not expected else give_or_take
        digits = yield from neck_reading.reading_step(
            vessel, question, expected + added, slack, why_unusual, may_be_off_scale=True
        )
        if digits != OFF_SCALE:
            break
        if sign := (yield from _add_or_remove(question.where)):
            unit, litres = yield from _move_water(vessel, question.where, sign)
            added += sign * litres
    fields = NeckFields(reading=VolumeOrShare.of(digits, vessel.reading_unit))
    if abs(added) > SMALLEST_VOLUME_L:
        amount = Quantity.of(shortest(unit.from_base(abs(added)), 8), unit)
        fields["added" if added > 0 else "removed"] = amount
    return fields


def _add_or_remove(where: Where) -> Procedure[int]:
    """Return 1 to add water, -1 to take some out, or 0 to look again."""
    options = {
        "again": "Look again",
        "restart": "Water lost or doubled: restart",
        "add": "Below the scale: add water",
        "remove": "Above the scale: take some out",
    }
    choice = yield from Choose("off-scale", where, "No level shows", options=options)
    if choice == "restart":
        raise Restart
    return {"add": 1, "remove": -1}.get(choice, 0)


def _move_water(vessel: Vessel, where: Where, sign: int) -> Procedure[tuple[units.Unit, float]]:
    """Have water added or taken out. Return the glassware's unit, and the litres that it moved."""
    title = "Add water by glassware" if sign > 0 else "Draw water into glassware"
    text = "Until the level is well on the scale. Keep count of it."
    text += " The water must be as warm as what is in there." if sign > 0 else ""
    yield Confirm("by-glassware", where, title, text, event=RigEvent.WATER)
    title, options = "The glassware's unit", {unit.name: unit.symbol for unit in _UNITS}
    name = yield from Choose(
        "glassware-unit", where, title, entry_name="glassware's unit", options=options
    )
    unit, volume = units.VOLUME.named(name), vessel.size.value
    verb = "added" if sign > 0 else "taken out"
    digits = yield from Enter(
        "glassware-amount",
        where,
        f"How much was {verb}?",
        "In all, this time.",
        entry_name=f"water {verb}",
        unit=unit.symbol,
        possible=(0.0, unit.from_base(_MOST * volume)),
        usual=(unit.from_base(2 * division_of(vessel)), unit.from_base(_USUAL_MOST * volume)),
        why_unusual="That is very little or very much. Is the unit right?",
    )
    return unit, unit.to_base(float(digits))
