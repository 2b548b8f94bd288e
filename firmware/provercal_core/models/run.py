"""The model of one run. Each method says how the run's water was measured."""

from provercal_core.models.context import ModelContext, neck_reading
from provercal_core.schema.runs import Run, net_added
from provercal_core.schema.vessels import BOTTOM_ZERO
from provercal_core.uncertainty.budget import EXACT, Errors
from provercal_core.uncertainty.numbers import value_of

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Final, Literal, TypeAlias

    from provercal_core.results.types import RunResult
    from provercal_core.schema.runs import Emptying, ScalePoint
    from provercal_core.schema.vessels import Vessel
    from provercal_core.uncertainty.budget import Model
    from provercal_core.uncertainty.numbers import Number

    Basis: TypeAlias = Literal["delivered", "contained"]

# A wetted prover gives its delivered volume, and a dry one its contained volume.
DELIVERED: "Final" = "delivered"
CONTAINED: "Final" = "contained"


class RunModel:
    """A run's observations in the core's units. `bases` are the volumes that it can give."""

    def __init__(self, run: Run, context: ModelContext) -> None:
        prover = context.prover
        self.run = run
        self.context = context
        self.temperature = run.mean_temperature
        self.reading = neck_reading(prover, run.reading, run)
        self.adjusted_reading = None
        if run.adjusted_reading:
            if prover.division is None:
                raise run.error("adjusted_reading", prover.id + " has no scale to adjust")
            self.adjusted_reading = prover.litres(run.adjusted_reading)
        self.added = net_added(run.added, run.removed)
        if run.refilled_to_zero and prover.emptied_by != BOTTOM_ZERO:
            raise run.error("refilled_to_zero", 'needs a prover with emptying = "bottom-zero"')
        if run.into_dry:
            prover.require_neck("sliding a plate on spills water, so none is filled dry")
        if run.typed:
            context.terms.typed.add("prover")
        self.bases: list[Basis] = [CONTAINED if run.into_dry else DELIVERED]
        self.airs = [run.air] if run.air else []  # a method adds those of single weighings

    def volume(self, reading: float, basis: "Basis | None" = None) -> "Model":
        """The prover's volume at the scale's zero, if the scale read `reading`.

        `basis` is one of `bases`, by default the first.
        """
        raise NotImplementedError

    def emptyings(self) -> "list[tuple[Vessel, Emptying]]":
        """Each vessel that was emptied for this run, with the times that it took."""
        return [(self.context.prover, self.run)]

    def weighed_point(self, point: "ScalePoint", reading: float) -> "Model | None":
        """The volume by a scale point's own weighing, if it has one."""
        return None

    def by_glassware(self, litres: float, errors: Errors) -> "Number":
        """What water as warm as the prover's adds to its volume at the reference temperature."""
        terms, prover = self.context.terms, self.context.prover
        added = terms.by_glassware(litres, errors)
        return added / terms.thermal_factor(prover, self.temperature, errors)

    def exact_volume(self, reading: float, basis: "Basis | None" = None) -> float:
        return value_of(self.volume(reading, basis)(EXACT))

    def result(self) -> "RunResult":
        """This run's line of the result, whether or not it counts."""
        result: RunResult = {
            "water_L": self.exact_volume(0.0),
            "volume_L": self.exact_volume(self.reading),
        }
        if self.adjusted_reading is not None:
            result["adjusted_volume_L"] = self.exact_volume(self.adjusted_reading)
        if CONTAINED in self.bases:
            result["contained_L"] = self.exact_volume(self.reading, CONTAINED)
        if self.run.excluded:
            result["excluded"] = self.run.excluded
        if self.run.adjusted_excluded:
            result["adjusted_excluded"] = self.run.adjusted_excluded
        return result
