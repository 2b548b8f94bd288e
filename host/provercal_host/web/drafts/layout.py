"""The sections and boxes of a draft, which are those of the paper form."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cache, cached_property

from provercal_core import units
from provercal_core.schema.sheet import MOST_RUNS
from provercal_host.errors import Refusal
from provercal_host.forms.batch import columns
from provercal_host.forms.batch.columns import DIFFERENCES, FILLED_FROM, MEASURES
from provercal_host.forms.boxes import Box, BoxKind
from provercal_host.forms.layout import SectionLayout, field_path, joined
from provercal_host.forms.outline import FormSection, form_outline
from provercal_host.forms.sections import SIGN_OFF
from provercal_host.forms.sections.job import HEAD
from provercal_host.spreadsheets.cells import plain_words
from provercal_host.web.drafts.draft import Draft

MOST_ROWS = 500  # of any list; the core has its own limit for each
_MOST = {"run": MOST_RUNS, "standard": 50}
_RUN = re.compile(r"(?:^|\.)run\.(\d+)(?=\.|$)")


@dataclass(frozen=True)
class Slot:
    """One place to type in: a box, or a cell of a list."""

    section: "DraftSection"
    box: Box
    row: int  # from 1; 0 outside a list

    @cached_property
    def name(self) -> str:
        layout = self.section.layout
        if layout.title == SIGN_OFF.title:  # its boxes have no keys
            return joined("review", plain_words(self.box.label).replace(" ", "_"))
        return joined(layout.key, self.row or "", self.box.key)

    @property
    def unit_name(self) -> str:
        return joined(self.section.layout.key, self.box.key)

    @property
    def path(self) -> str:
        """The path of the sheet's field. A batch's columns have keys from the top of the sheet."""
        key = self.section.layout.key
        return field_path("" if key in (MEASURES.key, DIFFERENCES.key) else key, self.box.key)

    @property
    def run(self) -> str:
        """The part of its name that ends in its run's number, or "" outside a run."""
        found = _RUN.search(self.name)
        return self.name[: found.end()] if found else ""

    @property
    def where(self) -> str:
        """What a message calls it."""
        layout = self.section.layout
        row = f"{layout.row_name} {self.row}" if self.row else ""
        return ", ".join(filter(None, (self.section.title, row, self.box.label)))


@dataclass(eq=False)
class DraftSection:
    """A numbered section, with every box that it can have."""

    layout: SectionLayout
    boxes: tuple[Box, ...]
    pattern: str  # its title, with `#` for its number
    rows: int = 0

    @property
    def title(self) -> str:
        return "Batch" if self.pattern == HEAD.title else self.layout.title

    @cached_property
    def slots(self) -> list[list[Slot]]:
        """The slots, row by row. A section that is no list has one row."""
        numbers = range(1, self.rows + 1) if self.layout.row_name else [0]
        return [[Slot(self, box, number) for box in self.boxes] for number in numbers]


def sections_of(draft: Draft) -> list[DraftSection]:
    """Return every section that the draft can have, in the paper's order."""
    sections = []
    for group in form_outline(draft.method):
        if draft.is_batch and not columns.is_common(group[0].layout):
            continue
        for number in range(1, draft.counts.get(group[0].layout.key.partition(".")[0], 1) + 1):
            sections += [_numbered(draft, each, number) for each in group if _has(draft, each)]
    if draft.is_batch:
        by_key = columns.description_columns() | {FILLED_FROM.key: FILLED_FROM}
        described = tuple(by_key[key] for key in draft.paper[DIFFERENCES.title] | by_key)
        sections.append(DraftSection(DIFFERENCES, described, DIFFERENCES.title))
        sections.append(DraftSection(MEASURES, _measure_columns(draft), MEASURES.title))
    last_rows = _last_rows(draft)
    for section in (each for each in sections if each.layout.row_name):
        key = section.layout.key
        fewest = draft.rows.get(key, section.layout.rows or 1)
        section.rows = min(max(fewest, last_rows.get(key, 0)), MOST_ROWS)
    return sections


def slots_of(sections: list[DraftSection]) -> Iterator[Slot]:
    return (slot for section in sections for row in section.slots for slot in row)


def unit_of(draft: Draft, slot: Slot) -> str:
    offered = slot.box.units
    return draft.units.get(slot.unit_name, offered.printed(draft.metric)) if offered else ""


def give(draft: Draft, slot: Slot, canonical: str) -> None:
    """Fill in a value from the register or a record. A column's first value sets its unit."""
    digits, _, name = canonical.partition(" ")
    dimension = units.dimension_of(name) if name and slot.box.units else None
    if dimension and (unit := dimension.find(name)):
        column = draft.given_units.setdefault(slot.unit_name, unit.symbol)
        draft.units[slot.unit_name] = column
        canonical = digits if column == unit.symbol else f"{digits} {unit.symbol}"
    draft.values[slot.name] = draft.given[slot.name] = canonical


