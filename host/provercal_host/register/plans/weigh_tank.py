"""The job and the plan of a calibration with a weigh tank."""

from provercal_core.schema.table import declare, field
from provercal_host.register.plans.common import common_plan
from provercal_host.register.plans.draft import OrderDraft
from provercal_host.register.plans.gravimetric import WEIGHINGS, GravimetricJob
from provercal_wire.plans import GravimetricPlan


@declare
class WeighTankJob(GravimetricJob):
    """A job in which the prover is emptied into a tank that stands on a scale."""

    weighings: int = field(WEIGHINGS, default=1)
    """Weighings: How many loads of the tank each run takes."""

    def plan(self, draft: OrderDraft) -> GravimetricPlan:
        return self.gravimetric_plan(draft, common_plan(draft, self.runs), self.weighings)
