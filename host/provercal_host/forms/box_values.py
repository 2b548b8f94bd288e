"""Turns the text in a filled form's boxes into values as a TOML sheet would hold them."""

import re

from provercal_core import units
from provercal_core.errors import quoted
from provercal_host.forms.box_finder import FoundBox
from provercal_host.forms.boxes import BoxKind
from provercal_host.parsing.dates import DateReader
from provercal_host.spreadsheets.cells import DATE, Cell, Worksheet, plain_words
from provercal_host.spreadsheets.numbers import NumberReader, numeral_in

_YES, _NO = ("yes", "y", "x", "true", "1"), ("no", "n", "false", "0")
_LIKE_THOUSANDS = re.compile(r"^±?-?[1-9]\d{0,2}\.\d{3}(?= |$)")


class BoxValueReader:
    """Reads one form's boxes. All of them together decide the decimal mark and the date order."""

    def __init__(self, worksheet: Worksheet, boxes: list[FoundBox]) -> None:
        self._worksheet = worksheet
        numbers = (each.cell for each in boxes if each.box.kind is BoxKind.NUMBER)
        self._numbers = NumberReader(worksheet, numbers)
        self._dates = DateReader(each.cell.text for each in boxes if each.box.kind is BoxKind.DATE)

    def read(self, found: FoundBox) -> str | bool | list[str]:
        """Return the value of a box that is filled in, or refuse it by its cell."""
        cell, kind = found.cell, found.box.kind
        if kind is BoxKind.NUMBER:
            return self._number(found)
        if kind is BoxKind.DATE:
            return self._date(cell)
        if cell.kind == DATE:
            raise self._worksheet.refusal(
                cell,
                f"Excel took this for the date or time {cell.text}; "
                "set the cell's format to Text, and type it again",
            )
        if kind is BoxKind.FLAG:
            if cell.text.lower() not in _YES + _NO:
                raise self._worksheet.refusal(cell, f"{quoted(cell.text)} must be yes or no")
            return cell.text.lower() in _YES
        # The core takes any text as a reason, so even "no" would set a run aside.
        if kind is BoxKind.REASON and plain_words(cell.text) in (*_YES, *_NO, "", "n a"):
            advice = f"leave this empty if {found.box.sets_aside} counts"
            raise self._worksheet.refusal(cell, f"{quoted(cell.text)} is no reason; {advice}")
        if kind is BoxKind.NAMES:
            return split_names(cell.text)
        return cell.text

    def _number(self, found: FoundBox) -> str:
        if found.box.choices and found.cell.text[:1].isalpha():  # such as "mild steel"
            return found.cell.text
        number = self._numbers.read(found.cell)
        return f"{'±' * number.plus_minus}{number.digits} {number.unit or found.unit}".strip()

    def _date(self, cell: Cell) -> str:
        try:
            return self._dates.iso(cell.text)
        except ValueError as error:
            raise self._worksheet.refusal(cell, str(error)) from None


def split_names(text: str) -> list[str]:
    return [name.strip() for name in re.split("[+,;]", text)]


def unlike_thousands(number: str) -> str:
    """Write 1.250 as 1.2500. Beside a remark such as "0,5 L", the core would take it for 1250."""
    return _LIKE_THOUSANDS.sub(r"\g<0>0", number)


def is_quantity_with_decimal_comma(text: str) -> bool:
    if "," not in text and text.count(".") < 2:
        return False
    numeral = numeral_in(text)
    return bool(numeral and numeral.mark == "," and units.dimension_of(numeral.unit))