def add_run(draft: Draft) -> None:
    """Add a run with the boxes, the units and the planned standards of the last."""
    last = draft.counts["run"]
    most = columns.MOST_RUNS if draft.is_batch else _MOST["run"]
    if last >= most:
        raise Refusal(f"This form holds at most {most} runs.")
    draft.counts["run"] = last + 1

    def in_next_run(key: str) -> str:
        found = _RUN.search(key)
        if not found or found[1] != str(last):
            return ""
        return f"{key[: found.start(1)]}{last + 1}{key[found.end(1) :]}"

    draft.units |= {new: unit for key, unit in draft.units.items() if (new := in_next_run(key))}
    if draft.is_batch:
        keys = list(paper := draft.paper[MEASURES.title])
        end = max(at for at, key in enumerate(keys) if in_next_run(key)) + 1
        keys[end:end] = filter(None, map(in_next_run, keys))
        draft.paper[MEASURES.title] = {key: paper.get(key, "") for key in keys}
        return
    for section in sections_of(draft):
        title, key = section.layout.title, in_next_run(section.layout.key)
        if not key or title not in draft.paper:
            continue
        draft.paper[section.pattern.replace("#", str(last + 1))] = dict(draft.paper[title])
        draft.rows[key] = section.rows
        for slot in slots_of([section]) if not draft.amends else ():
            if draft.is_given(slot.name):
                name = in_next_run(slot.name)
                draft.values[name] = draft.given[name] = draft.given[slot.name]


def add_standard(draft: Draft) -> None:
    """Add a standard. With several, each drop or measure must name its own."""
    if draft.counts["standard"] >= _MOST["standard"]:
        raise Refusal(f"A sheet holds at most {_MOST['standard']} standards.")
    draft.counts["standard"] += 1
    for section in sections_of(draft):
        title = section.layout.title
        if section.layout.key == joined("standard", draft.counts["standard"]):
            put_on_paper(draft, section)
        elif section.layout.implies_standard:
            draft.paper.setdefault(title, {}).setdefault("standard", "")
        elif section.pattern == HEAD.title:
            draft.paper.setdefault(title, {})[FILLED_FROM.key] = ""


def add_section(draft: Draft, pattern: str) -> None:
    """Show a section that the paper left out, in every run, with those that belong to it."""
    sections = sections_of(draft)
    options = {each.layout.option for each in sections if each.pattern == pattern} - {""}
    for section in sections:
        if section.pattern == pattern or section.layout.option in options:
            put_on_paper(draft, section)


def put_on_paper(draft: Draft, section: DraftSection) -> None:
    boxes = {box.key: box.mark for box in section.boxes if box.printed}
    draft.paper[section.layout.title] = boxes | draft.paper.get(section.layout.title, {})


def _has(draft: Draft, section: FormSection) -> bool:
    """The method and the format are not typed. A record's review is already among its notes."""
    if section.layout is HEAD:
        return draft.is_batch
    if section.layout is SIGN_OFF:
        return not draft.amends
    return section.printed or bool(draft.amends)


def _numbered(draft: Draft, section: FormSection, number: int) -> DraftSection:
    pattern = section.layout
    title, key = (text.replace("#", str(number)) for text in (pattern.title, pattern.key))
    boxes = (FILLED_FROM,) if pattern is HEAD else section.boxes
    if draft.is_batch:  # each row has its own
        boxes = tuple(box for box in boxes if joined(key, box.key) != columns.SERIAL_KEY)
    hint = "" if pattern is HEAD else pattern.hint
    return DraftSection(replace(pattern, title=title, key=key, hint=hint), boxes, pattern.title)


def _measure_columns(draft: Draft) -> tuple[Box, ...]:
    keys = draft.paper[MEASURES.title]
    by_key = _columns_by_key(has_one_drop=not any(".drops.2." in key for key in keys))
    boxes, last_run = [], ""
    for key in keys:
        run = found[1] if (found := _RUN.search(key)) else ""
        boxes.append(replace(by_key[key], starts_group=run != last_run))
        last_run = run
    return tuple(boxes)


@cache
def _columns_by_key(has_one_drop: bool) -> dict[str, Box]:
    """A run's first drop has two labels. The one for an only drop is listed first."""
    boxes = next(s.boxes for s in columns.readable_batch_sections() if s.layout is MEASURES)
    return {box.key: box for box in (reversed(boxes) if has_one_drop else boxes)}


def _last_rows(draft: Draft) -> dict[str, int]:
    """The highest number that follows each key, among the names of the filled boxes."""
    last: dict[str, int] = {}
    for name in draft.values:
        for found in re.finditer(r"\.([0-9]{1,3})(?=\.|$)", name):
            key = name[: found.start()]
            last[key] = max(last.get(key, 0), int(found[1]))
    return last


def is_number(slot: Slot) -> bool:
    return slot.box.kind is BoxKind.NUMBER
