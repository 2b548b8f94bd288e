"""What the jobs that weigh their water have in common: the scale, the weights and their plan."""

import math
from collections.abc import Sequence

from provercal_core.errors import quoted
from provercal_core.models.weighing_scale import CONVENTIONAL
from provercal_core.parsing.text import folded
from provercal_core.rounding import trimmed
from provercal_core.schema import quantities
from provercal_core.schema.kinds import FLAG, NAME, TEXT, WholeNumberKind, list_of
from provercal_core.schema.quantities import Quantity, QuantityKind
from provercal_core.schema.table import Table, declare, field
from provercal_core.schema.weighing import METAL_DENSITY, CertifiedScale
from provercal_host.job_plans.draft import OrderDraft
from provercal_host.lab_file.copying import copy_as
from provercal_host.lab_file.equipment import (
    ListedEqualArmBalance,
    ListedLoadCells,
    ListedScale,
)
from provercal_host.lab_file.jobs import RUNS, ListedJob
from provercal_wire.plans import (
    GravimetricPlan,
    Plan,
    ScalePlan,
    SubstitutionPlan,
    WorkingWeightPlan,
)

WEIGHINGS = WholeNumberKind(1, 20)
_USUAL_AIR_KG_PER_M3 = 1.2
_WATER_SHARE_OF_CAPACITY = 0.9  # the rest is for the vessel


@declare
class WorkingWeight(Table):
    """A working weight that the job calibrates by double substitution."""

    id: str = field(NAME)
    """Name: The name of the weight. It must not be a listed weight's."""
    density: Quantity = field(METAL_DENSITY)
    """Density: The density of its metal."""
    standard: str = field(NAME)
    """Reference weight: The id of the listed weight that it is compared with."""
    sensitivity: str = field(NAME)
    """Sensitivity weight: The id of a small listed weight."""


@declare
class ListedGravimetricJob(ListedJob):
    """A job whose water is weighed."""

    USES_WEIGHING_SCALE = True

    scale: str = field(NAME)
    """Weighing scale: The id of a listed scale."""
    runs: int = field(RUNS, default=5)
    """Runs: How many runs to make."""
    measure_density: bool = field(FLAG, default=False)
    """Measure the density: True if the crew types the water's density from a meter."""
    wall_temperature: bool = field(FLAG, default=False)
    """Wall temperature: True if the crew also takes the temperature of the prover's wall."""
    calibrate_weights: Sequence[WorkingWeight] = field(list_of(WorkingWeight, 20), default=())
    """Weights to calibrate: Working weights that are calibrated first."""
    calibrate_scale: Sequence[str] = field(list_of(TEXT, 50), default=())
    """Calibrate the scale with: The ids of three or more weights, listed or working ones. The
    scale is calibrated with them first."""

    def gravimetric_plan(self, draft: OrderDraft, common: Plan, weighings: int) -> GravimetricPlan:
        """Add the scale and the weights to a plan. `weighings` is the loads in each run."""
        scale = draft.references.scale(self.scale, self)
        draft.method_tables |= {"scale": copy_as(CertifiedScale, scale), "weight": draft.weights}
        load_kg = draft.prover.nominal.value / weighings
        if load_kg > _WATER_SHARE_OF_CAPACITY * scale.capacity.value:
            load = trimmed(load_kg, scale.capacity.unit, 3)
            raise self.error("scale", f"{scale.id} is too small for {load} of water and its vessel")
        scale_plan, span_u = _scale_plan(scale), scale.span_uncertainty.value
        if isinstance(scale, ListedLoadCells):
            span_u = _add_span_check(draft, scale, scale_plan)
        self._set_uncertainties(draft, scale.uncertainty.value, span_u)
        if isinstance(scale, ListedEqualArmBalance):
            for key in filter(self.is_given, ("calibrate_weights", "calibrate_scale")):
                raise self.error(key, "needs a scale that reads in mass")
        working = self._working_weights(draft)
        # mypy objects that `common` does not rule out the optional keys, which are added later.
        plan: GravimetricPlan = {
            **common,  # type: ignore[typeddict-item]
            "scale": scale_plan,
            "weighings": weighings,
            "measure_density": self.measure_density,
            "wall_temperature": self.wall_temperature,
            "calibrate_weights": list(working.values()),
            "calibrate_scale": self._weights_for_the_scale(draft, working),
        }
        if isinstance(scale, ListedEqualArmBalance):
            plan["substitution"] = _substitution_plan(draft, scale)
        return plan

    def _set_uncertainties(self, draft: OrderDraft, mass_u: float, span_u: float) -> None:
        """The scale's own figures stand, unless the job or else the lab states larger ones."""
        stating = self.uncertainty, draft.references.lab.uncertainty
        masses = [each.mass.value for each in stating if each.mass]
        spans = [each.scale_span.value for each in stating if each.is_given("scale_span")]
        draft.uncertainty.mass = _at_least(mass_u, masses, quantities.MASS_UNCERTAINTY)
        draft.uncertainty.scale_span = _at_least(span_u, spans, quantities.SHARE)

    def _working_weights(self, draft: OrderDraft) -> dict[str, WorkingWeightPlan]:
        """The weights that this job calibrates, by their folded ids."""
        listed = {folded(each.id) for each in draft.references.lab.weight}
        working: dict[str, WorkingWeightPlan] = {}
        for each in self.calibrate_weights:
            if folded(each.id) in listed or folded(each.id) in working:
                cause = f"{quoted(each.id)} is listed already; take its old value out"
                raise each.error("id", cause)
            working[folded(each.id)] = {
                "id": each.id,
                "density": f"{each.density.value:g} kg/m3",
                "standard": draft.use_weights([each.standard], each, "standard")[0].id,
                "sensitivity": draft.use_weights([each.sensitivity], each, "sensitivity")[0].id,
            }
        return working

    def _weights_for_the_scale(
        self, draft: OrderDraft, working: dict[str, WorkingWeightPlan]
    ) -> list[str]:
        ids = [
            working[folded(name)]["id"]
            if folded(name) in working
            else draft.use_weights([name], self, "calibrate_scale")[0].id
            for name in self.calibrate_scale
        ]
        if ids and not 3 <= len(set(ids)) == len(ids):
            raise self.error("calibrate_scale", "needs three or more different weights")
        return ids


