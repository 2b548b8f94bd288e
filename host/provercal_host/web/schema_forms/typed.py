"""A form's state: the text of each box, by a name such as `drops.0.count`."""

from provercal_core.parsing.numerals import Numeral
from provercal_core.parsing.text import folded_choice
from provercal_core.schema.kinds import ChoiceKind, FlagKind, ListKind
from provercal_core.schema.quantities import UnitKind
from provercal_core.schema.table import Table
from provercal_core.schema.weighing import NumbersKind
from provercal_host.lab_file.kinds import VariantKind

# What follows a box's name: its unit; which alternative is chosen; a flag's default when shown.
UNIT, ALTERNATIVE, DEFAULT = ":unit", ":as", ":default"
REDRAW, ADD_ROW, REMOVE_ROW = ":redraw", ":add", ":remove"


def child_name(name: str, key: object) -> str:
    return f"{name}.{key}" if name else str(key)


def as_table(kind: object) -> type[Table] | None:
    return kind if isinstance(kind, type) and issubclass(kind, Table) else None


def variant_table(kind: VariantKind[Table], choice: object) -> type[Table]:
    """The first variant stands in until a valid one is chosen."""
    return kind.tables.get(folded_choice(str(choice)), kind.alternatives[0])


def typed_from(kind: object, written: object, name: str = "") -> dict[str, str]:
    """The boxes' texts for a value. It needs plain keys and decimal points, but may be wrong."""
    if written is None:
        return {}
    if isinstance(kind, VariantKind):
        kind = variant_table(kind, written.get(kind.key) if isinstance(written, dict) else "")
    typed: dict[str, str] = {}
    if table := as_table(kind):
        for key, value in written.items() if isinstance(written, dict) else ():
            if key in table.KINDS:
                typed |= typed_from(table.KINDS[key], value, child_name(name, key))
    elif isinstance(kind, ListKind | NumbersKind):
        for number, item in enumerate(written if isinstance(written, list) else [written]):
            typed |= typed_from(kind.item, item, child_name(name, number))
    elif alternatives := getattr(kind, "alternatives", ()):
        fits = [_fit(each, written) for each in alternatives]
        chosen = fits.index(max(fits))
        typed = {name + ALTERNATIVE: str(chosen)} | typed_from(alternatives[chosen], written, name)
    else:
        typed = _one_box(kind, written, name)
    return typed


def _one_box(kind: object, written: object, name: str) -> dict[str, str]:
    if isinstance(kind, FlagKind):
        return {name: "on" if written is True else "", name + DEFAULT: "given"}
    if isinstance(kind, UnitKind):
        number, unit = _number_and_unit(kind, str(written))
        return {name: number, name + UNIT: unit}
    if isinstance(kind, ChoiceKind):
        return {name: folded_choice(str(written))}
    return {} if written is False else {name: str(written)}


def _fit(kind: object, written: object) -> int:
    """How well an alternative suits a value. More is better."""
    if (table := as_table(kind)) is None:
        return -1 if isinstance(written, dict) else 1
    return len(written.keys() & table.KINDS.keys()) if isinstance(written, dict) else 0


def _number_and_unit(kind: UnitKind, text: str) -> tuple[str, str]:
    try:
        spelt = Numeral(text).unit
    except ValueError:
        return text, ""
    unit = kind.dimension.find(spelt) if spelt and text.endswith(spelt) else None
    return (text.removesuffix(spelt).strip(), unit.name) if unit else (text, "")
