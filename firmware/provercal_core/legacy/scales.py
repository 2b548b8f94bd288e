"""The `[scale]` table: how a scale's reading becomes an indicated mass, and how well."""

import math

from provercal_core.legacy import details, fields, weights
from provercal_core.legacy.budget import NORMAL, Errors
from provercal_core.legacy.sheet import Sheet
from provercal_core.legacy.table import Table, folded
from provercal_core.uncertainty import fits, series
from provercal_core.uncertainty.numbers import polynomial, value_of

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

    from provercal_core.uncertainty.numbers import Number

CONVENTIONAL = 1 - 1.2 / 8000  # OIML D 28: weights of 8000 kg/m³ in air of 1.2 kg/m³
KEYS = "id division certificate due polynomial corrections "
_FEWEST_LOADS = 5


class Curve:
    """Reads a polynomial or a certificate's corrections. With neither, conventional mass."""

    def __init__(self, table: Table) -> None:
        given = [key for key in ("polynomial", "corrections", "calibration") if table.has(key)]
        if len(given) > 1:
            raise table.error(given[1], "cannot stand beside " + given[0])
        self.coefficients = (
            tuple(table.numbers("polynomial", 3, 1e4)) if "polynomial" in given else ()
        )
        if self.coefficients and not 0.9 < self.coefficients[1] < 1.1:
            raise table.error("polynomial", "must be [A, B, C] in kg, with B near 1")
        self._corrections = sorted(
            (
                entry.allow("reading correction").quantity("reading", fields.MASS_READING),
                entry.quantity("correction", fields.MASS_READING),
            )
            for entry in table.tables("corrections", 100)
        )
        if len({reading for reading, _ in self._corrections}) < len(self._corrections):
            raise table.error("corrections", "two are at one reading")
        self.span = (
            (self._corrections[0][0], self._corrections[-1][0]) if self._corrections else None
        )

    def indicated(self, reading: float) -> float:
        if self.coefficients:
            return value_of(polynomial(reading, self.coefficients))
        return (reading + self._correction(reading)) * CONVENTIONAL

    def _correction(self, reading: float) -> float:
        """Interpolated; beyond the certificate's ends, that of the nearer end."""
        below = [point for point in self._corrections if point[0] <= reading]
        above = [point for point in self._corrections if point[0] > reading]
        if not (below and above):
            return below[-1][1] if below else above[0][1] if above else 0.0
        (x0, y0), (x1, y1) = below[-1], above[0]
        return y0 + (y1 - y0) * (reading - x0) / (x1 - x0)


class Scale:
    def __init__(self, sheet: Sheet) -> None:
        table = sheet.table.optional_table("scale").allow(KEYS + "calibration")
        self._sheet = sheet
        self.curve = Curve(table)
        self.weights = [
            weights.Weight(each, sheet.settings, sheet.air_density)
            for each in sheet.table.tables("weight", 100)
        ]
        sheet.equipment += [(weight.id, weight.due) for weight in self.weights]
        sheet.equipment.append((table.optional_text("id") or "The scale", table.date("due")))
        table.optional_text("certificate")
        self._division = table.optional("division", fields.MASS) or 0.0
        self.fit: dict[str, Any] = {}
        if table.has("calibration"):
            self._calibrate(table.table("calibration").allow("air loads"))
        self.readings: list[float] = []

    def weighing_error(self, errors: Errors) -> "Number":
        u, dof = self._uncertainty("mass", "mass_uncertainty_kg"), None
        if self.fit and u == self.fit["residual_sd_kg"]:
            dof = self.fit["degrees_of_freedom"]
        return errors.independent(
            self._sheet.settings.name("each weighing", "mass"), u, "kg", NORMAL, dof
        )

    def span_factor(self, errors: Errors) -> "Number":
        u = self._uncertainty("scale_span", "span_uncertainty")
        return 1 + errors.common("span of the scale", u, "1", NORMAL)

    def parts(self) -> "dict[str, Any]":
        calibrated = [weight.calibration for weight in self.weights if weight.calibration]
        return {key: part for key, part in (("scale", self.fit), ("weights", calibrated)) if part}

    def deviations(self) -> "list[str]":
        span = self.curve.span
        if not (span and self.readings):
            return []
        margin = 0.05 * (span[1] - span[0])
        if span[0] - margin <= min(self.readings) and max(self.readings) <= span[1] + margin:
            return []
        return ["The scale was used outside the range of its calibration."]

    def _uncertainty(self, key: str, fitted_key: str) -> float:
        """What the calibration on this sheet gives, or the lab's own figure if that is larger."""
        settings = self._sheet.settings
        if not self.fit:
            return settings.value(key)
        fitted: float = self.fit[fitted_key]
        return max(fitted, settings.value(key) if settings.has(key) else 0.0)

    def _calibrate(self, table: Table) -> None:
        """SP 250-72 appendix A: the weights' masses in air, fitted against the readings."""
        air = self._sheet.air_density(details.Air(table.table("air")))
        tables = [load.allow("weights reading") for load in table.tables("loads", 200)]
        by_id = {folded(weight.id): weight for weight in self.weights}
        loads = [load.listed("weights", load.texts("weights", 100), by_id) for load in tables]
        readings = [load.quantity("reading", fields.MASS_READING) for load in tables]
        masses = [sum(weight.in_air(air) for weight in load) for load in loads]
        if (
            len(loads) < _FEWEST_LOADS
            or min(len({round(kg, 6) for kg in each}) for each in (masses, readings)) < 3
        ):
            raise table.error(
                "loads", "a second-order fit needs five or more, of three or more masses"
            )
        top = masses.index(max(masses))
        for load, mass, reading in zip(tables, masses, readings):
            if abs((reading - readings[top]) - (mass - masses[top])) > 0.05 * series.spread(masses):
                raise load.error("reading", "is far from what its weights should give")
        fit = fits.Parabola(readings, masses)
        self.curve.coefficients, self.curve.span = fit.coefficients, (min(readings), max(readings))
        # The weights share their reference, so their uncertainties add.
        of_weights = sum(weight.uncertainty for weight in loads[top]) / masses[top]
        of_fit = fit.uncertainty_of_rise(min(readings), max(readings)) / series.spread(masses)
        self.fit = {
            "polynomial": list(fit.coefficients),
            "masses_kg": masses,
            "readings_kg": readings,
            "residuals_kg": fit.residuals,
            "residual_sd_kg": fit.sd,
            "degrees_of_freedom": len(loads) - 3,
            "mass_uncertainty_kg": max(fit.sd, self._division / math.sqrt(12)),
            "span_of_weights": of_weights,
            "span_of_fit": of_fit,
            "span_uncertainty": math.sqrt(of_weights**2 + of_fit**2),
        }
