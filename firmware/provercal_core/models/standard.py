"""The mass of the water in a filled standard."""

from provercal_core.models.context import ModelContext
from provercal_core.schema.vessels import Standard
from provercal_core.uncertainty.budget import NORMAL, RECTANGULAR, TRIANGULAR, Errors

TYPE_CHECKING = False
if TYPE_CHECKING:
    from provercal_core.uncertainty.numbers import Number


class StandardModel:
    """One standard during one run. The errors that its fillings share are drawn once."""

    def __init__(self, standard: Standard, context: ModelContext, errors: Errors) -> None:
        self._context, self._errors = context, errors
        group = standard.correlation_group.upper()
        name = "standards of group " + group if group else standard.name
        name = context.terms.name("volume of " + name, "standard")
        error = errors.common(name, standard.standard_uncertainty_l, "L", NORMAL)
        if standard.drift and (drift := standard.drift.value):
            error = error + errors.common("drift of " + standard.name, drift, "L", RECTANGULAR)
        self._volume = standard.volume.value + error
        name = context.terms.name("meniscus in " + standard.name, "meniscus")
        self._meniscus = name, context.terms.reading(standard)
        self._first_misreading = [self._misreading()]  # drawn now, for its place in the budget
        self._t_error = context.terms.standard_temperature(errors)
        self._expansion = context.terms.expansion(standard, errors)
        self._reference = standard.reference_temperature.value

    def mass(self, temperature: float, reading: float, added: float) -> "Number":
        """In grams, for one filling to a neck reading, less the litres that glassware added."""
        misread = self._first_misreading.pop() if self._first_misreading else self._misreading()
        t = temperature + self._t_error
        density = self._context.water_density(t)
        expansion = 1 + self._expansion * (t - self._reference)
        mass = density * expansion * (self._volume + reading + misread)
        if added:
            return mass - density * self._context.terms.by_glassware(added, self._errors)
        return mass

    def _misreading(self) -> "Number":
        name, u = self._meniscus
        return self._errors.independent(name, u, "L", TRIANGULAR) if u else 0.0
