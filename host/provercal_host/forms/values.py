"""Turns what stands in a form's boxes into the values of a sheet."""

import re

from provercal_core import units
from provercal_core.errors import quoted
from provercal_host.forms import layout
from provercal_host.forms.scanning import Entry
from provercal_host.parsing.dates import Calendar
from provercal_host.spreadsheets import cells
from provercal_host.spreadsheets.numbers import NumberReader, numeral_in

_ANSWERS = dict.fromkeys(("yes", "y", "x", "true", "1"), True) | dict.fromkeys(
    ("no", "n", "false", "0"), False
)
_COUNTS_IF_EMPTY = {"excluded": "the run", "adjusted_excluded": "the adjusted reading"}


class Values:
    def __init__(self, page: cells.Worksheet, entries: list[Entry]) -> None:
        self._page = page
        self._numbers = NumberReader(page, (each.cell for each in entries if _is_numeric(each)))
        self._calendar = Calendar(e.cell.text for e in entries if e.box.kind == layout.DATE)
        texts = (numeral_in(each.cell.text) for each in entries if not _is_numeric(each))
        self._commas_stay = any(n and n.mark == "," and units.dimension_of(n.unit) for n in texts)

    def of(self, entry: Entry) -> object:
        cell, kind = entry.cell, entry.box.kind
        if _is_numeric(entry):
            return self._quantity(entry)
        if kind == layout.DATE:
            return self._date(cell)
        if cell.kind == cells.DATE:
            raise self._page.refusal(
                cell,
                f"Excel took this for the date or time {cell.text}; "
                "set the cell's format to Text, and type it again",
            )
        if kind == layout.FLAG:
            if cell.text.lower() not in _ANSWERS:
                raise self._page.refusal(cell, f"{quoted(cell.text)} must be yes or no")
            return _ANSWERS[cell.text.lower()]
        counts = _COUNTS_IF_EMPTY.get(entry.box.key)
        if counts and cells.plain_words(cell.text) in {*_ANSWERS, "", "n a"}:
            # Any text here takes the run out of the mean, even "no".
            raise self._page.refusal(
                cell, f"{quoted(cell.text)} is no reason; leave this empty if {counts} counts"
            )
        if kind == layout.NAMES:
            return [name.strip() for name in re.split("[+,;]", cell.text)]
        return cell.text

    def _quantity(self, entry: Entry) -> str:
        if entry.box.choices and entry.cell.text[:1].isalpha():
            return entry.cell.text
        number = self._numbers.read(entry.cell)
        digits = number.digits
        # A remark such as "0,5 L" would make the core take 1.250 for 1250.
        if self._commas_stay and re.fullmatch(r"-?[1-9]\d{0,2}\.\d{3}", digits):
            digits += "0"
        return f"{'±' * number.plus_minus}{digits} {number.unit or entry.unit}".strip()

    def _date(self, cell: cells.Cell) -> str:
        try:
            return self._calendar.iso(cell.text)
        except ValueError as error:
            raise self._page.refusal(cell, str(error)) from None


def _is_numeric(entry: Entry) -> bool:
    return entry.box.kind == layout.NUMBER or entry.box.kind in layout.UNITS
