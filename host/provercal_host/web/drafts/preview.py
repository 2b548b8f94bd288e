"""What a draft gives so far: its result, its mistakes, and what is still missing."""

from contextlib import suppress
from dataclasses import dataclass, field

from provercal_core import SheetError
from provercal_core.methods import sheet_class
from provercal_core.schema.kinds import ListKind
from provercal_core.schema.table import read_alone
from provercal_core.schema.weighing import NumbersKind
from provercal_host.archive import Archive
from provercal_host.archive.record_fields import value_at
from provercal_host.calibration import Calibration
from provercal_host.computed_sheets import MeasureOutcome
from provercal_host.errors import Refusal
from provercal_host.forms.batch.columns import MEASURES
from provercal_host.forms.box_values import BoxValueReader
from provercal_host.forms.boxes import BoxKind
from provercal_host.forms.grid import REQUIRED_MARK
from provercal_host.forms.outline import field_at
from provercal_host.register import Register
from provercal_host.report.blocks import printed
from provercal_host.sheet_completion import complete
from provercal_host.web.drafts.draft import Draft
from provercal_host.web.drafts.layout import Slot, slots_of
from provercal_host.web.drafts.reading import computed_rows, computed_sheet, sheet_of
from provercal_host.web.drafts.worksheet import DraftWorksheet, Problem, Question


@dataclass
class RowPreview:
    """One row of a batch. With a `problem`, its outcome may be that of its whole runs alone."""

    outcome: MeasureOutcome
    problem: Problem | None = None


@dataclass
class Preview:
    """A draft's state. It can be saved as it stands if it has no `problems`."""

    calibration: Calibration | None = None
    rows: dict[str, RowPreview] = field(default_factory=dict)  # by the row's key
    problems: list[Problem] = field(default_factory=list)
    mistakes: dict[str, Problem] = field(default_factory=dict)  # by the box's name
    questions: dict[str, Question] = field(default_factory=dict)
    missing: list[Slot] = field(default_factory=list)  # the required boxes that are empty
    wanted: list[Slot] = field(default_factory=list)  # empty, but no result needs them
    left_out: list[str] = field(default_factory=list)  # the runs that are not whole yet
    supplied: dict[str, str] = field(default_factory=dict)  # by the register, for empty boxes
    taken: list[str] = field(default_factory=list)

    def note(self, problem: Problem) -> None:
        if problem not in self.problems:
            self.problems.append(problem)
        if problem.slot and not problem.is_empty:
            self.mistakes.setdefault(problem.slot.name, problem)


def preview_of(draft: Draft, register: Register | None, archive: Archive) -> Preview:
    worksheet = DraftWorksheet(draft)
    preview = Preview(questions=worksheet.questions, mistakes=_mistakes_in_boxes(worksheet))
    wanted = ("job.id", "job.date") if draft.is_batch else ("job.date",)
    preview.wanted = [
        s for s, cell in worksheet.filled.items() if s.name in wanted and not cell.text
    ]
    if draft.is_batch:
        _preview_batch(preview, worksheet, register, archive)
        return preview
    _preview_sheet(preview, worksheet, register, archive)
    if not draft.amends:
        _note_what_is_supplied(preview, worksheet, register, archive)
    if any(each.is_empty for each in preview.problems):
        preview.missing = _missing(worksheet, preview)
    return preview


def _preview_sheet(
    preview: Preview, worksheet: DraftWorksheet, register: Register | None, archive: Archive
) -> None:
    """Compute the sheet. A run that is not whole is left out, and the rest are tried again."""
    while True:
        try:
            preview.calibration = computed_sheet(worksheet, register, archive).calibration
            return
        except Refusal as refusal:
            problem = worksheet.problem(str(refusal))
        if not preview.problems:
            preview.note(problem)
        run = _unfinished_run(problem)
        if not run or run in preview.left_out or worksheet.draft.amends:
            return
        preview.left_out.append(run)
        worksheet = DraftWorksheet(worksheet.draft, preview.left_out)


