"""The errors whose sizes come from a sheet's `[uncertainty]` table."""

from provercal_core.schema.sheet import Sheet
from provercal_core.schema.vessels import BOTTOM_ZERO, Vessel
from provercal_core.uncertainty.budget import NORMAL, RECTANGULAR, TRIANGULAR, Errors

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Literal, TypeAlias

    from provercal_core.schema.quantities import VolumeOrShare
    from provercal_core.uncertainty.numbers import Number

    Sensed: TypeAlias = Literal["standard", "prover", "mass", "air"]
    Source: TypeAlias = Literal[
        "meniscus", "repeatability", "standard", "temperature", "expansion", "scale", "air"
    ]


class Scatter:
    """A standard deviation in litres, with its degrees of freedom (None: infinite)."""

    def __init__(self, sd: float, dof: "float | None") -> None:
        self.sd = sd
        self.dof = dof


class ErrorTerms:
    """Gives a model each error. A default is taken, and reported, only when a model asks for it."""

    def __init__(self, sheet: Sheet) -> None:
        stated = self.stated = sheet.uncertainty
        prover = self._prover = sheet.prover
        self.typed: set[Sensed] = set()  # what the crew typed in place of a sensor, on any run
        self.sources: dict[str, Source] = {}  # by a term's name, for advice on making it smaller
        self.meniscus = prover.litres(stated.meniscus) if stated.meniscus else self.reading(prover)
        self.process = self._scatter(stated.process_sd, stated.process_dof)
        self.within_job = self._scatter(stated.within_sd, stated.within_dof) or self.process

    def name(self, name: str, source: "Source", sensed: "Sensed | None" = None) -> str:
        """A term's name, marked if its values were typed. Its source is noted."""
        name = name + ", typed" if sensed in self.typed else name
        self.sources[name] = source
        return name

    def reading(self, vessel: Vessel) -> "float | None":
        """The standard uncertainty of one reading of a vessel's neck. None for a slicker plate."""
        share, division = self.stated.reading_per_division, vessel.division_l
        return division and division * (share.value if share else 0.25)

    def lone_run(self) -> Scatter:
        return Scatter(self._prover.litres(self.stated.lone_run_sd), None)

    def standard_temperature(self, errors: Errors) -> "Number":
        """One error for every water temperature in a standard."""
        name = self.name("water temperature in the standard", "temperature", "standard")
        return errors.common(name, self.stated.standard_temperature.value, "degC", RECTANGULAR)

    def prover_temperature(self, errors: Errors) -> "Number":
        """One error for every water temperature in the prover."""
        name = self.name("water temperature in the prover", "temperature", "prover")
        return errors.common(name, self.stated.prover_temperature.value, "degC", RECTANGULAR)

    def expansion(self, vessel: Vessel, errors: Errors) -> "Number":
        """The vessel's expansion coefficient, with its error."""
        u = self.stated.expansion.value
        error = errors.common(
            self.name("expansion of " + vessel.name, "expansion"), u, "1", RECTANGULAR
        )
        return vessel.expansion.value * (1 + error)

    def thermal_factor(self, vessel: Vessel, t: "Number", errors: Errors) -> "Number":
        """The vessel's volume at `t` over its volume at its reference temperature."""
        return 1 + self.expansion(vessel, errors) * (t - vessel.reference_temperature.value)

    def by_glassware(self, litres: float, errors: Errors) -> "Number":
        """A volume that was measured in glassware, with its error."""
        return litres * (1 + errors.common("glassware", self.stated.glassware.value, "1", NORMAL))

    def prover_meniscus(self, errors: Errors) -> "Number":
        if self.meniscus is None:
            return 0.0
        name = self.name("meniscus in the prover", "meniscus")
        return errors.independent(name, self.meniscus, "L", TRIANGULAR)

    def bottom_zero(self, errors: Errors) -> "Number":
        lower = self.stated.lower_meniscus
        u = self._prover.litres(lower) if lower else self.meniscus
        if self._prover.emptied_by != BOTTOM_ZERO or u is None:
            return 0.0
        name = self.name("meniscus at the bottom zero", "meniscus")
        return errors.independent(name, u, "L", TRIANGULAR)

    def refill(self, errors: Errors) -> "Number":
        u = self._prover.litres(self.stated.refill)
        return errors.common("refilling to the bottom zero", u, "L", RECTANGULAR)

    def others(self, errors: Errors) -> "Number":
        """The sum of the lab's own terms."""
        total: Number = 0.0
        for number, other in enumerate(self.stated.other, 1):
            # Numbered, so that no name of the lab's can join a term of ours or of its own.
            name, u = f"{other.name} (lab's term {number})", self._prover.litres(other.value)
            total = total + errors.common(name, u, "L", NORMAL, other.dof and float(other.dof))
        return total

    def _scatter(self, sd: "VolumeOrShare | None", dof: "float | None") -> "Scatter | None":
        return Scatter(self._prover.litres(sd), float(dof)) if sd and dof else None
