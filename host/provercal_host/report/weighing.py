"""The calibration of the scale, and of working weights, that a sheet carries with it."""

from provercal_core.rounding import Rounding, amount, significant
from provercal_core.units import MASS
from provercal_host.calibration import Calibration
from provercal_host.report.blocks import Block, Facts, Grid, Paragraph, Section
from provercal_host.report.budgets import budget_grid
from provercal_host.report.observations import air_text, weighed
from provercal_host.report.plots import chart
from provercal_host.report.systems import system_of

_KILOGRAM, _GRAM = MASS.named("kg"), MASS.named("g")


def scale_section(calibration: Calibration) -> Section:
    fit, entries = (
        calibration.legacy.result["scale"],
        calibration.legacy.entries["scale"]["calibration"],
    )
    shown, small = (
        Rounding(unit, fit["mass_uncertainty_kg"] or 1e-6) for unit in (_KILOGRAM, _GRAM)
    )
    loads = list(zip(entries["loads"], fit["masses_kg"], fit["residuals_kg"], strict=True))
    rows = [
        [
            ", ".join(load.get("weights", [])) or "None",
            shown.text(kg),
            weighed(load["reading"]),
            small.text(residual, True),
        ]
        for load, kg, residual in loads
    ]
    a, b, c = fit["polynomial"]
    curve = f"{a:.6f} + {b:.8f} x {'−' if c < 0 else '+'} {abs(c):.3e} x²"
    scatter = amount(fit["residual_sd_kg"], _GRAM)
    of_weights, of_fit, span = (
        _percent(fit[key]) for key in ("span_of_weights", "span_of_fit", "span_uncertainty")
    )
    dof = fit["degrees_of_freedom"]
    pairs = [
        ("Indicated mass", curve + ", for a reading x, all in kg"),
        ("Residual standard deviation", f"{scatter}, with {dof} degrees of freedom"),
        ("Span uncertainty", f"{span}: {of_weights} from the weights, {of_fit} from the fit"),
        ("Air", air_text(entries["air"])),
    ]
    points = [(kg, 1000 * residual) for _, kg, residual in loads]
    blocks: list[Block] = [
        Facts(pairs),
        Grid(["Weights", "Mass in air", "Reading", "Residual"], rows, "Lrrr"),
        chart("Load (kg)", "Residual (g)", points, [(min(points)[0], 0.0), (max(points)[0], 0.0)]),
    ]
    return Section("Calibration of the scale", blocks)


def weights_section(calibration: Calibration) -> Section:
    entries = {weight["id"]: weight for weight in calibration.legacy.entries["weight"]}
    blocks: list[Block] = []
    for found in calibration.legacy.result["weights"]:
        expanded, substitution = (
            found["expanded_uncertainty_kg"],
            entries[found["id"]]["substitution"],
        )
        mass = Rounding(_KILOGRAM, expanded).text(found["mass_kg"])
        text = (
            f"{found['id']} has a true mass of {mass} "
            f"± {amount(expanded, _GRAM)}, by double substitution. {weighed(substitution)}. "
            f"Air: {air_text(substitution['air'])}."
        )
        blocks += [Paragraph(text), budget_grid(found, "kg", _GRAM, system_of(_GRAM))]
    return Section("Calibration of working weights", blocks)


def _percent(share: float) -> str:
    return significant(100 * share) + " %"
