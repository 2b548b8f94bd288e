"""What an LPG calibration adds: the pressure corrections, and the levels behind them."""

from provercal_core import units
from provercal_core.legacy import fields
from provercal_core.legacy.methods.lpg import thermal_rise
from provercal_core.legacy.table import Table, root
from provercal_core.rounding import Rounding, amount, fixed, significant, trimmed
from provercal_host.calibration import Calibration
from provercal_host.report.blocks import Block, Facts, Grid, Paragraph, Section, printed
from provercal_host.report.plots import chart
from provercal_host.report.systems import system_of

RETENTION_NOTE = (
    "The prover was calibrated with water. LPG clings to the walls and drains differently, so the "
    "prover may retain another amount in use. No allowance is made for that."
)
DRIFT_NOTE = (
    "The water's temperature was read in the prover's well at each pressure reading, and each "
    "reading was corrected back to the temperature of the last run. This correction goes beyond "
    "SOP 21, which makes none."
)


def _pressure_unit(calibration: Calibration) -> units.Unit:
    (first, *_) = root(calibration.legacy.entries["lpg"]).tables("readings", 1000)
    return first.unit("pressure", fields.GAUGE_PRESSURE)


def corrections_section(calibration: Calibration) -> Section:
    prover, lpg = calibration.legacy.sheet.prover, calibration.legacy.result["lpg"]
    unit = _pressure_unit(calibration)
    expanded = calibration.legacy.main_volume["expanded_uncertainty_L"]
    shown, on_scale = Rounding(prover.unit, expanded), Rounding(prover.reading_unit, expanded)
    line = lpg.get("line")

    def fitted(kpa: float) -> float:
        return float(line["intercept_L"] + line["slope_L_per_kPa"] * kpa)

    rows = [
        [
            trimmed(row["pressure_kPa"], unit, 6),
            shown.text(row["correction_L"], True),
            on_scale.text(row["correction_L"], True) if on_scale.unit is not shown.unit else "",
            shown.text(fitted(row["pressure_kPa"]), True) if line else "",
            shown.text(row["error_L"], True),
            shown.text(prover.nominal + row["error_L"]),
            Rounding(unit, 1.0, 1).text(row["gauge_error_kPa"], True)
            if "gauge_error_kPa" in row
            else "",
        ]
        for row in lpg["table"]
    ]
    head = [
        "Gauge",
        "Correction",
        f"Correction ({on_scale.unit.symbol})",
        "Fitted correction",
        "Error",
        "Volume",
        "Gauge error",
    ]
    points = [(row["pressure_kPa"], row["correction_L"]) for row in lpg["table"]]
    drawn = [(kpa, fitted(kpa)) for kpa, _ in (points[0], points[-1])] if line else points
    marks, curve = (
        [(unit.from_base(kpa), prover.unit.from_base(litres)) for kpa, litres in each]
        for each in (points, drawn)
    )
    blocks: list[Block] = [
        Grid(head, rows, "rrrrrrr").without_empty_columns(),
        chart(
            f"Gauge pressure ({unit.symbol})",
            f"Correction ({prover.unit.symbol})",
            marks,
            curve,
        ),
        Paragraph(_how_to_apply(calibration, unit)),
    ]
    return Section("Pressure corrections", blocks)


def _how_to_apply(calibration: Calibration, unit: units.Unit) -> str:
    lpg, volume_unit = calibration.legacy.result["lpg"], calibration.legacy.sheet.prover.unit
    text = "Add the correction for the pressure on the prover's own gauge to the stated volume. "
    if line := lpg.get("line"):
        intercept = amount(line["intercept_L"], volume_unit, 3, signed=True)
        slope = significant(
            volume_unit.from_base(line["slope_L_per_kPa"] * unit.to_base(1)), 3, True
        )
        text += f"The data are linear: the line is {intercept} at zero, and "
        text += f"{slope} {volume_unit.symbol} for each {unit.symbol}."
    else:
        text += "The data are not linear, so interpolate between adjacent rows."
    if any("gauge_error_kPa" in row for row in lpg["table"]):
        text += " Gauge error = gauge reading − transducer reading. The table allows for it."
    return text


def adjustment_section(calibration: Calibration) -> Section:
    prover, lpg = calibration.legacy.sheet.prover, calibration.legacy.result["lpg"]
    entries = calibration.legacy.entries["lpg"]
    on_scale = Rounding(
        prover.reading_unit, calibration.legacy.main_volume["expanded_uncertainty_L"]
    )
    reference = printed(entries["reference_pressure"])
    pairs = [
        (f"Correct upper-scale reading at {reference}", on_scale.text(lpg["set_reading_L"], True)),
        ("Compression of the water (allowed for)", on_scale.text(lpg["compressibility_L"])),
    ]
    system = system_of(prover.unit)
    if "drift_L" in lpg:
        warming = fixed(system.interval.from_base(lpg["warming_K"]), 2, True)
        pairs += [
            ("Warming of the water since the last run", f"{warming} {system.interval.symbol}"),
            ("Thermal rise, subtracted (beyond SOP 21)", on_scale.text(lpg["drift_L"], True)),
        ]
    for key, name in (
        ("as_found_readings", f"Readings as found, at {reference}"),
        ("as_found_temperatures", "Well temperatures at those readings"),
    ):
        if found := entries.get(key):
            listed = found if isinstance(found, list) else [found]
            pairs.append((name, ", ".join(map(printed, listed))))
    if "lower_scale_moved" in entries:
        pairs.append(("Lower scale moved up by", printed(entries["lower_scale_moved"])))
    if (move := lpg.get("lower_scale_move_mm")) is not None:
        length = Rounding(system.length, 0.5, 1)
        way = "up" if move > 0 else "down"
        pairs.append(
            ("Remaining error, as a lower-scale movement", f"{length.text(abs(move))} {way}")
        )
    return Section("Scale setting", [Facts(pairs)])


def levels_section(calibration: Calibration) -> Section:
    keys = ("pressure", "transducer", "reading", "temperature")
    rows = [
        [
            str(number),
            *(printed(entry.data.get(key, "")) for key in keys),
            *_rise_and_corrected(calibration, entry),
        ]
        for number, entry in enumerate(
            root(calibration.legacy.entries["lpg"]).tables("readings", 1000), 1
        )
    ]
    head = ["Order", "Gauge", "Transducer", "Upper neck"]
    head += ["Well temperature", "Thermal rise", "Corrected reading"]
    note = "These readings were made on the water of the last run, with the upper scale as left."
    if "drift_L" in calibration.legacy.result["lpg"]:
        note += (
            " Thermal rise = expansion of the water since that run − expansion of the prover. "
            "Corrected reading = reading − thermal rise. The correct reading under Scale setting "
            "includes the rise at the last reading at the reference pressure."
        )
    grid = Grid(head, rows, "lrrrrrr").without_empty_columns()
    return Section("Levels under pressure", [grid, Paragraph(note)])


def _rise_and_corrected(calibration: Calibration, entry: Table) -> list[str]:
    well = entry.optional("temperature", fields.WATER_TEMPERATURE)
    if well is None:
        return ["", ""]
    sheet, litres = calibration.legacy.sheet, calibration.legacy.result["runs"][-1]["water_L"]
    rise = thermal_rise(sheet, litres, calibration.legacy.runs[-1].temperature, well)
    shown = Rounding(
        sheet.prover.reading_unit, calibration.legacy.main_volume["expanded_uncertainty_L"]
    )
    return [
        shown.text(rise, True),
        shown.text(entry.quantity("reading", sheet.prover.on_neck) - rise),
    ]
