"""The job and the plan of a direct weighing."""

from provercal_core.schema.kinds import FLAG
from provercal_core.schema.quantities import VolumeOrShare
from provercal_core.schema.table import declare, field
from provercal_host.register.plans.common import common_plan, graduated_litres
from provercal_host.register.plans.draft import OrderDraft
from provercal_host.register.plans.gravimetric import GravimetricJob
from provercal_host.register.tables.jobs import POINTS
from provercal_wire.plans import GravimetricPlan


@declare
class DirectWeighingJob(GravimetricJob):
    """A job in which the prover itself is weighed."""

    contained: bool = field(FLAG, default=True)
    """Contained volume: True to also measure the volume of the dry prover."""
    points: VolumeOrShare | list[VolumeOrShare] | None = field(POINTS, default=None)
    """Scale points: The marks to calibrate beside zero. The neck scale is then not moved."""

    def plan(self, draft: OrderDraft) -> GravimetricPlan:
        neck = self.neck
        weighs_neck = neck is not None and not (neck.standard or neck.sphere)
        common = common_plan(
            draft,
            self.runs,
            contained=self.contained,
            points=self.points,
            plans_neck=not weighs_neck,
        )
        plan = self.gravimetric_plan(draft, common, weighings=1)
        if neck and weighs_neck:
            plan["weighed_neck_l"] = graduated_litres(draft, neck)
        return plan
