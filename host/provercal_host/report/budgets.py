"""Uncertainty budgets, as tables."""

from collections.abc import Sequence
from typing import TYPE_CHECKING, NamedTuple

from provercal_core.rounding import Rounding, amount, significant
from provercal_core.schema.quantities import TEMPERATURE_UNCERTAINTY
from provercal_core.schema.table import read_alone
from provercal_core.schema.uncertainties import Uncertainties
from provercal_core.units import DENSITY, LITRE, MASS, PERCENT, Unit
from provercal_host.calibration import Calibration
from provercal_host.methods import method_report
from provercal_host.report.blocks import Block, Grid, Paragraph, Section, printed, sentence_case
from provercal_host.report.results import StatedVolume
from provercal_host.report.unit_systems import UnitSystem, unit_system_of

if TYPE_CHECKING:
    from provercal_core.results.types import AnyBudgetLine, VolumeResult, WeightResult

_MOST_DOF = 100  # beyond this, the figure is itself too uncertain to mean anything
_KILOGRAM, _GRAM = MASS.named("kg"), MASS.named("g")


class _BudgetFigures(NamedTuple):
    """The budget of a volume or of a mass, in the core's unit for it."""

    base_unit: Unit
    lines: Sequence[tuple["AnyBudgetLine", float]]  # each with its contribution
    u: float
    dof: float | None
    k: float
    expanded: float


def budget_section(calibration: Calibration, stated: StatedVolume) -> Section:
    system = method_report(calibration).budget_units()
    grid = volume_budget_grid(stated.values, calibration.volume_unit, system)
    return Section(f"Uncertainty budget: {stated.label.lower()}", [grid], f"budget/{stated.code}")


def volume_budget_grid(volume: "VolumeResult", unit: Unit, system: UnitSystem) -> Grid:
    """Show contributions in `unit`, and inputs in the units of `system`."""
    budget = _BudgetFigures(
        LITRE,
        [(line, line["contribution_L"]) for line in volume["budget"]],
        volume["standard_uncertainty_L"],
        volume["degrees_of_freedom"],
        volume["coverage_factor"],
        volume["expanded_uncertainty_L"],
    )
    return _grid(budget, unit, system)


def weight_budget_grid(weight: "WeightResult") -> Grid:
    budget = _BudgetFigures(
        _KILOGRAM,
        [(line, line["contribution_kg"]) for line in weight["budget"]],
        weight["standard_uncertainty_kg"],
        weight["degrees_of_freedom"],
        weight["coverage_factor"],
        weight["expanded_uncertainty_kg"],
    )
    return _grid(budget, _GRAM, unit_system_of(LITRE))


def notes(calibration: Calibration) -> list[Block]:
    """Say what the budget took on the lab's word, and what it took by default."""
    return _reading_note(calibration) + _defaults_note(calibration)


def _reading_note(calibration: Calibration) -> list[Block]:
    stated = calibration.sheet.uncertainty
    if stated.reading_per_division is None:
        return []
    text = (
        "The laboratory states the standard uncertainty of reading a neck as "
        f"{printed(stated.reading_per_division)} of a division (NIST SOP 19 5.2 and 5.4)."
    )
    if stated.meniscus:
        text += f" For this prover's neck it states {printed(stated.meniscus)} instead."
    return [Paragraph(text)]


def _defaults_note(calibration: Calibration) -> list[Block]:
    """Name the defaults that the calculation took. Temperatures are in the report's own unit."""
    defaults = calibration.result["defaults"]
    shown = {key: printed(text) for key, text in defaults.items()}
    interval = unit_system_of(calibration.volume_unit).interval
    for name, kind in Uncertainties.KINDS.items():
        key = f"uncertainty.{name}"
        if kind is TEMPERATURE_UNCERTAINTY and key in defaults:
            default = read_alone(TEMPERATURE_UNCERTAINTY, defaults[key])
            if default.unit is not interval:
                shown[key] = amount(default.value, interval)
    listed = ", ".join(f"{key} = {shown[key]}" for key in sorted(shown))
    return [Paragraph(f"Default values were used for: {listed}.")] if defaults else []


def _grid(budget: _BudgetFigures, unit: Unit, system: UnitSystem) -> Grid:
    u, shown = budget.u, Rounding(unit, budget.u, 3)
    rows = [
        [
            _source(line),
            *_input_cells(line, budget.base_unit, unit, system),
            sentence_case(line["distribution"]),
            shown.number(contribution),
            _dof(line["degrees_of_freedom"]),
            f"{100 * (contribution / u) ** 2:.0f} %" if u else "",
        ]
        for line, contribution in sorted(budget.lines, key=lambda pair: -pair[1])
    ]
    dof, expanded = _dof(budget.dof), significant(unit.from_base(budget.expanded))
    rows.append(["Combined standard uncertainty", "", "", "", shown.number(u), dof, ""])
    rows.append([f"Expanded uncertainty U, k = {budget.k:.2f}", "", "", "", expanded, "", ""])
    headings = {
        "source": "Source",
        "u": "u",
        "sensitivity": "Sensitivity",
        "distribution": "Distribution",
        f"contribution/{unit.name}": f"Contribution ({unit.symbol})",  # its cells have no unit
        "dof": "dof",
        "share": "Share",
    }
    grid = Grid.with_codes(headings, rows, "Lrrlrrr")
    grid.strong_rows = [len(rows) - 2, len(rows) - 1]
    return grid


def _source(line: "AnyBudgetLine") -> str:
    count = line["independent_errors"]
    return sentence_case(line["name"]) + (f" (×{count})" if count > 1 else "")


def _input_cells(line: "AnyBudgetLine", base: Unit, unit: Unit, system: UnitSystem) -> list[str]:
    """Show the input's standard uncertainty, and the result's sensitivity to it."""
    if "input" not in line:
        return ["", ""]
    u, sensitivity = line["input"]["uncertainty"], line["input"]["sensitivity"]
    if line["input"]["unit"] == base.name:
        return [amount(u, unit), significant(sensitivity, 3)]
    shown = _input_unit(line["input"]["unit"], system)
    scale, symbol = shown.from_base(1.0), shown.symbol
    per_unit = amount(sensitivity / scale if abs(sensitivity) > 1e-12 else 0.0, unit)
    return [
        f"{significant(u * scale)} {symbol}",
        f"{per_unit}/({symbol})" if "/" in symbol else f"{per_unit}/{symbol}",
    ]


def _input_unit(core_unit: str, system: UnitSystem) -> Unit:
    """Return the unit in which to show an input that the core has in `core_unit`."""
    return {
        "degC": system.interval,
        "1": PERCENT,
        "kPa": system.gauge_pressure,
        "mm": system.length,
        "kg": system.mass,
        "kg/m3": DENSITY.named("kg/m3"),
    }[core_unit]


def _dof(dof: float | None) -> str:
    if dof is None:
        return "∞"
    return f">{_MOST_DOF}" if dof > _MOST_DOF else f"{round(dof, 1):g}"
