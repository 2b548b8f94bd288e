"""Reference weights, and weighing by double substitution (SOP 15; SP 250-72 appendix A)."""

from provercal_core import air
from provercal_core.errors import SheetError
from provercal_core.models.context import ModelContext
from provercal_core.schema.job import Air
from provercal_core.schema.weighing import Substitution, Weight, WeightSubstitution
from provercal_core.uncertainty.budget import NORMAL, RECTANGULAR, Budget, Errors, Term
from provercal_core.uncertainty.numbers import value_of

TYPE_CHECKING = False
if TYPE_CHECKING:
    from provercal_core.results.types import WeightBudgetLine, WeightResult
    from provercal_core.uncertainty.numbers import Number

_DENSITY_SHARE = 0.01  # the standard uncertainty of a working weight's assumed density


def air_density(observed: Air, context: ModelContext) -> float:
    """In kg/m³: as it was measured, or by the sheet's formula."""
    if observed.density:
        return observed.density.value
    t, pressure, humidity = observed.temperature, observed.pressure, observed.humidity
    if not (t and pressure and humidity):
        cause = "a weighing needs temperature, pressure and humidity, or density"
        raise SheetError(observed.path, cause)
    return air.DENSITY_FORMULAS[context.sheet.formulas.air](t.value, pressure.value, humidity.value)


def air_density_error(context: ModelContext, errors: Errors) -> "Number":
    name = context.terms.name("density of the air", "air", "air")
    return errors.common(name, context.terms.stated.air_density.value, "kg/m3", NORMAL)


def by_substitution(
    weighing: Substitution, air: "Number", standard_error: "Number" = 0.0
) -> "Number":
    """The unknown's mass less its buoyancy, in air of this density: SOP 15 equation 2."""
    first, second, third, fourth = weighing.observations
    difference = (second - first + third - fourth) / 2 / (third - second)
    standard = (weighing.standard.value + standard_error) * (
        1 - air / weighing.standard_density.value
    )
    return standard + difference * weighing.sensitivity.value * (
        1 - air / weighing.sensitivity_density.value
    )


class WeightModel:
    """A weight's true mass and standard uncertainty: from its certificate, or by substitution."""

    def __init__(self, weight: Weight, context: ModelContext) -> None:
        self.weight = weight
        self.calibration: WeightResult | None = None
        if weight.substitution is None:
            self.mass, self.uncertainty = weight.certified()
            return
        budget = Budget()
        mass = self._substituted(weight.substitution, context, budget)
        self.mass = value_of(mass)
        if not self.mass > 0:
            raise weight.error("substitution", "gives no positive mass")
        self.uncertainty, dof, k = budget.combine(mass, context.terms.stated.coverage.value)
        self.calibration = {
            "standard_uncertainty_kg": self.uncertainty,
            "degrees_of_freedom": dof,
            "coverage_factor": k,
            "expanded_uncertainty_kg": k * self.uncertainty,
            "budget": [_budget_line(term) for term in budget.terms],
            "id": weight.id,
            "mass_kg": self.mass,
        }

    def in_air(self, air: float) -> float:
        """Its mass less its buoyancy."""
        return self.mass * (1 - air / self.weight.density.value)

    def _substituted(
        self, weighing: WeightSubstitution, context: ModelContext, errors: Errors
    ) -> "Number":
        air = air_density(weighing.air, context) + air_density_error(context, errors)
        u_standard = weighing.standard_uncertainty.value
        standard_error = errors.common("mass of the reference weight", u_standard, "kg", NORMAL)
        # Half the sum of four independent readings has the standard deviation of one.
        misread = errors.common("the four readings", weighing.reading_sd.value, "kg", NORMAL)
        indicated = by_substitution(weighing, air, standard_error) + misread
        assumed = errors.common("density of the weight", _DENSITY_SHARE, "1", RECTANGULAR)
        return indicated / (1 - air / (self.weight.density.value * (1 + assumed)))


def _budget_line(term: Term) -> "WeightBudgetLine":
    line: WeightBudgetLine = {
        "name": term.name,
        "contribution_kg": abs(term.contribution),
        "distribution": term.distribution,
        "degrees_of_freedom": term.dof,
        "independent_errors": len(term.errors),
    }
    if stated := term.input():
        line["input"] = stated
    return line
