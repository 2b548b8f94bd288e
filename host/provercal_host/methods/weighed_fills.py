"""Weighed fills, in which a tank on a scale fills the prover."""

from typing import cast

from provercal_core.methods.weighed_fills import WeighedFillsSheet
from provercal_core.schema.kinds import FLAG
from provercal_core.schema.quantities import VolumeOrShare
from provercal_core.schema.table import declare, field
from provercal_host.forms.layout import MethodForm
from provercal_host.forms.sections.vessels import BOTTOM_ZERO_FIELDS
from provercal_host.forms.sections.weighing import WEIGHING_FIELDS
from provercal_host.job_plans.common import common_plan
from provercal_host.job_plans.draft import OrderDraft
from provercal_host.job_plans.gravimetric import WEIGHINGS, ListedGravimetricJob
from provercal_host.lab_file.jobs import POINTS
from provercal_host.methods.interface import HostMethod
from provercal_host.methods.weigh_tank import TANK_LOADS_SECTION, tank_weighings
from provercal_host.report.gravimetric import GravimetricReport, NamedWeighings
from provercal_wire import ideal_runs
from provercal_wire.packs import Order
from provercal_wire.plans import GravimetricPlan

# The job in the lab file, and its plan


@declare
class ListedWeighedFillsJob(ListedGravimetricJob):
    """A job in which the prover is filled from a tank that stands on a scale."""

    weighings: int = field(WEIGHINGS, default=1)
    """Weighings: How many loads of the tank each run takes."""
    fixed_scale: bool = field(FLAG, default=False)
    """Fixed scale: True if the neck scale cannot or may not be moved."""
    contained: bool = field(FLAG, default=False)
    """Contained volume: True to also measure the volume of the dry prover."""
    points: VolumeOrShare | list[VolumeOrShare] | None = field(POINTS, default=None)
    """Scale points: The marks to calibrate beside zero. The neck scale is then not moved."""

    def ideal_sheet(self, order: Order, nominal_l: float) -> dict[str, object]:
        loads = cast(GravimetricPlan, order.plan)["weighings"]
        return order.sheet | {"run": [ideal_runs.tank_loads(nominal_l, loads)]}

    def plan(self, draft: OrderDraft) -> GravimetricPlan:
        draft.prover.require_neck("weighed fills are read on the prover's neck")
        common = common_plan(
            draft,
            self.runs,
            may_move_scale=not self.fixed_scale,
            contained=self.contained,
            points=self.points,
        )
        return self.gravimetric_plan(draft, common, self.weighings)


# The form

_FORM = MethodForm(
    before_prover=(TANK_LOADS_SECTION,),
    requests=(*WEIGHING_FIELDS, *BOTTOM_ZERO_FIELDS),
    default_drops=10,
)


# Reports and certificates


class WeighedFillsReport(GravimetricReport[WeighedFillsSheet]):
    """The prover was filled with water that was weighed in a tank."""

    # The check of the filling time reports the longest duration.
    OWN_RUN_KEYS = (*GravimetricReport.OWN_RUN_KEYS, "weighings", "duration")

    def procedure(self) -> str:
        return "The prover was filled with weighed water, following NIST SP 250-72 4.1.3."

    def run_weighings(self) -> list[NamedWeighings]:
        return [tank_weighings(run) for run in self.sheet.run]


HOST_METHOD = HostMethod(job=ListedWeighedFillsJob, form=_FORM, report=WeighedFillsReport)
