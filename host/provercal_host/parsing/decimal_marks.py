"""Rewrites a file's numbers with decimal points, so that it can be merged with another file."""

from collections.abc import Mapping

from provercal_core import SheetError, units
from provercal_core.errors import quoted
from provercal_core.parsing.decimal_marks import DecimalMarks
from provercal_core.parsing.numerals import Numeral
from provercal_core.schema.table import plain_keys

# Text under these keys is kept as it is, even where it looks like a quantity.
_FREE_TEXT = ("id", "certificate", "notes", "corrections", "deviations", "remarks", "seals")
_WITHOUT_UNIT = ("k", "dof", "process_dof", "within_dof", "polynomial", "observations")
_DEEPEST = 8


def with_decimal_points(
    written: Mapping[str, object], marks: DecimalMarks | None = None, path: str = ""
) -> dict[str, object]:
    """A copy with plain keys and decimal points. Raises SheetError for an ambiguous `1,250`.

    For a table from within a file, give that file's `marks` and the table's `path`.
    """
    return _table(written, path, marks or DecimalMarks(written), 0)


def _table(written: object, path: str, marks: DecimalMarks, depth: int) -> dict[str, object]:
    return {
        key: _value(value, key, f"{path}, {key}".lstrip(", "), marks, depth + 1)
        for key, value in plain_keys(written, path).items()
    }


def _value(value: object, key: str, path: str, marks: DecimalMarks, depth: int) -> object:
    if depth > _DEEPEST:
        raise SheetError("", "the tables are nested too deeply")
    if isinstance(value, dict):
        return _table(value, path, marks, depth)
    if isinstance(value, list | tuple):
        return [
            _value(item, key, f"{path.rstrip('s')} {number}", marks, depth + 1)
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
        return f"{'±' * numeral.plus_minus}{marks.digits(numeral)} {numeral.unit}".strip()
    except ValueError as error:
        raise SheetError(path, f"{quoted(value)} {error}") from None
