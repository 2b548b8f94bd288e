"""Volume transfer, in which standards are emptied into the prover."""

from collections.abc import Sequence
from typing import TYPE_CHECKING, cast

from provercal_core.methods.transfer import MOST_DROPS, Drop, TransferRun, TransferSheet
from provercal_core.results.checks import is_plausible
from provercal_core.rounding import trimmed
from provercal_core.schema.kinds import FLAG, NAME, WholeNumberKind, list_of
from provercal_core.schema.quantities import VolumeOrShare
from provercal_core.schema.table import Table, declare, field
from provercal_core.schema.vessels import Standard
from provercal_host.forms.layout import MethodForm, SectionLayout
from provercal_host.forms.sections.runs import NECK_READING
from provercal_host.forms.sections.vessels import BOTTOM_ZERO_FIELDS, STANDARD_FIELDS
from provercal_host.job_plans.common import common_plan
from provercal_host.job_plans.draft import OrderDraft
from provercal_host.lab_file.jobs import (
    MOST_PROVERS,
    NO_PROVERS,
    POINTS,
    RUNS,
    BatchEntry,
    ListedJob,
)
from provercal_host.lab_file.kinds import IdOrTableKind
from provercal_host.methods.interface import HostMethod
from provercal_host.report.method_report import MethodReport
from provercal_host.report.run_observations import (
    EMPTYING_KEYS,
    RunObservations,
    VesselRow,
    prover_row,
    scale_point_row,
)
from provercal_wire import ideal_runs
from provercal_wire.plans import TransferPlan

if TYPE_CHECKING:  # a report loads this module, and must start quickly
    from provercal_wire.packs import Order

# The job in the lab file, and its plan


@declare
class PlannedDrops(Table):
    """The drops from one standard in each run."""

    standard: str = field(NAME)
    """Standard: The id of a listed standard."""
    count: int = field(WholeNumberKind(1, 1000), default=1)
    """Count: How many times it is emptied into the prover."""


_DROPS = list_of(PlannedDrops, MOST_DROPS, f"0 are listed; SOP 19 allows 1 to {MOST_DROPS}")


@declare
class BatchEntryWithDrops(BatchEntry):
    """One of the provers of a job that fills them from standards."""

    drops: Sequence[PlannedDrops] = field(_DROPS, default=())
    """Drops: For this prover, in place of the job's."""


@declare
class ListedJobWithDrops(ListedJob):
    """A job whose provers are filled from standards."""

    RUN_KEY_NAMING_STANDARDS = "drops"

    provers: Sequence[str | BatchEntryWithDrops] = field(
        list_of(IdOrTableKind(BatchEntryWithDrops), MOST_PROVERS, NO_PROVERS), default=()
    )
    """Provers: Those of a batch, in the order of work. Each gets a record of its own."""
    drops: Sequence[PlannedDrops] = field(_DROPS, default=())
    """Drops: At most 15 in all. They must add up to within 2 % of the prover's nominal volume. A
    job needs them, unless each of its `provers` has its own."""

    def ideal_sheet(self, order: "Order", nominal_l: float) -> dict[str, object]:
        return order.sheet | {"run": [ideal_runs.transfer(cast(TransferPlan, order.plan)["drops"])]}

    def plan_drops(self, draft: OrderDraft) -> list[str]:
        """The id of the standard for each drop of a run."""
        entry, prover = draft.entry, draft.prover
        stating = entry if isinstance(entry, BatchEntryWithDrops) and entry.drops else self
        if not stating.drops:
            raise self.error("drops", "is missing", 'write it like drops = [{ standard = "S-5" }]')
        prover.require_neck("a transfer is read on the prover's neck")
        drops: list[Standard] = []
        for each in stating.drops:
            drops += [draft.use_standard(each.standard, each)] * each.count
        if len(drops) > MOST_DROPS:
            cause = f"{len(drops)} are listed; SOP 19 allows 1 to {MOST_DROPS}"
            raise stating.error("drops", cause)
        total, nominal = sum(standard.volume.value for standard in drops), prover.nominal.value
        if not is_plausible(total, nominal):
            raise stating.error(
                "drops",
                f"they add up to {trimmed(total, prover.unit)}, "
                f"and the prover holds {trimmed(nominal, prover.unit)}",
            )
        return [standard.id for standard in drops]


@declare
class ListedTransferJob(ListedJobWithDrops):
    """A job in which standards are emptied into the prover."""

    runs: int = field(RUNS, default=2)
    """Runs: How many runs to make. With `points`, the default is 3."""
    fixed_scale: bool = field(FLAG, default=False)
    """Fixed scale: True if the neck scale cannot or may not be moved."""
    contained: bool = field(FLAG, default=False)
    """Contained volume: True to also measure the volume of the dry prover."""
    points: VolumeOrShare | list[VolumeOrShare] | None = field(POINTS, default=None)
    """Scale points: The marks to calibrate beside zero. The neck scale is then not moved."""

    def plan(self, draft: OrderDraft) -> TransferPlan:
        drops = self.plan_drops(draft)
        common = common_plan(
            draft,
            self.runs,
            may_move_scale=not self.fixed_scale,
            contained=self.contained,
            points=self.points,
        )
        return {**common, "drops": drops}


# The form

DROPS_SECTION = SectionLayout(
    "Run #: drops",
    "run.#.drops",
    ("standard", "temperature", NECK_READING, "drain_time", "pour_time"),
    hint="Delivered from the standards. With one standard, its column may stay empty.",
    row_name="Drop",
    implies_standard=True,
)
_FORM = MethodForm(
    before_prover=(DROPS_SECTION,),
    requests=(*STANDARD_FIELDS, *BOTTOM_ZERO_FIELDS),
    default_drops=15,  # as on SOP 19's form
    batch_drops=DROPS_SECTION,
)


# Reports and certificates

_DROP_KEYS = (*EMPTYING_KEYS, "standard", "temperature", "reading", "typed")


class TransferReport(MethodReport[TransferSheet]):
    """Standards were emptied into the prover."""

    OWN_RUN_KEYS = ("drops",)

    def procedure(self) -> str:
        return "Volume transfer of water from calibrated standards, following NIST SOP 19."

    def observations(self) -> list[RunObservations]:
        return [transfer_observations(run) for run in self.sheet.run]


def transfer_observations(run: TransferRun) -> RunObservations:
    drops = [
        standard_row(f"Drop {number} from {drop.standard}", drop)
        for number, drop in enumerate(run.drops, 1)
    ]
    return RunObservations(prover_row(run), drops, [scale_point_row(each) for each in run.points])


def standard_row(name: str, drop: Drop) -> VesselRow:
    temperatures = [drop.temperature]
    return VesselRow(name, drop, _DROP_KEYS, temperatures, drop.reading, drop.typed, drop.standard)


HOST_METHOD = HostMethod(job=ListedTransferJob, form=_FORM, report=TransferReport)
