"""Finds a form's boxes by their labels, so that rows may be added, moved and deleted."""

import re
from dataclasses import dataclass, replace

from provercal_core import units
from provercal_core.errors import quoted
from provercal_host.forms import layout, review
from provercal_host.forms.layout import Box, Section
from provercal_host.forms.sections import in_order
from provercal_host.spreadsheets.cells import (
    MOST_ROWS,
    Cell,
    Worksheet,
    is_placeholder,
    plain_words,
)

_SECTIONS = {
    plain_words(section.title.replace("#", "0")): section
    for group in in_order(standards=1, runs=1)
    for section, _ in group
}
_LABELS = {plain_words(box.label) for section in _SECTIONS.values() for box in section.boxes}
_WITH_UNIT = re.compile(r"([^(\[]*)(?:[(\[](.*)[)\]])?", re.DOTALL)
# As a name or a serial number these words could be meant; elsewhere they mean an empty box.
_NOTHING = ("na", "none", "nil")
_NEVER_A_NAME = ("excluded", "job.deviations", "job.notes")
_REVIEW_NOTE = Box("Review", "")
_AFTER_NOTES = MOST_ROWS  # a note is numbered by its row


@dataclass
class Entry:
    """A box as it was found, filled in or not."""

    key: str
    box: Box
    cell: Cell
    unit: str


def is_label(text: str) -> bool:
    return plain_words(text) in _LABELS or plain_words(text) == layout.TITLE


def title_of(page: Worksheet) -> Cell | None:
    """A title row above the form may repeat its words."""
    cells = (cell for row in page.rows.values() for cell in row.values())
    titles = [cell for cell in cells if plain_words(cell.text) == layout.TITLE][:10]
    below = [cell for cell in titles if _is_followed_by_method(page, cell)]
    return next(iter(below or titles), None)


def _is_followed_by_method(page: Worksheet, title: Cell) -> bool:
    row = page.rows.get(min((n for n in page.rows if n > title.row), default=-1), {})
    return any(plain_words(cell.text) == "method" for cell in row.values())


class Scan:
    """Every cell from the title down is either the form's own or an entry, or it is refused."""

    def __init__(self, page: Worksheet, title: Cell) -> None:
        self.entries: list[Entry] = []
        self._page, self._left = page, title.column
        self._section, self._key, self._title = _SECTIONS[layout.TITLE], "", ""
        self._columns: dict[int, tuple[Box, str]] = {}
        self._headings: dict[str, Cell] = {}
        self._unread: set[int] = set()
        fields = max(self._left + layout.COLUMNS, page.comma_fields.get(title.row, 0))
        for row in sorted(number for number in page.rows if number >= title.row):
            page.refuse_split_numbers(row, fields)
            self._unread = set(page.rows[row])
            self._read_row(row)
            self._read_review(row)
            self._unread = {n for n in self._unread if not is_placeholder(page.at(row, n).text)}
            if self._unread:
                stray = page.at(row, min(self._unread))
                raise page.refusal(
                    stray,
                    f"{quoted(stray.text)} is neither a label of {self._title} nor in one of its "
                    "boxes; move it to its box or to Remarks, or delete it",
                )

    def _take(self, row: int, column: int) -> Cell:
        self._unread.discard(column)
        return self._page.at(row, column)

    def _read_row(self, row: int) -> None:
        first = self._page.at(row, self._left)
        section = _SECTIONS.get(re.sub(r"\b[0-9]{1,3}\b", "0", plain_words(first.text)))
        if section:
            self._start(section, self._take(row, self._left))
        elif review.starts_review(self._page.rows[row][min(self._unread)]):
            right = self._left + layout.LABEL_COLUMNS[1]
            label = self._page.at(row, right)
            is_the_reviewers = review.starts_review(label) or plain_words(label.text) == "date"
            if not (self._section.row_name or is_the_reviewers):
                self._read_box(row, right)
        elif self._section is review.REVIEW:
            return
        elif not self._section.row_name:
            for column in layout.LABEL_COLUMNS:
                self._read_box(row, self._left + column)
        elif not self._columns:
            self._read_header(row)
        else:
            if re.fullmatch(r"\d+([.,]0*)?", first.text):
                self._take(row, self._left)
            for column, (box, unit) in self._columns.items():
                self._add(f"{row}.{box.key}", box, self._take(row, column), unit)

    def _read_review(self, row: int) -> None:
        """A reviewer's label, and what no box has taken to the right of it, become a note."""
        cells = [self._page.at(row, column) for column in sorted(self._unread)]
        while cells and not review.starts_review(cells[0]):
            del cells[0]
        if cells:
            self._unread -= {cell.column for cell in cells}
            note = Cell(row, cells[0].column, review.note_of(cells))
            self.entries.append(Entry(f"job.notes.{_AFTER_NOTES + row}", _REVIEW_NOTE, note, ""))

    def _start(self, section: Section, heading: Cell) -> None:
        number = str(int("".join(re.findall("[0-9]", plain_words(heading.text))) or 0))
        self._section, self._columns = section, {}
        self._key = section.key.replace("#", number)
        self._title = f'"{section.title.replace("#", number)}"'
        earlier = self._headings.setdefault(self._title, heading)
        if earlier is not heading:
            raise self._page.refusal(heading, f"{self._title} already stands at {earlier.address}")
        for column, cell in self._page.rows[heading.row].items():
            if section.hint and plain_words(cell.text) == plain_words(section.hint):
                self._unread.discard(column)

    def _read_box(self, row: int, column: int) -> None:
        if box := self._box(self._page.at(row, column).text):
            self._take(row, column)
            has_unit = box.kind in layout.UNITS
            unit = self._take(row, column + layout.TO_UNIT) if has_unit else Cell(row, column)
            value = self._take(row, column + layout.TO_VALUE)
            if is_placeholder(unit.text):
                unit = replace(unit, text="")
            if unit.text and not units.dimension_of(unit.text):
                cause = f"{quoted(unit.text)} is no known unit; the value goes in {value.address}"
                raise self._page.refusal(unit, cause)
            self._add(box.key, box, value, unit.text)

    def _read_header(self, row: int) -> None:
        for column, cell in self._page.rows[row].items():
            found = _WITH_UNIT.fullmatch(cell.text)
            if found and (box := self._box(found[1])):
                self._columns[column] = box, (found[2] or "").strip()
                self._take(row, column)
            elif plain_words(cell.text) == plain_words(self._section.row_name):
                self._take(row, column)

    def _box(self, label: str) -> Box | None:
        wanted = plain_words(label)
        return next((box for box in self._section.boxes if plain_words(box.label) == wanted), None)

    def _add(self, key: str, box: Box, cell: Cell, unit: str) -> None:
        key = f"{self._key}.{key}".strip(".")
        may_be_a_name = box.kind in (layout.TEXT, layout.NAMES) and not (
            box.choices or any(each in key for each in _NEVER_A_NAME)
        )
        if is_placeholder(cell.text) or (plain_words(cell.text) in _NOTHING and not may_be_a_name):
            cell = Cell(cell.row, cell.column)
        self.entries.append(Entry(key, box, cell, unit))
