"""The geometry of a record's two pictures. Every figure in them is the certificate's own text."""

from dataclasses import dataclass

from provercal_host.calibration import Calibration
from provercal_host.report import budgets, results
from provercal_host.report.blocks import Grid, Section

TONES = {"pass": "good", "fail": "bad", "undecided": "warn", None: "plain"}
_MARGIN = 1.2  # the picture is this much wider than what it must show


@dataclass
class ErrorBar:
    """One volume's error with its U. Positions are from -1 to 1, with the nominal volume at 0."""

    label: str
    text: str
    verdict: str
    tone: str
    at: float
    reach: float


@dataclass
class TolerancePicture:
    """The errors as found and as left, over the band of the tolerance."""

    bars: list[ErrorBar]
    limit: float  # where the band ends on each side; 0 without a tolerance
    tolerance: str


@dataclass
class BudgetBar:
    """One line of a budget. The longest bar has the length 1."""

    source: str
    contribution: str
    share: str
    length: float


@dataclass
class BudgetPicture:
    """A volume's budget as bars, with the table that they come from."""

    section: Section
    bars: list[BudgetBar]
    unit: str
    totals: list[tuple[str, str]]


def tolerance_picture(calibration: Calibration) -> TolerancePicture:
    """A volume to contain is left out if there is one to deliver: no tolerance applies to it."""
    *others, main = results.stated_volumes(calibration)
    volumes = [*(each for each in others if each.key == "as_found"), main]
    spans = [(each.values["error_L"], each.values["expanded_uncertainty_L"]) for each in volumes]
    tolerance = calibration.sheet.prover.tolerance_l or 0.0
    half = _MARGIN * max(tolerance, *(abs(error) + expanded for error, expanded in spans)) or 1.0
    bars = [
        ErrorBar(
            stated.label,
            f"{stated.shown.text(error, signed=True)} ± {stated.shown.text(expanded)}",
            stated.verdict,
            TONES[stated.conformity],
            error / half,
            expanded / half,
        )
        for stated, (error, expanded) in zip(volumes, spans, strict=True)
    ]
    return TolerancePicture(bars, tolerance / half, results.tolerance_text(calibration))


def budget_pictures(calibration: Calibration) -> list[BudgetPicture]:
    """One for each stated volume, with the main one first."""
    return [_budget(calibration, each) for each in reversed(results.stated_volumes(calibration))]


def _budget(calibration: Calibration, stated: results.StatedVolume) -> BudgetPicture:
    section, unit = budgets.budget_section(calibration, stated), calibration.volume_unit
    (grid,) = (each for each in section.blocks if isinstance(each, Grid))
    codes = ("source", f"contribution/{unit.name}", "share")
    cells = [[row[grid.column_codes.index(code)] for code in codes] for row in grid.rows]
    # The table has the same order, and then its totals.
    sizes = sorted((line["contribution_L"] for line in stated.values["budget"]), reverse=True)
    bars = [
        BudgetBar(source, contribution, share, size / (sizes[0] or 1.0))
        for (source, contribution, share), size in zip(cells, sizes, strict=False)
    ]
    totals = [(source, figure) for source, figure, _ in cells[len(sizes) :]]
    return BudgetPicture(section, bars, unit.symbol, totals)
