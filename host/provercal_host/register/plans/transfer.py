"""The job and the plan of a volume transfer."""

from collections.abc import Sequence

from provercal_core.methods.transfer import MOST_DROPS
from provercal_core.results.checks import is_plausible
from provercal_core.rounding import trimmed
from provercal_core.schema.kinds import FLAG, NAME, WholeNumberKind, list_of
from provercal_core.schema.quantities import VolumeOrShare
from provercal_core.schema.table import Table, declare, field
from provercal_core.schema.vessels import Standard
from provercal_host.register.plans.common import common_plan
from provercal_host.register.plans.draft import OrderDraft
from provercal_host.register.tables.jobs import POINTS, RUNS, ListedJob
from provercal_wire.plans import TransferPlan


@declare
class PlannedDrops(Table):
    """The drops from one standard in each run."""

    standard: str = field(NAME)
    """Standard: The id of a listed standard."""
    count: int = field(WholeNumberKind(1, 1000), default=1)
    """Count: How many times it is emptied into the prover."""


DROPS = list_of(PlannedDrops, MOST_DROPS, f"0 are listed; SOP 19 allows 1 to {MOST_DROPS}")


@declare
class TransferJob(ListedJob):
    """A job in which standards are emptied into the prover."""

    RUN_KEY_NAMING_STANDARDS = "drops"
    STARTS_ON_THE_SPOT = True

    drops: Sequence[PlannedDrops] = field(DROPS)
    """Drops: At most 15 in all. They must add up to within 2 % of the prover's nominal volume."""
    runs: int = field(RUNS, default=2)
    """Runs: How many runs to make. With `points`, the default is 3."""
    fixed_scale: bool = field(FLAG, default=False)
    """Fixed scale: True if the neck scale cannot or may not be moved."""
    contained: bool = field(FLAG, default=False)
    """Contained volume: True to also measure the volume of the dry prover."""
    points: VolumeOrShare | list[VolumeOrShare] | None = field(POINTS, default=None)
    """Scale points: The marks to calibrate beside zero. The neck scale is then not moved."""

    def plan(self, draft: OrderDraft) -> TransferPlan:
        drops = plan_drops(draft, self.drops)
        common = common_plan(
            draft,
            self.runs,
            may_move_scale=not self.fixed_scale,
            contained=self.contained,
            points=self.points,
        )
        return {**common, "drops": drops}


def plan_drops(draft: OrderDraft, planned: Sequence[PlannedDrops]) -> list[str]:
    """The id of the standard for each drop of a run."""
    job, prover = draft.job, draft.prover
    prover.require_neck("a transfer is read on the prover's neck")
    drops: list[Standard] = []
    for each in planned:
        drops += [draft.use_standard(each.standard, each)] * each.count
    if not 1 <= len(drops) <= MOST_DROPS:
        raise job.error("drops", f"{len(drops)} are listed; SOP 19 allows 1 to {MOST_DROPS}")
    total, nominal = sum(standard.volume.value for standard in drops), prover.nominal.value
    if not is_plausible(total, nominal):
        raise job.error(
            "drops",
            f"they add up to {trimmed(total, prover.unit)}, "
            f"and the prover holds {trimmed(nominal, prover.unit)}",
        )
    return [standard.id for standard in drops]
