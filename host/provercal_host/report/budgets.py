"""Uncertainty budgets, in the prover's own unit."""

from dataclasses import replace
from typing import Any

from provercal_core.rounding import Rounding, amount, significant
from provercal_core.units import DENSITY, MASS, PERCENT, Unit, is_customary
from provercal_host.calibration import Calibration
from provercal_host.report.blocks import Block, Grid, Paragraph, Section, printed, sentence_case
from provercal_host.report.observations import weighed_in_pounds
from provercal_host.report.results import Stated
from provercal_host.report.systems import System, system_of

_MOST_DOF = 100  # beyond this the figure is itself too uncertain to mean anything


def budget_section(calibration: Calibration, stated: Stated) -> Section:
    unit = calibration.legacy.sheet.prover.unit
    system = system_of(unit)
    if is_customary(unit) and weighed_in_pounds(calibration):
        system = replace(system, mass=MASS.named("lb"))
    grid = budget_grid(stated.values, "L", unit, system)
    return Section(f"Uncertainty budget: {stated.label.lower()}", [grid])


def budget_grid(values: dict[str, Any], base: str, unit: Unit, system: System) -> Grid:
    """`base` is the unit that the result's keys end in, and `unit` the one to show."""
    u, part = values["standard_uncertainty_" + base], "contribution_" + base
    shown = Rounding(unit, u, 3)
    rows = [
        [
            _source(entry),
            *_input(entry, base, unit, system),
            sentence_case(entry["distribution"]),
            shown.number(entry[part]),
            _dof(entry["degrees_of_freedom"]),
            f"{100 * (entry[part] / u) ** 2:.0f} %" if u else "",
        ]
        for entry in sorted(values["budget"], key=lambda entry: -entry[part])
    ]
    dof, k = _dof(values["degrees_of_freedom"]), values["coverage_factor"]
    expanded = significant(unit.from_base(values["expanded_uncertainty_" + base]))
    rows.append(["Combined standard uncertainty", "", "", "", shown.number(u), dof, ""])
    rows.append([f"Expanded uncertainty U, k = {k:.2f}", "", "", "", expanded, "", ""])
    contribution = f"Contribution ({unit.symbol})"
    head = ["Source", "u", "Sensitivity", "Distribution", contribution, "dof", "Share"]
    return Grid(head, rows, "Lrrlrrr", [len(rows) - 2, len(rows) - 1])


def defaults_note(calibration: Calibration) -> list[Block]:
    defaults = calibration.legacy.result["defaults"]
    interval = system_of(calibration.legacy.sheet.prover.unit).interval

    def shown(key: str) -> str:
        number, _, unit = defaults[key].partition(" ")
        if key.startswith("uncertainty.") and unit == "degC" != interval.name:
            return amount(float(number), interval)
        return printed(defaults[key])

    listed = ", ".join(f"{key} = {shown(key)}" for key in sorted(defaults))
    return [Paragraph(f"Default values were used for: {listed}.")] if defaults else []


def _source(entry: dict[str, Any]) -> str:
    count = entry["independent_errors"]
    return sentence_case(entry["name"]) + (f" (×{count})" if count > 1 else "")


def _input(entry: dict[str, Any], base: str, unit: Unit, system: System) -> list[str]:
    if "input" not in entry:
        return ["", ""]
    u, name, sensitivity = (entry["input"][key] for key in ("uncertainty", "unit", "sensitivity"))
    if name == base:
        return [amount(u, unit), significant(sensitivity, 3)]
    shown = _input_unit(name, system)
    scale, symbol = shown.from_base(1.0), shown.symbol
    per_unit = amount(sensitivity / scale if abs(sensitivity) > 1e-12 else 0.0, unit)
    return [
        f"{significant(u * scale)} {symbol}",
        f"{per_unit}/({symbol})" if "/" in symbol else f"{per_unit}/{symbol}",
    ]


def _input_unit(name: str, system: System) -> Unit:
    """For one of the core's units."""
    return {
        "degC": system.interval,
        "1": PERCENT,
        "kPa": system.gauge_pressure,
        "mm": system.length,
        "kg": system.mass,
        "kg/m3": DENSITY.named("kg/m3"),
    }[name]


def _dof(dof: float | None) -> str:
    if dof is None:
        return "∞"
    return f">{_MOST_DOF}" if dof > _MOST_DOF else f"{round(dof, 1):g}"
