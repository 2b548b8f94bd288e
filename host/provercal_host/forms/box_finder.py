"""Finds a filled form's boxes by their labels, so that rows may be added, moved and deleted."""

import re
from collections.abc import Iterable
from dataclasses import dataclass, replace
from functools import cache, cached_property

from provercal_core import units
from provercal_core.errors import quoted
from provercal_host.forms.boxes import Box, BoxKind
from provercal_host.forms.grid import BATCH_FORM, GRIDS, LEGEND, FormGrid
from provercal_host.forms.layout import SectionLayout, joined
from provercal_host.forms.outline import FormSection, readable_sections
from provercal_host.forms.sections import SIGN_OFF
from provercal_host.forms.sections.job import HEAD, NOTES
from provercal_host.forms.sign_off import sign_off_note, starts_sign_off
from provercal_host.spreadsheets.cells import (
    MOST_ROWS,
    Cell,
    Worksheet,
    is_placeholder,
    plain_words,
)

_NUMBER_IN_TITLE = re.compile(r"\b[0-9]{1,3}\b")
_ROW_NUMBER = re.compile(r"\d+([.,]0*)?")
_OPENING_BRACKET = re.compile(r"[(\[]")
_LEGEND = plain_words(LEGEND)
_MOST_TITLES = 10  # that are looked at, in a worksheet that repeats the form's title
# These words could be a name or a serial number. In any other box they mean that it is empty.
_WORDS_FOR_EMPTY = ("na", "none", "nil")
# Where a sign-off goes once it has become a note.
_NOTE_BOX = Box("Note", "", BoxKind.SENTENCE)
_NOTE_SECTION = FormSection(NOTES, (_NOTE_BOX,))


@dataclass(frozen=True)
class FoundBox:
    """A box on a filled form. Its cell may be empty."""

    section: FormSection
    table_key: str  # of the table that it belongs to; an item of a list is numbered by its row
    box: Box
    cell: Cell
    unit: str = ""  # beside the box, or in its column's header
    is_implied: bool = False  # whether the form has no such box, and `cell` is another box's

    @cached_property
    def key(self) -> str:
        """Its key from the top of the sheet."""
        return joined(self.table_key, self.box.key)


def is_label(text: str) -> bool:
    """Whether the text is the form's title or the label of any box."""
    return plain_words(text) in _all_labels()


def says_empty(box: Box, text: str) -> bool:
    """Whether the text only says that the box is empty, like "N/A"."""
    may_be_a_name = box.kind in (BoxKind.TEXT, BoxKind.NAMES) and not box.choices
    return is_placeholder(text) or (plain_words(text) in _WORDS_FOR_EMPTY and not may_be_a_name)


def find_title(worksheet: Worksheet) -> Cell | None:
    """Return the form's title cell, or None. A lab's own heading above it may repeat its words."""
    cells = (cell for row in worksheet.rows.values() for cell in row.values())
    titles = [cell for cell in cells if plain_words(cell.text) in GRIDS][:_MOST_TITLES]
    above_method = [cell for cell in titles if _is_above_method_box(worksheet, cell)]
    return next(iter(above_method or titles), None)


def _is_above_method_box(worksheet: Worksheet, title: Cell) -> bool:
    below = worksheet.rows.get(min((n for n in worksheet.rows if n > title.row), default=-1), {})
    return any(plain_words(cell.text) == "method" for cell in below.values())


@cache
def _all_labels() -> frozenset[str]:
    labels = (box.label for section in readable_sections() for box in section.boxes)
    return frozenset(map(plain_words, (*GRIDS, *labels)))


def _without_number(title: str) -> str:
    return _NUMBER_IN_TITLE.sub("0", plain_words(title))


