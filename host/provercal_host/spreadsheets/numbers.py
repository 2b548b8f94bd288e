"""The numbers in a page's cells, whose decimal mark the page as a whole settles."""

from collections.abc import Iterable
from dataclasses import dataclass

from provercal_core.errors import quoted
from provercal_core.legacy.document import Document
from provercal_core.parsing.numerals import Numeral
from provercal_host.spreadsheets.cells import DATE, NUMBER, TEXT, Cell, Page


@dataclass
class Number:
    digits: str  # as Python reads them
    unit: str  # the cell's own, if it has one
    plus_minus: bool


def numeral_in(text: str) -> Numeral | None:
    try:
        return Numeral(text)
    except ValueError:
        return None


class Numbers:
    def __init__(self, page: Page, cells: Iterable[Cell]) -> None:
        """Only text is evidence: a stored number does not show which mark its author types."""
        self._page = page
        typed = (numeral_in(cell.text) for cell in cells if cell.kind == TEXT)
        self._document = Document([f"0{each.mark}5 L" for each in typed if each and each.mark])

    def read(self, cell: Cell) -> Number:
        if cell.kind == DATE:
            raise self._page.refusal(
                cell,
                f"Excel took this for the date or time {cell.text}, where a number is due; "
                "set the cell's format to General, and type it again",
            )
        try:
            numeral = Numeral(cell.text)
            stored = cell.kind == NUMBER
            digits = numeral.canonical(".") if stored else self._document.digits(numeral)
        except ValueError as error:
            raise self._page.refusal(cell, f"{quoted(cell.text)} {error}") from None
        return Number(digits, numeral.unit, numeral.plus_minus)
