"""The entries that the crew corrected during the job, and its notes. Neither is a deviation."""

from provercal_host.calibration import Calibration
from provercal_host.report.blocks import Grid, Items, Paragraph, Section

CORRECTIONS_CODE, NOTES_CODE = "corrected_entries", "crew_notes"
_HEADINGS = {"entry": "Entry", "old": "Old value", "new": "New value", "time": "Corrected at"}
_EMPTY = "(empty)"


def sections(calibration: Calibration) -> list[Section]:
    """Return a section for the corrections and one for the notes, where the job has any."""
    job, found = calibration.sheet.job, []
    rows = [
        [each.entry, each.old or _EMPTY, each.new or _EMPTY, each.time.replace("T", " ")]
        for each in job.corrections
    ]
    if rows:
        grid = Grid.with_codes(_HEADINGS, rows, "LLLl").without_empty_columns()
        count = "One entry was" if len(rows) == 1 else f"{len(rows)} entries were"
        brief = Paragraph(f"{count} corrected during the job. The attached files give each value.")
        found.append(Section("Corrected entries", [grid], CORRECTIONS_CODE, [brief]))
    if notes := [note for note in job.notes if note]:
        found.append(Section("The crew's notes", [Items(notes)], NOTES_CODE))
    return found
