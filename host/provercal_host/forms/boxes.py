"""Makes a form's boxes from a declared field: their labels, kinds, units and choices."""

from dataclasses import dataclass, replace
from enum import Enum, auto

from provercal_core.schema import kinds
from provercal_core.schema.quantities import UnitKind
from provercal_core.schema.vessels import EXPANSION_PRESETS, ExpansionKind
from provercal_core.schema.weighing import NumbersKind, WeighingKind
from provercal_host.forms.grid import NECK_MARK, REQUIRED_MARK
from provercal_host.forms.layout import BoxLayout
from provercal_host.forms.offered_units import OfferedUnits, units_for
from provercal_host.schema.fields import DeclaredField

_MOST_NUMBERED_BOXES = 20  # that are read for one list


class BoxKind(Enum):
    """What is written in a box."""

    TEXT = auto()  # which may be a name
    SENTENCE = auto()
    REASON = auto()  # for setting something aside
    NAMES = auto()  # several in one cell
    DATE = auto()
    FLAG = auto()
    NUMBER = auto()  # with a unit, if the box has `units`


@dataclass(frozen=True)
class Box:
    """A labelled place on a form for one value of the sheet."""

    label: str
    key: str  # below its section's key
    kind: BoxKind = BoxKind.TEXT
    units: OfferedUnits | None = None
    choices: tuple[str, ...] = ()  # for a drop-down list
    printed: bool = True  # whether this method's blank form has it
    goes_with: str = ""  # as in BoxLayout
    sets_aside: str = ""
    mark: str = ""  # printed after the label of a box that must be filled in
    starts_group: bool = False  # whether a heavy line stands to the left of its column


def boxes_for(field: DeclaredField, layout: BoxLayout, printed: bool, is_column: bool) -> list[Box]:
    """Return the field's box, or a numbered box for each item of a list of values."""
    label, kind = layout.label or field.label, field.kind
    mark = REQUIRED_MARK if field.required else NECK_MARK if layout.needed_with_neck else ""
    box = Box(label, layout.key, printed=printed, mark=mark)
    if not isinstance(kind, kinds.ListKind | NumbersKind):
        return [_of_kind(box, kind, layout)]
    box = _of_kind(box, kind.item, layout)
    if not layout.key:  # the section itself is the list, with one item to a row
        return [box]
    if (item := layout.key.rpartition(".")[2]).isdigit():
        mark = mark if item == "1" else ""  # a list needs only its first item
        return [replace(box, label=layout.label or f"{label} {item}", mark=mark)]
    if is_column and box.kind is BoxKind.TEXT:
        return [replace(box, kind=BoxKind.NAMES)]
    if isinstance(kind, NumbersKind):
        count = shown = kind.count
    else:
        count, shown = min(kind.most, _MOST_NUMBERED_BOXES), layout.items
    return [
        replace(box, label=f"{label} {n}", key=f"{box.key}.{n}", printed=printed and n <= shown)
        for n in range(1, count + 1)
    ]


def _of_kind(box: Box, kind: object, layout: BoxLayout) -> Box:
    """Give a box what follows from its field's kind. Any kind not named here is read as text."""
    box = replace(box, goes_with=layout.goes_with)
    match kind:
        case WeighingKind():  # one box holds only the simplest alternative, a mass
            return _of_kind(box, kind.alternatives[0], layout)
        case UnitKind():
            names = _steel_names() if isinstance(kind, ExpansionKind) else ()
            units = layout.units or units_for(kind)
            return replace(box, kind=BoxKind.NUMBER, units=units, choices=names)
        case kinds.NumberKind():
            return replace(box, kind=BoxKind.NUMBER)
        case kinds.DateKind():
            return replace(box, kind=BoxKind.DATE)
        case kinds.FlagKind():
            return replace(box, kind=BoxKind.FLAG, choices=("yes", "no"))
        case kinds.ReasonKind():
            return replace(box, kind=BoxKind.REASON, sets_aside=layout.sets_aside)
        case kinds.ChoiceKind():
            return replace(box, choices=kind.choices)
    return replace(box, kind=BoxKind.SENTENCE) if layout.is_sentence else box


def _steel_names() -> tuple[str, ...]:
    """The first name of each steel that has a preset expansion coefficient."""
    names: dict[str, str] = {}
    for name, coefficient in EXPANSION_PRESETS.items():
        names.setdefault(coefficient, name)
    return tuple(names.values())
