"""A worksheet or a CSV file as cells that know their addresses."""

import re
from dataclasses import dataclass, field
from pathlib import Path

from provercal_host.errors import Refusal

MOST_ROWS, MOST_COLUMNS, MOST_CELLS = 25_000, 100, 300_000

TEXT, NUMBER, DATE = "text", "number", "date"

_PLACEHOLDER = re.compile(r"(?i)[-‐-―−_/\\\s]+|n\s?[/\\.]\s?a\.?|not (applicable|used)")


@dataclass(frozen=True)
class Cell:
    """A NUMBER's text has a decimal point, and a DATE's is ISO 8601, whatever the locale."""

    row: int  # both from 0
    column: int
    text: str = ""
    kind: str = TEXT
    fault: str = ""  # why it cannot be used; it matters only if the cell is read

    @property
    def address(self) -> str:
        letters, rest = "", self.column + 1
        while rest:
            rest, letter = divmod(rest - 1, 26)
            letters = chr(ord("A") + letter) + letters
        return f"{letters}{self.row + 1}"


@dataclass
class Page:
    path: Path
    name: str = ""  # of the worksheet, where a workbook has several
    rows: dict[int, dict[int, Cell]] = field(default_factory=dict)  # only what is not empty
    comma_fields: dict[int, int] = field(default_factory=dict)  # in each row, if split at commas
    annotation: str = ""  # where the workbook has text that stands in no cell

    def add(self, cell: Cell) -> None:
        if not (cell.text or cell.fault):
            return
        if cell.row >= MOST_ROWS or cell.column >= MOST_COLUMNS:
            raise self.refusal(
                cell, f"is past the limit of {MOST_ROWS:,} rows and {MOST_COLUMNS} columns"
            )
        self.rows.setdefault(cell.row, {})[cell.column] = cell

    def at(self, row: int, column: int) -> Cell:
        cell = self.rows.get(row, {}).get(column) or Cell(row, column)
        if cell.fault:
            raise self.refusal(cell, cell.fault)
        return cell

    def require_whole_numbers(self, row: int, most_fields: int) -> None:
        """A decimal comma without quotes splits a number, and shifts the rest of its row."""
        if self.comma_fields.get(row, 0) > most_fields:
            raise Refusal(
                f"{self.path}: row {row + 1} has more fields than the header; between commas, "
                'a number with a comma goes in quotes, like "19,8"'
            )

    def refusal(self, cell: Cell, cause: str) -> Refusal:
        worksheet = f"{self.name}!" if self.name else ""
        return Refusal(f"{self.path}: {worksheet}{cell.address}: {cause}")


def too_many_cells(path: Path) -> Refusal:
    return Refusal(f"{path}: has more than the limit of {MOST_CELLS:,} cells, empty ones included")


def is_placeholder(text: str) -> bool:
    """Whether it is what people write to show that a box was left empty on purpose."""
    return bool(_PLACEHOLDER.fullmatch(text))


def words(text: str) -> str:
    """A label as it is matched: whatever its letter case, spaces and punctuation."""
    return " ".join("".join(c if c.isalnum() else " " for c in text[:200].casefold()).split())
