"""The sections on a calibration of the weighing scale, and of working weights, within a sheet."""

from typing import TYPE_CHECKING

from provercal_core.rounding import Rounding, amount, significant
from provercal_core.schema.quantities import Quantity
from provercal_core.schema.weighing import GravimetricSheet, ScaleCalibration, ScaleReading
from provercal_core.units import MASS
from provercal_host.report.blocks import Block, Facts, Grid, Paragraph, Section, printed
from provercal_host.report.budgets import weight_budget_grid
from provercal_host.report.dcc_results import KILOGRAM, DccQuantity, DccResult
from provercal_host.report.run_observations import air_text

if TYPE_CHECKING:
    from provercal_core.results.types import Result, ScaleResult, WeightResult
    from provercal_core.schema.weighing import Weighing

_KILOGRAM, _GRAM = MASS.named("kg"), MASS.named("g")
_LOAD_HEADINGS = {
    "weights": "Weights",
    "mass": "Mass in air",
    "reading": "Reading",
    "residual": "Residual",
}


def sections(sheet: GravimetricSheet, result: "Result") -> list[Section]:
    """Return the sections for which the sheet has the data."""
    found = []
    if sheet.scale.calibration:
        found.append(_scale_section(sheet.scale.calibration, result["scale"]))
    if "weights" in result:
        found.append(_weights_section(sheet, result["weights"]))
    return found


def dcc_results(result: "Result") -> list[DccResult]:
    if "weights" not in result:
        return []
    rows = []
    for weight in result["weights"]:
        expanded = weight["expanded_uncertainty_kg"], weight["coverage_factor"]
        rows.append([DccQuantity(weight["id"], weight["mass_kg"], KILOGRAM, expanded)])
    return [DccResult("True masses of working weights", rows)]


def weighing_text(weighing: "Weighing") -> str:
    if isinstance(weighing, Quantity):
        return printed(weighing)
    if isinstance(weighing, ScaleReading):
        return printed(weighing.reading) + (" (typed)" if weighing.typed else "")
    standard = f"{printed(weighing.standard)} at {printed(weighing.standard_density)}"
    sensitivity = f"{printed(weighing.sensitivity)} at {printed(weighing.sensitivity_density)}"
    observations = ", ".join(f"{each:.10g}" for each in weighing.observations)
    return f"Against {standard}, sensitivity {sensitivity}: {observations}"


def _scale_section(observed: ScaleCalibration, fit: "ScaleResult") -> Section:
    from provercal_host.report.plots import scatter_plot  # most sheets need no plot

    in_kg, in_g = (
        Rounding(unit, fit["mass_uncertainty_kg"] or 1e-6) for unit in (_KILOGRAM, _GRAM)
    )
    loads = list(zip(observed.loads, fit["masses_kg"], fit["residuals_kg"], strict=True))
    rows = [
        [
            ", ".join(load.weights) or "None",
            in_kg.text(kg),
            printed(load.reading),
            in_g.text(residual, True),
        ]
        for load, kg, residual in loads
    ]
    a, b, c = fit["polynomial"]
    curve = f"{a:.6f} + {b:.8f} x {'−' if c < 0 else '+'} {abs(c):.3e} x²"
    sd, dof = amount(fit["residual_sd_kg"], _GRAM), fit["degrees_of_freedom"]
    span = (
        f"{_percent(fit['span_uncertainty'])}: {_percent(fit['span_of_weights'])} from the "
        f"weights, {_percent(fit['span_of_fit'])} from the fit"
    )
    facts = [
        ("curve", "Indicated mass", curve + ", for a reading x, all in kg"),
        ("residual_sd", "Residual standard deviation", f"{sd}, with {dof} degrees of freedom"),
        ("span", "Span uncertainty", span),
        ("air", "Air", air_text(observed.air)),
    ]
    points = [(kg, 1000 * residual) for _, kg, residual in loads]
    zero_line = [(min(points)[0], 0.0), (max(points)[0], 0.0)]
    blocks: list[Block] = [
        Facts.with_codes(facts),
        Grid.with_codes(_LOAD_HEADINGS, rows, "Lrrr"),
        scatter_plot("Load (kg)", "Residual (g)", points, zero_line),
    ]
    return Section("Calibration of the scale", blocks, "scale_calibration", brief=[])


def _weights_section(sheet: GravimetricSheet, weights: list["WeightResult"]) -> Section:
    substitutions = {each.id: each.substitution for each in sheet.weight if each.substitution}
    blocks: list[Block] = []
    brief: list[Block] = []
    for weight in weights:
        expanded, substitution = weight["expanded_uncertainty_kg"], substitutions[weight["id"]]
        mass = Rounding(_KILOGRAM, expanded).text(weight["mass_kg"])
        found = f"{weight['id']} has a true mass of {mass} ± {amount(expanded, _GRAM)}"
        text = (
            f"{found}, by double substitution. {weighing_text(substitution)}. "
            f"Air: {air_text(substitution.air)}."
        )
        brief.append(Paragraph(f"{found} (k = {weight['coverage_factor']:.2f})."))
        blocks += [Paragraph(text), weight_budget_grid(weight)]
    return Section("Calibration of working weights", blocks, "working_weights", brief)


def _percent(share: float) -> str:
    return significant(100 * share) + " %"
