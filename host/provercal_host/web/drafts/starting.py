"""Starts a draft from the form that `provercal blank` would print."""

from collections.abc import Sequence
from dataclasses import dataclass

from provercal_host.archive import Archive
from provercal_host.archive.record_fields import text_at
from provercal_host.errors import Refusal
from provercal_host.forms.batch.blank import fits_in_rows, forms_for_batch
from provercal_host.forms.batch.columns import MEASURES
from provercal_host.forms.blank import BlankForm
from provercal_host.forms.layout import joined
from provercal_host.register import Register
from provercal_host.web.drafts.draft import Draft
from provercal_host.web.drafts.layout import give, sections_of, slots_of


@dataclass
class OpenJob:
    """A listed job, with those of its provers that have no finished record."""

    id: str
    method: str
    customer: str
    provers: list[str]


def open_jobs(register: Register, archive: Archive) -> list[OpenJob]:
    jobs: dict[str, OpenJob] = {}
    for controller in dict.fromkeys(job.controller for job in register.lab_file.job):
        for order in register.pack_for(controller).jobs:
            name, sheet = order.batch or order.id, order.sheet
            if archive.has_finished(order.id):
                continue
            new = OpenJob(name, text_at(sheet, "method"), text_at(sheet, "job", "customer"), [])
            provers, prover = jobs.setdefault(name, new).provers, text_at(sheet, "prover", "id")
            provers += [prover] * (prover not in provers)
    return list(jobs.values())


def draft_of(forms: Sequence[BlankForm], measures: int = 0) -> Draft:
    """Start a single sheet, or else a batch with this many rows."""
    first = forms[0]
    if measures and not fits_in_rows(forms):
        raise Refusal("This work does not fit in a batch's rows. Type a sheet for each prover.")
    printed = forms_for_batch(forms, measures)[0] if measures else first.printed()
    draft = Draft(first.method, is_batch=bool(measures), metric=first.metric)
    draft.counts = {"run": first.runs, "standard": first.standards}
    for section in (each for group in printed.groups for each in group):
        layout = section.layout
        draft.paper[layout.title] = {box.key: box.mark for box in section.boxes}
        if layout.row_name:
            draft.rows[layout.key] = layout.rows or 1
        for box in section.boxes:
            if box.units:
                draft.units[joined(layout.key, box.key)] = box.units.printed(first.metric)
    if measures:  # a row has room for more runs than are planned
        keys = (key.split(".") for key in draft.paper[MEASURES.title])
        draft.counts["run"] = max(int(key[1]) for key in keys if key[0] == "run")
    for slot in slots_of(sections_of(draft)):
        is_printed = slot.box.key in draft.paper.get(slot.section.layout.title, ())
        if is_printed and slot.name in printed.values:
            give(draft, slot, printed.values[slot.name])
    return draft
