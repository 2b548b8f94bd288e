"""The sections on the neck scale: the bias at its marks, its intervals, and its fitted line."""

from typing import TYPE_CHECKING

from provercal_core.rounding import Rounding, significant, trimmed
from provercal_core.units import PERCENT
from provercal_host.calibration import Calibration
from provercal_host.report.blocks import Block, Grid, Paragraph, Section, printed
from provercal_host.report.dcc_results import LITRE, ONE, DccQuantity, DccResult

if TYPE_CHECKING:
    from provercal_core.results.types import NeckResult, PointResult
    from provercal_core.schema.neck import NeckCalibration

_POINT_HEADINGS = {
    "mark": "Mark",
    "indicated": "Indicated",
    "volume": "True volume",
    "bias": "Bias",
    "relative_bias": "Relative bias",
    "expanded_uncertainty": "Uncertainty U",
    "k": "k",
}
_INTERVAL_HEADINGS = {
    "addition": "Addition",
    "added": "Added",
    "reading": "Reading",
    "interval_error": "Interval error",
}


def sections(calibration: Calibration) -> list[Section]:
    """Return the sections for which the sheet has the data."""
    result, found = calibration.result, []
    if "points" in result:
        found.append(_points_section(calibration, result["points"]))
    if "neck" in result:
        found.append(_neck_section(calibration, result["neck"]))
    return found


def dcc_results(calibration: Calibration) -> list[DccResult]:
    result, found = calibration.result, []
    if "points" in result:
        found.append(DccResult("Scale points", [_dcc_point(each) for each in result["points"]]))
    if "neck" in result:
        line = result["neck"]["line"]
        row = [
            DccQuantity("Neck scale calibration value", result["neck"]["nscv"], ONE),
            DccQuantity("Correction at zero", line["intercept_L"], LITRE),
            DccQuantity("Slope of the correction", line["slope"], ONE),
        ]
        found.append(DccResult("Neck scale", [row]))
    return found


def _dcc_point(point: "PointResult") -> list[DccQuantity]:
    expanded = point["expanded_uncertainty_L"], point["coverage_factor"]
    return [
        DccQuantity("Mark", point["mark_L"], LITRE),
        DccQuantity("Volume", point["volume_L"], LITRE, expanded),
        DccQuantity("Bias: indicated volume minus true volume", point["bias_L"], LITRE),
    ]


def _neck_section(calibration: Calibration, neck: "NeckResult") -> Section:
    text = (
        f"The neck scale calibration value (NSCV) is {neck['nscv']:.4f}. Multiply a reading by it "
        "for the true volume above or below zero."
    )
    blocks: list[Block] = [Paragraph(text)]
    if "neck_scale" in calibration.failed_checks:
        blocks.append(
            Paragraph(
                "The neck scale failed its check. As SOP 21 2.4.3.6 asks, either replace the "
                f"scale, or multiply each reading by {neck['nscv']:.4f} in use."
            )
        )
    plot, formula, table = _fitted_line_blocks(calibration, neck)
    brief = [*blocks, formula]
    if observed := calibration.sheet.neck:
        key = Paragraph("Interval error = volume added − change in the reading.")
        blocks += [_intervals_grid(calibration, observed, neck), key]
    return Section("Neck scale", [*blocks, plot, formula, table], "neck_scale", brief)


def _fitted_line_blocks(calibration: Calibration, neck: "NeckResult") -> list[Block]:
    """Plot the line, state its formula, and tabulate the volume at each tick of the plot."""
    from provercal_core.results.neck import volume_at  # most sheets need neither module
    from provercal_host.report.plots import scatter_plot

    line, unit, nominal = neck["line"], calibration.reading_unit, calibration.nominal_l
    ends = min(neck["readings_L"]), max(neck["readings_L"])
    measured = list(zip(neck["readings_L"], neck["corrections_L"], strict=True))
    on_line = [(end, line["intercept_L"] + line["slope"] * end) for end in ends]
    points, fitted = (
        [(unit.from_base(x), unit.from_base(y)) for x, y in each] for each in (measured, on_line)
    )
    plot = scatter_plot(f"Reading ({unit.symbol})", f"Correction ({unit.symbol})", points, fitted)
    expanded = calibration.main_volume["expanded_uncertainty_L"]
    shown = Rounding(calibration.volume_unit, expanded)
    readings = [figure for _, figure in plot.x.ticks]
    volumes = [volume_at(neck, nominal, unit.to_base(float(each))) for each in readings]
    intercept = Rounding(unit, expanded).text(line["intercept_L"], True)
    formula = (
        f"At a reading h the volume is {trimmed(nominal, shown.unit)} + h + a₀ + a₁ h, "
        f"by least squares: a₀ = {intercept}, a₁ = {significant(line['slope'], 2, True)}."
    )
    table = Grid(
        [f"h ({unit.symbol})", *readings],
        [[f"Volume ({shown.unit.symbol})", *map(shown.number, volumes)]],
        "l" + "r" * len(readings),
    )
    return [plot, Paragraph(formula), table]


def _intervals_grid(
    calibration: Calibration, observed: "NeckCalibration", neck: "NeckResult"
) -> Grid:
    shown = Rounding(calibration.reading_unit, neck["graduated_volume_L"] / 500)
    rows = [["Start", "", printed(observed.start), ""]]
    additions = zip(observed.additions, neck["interval_errors_L"], strict=True)
    for number, (addition, error) in enumerate(additions, 1):
        added = printed(addition.volume) or f"Sphere of {printed(addition.sphere)}"
        rows.append([str(number), added, printed(addition.reading), shown.text(error, True)])
    grid = Grid.with_codes(_INTERVAL_HEADINGS, rows, "lrrr")
    grid.numbered = True
    return grid


def _points_section(calibration: Calibration, points: list["PointResult"]) -> Section:
    nominal, rows = calibration.nominal_l, []
    for point in points:
        expanded = point["expanded_uncertainty_L"]
        shown = Rounding(calibration.volume_unit, expanded)
        rows.append(
            [
                trimmed(point["mark_L"], calibration.reading_unit, 6),
                shown.text(nominal + point["mark_L"]),
                shown.text(point["volume_L"]),
                shown.text(point["bias_L"], True),
                Rounding(PERCENT, expanded / nominal).text(point["bias_percent"] / 100, True),
                shown.text(expanded),
                f"{point['coverage_factor']:.2f}",
            ]
        )
    grid = Grid.with_codes(_POINT_HEADINGS, rows, "rrrrrrr")
    note = "Bias = indicated volume − true volume. Its sign is opposite to that of the error."
    return Section("Scale points", [grid, Paragraph(note)], "scale_points")
