"""How a weighing scale's reading becomes an indicated mass, and how well."""

import math

from provercal_core.errors import quoted
from provercal_core.models.context import ModelContext
from provercal_core.models.weights import WeightModel, air_density
from provercal_core.parsing.text import folded
from provercal_core.rounding import significant
from provercal_core.schema.table import Table
from provercal_core.schema.weighing import GravimetricSheet, ScaleCalibration
from provercal_core.uncertainty import series
from provercal_core.uncertainty.budget import NORMAL, Errors
from provercal_core.uncertainty.numbers import polynomial, value_of

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Sequence
    from typing import TypeVar

    from provercal_core.results.types import ScaleResult
    from provercal_core.uncertainty.numbers import Number

    T = TypeVar("T")

CONVENTIONAL = 1 - 1.2 / 8000  # OIML D 28: weights of 8000 kg/m³ in air of 1.2 kg/m³
_FEWEST_LOADS = 5


class ScaleModel:
    """`fit` is the calibration that the sheet holds, if any. `readings` are all that it gave."""

    def __init__(self, sheet: GravimetricSheet, context: ModelContext) -> None:
        scale = self._scale = sheet.scale
        self._context = context
        self.weights = [WeightModel(weight, context) for weight in sheet.weight]
        context.equipment += [(weight.id, weight.due) for weight in sheet.weight]
        context.equipment.append((scale.id or "The scale", scale.due))
        self._coefficients = tuple(scale.polynomial or ())
        self._corrections = sorted((c.reading.value, c.correction.value) for c in scale.corrections)
        self._calibrated_at = [reading for reading, _ in self._corrections]
        self.fit = self._calibrate(scale.calibration) if scale.calibration else None
        self.readings: list[float] = []

    def indicated(self, reading: float) -> float:
        """The mass less its buoyancy, in kg. Without a polynomial, it shows conventional mass."""
        if self._coefficients:
            return value_of(polynomial(reading, self._coefficients))
        return (reading + self._correction(reading)) * CONVENTIONAL

    def weighing_error(self, errors: Errors) -> "Number":
        """Of one weighing. A calibration on the sheet gives it, unless the lab's own is larger."""
        terms, fit = self._context.terms, self.fit
        stated, dof = terms.stated.mass, None
        if fit:
            u = max(fit["mass_uncertainty_kg"], stated.value if stated else 0.0)
            dof = fit["degrees_of_freedom"] if u == fit["residual_sd_kg"] else None
        elif stated:
            u = stated.value
        else:  # 20 parts in a million of the prover's water, at 1 kg a litre
            default = significant(0.02 * self._context.nominal) + " g"
            u = terms.stated.take_default("mass", default).value
        name = terms.name("each weighing", "scale", "mass")
        return errors.independent(name, u, "kg", NORMAL, dof)

    def span_factor(self, errors: Errors) -> "Number":
        """One, with the error that all weighings share. The larger uncertainty stands here too."""
        stated = self._context.terms.stated
        u = stated.scale_span.value if stated.is_given("scale_span") or not self.fit else 0.0
        if self.fit:
            u = max(u, self.fit["span_uncertainty"])
        return 1 + errors.common(
            self._context.terms.name("span of the scale", "scale"), u, "1", NORMAL
        )

    def was_used_out_of_range(self) -> bool:
        """Whether a reading lies beyond its calibration, by over 5 % of the calibrated range."""
        if not (self._calibrated_at and self.readings):
            return False
        low, high = min(self._calibrated_at), max(self._calibrated_at)
        margin = 0.05 * (high - low)
        return min(self.readings) < low - margin or max(self.readings) > high + margin

    def _correction(self, reading: float) -> float:
        """Interpolated; beyond the certificate's ends, that of the nearer end."""
        below = [point for point in self._corrections if point[0] <= reading]
        above = [point for point in self._corrections if point[0] > reading]
        if not (below and above):
            return below[-1][1] if below else above[0][1] if above else 0.0
        (x0, y0), (x1, y1) = below[-1], above[0]
        return y0 + (y1 - y0) * (reading - x0) / (x1 - x0)

    def _calibrate(self, calibration: ScaleCalibration) -> "ScaleResult":
        """SP 250-72 appendix A: the weights' masses in air, fitted against the readings."""
        from provercal_core.uncertainty.fits import Parabola

        air = air_density(calibration.air, self._context)
        by_id = {folded(each.weight.id): each for each in self.weights}
        loads = [look_up(load, "weights", load.weights, by_id) for load in calibration.loads]
        readings = [load.reading.value for load in calibration.loads]
        masses = [sum(weight.in_air(air) for weight in load) for load in loads]
        if (
            len(loads) < _FEWEST_LOADS
            or min(len({round(kg, 6) for kg in each}) for each in (masses, readings)) < 3
        ):
            cause = "a second-order fit needs five or more, of three or more masses"
            raise calibration.error("loads", cause)
        top = masses.index(max(masses))
        for load, mass, reading in zip(calibration.loads, masses, readings):
            if abs((reading - readings[top]) - (mass - masses[top])) > 0.05 * series.spread(masses):
                raise load.error("reading", "is far from what its weights should give")
        fit = Parabola(readings, masses)
        self._coefficients, self._calibrated_at = fit.coefficients, readings
        # The weights share their reference, so their uncertainties add.
        of_weights = sum(weight.uncertainty for weight in loads[top]) / masses[top]
        of_fit = fit.uncertainty_of_rise(min(readings), max(readings)) / series.spread(masses)
        division = self._scale.division.value if self._scale.division else 0.0
        return {
            "polynomial": list(fit.coefficients),
            "masses_kg": masses,
            "readings_kg": readings,
            "residuals_kg": fit.residuals,
            "residual_sd_kg": fit.sd,
            "degrees_of_freedom": len(loads) - 3,
            "mass_uncertainty_kg": max(fit.sd, division / math.sqrt(12)),
            "span_of_weights": of_weights,
            "span_of_fit": of_fit,
            "span_uncertainty": math.sqrt(of_weights**2 + of_fit**2),
        }


def look_up(table: Table, key: str, names: "Sequence[str]", by_id: "dict[str, T]") -> "list[T]":
    """What the `names` under a table's key stand for. `by_id` has folded keys."""
    ids = [folded(name) for name in names]
    for index, name in enumerate(names):
        if ids[index] not in by_id:
            raise table.error(key, quoted(name) + " is not listed in this file")
        if ids[index] in ids[:index]:
            raise table.error(key, quoted(name) + " is named twice")
    return [by_id[each] for each in ids]