def _preview_batch(
    preview: Preview, worksheet: DraftWorksheet, register: Register | None, archive: Archive
) -> None:
    draft = worksheet.draft
    if not any(name.startswith(MEASURES.key) and not draft.is_given(name) for name in draft.values):
        return
    try:
        outcomes = computed_rows(worksheet, register, archive)
    except Refusal as refusal:
        problem = worksheet.problem(str(refusal))
        if problem.slot:  # otherwise no row has an observation yet
            preview.note(problem)
        return
    for key, outcome in outcomes.items():
        row = preview.rows[key] = RowPreview(outcome)
        if outcome.refusal and key not in draft.saved:
            row.problem = worksheet.problem(outcome.refusal)
            preview.note(row.problem)
            preview.left_out += filter(None, [_unfinished_run(row.problem)])
        if outcome.computed:
            preview.taken += [t for t in outcome.computed.completed.taken if t not in preview.taken]
    if preview.left_out:
        with suppress(Refusal):
            whole = computed_rows(DraftWorksheet(draft, preview.left_out), register, archive)
            for key in (key for key in whole if preview.rows[key].problem and whole[key].computed):
                preview.rows[key].outcome = whole[key]


def _unfinished_run(problem: Problem) -> str:
    return problem.slot.run if problem.slot and problem.is_empty else ""


def _mistakes_in_boxes(worksheet: DraftWorksheet) -> dict[str, Problem]:
    """Check each box on its own, since the core stops at a sheet's first fault."""
    found = [(slot, box) for slot, box in worksheet.found_boxes() if box.cell.text]
    reader = BoxValueReader(worksheet, [box for _, box in found])
    sheet, mistakes = sheet_class(worksheet.draft.method), {}
    for slot, box in found:
        declared = field_at(sheet, slot.path) if slot.path else None
        if declared is None or (worksheet.draft.is_given(slot.name) and not slot.box.units):
            continue
        kind = declared.kind
        if isinstance(kind, ListKind | NumbersKind) and slot.box.kind is not BoxKind.NAMES:
            kind = kind.item
        try:
            worksheet.at(box.cell.row, box.cell.column)
            read_alone(kind, reader.read(box))  # type: ignore[arg-type]
        except Refusal as refusal:
            mistakes[slot.name] = worksheet.problem(str(refusal))
        except SheetError as error:
            mistakes[slot.name] = Problem(error.cause_without_hint, slot)
    return mistakes


def _note_what_is_supplied(
    preview: Preview, worksheet: DraftWorksheet, register: Register | None, archive: Archive
) -> None:
    try:
        written = sheet_of(worksheet, archive).written
        completed = complete(written, register, archive)
    except (Refusal, SheetError):
        return
    preview.taken = completed.taken
    standards = completed.sheet.get("standard")
    listed = iter(standards if isinstance(standards, list) else ())
    for section in (each for each in worksheet.sections if not each.layout.row_name):
        keys, cells = section.layout.key.split("."), map(worksheet.filled.get, section.slots[0])
        if keys[0] == "standard":  # an empty section is not on the sheet
            table = next(listed, None) if any(cell and cell.text for cell in cells) else None
        else:
            table = value_at(completed.sheet, *filter(None, keys))
        for slot in (each for each in section.slots[0] if not worksheet.filled[each].text):
            value = value_at(table, *slot.box.key.split("."))
            if isinstance(value, str | int | float):
                preview.supplied[slot.name] = printed(str(value)) if slot.box.units else str(value)


def _missing(worksheet: DraftWorksheet, preview: Preview) -> list[Slot]:
    """The required boxes that are empty. A run or a row that has not been begun needs none."""
    draft, missing = worksheet.draft, []
    begun = {"run.1"} | {
        slot.run for slot in slots_of(worksheet.sections) if _is_typed(worksheet, slot)
    }
    for section in worksheet.sections:
        marks = draft.paper.get(section.layout.title, {})
        for row in section.slots:
            is_begun = any(_is_typed(worksheet, slot) for slot in row)
            if is_begun or not row[0].row or (row[0].row == 1 and row[0].run):
                missing += [
                    slot
                    for slot in row
                    if marks.get(slot.box.key) == REQUIRED_MARK
                    and slot.run in begun | {""}
                    and not (worksheet.filled[slot].text or slot.name in preview.supplied)
                ]
    return missing


def _is_typed(worksheet: DraftWorksheet, slot: Slot) -> bool:
    return bool(worksheet.filled[slot].text) and not worksheet.draft.is_given(slot.name)
