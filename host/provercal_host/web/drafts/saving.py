"""Archives a draft, with the guards of `provercal import`."""

import json
from dataclasses import dataclass, field

from provercal_host.archive import Archive
from provercal_host.archive.imported_batches import BatchImport
from provercal_host.archive.imported_sheets import HeldByAnotherRecord, archive_sheet
from provercal_host.archive.importing import Importer
from provercal_host.computed_sheets import ComputedMeasures
from provercal_host.errors import Refusal
from provercal_host.register import Register
from provercal_host.web.drafts.correcting import is_touched
from provercal_host.web.drafts.draft import Draft
from provercal_host.web.drafts.layout import slots_of
from provercal_host.web.drafts.reading import computed_rows, computed_sheet
from provercal_host.web.drafts.worksheet import DraftWorksheet
from provercal_host.web.plain_refusals import held_by, in_plain_words
from provercal_wire import signatures


@dataclass(frozen=True)
class NotSaved:
    """Why a sheet or a row was not archived. `record` is the one that stands in its way, if any."""

    text: str
    record: str = ""


@dataclass
class Saved:
    """What became of a draft. It is no longer needed if nothing was refused."""

    new: list[str] = field(default_factory=list)  # the names of records
    held: list[str] = field(default_factory=list)  # those that were in the archive already
    refused: list[NotSaved] = field(default_factory=list)
    job: str = ""  # of a batch


def save(draft: Draft, register: Register | None, archive: Archive) -> Saved:
    """Archive a draft. The rows of a batch that were archived are noted in `draft.saved`."""
    worksheet, saved = DraftWorksheet(draft), Saved()
    digest = signatures.digest(json.dumps([draft.values, draft.units], sort_keys=True).encode())
    try:
        if draft.is_batch:
            _save_batch(saved, worksheet, register, archive, digest)
        elif draft.amends and not any(is_touched(draft, s) for s in slots_of(worksheet.sections)):
            raise Refusal("Nothing has been changed yet.")
        else:
            computed = computed_sheet(worksheet, register, archive)
            record, is_new = archive_sheet(archive, computed, digest, draft.amends)
            (saved.new if is_new else saved.held).append(record.name)
    except HeldByAnotherRecord as refusal:
        saved.refused.append(NotSaved(held_by(refusal.record), refusal.record))
    except Refusal as refusal:
        saved.refused.append(NotSaved(_worded(worksheet, str(refusal))))
    return saved


def _save_batch(
    saved: Saved,
    worksheet: DraftWorksheet,
    register: Register | None,
    archive: Archive,
    digest: str,
) -> None:
    draft, rows = worksheet.draft, computed_rows(worksheet, register, archive)
    for key in rows.keys() & draft.saved:
        rows[key].computed = None
    importer = Importer(archive, say=lambda _: None, confirm_controller=lambda _: False)
    importer.import_batch(BatchImport(archive, ComputedMeasures(list(rows.values())), ""), digest)
    for key, outcome in rows.items():
        name, record = outcome.measure.name, outcome.record
        saved.job = saved.job or outcome.measure.job
        if key in draft.saved:
            continue
        if outcome.refusal:
            text = held_by(record) if record else _worded(worksheet, outcome.refusal)
            saved.refused.append(NotSaved(f"{name}: {text}", record))
        elif record:
            draft.saved[key] = record
            (saved.new if record in importer.archived else saved.held).append(record)
        elif draft.has_typed(key):
            saved.refused.append(NotSaved(f"{name}: has no observations. Empty its row to finish."))


def _worded(worksheet: DraftWorksheet, message: str) -> str:
    problem = worksheet.problem(message)
    return in_plain_words(f"{problem.slot.where}: {problem.text}" if problem.slot else problem.text)
