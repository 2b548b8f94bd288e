"""Reads the numbers in a worksheet's cells, with a decimal point or a decimal comma."""

from collections.abc import Iterable
from dataclasses import dataclass

from provercal_core.errors import quoted
from provercal_core.parsing.decimal_marks import DecimalMarks
from provercal_core.parsing.numerals import Numeral
from provercal_host.spreadsheets.cells import DATE, NUMBER, TEXT, Cell, Worksheet


@dataclass
class CellNumber:
    """The number in one cell."""

    digits: str  # as Python reads them
    unit: str  # empty unless the cell itself has a unit
    plus_minus: bool  # whether it starts with ±


def numeral_in(text: str) -> Numeral | None:
    """Return the number that the text starts with, or None."""
    try:
        return Numeral(text)
    except ValueError:
        return None


class NumberReader:
    """Reads one worksheet's numbers. Its other numbers decide what `1,250` means."""

    def __init__(self, worksheet: Worksheet, cells: Iterable[Cell]) -> None:
        """`cells` are all the cells that should hold numbers."""
        self._worksheet = worksheet
        # A cell that is stored as a number does not show which mark its author types.
        typed = (numeral_in(cell.text) for cell in cells if cell.kind == TEXT)
        # DecimalMarks counts only numbers with a unit, so each mark is given as a volume.
        self._marks = DecimalMarks([f"0{each.mark}5 L" for each in typed if each and each.mark])

    def read(self, cell: Cell) -> CellNumber:
        """Return the cell's number. Refuse a date, other text, or an ambiguous number."""
        if cell.kind == DATE:
            raise self._worksheet.refusal(
                cell,
                f"Excel took this for the date or time {cell.text}, where a number is due; "
                "set the cell's format to General, and type it again",
            )
        try:
            numeral = Numeral(cell.text)
            stored = cell.kind == NUMBER
            digits = numeral.canonical(".") if stored else self._marks.digits(numeral)
        except ValueError as error:
            raise self._worksheet.refusal(cell, f"{quoted(cell.text)} {error}") from None
        return CellNumber(digits, numeral.unit, numeral.plus_minus)
