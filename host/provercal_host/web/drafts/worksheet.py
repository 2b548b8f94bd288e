"""Writes a draft out as the cells of a filled form, and leads each refusal back to its box."""

from collections.abc import Collection, Iterator
from dataclasses import dataclass, replace
from pathlib import Path

from provercal_core import SheetError
from provercal_core.schema.header import FORMAT
from provercal_host.errors import Refusal
from provercal_host.forms.box_finder import FoundBox, says_empty
from provercal_host.forms.grid import BATCH_FORM, SINGLE_FORM
from provercal_host.forms.layout import joined
from provercal_host.forms.outline import FormSection, form_outline
from provercal_host.forms.sections.job import HEAD
from provercal_host.spreadsheets.cells import NUMBER, Cell, Worksheet
from provercal_host.spreadsheets.numbers import NumberReader, numeral_in
from provercal_host.web.drafts.draft import Draft
from provercal_host.web.drafts.layout import DraftSection, Slot, is_number, sections_of, unit_of


@dataclass(frozen=True)
class Question:
    """A number such as `1,250`, whose mark may be for decimals or for thousands."""

    mark: str
    fraction: str
    whole: str


@dataclass(frozen=True)
class Problem:
    """A refusal, with the box that it is about, if any."""

    text: str
    slot: Slot | None = None
    is_empty: bool = False  # if so, something is still missing, and nothing is wrong


class DraftWorksheet(Worksheet):
    """A draft as a worksheet. The runs in `without` are left empty."""

    def __init__(self, draft: Draft, without: Collection[str] = ()) -> None:
        super().__init__(Path(f"Data entry {draft.id}"))
        self.draft, self.sections = draft, sections_of(draft)
        self.filled: dict[Slot, Cell] = {}  # every slot's cell, which may be empty
        self.questions: dict[str, Question] = {}  # by the box's name
        self._without = without
        self._grid = BATCH_FORM if draft.is_batch else SINGLE_FORM
        self._slots: dict[tuple[int, int], Slot] = {}
        self._refused: dict[str, tuple[Refusal, Cell, str]] = {}  # by the message
        self._row = 0
        self._write_head()
        for section in self.sections:
            self._write_section(section)
        self._settle_numbers()
        for cell in self.filled.values():
            self.add(cell)

    def found_boxes(self) -> Iterator[tuple[Slot, FoundBox]]:
        """Yield each slot as a reader would find it. Its key is its name."""
        for slot, cell in self.filled.items():
            section = FormSection(slot.section.layout, slot.section.boxes)
            table = joined(section.layout.key, slot.row or "")
            yield slot, FoundBox(section, table, slot.box, cell, unit_of(self.draft, slot))

    def slot_at(self, cell: Cell) -> Slot | None:
        return self._slots.get((cell.row, cell.column))

    def address_of(self, cell: Cell) -> str:
        slot = self.slot_at(cell)
        return slot.where if slot else "the sheet"

    def refusal(self, cell: Cell, cause: str) -> Refusal:
        refusal = super().refusal(cell, cause)
        self._refused[str(refusal)] = refusal, cell, cause
        return refusal

    def problem(self, message: str) -> Problem:
        """Return what one of this worksheet's refusals is about."""
        if message not in self._refused:
            return Problem(message.removeprefix(f"{self.path}: "))
        refusal, cell, cause = self._refused[message]
        slot = self.slot_at(cell)
        is_empty = slot is not None and not self.filled[slot].text
        if slot and isinstance(error := refusal.__cause__, SheetError):
            # The core's place is needed only where it is more than this box, such as a whole run.
            is_this_box = error.place.rpartition(", ")[2] == slot.path.rpartition(".")[2]
            cause = error.cause_without_hint if is_this_box else cause
        return Problem(cause, slot, is_empty)

    def _write_head(self) -> None:
        self._text(0, self._grid.title)
        values = {"method": self.draft.method, "format": str(FORMAT)}
        for box in form_outline(self.draft.method)[0][0].boxes:
            self._row += 1
            self._text(0, box.label)
            self._text(self._grid.value_offset, values.get(box.key, ""))

    def _write_section(self, section: DraftSection) -> None:
        grid = self._grid
        if section.pattern != HEAD.title:
            self._row += 1
            self._text(0, section.layout.title)
        if section.layout.row_name:
            self._row += 1
            for column, slot in enumerate(section.slots[0], 1):
                unit = unit_of(self.draft, slot)
                self._text(column, f"{slot.box.label} ({unit})" if unit else slot.box.label)
            for row in section.slots:
                self._row += 1
                self._text(0, str(row[0].row))
                for column, slot in enumerate(row, 1):
                    self._value(column, slot)
            return
        for number, slot in enumerate(section.slots[0]):
            column = grid.label_columns[number % len(grid.label_columns)]
            self._row += not column
            self._text(column, slot.box.label)
            self._value(column + grid.value_offset, slot)
            self._text(column + grid.unit_offset, unit_of(self.draft, slot))

    def _text(self, column: int, text: str) -> None:
        self.add(Cell(self._row, column, text))

    def _value(self, column: int, slot: Slot) -> None:
        text = self.draft.values.get(slot.name, "").strip()
        is_given = self.draft.is_given(slot.name)
        if text and (slot.run in self._without or (says_empty(slot.box, text) and not is_given)):
            text = ""
        cell = Cell(self._row, column, text)
        self._slots[self._row, column] = slot
        self.filled[slot] = replace(cell, kind=NUMBER) if is_given and is_number(slot) else cell

    def _settle_numbers(self) -> None:
        """Ask about each `1,250`, unless its mark is known to be for decimals.

        A file's other numbers can show that it means 1250. Here the user is there to be asked.
        """
        typed = {s: c for s, c in self.filled.items() if c.text and is_number(s)}
        reader = NumberReader(self, typed.values())
        for slot, cell in typed.items():
            numeral = numeral_in(cell.text)
            if cell.kind == NUMBER or numeral is None or not numeral.doubtful:
                continue
            mark = numeral.doubtful
            question = Question(mark, numeral.canonical(mark), numeral.canonical())
            try:
                is_fraction = reader.read(cell).digits == question.fraction
            except Refusal:
                is_fraction = False
            if is_fraction or mark in self.draft.decimal_marks:
                text = f"{'±' * numeral.plus_minus}{question.fraction} {numeral.unit}".strip()
                self.filled[slot] = replace(cell, text=text, kind=NUMBER)
            else:
                whole = f"{question.whole} {numeral.unit}".strip()
                self.questions[slot.name] = replace(question, whole=whole)
                why = f"Is this {question.fraction} or {question.whole}?"
                self.filled[slot] = replace(cell, why_unreadable=why)
