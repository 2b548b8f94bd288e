"""What the crew corrected or noted during the job. Neither is a deviation."""

from provercal_host.calibration import Calibration
from provercal_host.report.blocks import Grid, Items, Section

CORRECTIONS, NOTES = "Corrected entries", "The crew's notes"
_EMPTY = "(empty)"


def sections(calibration: Calibration) -> list[Section]:
    job, found = calibration.legacy.entries["job"], []
    rows = [
        [
            each["entry"],
            each["old"] or _EMPTY,
            each["new"] or _EMPTY,
            each.get("time", "").replace("T", " "),
        ]
        for each in job.get("corrections", [])
    ]
    if rows:
        grid = Grid(["Entry", "Old value", "New value", "Corrected at"], rows, "LLLl")
        found.append(Section(CORRECTIONS, [grid.without_empty_columns()]))
    if notes := [note for note in job.get("notes", []) if note]:
        found.append(Section(NOTES, [Items(notes)]))
    return found
