"""The neck scale: its intervals, its line, and the bias at its marks."""

from provercal_core.legacy.neck import volume_at
from provercal_core.rounding import Rounding, significant, trimmed
from provercal_core.units import PERCENT
from provercal_host.calibration import Calibration
from provercal_host.report.blocks import Block, Grid, Paragraph, Section, printed
from provercal_host.report.plots import chart


def neck_section(calibration: Calibration) -> Section:
    neck, prover = calibration.legacy.result["neck"], calibration.legacy.sheet.prover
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
    if "interval_errors_L" in neck:
        key = Paragraph("Interval error = volume added − change in the reading.")
        blocks += [_intervals(calibration), key]

    line, unit = neck["line"], prover.reading_unit
    ends = min(neck["readings_L"]), max(neck["readings_L"])
    points = list(zip(neck["readings_L"], neck["corrections_L"], strict=True))
    drawn = [(end, line["intercept_L"] + line["slope"] * end) for end in ends]
    marks, fitted = (
        [(unit.from_base(x), unit.from_base(y)) for x, y in each] for each in (points, drawn)
    )
    plot = chart(f"Reading ({unit.symbol})", f"Correction ({unit.symbol})", marks, fitted)
    expanded = calibration.legacy.main_volume["expanded_uncertainty_L"]
    shown = Rounding(prover.unit, expanded)
    readings = [figure for _, figure in plot.x.ticks]
    volumes = [volume_at(neck, prover.nominal, unit.to_base(float(each))) for each in readings]
    intercept = Rounding(unit, expanded).text(line["intercept_L"], True)
    formula = (
        f"At a reading h the volume is {trimmed(prover.nominal, prover.unit)} + h + a₀ + a₁ h, "
        f"by least squares: a₀ = {intercept}, a₁ = {significant(line['slope'], 2, True)}."
    )
    table = Grid(
        [f"h ({unit.symbol})", *readings],
        [[f"Volume ({shown.unit.symbol})", *map(shown.number, volumes)]],
        "l" + "r" * len(readings),
    )
    return Section("Neck scale", [*blocks, plot, Paragraph(formula), table])


def _intervals(calibration: Calibration) -> Grid:
    neck, entries = calibration.legacy.result["neck"], calibration.legacy.entries["neck"]
    shown = Rounding(calibration.legacy.sheet.prover.reading_unit, neck["graduated_volume_L"] / 500)
    rows = [["Start", "", printed(entries["start"]), ""]]
    additions = zip(entries["additions"], neck["interval_errors_L"], strict=True)
    for number, (entry, error) in enumerate(additions, 1):
        added = (
            printed(entry["volume"])
            if "volume" in entry
            else f"Sphere of {printed(entry['sphere'])}"
        )
        rows.append([str(number), added, printed(entry["reading"]), shown.text(error, True)])
    return Grid(["Addition", "Added", "Reading", "Interval error"], rows, "lrrr")


def points_section(calibration: Calibration) -> Section:
    prover, rows = calibration.legacy.sheet.prover, []
    for point in calibration.legacy.result["points"]:
        expanded = point["expanded_uncertainty_L"]
        shown = Rounding(prover.unit, expanded)
        percent = Rounding(PERCENT, expanded / prover.nominal).text(
            point["bias_percent"] / 100, True
        )
        rows.append(
            [
                trimmed(point["mark_L"], prover.reading_unit, 6),
                shown.text(prover.nominal + point["mark_L"]),
                shown.text(point["volume_L"]),
                shown.text(point["bias_L"], True),
                percent,
                shown.text(expanded),
                f"{point['coverage_factor']:.2f}",
            ]
        )
    head = ["Mark", "Indicated", "True volume", "Bias", "Relative bias", "Uncertainty U", "k"]
    note = "Bias = indicated volume − true volume. Its sign is opposite to that of the error."
    return Section("Scale points", [Grid(head, rows, "rrrrrrr"), Paragraph(note)])
