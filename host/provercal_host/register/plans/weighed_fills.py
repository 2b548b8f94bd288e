"""The job and the plan of a calibration by weighed fills."""

from provercal_core.schema.kinds import FLAG
from provercal_core.schema.quantities import VolumeOrShare
from provercal_core.schema.table import declare, field
from provercal_host.register.plans.common import common_plan
from provercal_host.register.plans.draft import OrderDraft
from provercal_host.register.plans.gravimetric import WEIGHINGS, GravimetricJob
from provercal_host.register.tables.jobs import POINTS
from provercal_wire.plans import GravimetricPlan


@declare
class WeighedFillsJob(GravimetricJob):
    """A job in which the prover is filled from a tank that stands on a scale."""

    weighings: int = field(WEIGHINGS, default=1)
    """Weighings: How many loads of the tank each run takes."""
    fixed_scale: bool = field(FLAG, default=False)
    """Fixed scale: True if the neck scale cannot or may not be moved."""
    contained: bool = field(FLAG, default=False)
    """Contained volume: True to also measure the volume of the dry prover."""
    points: VolumeOrShare | list[VolumeOrShare] | None = field(POINTS, default=None)
    """Scale points: The marks to calibrate beside zero. The neck scale is then not moved."""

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
