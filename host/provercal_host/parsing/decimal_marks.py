"""Gives a typed file's numbers decimal points, so that it can be merged with another file."""

from typing import Any

from provercal_core import SheetError, units
from provercal_core.errors import quoted
from provercal_core.legacy.document import Document
from provercal_core.parsing.numerals import Numeral

_FREE_TEXT = ("id", "certificate", "notes", "corrections", "deviations", "remarks", "seals")
_WITHOUT_UNIT = ("k", "dof", "process_dof", "within_dof", "polynomial", "observations")


def with_decimal_points(typed: dict[str, Any]) -> dict[str, Any]:
    """A copy with plain keys. What `1,250` means is settled by this file alone, or refused."""
    document = Document(typed)
    settled: dict[str, Any] = _settled(document.data, "", "", document)
    return settled


def _settled(value: Any, key: str, place: str, document: Document) -> Any:
    if isinstance(value, dict):
        places = {name: f"{place}, {name}".lstrip(", ") for name in value}
        return {name: _settled(item, name, places[name], document) for name, item in value.items()}
    if isinstance(value, list):
        return [
            _settled(item, key, f"{place.rstrip('s')} {number}", document)
            for number, item in enumerate(value, 1)
        ]
    if not isinstance(value, str) or key in _FREE_TEXT:
        return value
    try:
        numeral = Numeral(value)
    except ValueError:
        return value
    is_number = units.dimension_of(numeral.unit) if numeral.unit else key in _WITHOUT_UNIT
    if not (is_number and (numeral.doubtful or numeral.mark == ",")):
        return value
    try:
        return f"{'±' * numeral.plus_minus}{document.digits(numeral)} {numeral.unit}".strip()
    except ValueError as error:
        raise SheetError(place, f"{quoted(value)} {error}") from None
