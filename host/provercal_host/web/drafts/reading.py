"""Reads and computes a draft, with the functions that `provercal import` uses for a form."""

from provercal_host.archive import Archive
from provercal_host.computed_sheets import (
    ComputedSheet,
    MeasureOutcome,
    compute_file,
    compute_measures,
)
from provercal_host.forms.batch.columns import MEASURES, SERIAL_KEY
from provercal_host.forms.layout import joined
from provercal_host.forms.reading import forms_on
from provercal_host.parsing.sheets import SheetFile
from provercal_host.register import Register
from provercal_host.web.drafts.correcting import corrected_form
from provercal_host.web.drafts.layout import slots_of
from provercal_host.web.drafts.worksheet import DraftWorksheet


def sheet_of(worksheet: DraftWorksheet, archive: Archive) -> SheetFile:
    """Read a draft that is no batch."""
    if amends := worksheet.draft.amends:
        form = corrected_form(worksheet, archive.record(amends))
    else:
        found = forms_on([worksheet], worksheet.path)
        assert not isinstance(found, list)
        form = found
    return SheetFile(worksheet.path, form.sheet, form)


def computed_sheet(
    worksheet: DraftWorksheet, register: Register | None, archive: Archive
) -> ComputedSheet:
    """A correction takes nothing from the register or the charts, which may have changed since."""
    register = None if worksheet.draft.amends else register
    return compute_file(sheet_of(worksheet, archive), register, archive)


def computed_rows(
    worksheet: DraftWorksheet, register: Register | None, archive: Archive
) -> dict[str, MeasureOutcome]:
    """Return the outcome of each row of a batch that is not empty, by the row's key."""
    measures = forms_on([worksheet], worksheet.path)
    assert isinstance(measures, list)
    batch = compute_measures(measures, register, archive)
    rows = {
        slot.where: joined(MEASURES.key, slot.row)
        for slot in slots_of(worksheet.sections[-1:])
        if slot.box.key == SERIAL_KEY
    }
    return {rows[each.measure.place]: each for each in batch.measures}
