"""Volume transfer: standards are emptied into the prover (NIST SOP 19; SP 250-72 4.2.1, 4.2.2)."""

from provercal_core.models.context import ModelContext, neck_reading
from provercal_core.models.run import RunModel
from provercal_core.models.standard import StandardModel
from provercal_core.results import air_limits, checks, counted_runs
from provercal_core.results.evaluation import Evaluation
from provercal_core.results.mean_of_runs import evaluate_mean_of_runs
from provercal_core.schema import quantities
from provercal_core.schema.kinds import FLAG, NAME, list_of
from provercal_core.schema.quantities import Quantity, VolumeOrShare
from provercal_core.schema.runs import Emptying, Run
from provercal_core.schema.sheet import MOST_RUNS, Sheet
from provercal_core.schema.table import declare, field
from provercal_core.uncertainty.budget import EXACT, Errors
from provercal_core.uncertainty.numbers import total

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterator, Sequence

    from provercal_core.models.run import Basis
    from provercal_core.results.types import Check
    from provercal_core.schema.vessels import Standard, Vessel
    from provercal_core.uncertainty.budget import Model
    from provercal_core.uncertainty.numbers import Number

MOST_DROPS = 15  # SOP 19 2.2.1


@declare
class Drop(Emptying):
    """One filling of a standard, which was then emptied into the prover."""

    standard: str = field(NAME)
    """Standard: The id of one of the sheet's standards."""
    temperature: Quantity = field(quantities.WATER_TEMPERATURE)
    """Water temperature: Of the water in the standard."""
    reading: VolumeOrShare | None = field(quantities.NECK_READING, default=None)
    """Neck reading: Of the standard's neck. A standard with a division needs it."""
    typed: bool = field(FLAG, default=False)
    """Typed: True if the crew typed the temperature in place of a probe's."""

    @property
    def added_l(self) -> float:
        """The water that glassware added to the standard."""
        return 0.0


@declare
class TransferRun(Run):
    """A run whose water came from standards."""

    drops: "Sequence[Drop]" = field(list_of(Drop, 200, "a run needs at least one drop"))
    """Drops: In the order in which they were made."""
    into_dry: bool = field(FLAG, default=False)
    """Filled from dry: True if the prover was dry. The run then gives the contained volume."""


@declare
class TransferSheet(Sheet):
    """A calibration by volume transfer."""

    run: "Sequence[TransferRun]" = field(list_of(TransferRun, MOST_RUNS), default=())
    """Runs: In the order in which they were made. At least one is needed."""

    def evaluate(self) -> Evaluation:
        context = ModelContext(self)
        runs = [TransferModel(run, run.drops, context) for run in self.run]
        evaluation = evaluate_mean_of_runs(runs, air_limits.SOP_19)
        as_left = [counted.model for counted in counted_runs.as_left(runs)]
        evaluation.checks["drop_limit"] = drop_limit([run for run in runs if run in as_left])
        return evaluation


SHEET = TransferSheet


class TransferModel(RunModel):
    """The water's mass is the same in the standards as in the prover."""

    def __init__(self, run: Run, drops: "Sequence[Drop]", context: ModelContext) -> None:
        self.drops = drops
        self._standards = [context.standards.find(drop.standard, drop) for drop in drops]
        for drop, standard in zip(drops, self._standards):
            drop.standard = standard.id  # as the resolved sheet spells it
            if drop.typed:
                context.terms.typed.add("standard")
        super().__init__(run, context)
        self._exact_water = self._water(EXACT)

    def emptyings(self) -> "list[tuple[Vessel, Emptying]]":
        return super().emptyings() + list(zip(self._standards, self.drops))

    def volume(self, reading: float, basis: "Basis | None" = None) -> "Model":
        return lambda errors: self.volume_of(self.water(errors), reading, errors)

    def volume_of(self, water: "Number", reading: float, errors: Errors) -> "Number":
        """The prover's volume at the scale's zero: SOP 19 equation 3."""
        terms = self.context.terms
        return water - (reading + terms.prover_meniscus(errors)) + terms.bottom_zero(errors)

    def water(self, errors: Errors) -> "Number":
        """Vx, the water in the prover at its reference temperature: SOP 19 equation 7."""
        return self._exact_water if errors is EXACT else self._water(errors)

    def _water(self, errors: Errors) -> "Number":
        context = self.context
        mass = total(self._masses(errors))
        t = self.temperature + context.terms.prover_temperature(errors)
        expansion = context.terms.thermal_factor(context.prover, t, errors)
        water = mass / (context.water_density(t) * expansion)
        return water + self.by_glassware(self.added, errors) if self.added else water

    def _masses(self, errors: Errors) -> "Iterator[Number]":
        """The water of each drop, in grams: the terms of SOP 19 equation 7."""
        models: dict[Standard, StandardModel] = {}
        for drop, standard in zip(self.drops, self._standards):
            if standard not in models:
                models[standard] = StandardModel(standard, self.context, errors)
            reading = neck_reading(standard, drop.reading, drop)
            yield models[standard].mass(drop.temperature.value, reading, drop.added_l)


def drop_limit(runs: "list[TransferModel]") -> "Check":
    """No run may take more than 15 drops."""
    drops = max([len(run.drops) for run in runs])
    counted = "one drop" if drops == 1 else f"{drops} drops"
    message = f"A run took {counted}; the limit is {MOST_DROPS}."
    return checks.check(drops <= MOST_DROPS, "most_drops", message, drops=drops, limit=MOST_DROPS)