class BoxFinder:
    """Reads a form from the top down, and remembers which section it is in."""

    def __init__(
        self, worksheet: Worksheet, title: Cell, grid: FormGrid, sections: Iterable[FormSection]
    ) -> None:
        self._worksheet, self._grid = worksheet, grid
        self._top, self._left = title.row, title.column
        self._sections = {
            _without_number(
                grid.title if each.layout is HEAD else each.layout.title.replace("#", "0")
            ): each
            for each in sections
        }
        self._most_fields = max(self._left + grid.columns, worksheet.comma_fields.get(self._top, 0))
        self._headings: dict[str, Cell] = {}  # those seen so far, by their numbered titles
        self._found: list[FoundBox] = []  # in this row
        self._unread: set[int] = set()  # the columns of this row that nothing has claimed yet
        self._enter(self._sections[grid.title], "")

    @property
    def layout(self) -> SectionLayout:
        """That of the section which the last row was in."""
        return self._layout

    def rows(self) -> list[int]:
        """The rows to read, in order."""
        return sorted(number for number in self._worksheet.rows if number >= self._top)

    def is_list_item(self, row: int) -> bool:
        """Whether the row that is next to be read is an item of this section's list."""
        cells = self._worksheet.rows[row]
        is_heading = (
            self._left in cells and _without_number(cells[self._left].text) in self._sections
        )
        return bool(self._columns) and not is_heading and not starts_sign_off(cells[min(cells)])

    def column_of(self, key: str) -> int:
        """Return the column of this section's list that has a key. Refuse a list without it."""
        for column, (box, _) in self._columns.items():
            if box.key == key:
                return column
        label = next(box.label for box in self._section.boxes if box.key == key)
        raise self._worksheet.refusal(self._headings[self._title], f'has no column "{label}"')

    def read_row(self, row: int) -> list[FoundBox]:
        """Return the row's boxes. Refuse any other text in it, so that none is lost."""
        self._worksheet.refuse_split_numbers(row, self._most_fields)
        cells = self._worksheet.rows[row]
        self._found, self._unread = [], set(cells)
        if self._layout is HEAD:
            self._unread -= {n for n, cell in cells.items() if plain_words(cell.text) == _LEGEND}
        if not self._unread:
            return []
        self._read_heading_or_boxes(row)
        self._read_sign_off(row)
        for stray in (self._worksheet.at(row, column) for column in sorted(self._unread)):
            if not is_placeholder(stray.text):
                raise self._worksheet.refusal(
                    stray,
                    f"{quoted(stray.text)} is neither a label of {self._title} nor in one of its "
                    "boxes; move it to its box or to Remarks, or delete it",
                )
        return self._found

    def _enter(self, section: FormSection, number: str) -> None:
        self._section, self._layout = section, section.layout
        self._key = section.layout.key.replace("#", number)
        title = self._grid.title if section.layout is HEAD else section.layout.title
        self._title = f'"{title.replace("#", number)}"'
        self._boxes = {plain_words(box.label): box for box in section.boxes}
        self._labels_read: set[str] = set()
        self._columns: dict[int, tuple[Box, str]] = {}  # of a list: each box, and its unit

    def _claim(self, row: int, column: int) -> Cell:
        """Return a cell, and note that it has been read."""
        self._unread.discard(column)
        return self._worksheet.at(row, column)

    def _read_heading_or_boxes(self, row: int) -> None:
        first = self._worksheet.at(row, self._left)
        is_labelled = not self._layout.row_name and self._layout is not SIGN_OFF
        label = plain_words(first.text)
        # A declared label may read like a section's title or a sign-off, so it is tried first.
        if is_labelled and label in self._boxes and label not in self._labels_read:
            self._read_labelled_boxes(row)
        elif section := self._sections.get(_without_number(first.text)):
            self._read_heading(section, self._claim(row, self._left))
        elif starts_sign_off(self._worksheet.rows[row][min(self._unread)]):
            for column in self._grid.label_columns[1:] if is_labelled else ():
                right = self._worksheet.at(row, self._left + column)
                if not (starts_sign_off(right) or plain_words(right.text) == "date"):
                    self._read_box(row, right.column)
        elif is_labelled:
            self._read_labelled_boxes(row)
        elif self._columns:
            self._read_list_item(row)
        elif self._layout.row_name:
            self._read_list_header(row)

    def _read_heading(self, section: FormSection, heading: Cell) -> None:
        self._enter(section, str(int("".join(re.findall("[0-9]", plain_words(heading.text))) or 0)))
        earlier = self._headings.setdefault(self._title, heading)
        if earlier is not heading:
            cause = f"{self._title} already stands at {earlier.address}"
            raise self._worksheet.refusal(heading, cause)
        for column, cell in self._worksheet.rows[heading.row].items():
            if self._layout.hint and plain_words(cell.text) == plain_words(self._layout.hint):
                self._unread.discard(column)

    def _read_labelled_boxes(self, row: int) -> None:
        for column in self._grid.label_columns:
            self._read_box(row, self._left + column)

    def _read_box(self, row: int, column: int) -> None:
        """Read the box whose label stands in this cell, if it is one of the section's labels."""
        label = plain_words(self._worksheet.at(row, column).text)
        if (box := self._boxes.get(label)) is None:
            return
        self._labels_read.add(label)
        self._claim(row, column)
        grid = self._grid
        unit = self._claim(row, column + grid.unit_offset) if box.units else Cell(row, column)
        value = self._claim(row, column + grid.value_offset)
        if is_placeholder(unit.text):
            unit = replace(unit, text="")
        if unit.text and not units.dimension_of(unit.text):
            cause = f"{quoted(unit.text)} is no known unit; the value goes in {value.address}"
            raise self._worksheet.refusal(unit, cause)
        self._add(self._key, box, value, unit.text)

    def _read_list_header(self, row: int) -> None:
        cells = self._worksheet.rows[row]
        self._most_fields = max(self._most_fields, max(cells) + 1)
        for column, cell in cells.items():
            if box_and_unit := self._column_headed(cell.text):
                self._check_header_unit(cell, *box_and_unit)
                self._columns[column] = box_and_unit
                self._claim(row, column)
            elif plain_words(cell.text) == plain_words(self._layout.row_name):
                self._claim(row, column)

    def _check_header_unit(self, header: Cell, box: Box, unit: str) -> None:
        """A batch's rows are read one by one, so each would be refused for its header's unit."""
        if self._grid is not BATCH_FORM or not (box.units and unit):
            return
        usual = box.units.us
        if not any(each.find(unit) and each.find(usual) for each in units.DIMENSIONS):
            cause = f"{quoted(unit)} is no unit for this column; write one like {usual}"
            raise self._worksheet.refusal(header, cause)

    def _column_headed(self, header: str) -> tuple[Box, str] | None:
        """Return the box and the unit of a header like "Neck reading (mL)"."""
        splits = []
        if header.endswith((")", "]")):  # the label and the unit may have brackets of their own
            brackets = (found.start() for found in _OPENING_BRACKET.finditer(header[:200]))
            splits = [(header[:at], header[at + 1 : -1].strip()) for at in brackets]
        for label, unit in [*splits, (header, "")]:
            if box := self._boxes.get(plain_words(label)):
                return box, unit
        return None

    def _read_list_item(self, row: int) -> None:
        if _ROW_NUMBER.fullmatch(self._worksheet.at(row, self._left).text):
            self._claim(row, self._left)
        for column, (box, unit) in self._columns.items():
            self._add(joined(self._key, row), box, self._claim(row, column), unit)

    def _read_sign_off(self, row: int) -> None:
        """Make a note of a reviewer's label, and of the unclaimed cells to the right of it."""
        cells = [self._worksheet.at(row, column) for column in sorted(self._unread)]
        while cells and not starts_sign_off(cells[0]):
            del cells[0]
        if cells:
            self._unread -= {cell.column for cell in cells}
            note = Cell(row, cells[0].column, sign_off_note(cells))
            after_other_notes = joined(NOTES.key, MOST_ROWS + row)
            self._found.append(FoundBox(_NOTE_SECTION, after_other_notes, _NOTE_BOX, note))

    def _add(self, table_key: str, box: Box, cell: Cell, unit: str) -> None:
        if says_empty(box, cell.text):
            cell = Cell(cell.row, cell.column)
        self._found.append(FoundBox(self._section, table_key, box, cell, unit))
