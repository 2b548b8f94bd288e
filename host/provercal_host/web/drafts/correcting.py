"""Opens a record's sheet as a draft, and reads it back with only the touched boxes changed."""

from collections.abc import Iterator, Mapping
from dataclasses import replace

from provercal_host.archive import Archive
from provercal_host.archive.record_fields import list_at, text_at
from provercal_host.errors import Refusal
from provercal_host.forms.box_finder import FoundBox
from provercal_host.forms.box_values import BoxValueReader
from provercal_host.forms.boxes import Box, BoxKind
from provercal_host.forms.filled import FilledForm
from provercal_host.forms.layout import joined
from provercal_host.forms.outline import FormSection
from provercal_host.forms.sections.job import HEAD
from provercal_host.methods import METHODS
from provercal_host.spreadsheets.cells import MOST_ROWS, Cell
from provercal_host.web.drafts.draft import Draft
from provercal_host.web.drafts.layout import (
    DraftSection,
    Slot,
    give,
    put_on_paper,
    sections_of,
    slots_of,
    unit_of,
)
from provercal_host.web.drafts.worksheet import DraftWorksheet
from provercal_wire.records import FINISHED, Record

_NO_SECTION = FormSection(HEAD, ())


class RecordedValues:
    """A record's values by their dotted keys, matched with the boxes that show them."""

    def __init__(self, sheet: Mapping[str, object], sections: list[DraftSection]) -> None:
        self.values = dict(_leaves(sheet, ""))
        self.boxless = dict(self.values)  # those that no box shows
        self.keys: dict[str, str] = {}  # the key of the value in a box, by the box's name
        for slot in slots_of(sections):
            self._match(slot)

    def _match(self, slot: Slot) -> None:
        name = slot.name
        if slot.box.kind is BoxKind.NAMES and joined(name, 1) in self.boxless:
            items = [key for key in self.boxless if key.startswith(name + ".")]
            self.keys[name], self.values[name] = name, [self.boxless.pop(key) for key in items]
            return
        # A list of one may be stored as a lone value, and a weighing as a reading with its air.
        for key in (name, name.removesuffix(".1"), joined(name, "reading")):
            if key in self.boxless and self.boxless[key] not in ("", []):
                self.keys[name] = key
                del self.boxless[key]
                return


def correction_of(archive: Archive, name: str) -> Draft:
    """Start a draft that holds a record's sheet."""
    if archive.summaries.named(name) is None:
        raise Refusal(f"There is no record {name}.")
    if later := archive.summaries.amendment_of(name):
        raise Refusal(f"Record {name} was corrected by {later.name}. Correct that one.")
    record = archive.record(name)
    sheet = record.sheet
    if (method := text_at(sheet, "method")) not in METHODS:
        raise Refusal(f"Record {name} has no sheet that can be corrected.")
    draft = Draft(method, amends=name)
    draft.counts = {key: len(list_at(sheet, key)) or 1 for key in ("run", "standard")}
    draft.values = dict.fromkeys(dict(_leaves(sheet, "")), "")  # so that each list has its rows
    sections, draft.values = sections_of(draft), {}
    recorded = RecordedValues(sheet, sections)
    for slot in (each for each in slots_of(sections) if each.name in recorded.keys):
        give(draft, slot, shown_text(recorded.values[recorded.keys[slot.name]]))
        draft.paper.setdefault(slot.section.layout.title, {})[slot.box.key] = slot.box.mark
        if slot.row:
            draft.rows[slot.section.layout.key] = slot.row
    if record.status != FINISHED:  # it needs the boxes of what was not observed
        for section in sections:
            if section.layout.key.startswith("run.") and not section.layout.option:
                put_on_paper(draft, section)
    return draft


def corrected_form(worksheet: DraftWorksheet, record: Record) -> FilledForm:
    """Read the touched boxes. Every other value is the record's own, and is not read again."""
    draft, recorded = worksheet.draft, RecordedValues(record.sheet, worksheet.sections)
    found = list(worksheet.found_boxes())
    reader = BoxValueReader(worksheet, [box for _, box in found])
    boxes: list[FoundBox] = []
    kept: dict[str, object] = {"format": str(recorded.boxless.get("format", ""))}
    for slot, box in found:
        worksheet.at(box.cell.row, box.cell.column)  # which refuses an ambiguous number
        key = recorded.keys.get(slot.name, "")
        if key == joined(slot.name, "reading"):
            box = replace(box, box=replace(box.box, key=joined(box.box.key, "reading")))
        if key and not is_touched(draft, slot):
            kept[box.key] = recorded.values[key]
            box = replace(box, box=replace(box.box, kind=BoxKind.TEXT))  # its digits must stay
        boxes.append(box)
    emptied = _emptied_tables(boxes, {box.key for slot, box in found if slot.name in draft.given})
    filled = {box.key for box in boxes if box.cell.text}
    for key, value in recorded.boxless.items():
        if key not in filled and not key.startswith(emptied):
            kept.setdefault(key, value)
            boxes.append(FoundBox(_NO_SECTION, "", Box(key, key), Cell(MOST_ROWS, 0, key)))
    return FilledForm(
        worksheet, boxes, lambda box: kept[box.key] if box.key in kept else reader.read(box)
    )


def is_touched(draft: Draft, slot: Slot) -> bool:
    """Whether the user has changed a box's text, or the unit that it takes."""
    if draft.values.get(slot.name, "") != draft.given.get(slot.name, ""):
        return True
    unit = unit_of(draft, slot)
    return slot.name in draft.given and draft.given_units.get(slot.unit_name, unit) != unit


def shown_text(value: object) -> str:
    if isinstance(value, bool):
        return "yes" if value else "no"
    return " + ".join(map(str, value)) if isinstance(value, list) else str(value)


def _emptied_tables(boxes: list[FoundBox], were_filled: set[str]) -> tuple[str, ...]:
    """The rows and runs whose every box the user has emptied. Their marks go with them."""
    filled = [box.key for box in boxes if box.cell.text]
    cleared = (box for box in boxes if not box.cell.text and box.key in were_filled)
    tables = {box.table_key + "." for box in cleared if box.table_key[-1:].isdigit()}
    return tuple(table for table in tables if not any(key.startswith(table) for key in filled))


def _leaves(value: object, key: str) -> Iterator[tuple[str, object]]:
    if isinstance(value, Mapping):
        for inner, each in value.items():
            yield from _leaves(each, joined(key, inner))
    elif isinstance(value, list) and value:
        for number, each in enumerate(value, 1):
            yield from _leaves(each, joined(key, number))
    else:
        yield key, value
