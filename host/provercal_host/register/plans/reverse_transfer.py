"""The job and the plan of a reverse transfer."""

from provercal_core.results.checks import is_plausible
from provercal_core.schema.kinds import NAME
from provercal_core.schema.table import declare, field
from provercal_host.register.plans.common import common_plan
from provercal_host.register.plans.draft import OrderDraft
from provercal_host.register.tables.jobs import RUNS, ListedJob
from provercal_wire.plans import TransferPlan


@declare
class ReverseTransferJob(ListedJob):
    """A job in which the prover is emptied into a standard."""

    RUN_KEY_NAMING_STANDARDS = "received"

    standard: str = field(NAME)
    """Standard: The id of the standard that receives the water. It needs a neck scale, and the
    same volume as the prover."""
    runs: int = field(RUNS, default=5)
    """Runs: How many runs to make."""

    def plan(self, draft: OrderDraft) -> TransferPlan:
        standard = draft.use_standard(self.standard, self)
        if not (
            standard.division and is_plausible(standard.volume.value, draft.prover.nominal.value)
        ):
            raise self.error("standard", "must have a neck scale, and hold what the prover does")
        return {**common_plan(draft, self.runs), "drops": [standard.id]}
