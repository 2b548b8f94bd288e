"""Reading a neck that measured water has filled, with glassware if the level is off the scale."""

import math

from provercal_core import units
from provercal_core.legacy import fields
from provercal_core.legacy.table import root
from provercal_core.legacy.vessels import Vessel
from provercal_core.rounding import shortest
from provercal_firmware.procedures.job import Entries
from provercal_firmware.procedures.parts import neck_reading
from provercal_firmware.steps import (
    OFF_SCALE,
    Choose,
    Confirm,
    Enter,
    Event,
    Procedure,
    Restart,
    Step,
    Where,
)

_UNITS = (units.GALLON, units.CUBIC_INCH, units.LITRE, units.MILLILITRE)
_MOST, _USUAL_MOST = 0.25, 0.1  # of the vessel's volume


def read_after_filling(
    vessel: Vessel,
    ask: Step,
    expected: float,
    give_or_take: float,
    why: str = neck_reading.FAR_FROM_ZERO,
) -> Procedure[Entries]:
    """The `reading`, and any water `added` or `removed`. `expected` is the level without that."""
    added = 0.0
    unit = vessel.reading_unit
    while True:
        slack = math.inf if added and not expected else give_or_take
        step = neck_reading.reading_step(
            vessel, ask, expected + added, slack, why, may_be_off_scale=True
        )
        if (digits := (yield step)) != OFF_SCALE:
            break
        if way := (yield from _way_onto_the_scale(ask.where)):
            unit, litres = yield from _move_water(vessel, ask.where, way)
            added += way * litres
    entries = {"reading": neck_reading.as_text(vessel, digits)}
    if abs(added) > fields.VOLUME.low:
        amount = f"{shortest(unit.from_base(abs(added)), 8)} {unit.name}"
        entries["added" if added > 0 else "removed"] = amount
    return entries


def litres_added(run: Entries) -> float:
    added, removed = (root(run).optional(key, fields.VOLUME) for key in ("added", "removed"))
    return (added or 0.0) - (removed or 0.0)


def _way_onto_the_scale(where: Where) -> Procedure[int]:
    """1 to add water, -1 to take some out, or 0 to look again."""
    options = {
        "again": "Look again",
        "restart": "Water lost or doubled: restart",
        "add": "Below the scale: add water",
        "remove": "Above the scale: take some out",
    }
    choice = yield Choose("off-scale", where, "No level shows", options=options)
    if choice == "restart":
        raise Restart
    return {"add": 1, "remove": -1}.get(choice, 0)


def _move_water(vessel: Vessel, where: Where, way: int) -> Procedure[tuple[units.Unit, float]]:
    assert vessel.division is not None
    title = "Add water by glassware" if way > 0 else "Draw water into glassware"
    text = "Until the level is well on the scale. Keep count of it."
    text += " The water must be as warm as what is in there." if way > 0 else ""
    yield Confirm("by-glassware", where, title, text, event=Event.WATER)
    options = {unit.name: unit.symbol for unit in _UNITS}
    name = yield Choose(
        "glassware-unit", where, "The glassware's unit", entry="glassware's unit", options=options
    )
    unit, volume = units.VOLUME.named(name), neck_reading.volume_of(vessel)
    verb = "added" if way > 0 else "taken out"
    digits = yield Enter(
        "glassware-amount",
        where,
        f"How much was {verb}?",
        "In all, this time.",
        entry=f"water {verb}",
        unit=unit.symbol,
        possible=(0.0, unit.from_base(_MOST * volume)),
        usual=(unit.from_base(2 * vessel.division), unit.from_base(_USUAL_MOST * volume)),
        why_unusual="That is very little or very much. Is the unit right?",
    )
    return unit, unit.to_base(float(digits))
