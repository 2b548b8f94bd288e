"""The table of runs: the volume that each one gave."""

from typing import TYPE_CHECKING

from provercal_core.rounding import Rounding
from provercal_host.calibration import Calibration
from provercal_host.methods import method_report
from provercal_host.report.blocks import Grid, Section, printed

if TYPE_CHECKING:
    from provercal_core.results.types import RunResult

_HEADINGS = {
    "run": "Run",
    "water": "Water volume",
    "reading": "Reading",
    "volume": "Volume",
    "contained": "Volume to contain",
    "correct_reading": "Correct reading",
    "adjusted_reading": "Reading after adjustment",
    "adjusted_volume": "Volume after adjustment",
    "note": "Note",
}


def runs_section(calibration: Calibration) -> Section:
    method, has_neck = method_report(calibration), calibration.sheet.prover.division is not None
    expanded = calibration.main_volume["expanded_uncertainty_L"]
    shown = Rounding(calibration.volume_unit, expanded, 3)
    on_neck = Rounding(calibration.reading_unit, expanded)
    rows = []
    runs = zip(calibration.sheet.run, calibration.result["runs"], strict=True)
    for number, (run, found) in enumerate(runs, 1):
        correct_reading = on_neck.text(found["water_L"] - calibration.nominal_l, True)
        can_set_scale = has_neck and method.SHOWS_CORRECT_READINGS and not run.into_dry
        rows.append(
            [
                str(number),
                shown.text(found["water_L"]) if has_neck else "",
                printed(run.reading),
                "" if run.into_dry else shown.text(found["volume_L"]),
                shown.text(found["contained_L"]) if "contained_L" in found else "",
                correct_reading if can_set_scale else "",
                printed(run.adjusted_reading),
                shown.text(found["adjusted_volume_L"]) if "adjusted_volume_L" in found else "",
                note_on(found),
            ]
        )
    grid = Grid.with_codes(_HEADINGS, rows, "lrrrrrrrL")
    grid.numbered = True
    return Section(method.RUNS_TITLE, [grid.without_empty_columns()], "runs")


def note_on(run: "RunResult") -> str:
    """Say why a run was set aside, or that it is an outlier. Most runs have no note."""
    notes = []
    if "excluded" in run:
        notes.append(f"Set aside: {run['excluded']}")
    if "adjusted_excluded" in run:
        notes.append(f"Adjusted reading set aside: {run['adjusted_excluded']}")
    if "outlier" in run:
        notes.append("Far from the other runs, by Chauvenet's criterion")
    return "; ".join(notes)
