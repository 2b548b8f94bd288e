"""The cells of a worksheet or a CSV file, each with its address for messages."""

import re
from collections.abc import Collection
from dataclasses import dataclass, field
from pathlib import Path

from provercal_host.errors import Refusal

MOST_ROWS, MOST_COLUMNS, MOST_CELLS = 25_000, 100, 300_000

# How the spreadsheet program stored a cell. Every cell of a CSV file is TEXT.
TEXT, NUMBER, DATE = "text", "number", "date"

_PLACEHOLDER = re.compile(r"(?i)[-‐-―−_/\\\s]+|n\s?[/\\.]\s?a\.?|not (applicable|used)")


@dataclass(frozen=True)
class Cell:
    """One cell. In any locale, a NUMBER's text has a decimal point, and a DATE's is ISO 8601."""

    row: int  # row and column count from 0
    column: int
    text: str = ""
    kind: str = TEXT
    why_unreadable: str = ""  # such as a formula error; refused only if the cell is read

    @property
    def address(self) -> str:
        """The cell's name in a spreadsheet program, such as `C15`."""
        letters, rest = "", self.column + 1
        while rest:
            rest, letter = divmod(rest - 1, 26)
            letters = chr(ord("A") + letter) + letters
        return f"{letters}{self.row + 1}"


@dataclass
class Worksheet:
    """One worksheet of a workbook, or a whole CSV file."""

    path: Path
    name: str = ""  # empty unless the workbook has several worksheets
    rows: dict[int, dict[int, Cell]] = field(default_factory=dict)  # no empty cells
    # The number of fields in each row, if the file is separated by commas.
    comma_fields: dict[int, int] = field(default_factory=dict)
    comments: list[Cell] = field(default_factory=list)  # the cells that have one
    has_text_box: bool = False

    def add(self, cell: Cell) -> None:
        """Store a cell, unless it is empty. Refuse one that is past the size limit."""
        if not (cell.text or cell.why_unreadable):
            return
        if cell.row >= MOST_ROWS or cell.column >= MOST_COLUMNS:
            raise self.refusal(
                cell, f"is past the limit of {MOST_ROWS:,} rows and {MOST_COLUMNS} columns"
            )
        self.rows.setdefault(cell.row, {})[cell.column] = cell

    def at(self, row: int, column: int) -> Cell:
        """Return the cell at this position, which may be empty. Refuse an unreadable one."""
        cell = self.rows.get(row, {}).get(column) or Cell(row, column)
        if cell.why_unreadable:
            raise self.refusal(cell, cell.why_unreadable)
        return cell

    def refuse_split_numbers(self, row: int, most_fields: int) -> None:
        """Refuse a CSV row with too many fields.

        A decimal comma without quotes splits a number in two, and shifts the rest of its row.
        """
        if self.comma_fields.get(row, 0) > most_fields:
            raise Refusal(
                f"{self.path}: row {row + 1} has more fields than the header; between commas, "
                'a number with a comma goes in quotes, like "19,8"'
            )

    def refuse_text_outside_cells(self, rows_to_skip: Collection[int] = ()) -> None:
        """Refuse a comment or a text box, since its text would be lost."""
        commented = (cell for cell in self.comments if cell.row not in rows_to_skip)
        lost = [f"a comment on {self.address_of(cell)}" for cell in commented]
        lost += [f"a text box on {self.name}" if self.name else "a text box"] * self.has_text_box
        if lost:
            raise Refusal(
                f"{self.path}: has {lost[0]}, which would be lost; move its text to Remarks"
            )

    def address_of(self, cell: Cell) -> str:
        """The cell's address, after the worksheet's name if the workbook has several."""
        return f"{self.name}!{cell.address}" if self.name else cell.address

    def refusal(self, cell: Cell, cause: str) -> Refusal:
        """Build a refusal that names the file and the cell."""
        return Refusal(f"{self.path}: {self.address_of(cell)}: {cause}")


def too_many_cells(path: Path) -> Refusal:
    """Build the refusal for a file with more than MOST_CELLS."""
    return Refusal(f"{path}: has more than the limit of {MOST_CELLS:,} cells, empty ones included")


def is_placeholder(text: str) -> bool:
    """Whether the text only marks a cell as empty on purpose, like a dash or "N/A"."""
    return bool(_PLACEHOLDER.fullmatch(text))


def plain_words(text: str) -> str:
    """Return the text in lower case and without punctuation, for comparing labels."""
    return " ".join("".join(c if c.isalnum() else " " for c in text[:200].casefold()).split())
