"""Chooses which of a draft's boxes its page shows, and draws them."""

from contextlib import suppress
from dataclasses import dataclass

import flask
from markupsafe import Markup

from provercal_core.methods import sheet_class
from provercal_host.errors import Refusal
from provercal_host.forms.batch.columns import MEASURES, SERIAL_KEY
from provercal_host.forms.boxes import Box, BoxKind
from provercal_host.forms.layout import joined
from provercal_host.forms.outline import field_at
from provercal_host.web.drafts.correcting import RecordedValues, shown_text
from provercal_host.web.drafts.draft import Draft
from provercal_host.web.drafts.layout import (
    MOST_ROWS,
    DraftSection,
    Slot,
    sections_of,
    slots_of,
    unit_of,
)
from provercal_host.web.lab_folder import current_lab
from provercal_host.web.pages.entry.lab import register_if_any


@dataclass
class SectionView:
    """A section as the page shows it."""

    section: DraftSection
    facts: list[tuple[str, str]]  # what the register gave, with its label
    rows: list[list[Slot]]  # the boxes to type in
    marks: dict[str, str]  # by the box's key
    can_expand: bool


def form_html(draft: Draft) -> Markup:
    sections = sections_of(draft)
    views = [view for section in sections if (view := _view_of(draft, section))]
    shown = {view.section.pattern for view in views}
    sheet = sheet_class(draft.method)

    def help_of(slot: Slot) -> str:
        declared = field_at(sheet, slot.path) if slot.path else None
        return declared.help if declared else ""

    page = flask.render_template(
        "entry/form.html",
        draft=draft,
        views=views,
        further=[p for p in dict.fromkeys(each.pattern for each in sections) if p not in shown],
        has_standards=any(each.layout.key.startswith("standard.") for each in sections),
        kept=_without_a_box(draft, sections) if draft.amends else [],
        listed=_listed_names(draft),
        unit_of=lambda slot: unit_of(draft, slot),
        help_of=help_of,
        row_key=lambda slot: joined(slot.section.layout.key, slot.row),
        BoxKind=BoxKind,
        MEASURES=MEASURES,
        MOST_ROWS=MOST_ROWS,
    )
    return Markup(page)  # the template has escaped the user's text


def _view_of(draft: Draft, section: DraftSection) -> SectionView | None:
    """Return None for a section that the paper leaves out, and that holds nothing."""
    title, key = section.layout.title, section.layout.key
    filled = [slot for slot in slots_of([section]) if slot.name in draft.values]
    marks = draft.paper.get(title, {})
    if title not in draft.paper and not filled:
        return None
    is_expanded = title in draft.expanded
    used = {slot.box for slot in filled}
    boxes = [b for b in section.boxes if b.key in marks or b in used or (is_expanded and b.printed)]
    # A run's planned standard, and a batch's serial number, stay in their rows.
    is_folded = not (is_expanded or draft.amends or key == MEASURES.key or key.startswith("run."))
    folded = [slot for slot in filled if draft.is_given(slot.name)] if is_folded else []
    if section.layout.row_name and len(folded) < len(filled):
        folded = []
    rows = [[s for s in row if s.box in boxes and s not in folded] for row in section.slots]
    if section.layout.row_name and folded:
        return SectionView(section, _rows_as_facts(draft, section), [], marks, True)
    facts = [(slot.box.label, _with_unit(draft, slot)) for slot in folded]
    can_expand = is_expanded or bool(facts) or any(_is_spare(b, boxes) for b in section.boxes)
    return SectionView(section, facts, rows if rows[0] else [], marks, can_expand)


def _is_spare(box: Box, shown: list[Box]) -> bool:
    return box.printed and box not in shown


def _rows_as_facts(draft: Draft, section: DraftSection) -> list[tuple[str, str]]:
    rows = ([slot for slot in row if slot.name in draft.values] for row in section.slots)
    return [
        (
            _with_unit(draft, row[0]),
            "; ".join(f"{slot.box.label}: {_with_unit(draft, slot)}" for slot in row[1:]),
        )
        for row in rows
        if row
    ]


def _with_unit(draft: Draft, slot: Slot) -> str:
    text = draft.values[slot.name]
    return f"{text} {unit_of(draft, slot)}".strip() if " " not in text else text


def _without_a_box(draft: Draft, sections: list[DraftSection]) -> list[tuple[str, str]]:
    """The record's values that no box shows."""
    with current_lab().archive() as archive:
        boxless = RecordedValues(archive.record(draft.amends).sheet, sections).boxless
    return [
        (key.replace(".", " ").replace("_", " "), shown_text(value))
        for key, value in boxless.items()
        if key not in ("format", "method") and value not in ("", [])
    ]


def _listed_names(draft: Draft) -> dict[str, list[str]]:
    """The register's names to suggest, by the path of the box that takes them."""
    with suppress(Refusal):
        if not draft.amends and (register := register_if_any()):
            lab = register.lab_file
            return {
                SERIAL_KEY: [each.id for each in lab.prover],
                "standard.id": [each.id for each in lab.standard],
                "scale.id": [each.id for each in lab.scale],
                "job.customer": [each.name for each in lab.customer],
            }
    return {}
