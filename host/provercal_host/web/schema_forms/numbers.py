"""Reads a number box, whichever decimal mark was typed in it."""

from contextlib import suppress

from provercal_core import SheetError
from provercal_core.errors import quoted
from provercal_core.parsing.numerals import Numeral
from provercal_core.schema.kinds import NumberKind
from provercal_core.schema.quantities import UnitKind
from provercal_core.schema.table import read_alone


def has_decimal_comma(text: str) -> bool:
    try:
        return Numeral(text).mark == ","
    except ValueError:
        return False


def read_number(kind: UnitKind | NumberKind, text: str, unit: str, among_commas: bool) -> object:
    """The JSON of a box, with a decimal point. A unit that is typed wins over the one picked.

    `1,250` or `1.250` is taken as a fraction if its mark is the form's decimal mark. Otherwise it
    is refused, unless the field's limits allow only the fraction.
    """
    try:
        numeral = Numeral(text)
    except ValueError:
        _read(kind, text)  # which refuses it, unless it is the name of a preset
        return text
    unit = numeral.unit or unit
    if isinstance(kind, UnitKind) and not unit:
        raise SheetError("", "needs a unit")
    sign = "±" if numeral.plus_minus else ""
    whole, fraction = numeral.canonical(), numeral.canonical(numeral.doubtful)
    if numeral.doubtful and numeral.doubtful != ("," if among_commas else "."):
        could_be_whole = False
        with suppress(SheetError):
            could_be_whole = _read(kind, f"{whole} {unit}".strip()) is not None
        if could_be_whole:
            cause = f"may mean {whole} or {fraction}. Type {whole} or {text.split()[0]}0"
            raise SheetError("", f"{quoted(text)} {cause}")
    return _read(kind, f"{sign}{fraction} {unit}".strip())


def _read(kind: UnitKind | NumberKind, text: str) -> object:
    value: object = read_alone(kind, text)  # type: ignore[arg-type]
    if isinstance(value, float) and text.lstrip("-").isdigit():
        return int(value)
    return getattr(value, "text", value)
