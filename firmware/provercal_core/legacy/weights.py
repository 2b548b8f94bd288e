"""Reference weights, and weighing by double substitution (SOP 15; SP 250-72 appendix A)."""

from provercal_core.legacy import fields
from provercal_core.legacy.budget import NORMAL, RECTANGULAR, Budget, Errors
from provercal_core.legacy.details import Air
from provercal_core.legacy.settings import Settings
from provercal_core.legacy.table import Table
from provercal_core.uncertainty.numbers import value_of

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable
    from typing import Any

    from provercal_core.uncertainty.numbers import Number

SUBSTITUTION_KEYS = "standard standard_density sensitivity sensitivity_density observations air "
_DENSITY_SHARE = 0.01  # the standard uncertainty of a working weight's assumed density


class Substitution:
    """Standard, unknown, unknown and sensitivity weight, standard and sensitivity weight."""

    def __init__(self, table: Table) -> None:
        self.standard = table.quantity("standard", fields.MASS)
        self._standard_density = table.quantity("standard_density", fields.METAL_DENSITY)
        self._sensitivity = table.quantity("sensitivity", fields.MASS)
        self._sensitivity_density = table.quantity("sensitivity_density", fields.METAL_DENSITY)
        first, second, third, fourth = table.numbers("observations", 4, 1e9)
        if abs(third - second) < 1e-9:
            raise table.error("observations", "the sensitivity weight did not move the third")
        self._difference = (second - first + third - fourth) / 2 / (third - second)

    def indicated(self, air: "Number", standard_error: "Number" = 0.0) -> "Number":
        """The unknown's mass less its buoyancy: SOP 15 equation 2."""
        standard = (self.standard + standard_error) * (1 - air / self._standard_density)
        return standard + self._difference * self._sensitivity * (
            1 - air / self._sensitivity_density
        )


class Weight:
    """`mass` is the true mass: from a certificate, or by substitution on this sheet."""

    def __init__(
        self, table: Table, settings: Settings, air_density: "Callable[[Air], float]"
    ) -> None:
        table.allow("id mass density expanded_uncertainty k substitution certificate due")
        self.table = table
        self.id = table.text("id")
        self.density = table.quantity("density", fields.METAL_DENSITY)
        self.due = table.date("due")
        table.optional_text("certificate")
        self.calibration: dict[str, Any] = {}
        if not table.has("substitution"):
            self.mass, self.uncertainty = certified(table)
            return
        if table.has("mass"):
            raise table.error("mass", "is found by the substitution, so it cannot also be given")
        budget = Budget("kg")
        mass = self._substituted(table.table("substitution"), settings, air_density, budget)
        self.mass = value_of(mass)
        if not self.mass > 0:
            raise table.error("substitution", "gives no positive mass")
        self.calibration = budget.statement(mass, settings.value("coverage"))
        self.calibration["id"], self.calibration["mass_kg"] = self.id, self.mass
        self.uncertainty = self.calibration["standard_uncertainty_kg"]

    def in_air(self, air: float) -> float:
        return self.mass * (1 - air / self.density)

    def _substituted(
        self,
        table: Table,
        settings: Settings,
        air_density: "Callable[[Air], float]",
        errors: Errors,
    ) -> "Number":
        table.allow(SUBSTITUTION_KEYS + "standard_uncertainty reading_sd")
        u_standard = table.quantity("standard_uncertainty", fields.MASS_UNCERTAINTY)
        # Half the sum of four independent readings has the standard deviation of one.
        u_readings = table.quantity("reading_sd", fields.MASS_UNCERTAINTY)
        air = air_density(Air(table.table("air"))) + settings.air_density_error(errors)
        standard_error = errors.common("mass of the reference weight", u_standard, "kg", NORMAL)
        indicated = Substitution(table).indicated(air, standard_error)
        indicated = indicated + errors.common("the four readings", u_readings, "kg", NORMAL)
        assumed = errors.common("density of the weight", _DENSITY_SHARE, "1", RECTANGULAR)
        return indicated / (1 - air / (self.density * (1 + assumed)))


def certified(table: Table) -> "tuple[float, float]":
    """A weight's mass and standard uncertainty, from its certificate."""
    mass = table.quantity("mass", fields.MASS)
    expanded = table.quantity("expanded_uncertainty", fields.MASS_UNCERTAINTY)
    return mass, expanded / table.number("k", 0.1, 100)