def _at_least(least: float, stated: list[float], kind: QuantityKind) -> Quantity:
    """The first stated value that is not zero, or `least` if that is larger."""
    value, unit = max(least, next(filter(None, stated), 0.0)), kind.dimension.units[0]
    return Quantity.of(f"{unit.from_base(value):.4g}", unit)


def _scale_plan(scale: ListedScale) -> ScalePlan:
    baud, framing = scale.baud_and_framing
    return {
        "id": scale.id,
        "kind": scale.kind,
        "unit": scale.capacity.unit.name,
        "capacity_kg": scale.capacity.value,
        "division_kg": scale.division.value,
        "uncertainty_kg": scale.uncertainty.value,
        "baud": baud,
        "framing": framing,
        "counts_per_kg": 0.0,
        "span_weights": [],
        "span_kg": 0.0,
    }


def _add_span_check(draft: OrderDraft, cells: ListedLoadCells, plan: ScalePlan) -> float:
    """Add the span check to the plan of load cells. Return the span's relative uncertainty.

    That uncertainty joins the cells' non-linearity, the weights, and two readings of them.
    """
    weights = draft.use_weights(cells.span_weights, cells, "span_weights")
    in_air = sum(
        each.mass.value * (1 - _USUAL_AIR_KG_PER_M3 / each.density.value) for each in weights
    )
    if not 0.1 <= in_air / cells.capacity.value <= 1:
        raise cells.error("span_weights", "must weigh from a tenth of the capacity to all of it")
    plan["counts_per_kg"] = float(cells.counts_per_kg)
    plan["span_weights"] = [each.id for each in weights]
    plan["span_kg"] = in_air / CONVENTIONAL
    of_weights = sum(each.expanded_uncertainty.value / each.k for each in weights)
    of_readings = math.sqrt(2) * cells.uncertainty.value
    return math.hypot(cells.span_uncertainty.value, of_weights / in_air, of_readings / in_air)


def _substitution_plan(draft: OrderDraft, balance: ListedEqualArmBalance) -> SubstitutionPlan:
    if not balance.sensitivity:
        raise balance.missing("sensitivity")
    (sensitivity,) = draft.use_weights([balance.sensitivity], balance, "sensitivity")
    if balance.standard_density is None:
        raise balance.missing("standard_density")
    return {
        "standard_density": f"{balance.standard_density.value:g} kg/m3",
        "sensitivity": f"{1000 * sensitivity.mass.value:.10g} g",
        "sensitivity_density": f"{sensitivity.density.value:g} kg/m3",
    }
