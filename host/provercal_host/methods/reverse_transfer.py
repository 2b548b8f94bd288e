"""Reverse transfer, in which the prover is emptied into a standard."""

from typing import cast

from provercal_core.methods.reverse_transfer import Received, ReverseTransferSheet
from provercal_core.results.checks import is_plausible
from provercal_core.schema.kinds import NAME
from provercal_core.schema.table import declare, field
from provercal_host.forms.layout import MethodForm, SectionLayout
from provercal_host.forms.sections.runs import NECK_READING
from provercal_host.forms.sections.vessels import STANDARD_FIELDS
from provercal_host.job_plans.common import common_plan
from provercal_host.job_plans.draft import OrderDraft
from provercal_host.lab_file.jobs import RUNS, ListedJob
from provercal_host.methods.interface import HostMethod
from provercal_host.methods.transfer import standard_row
from provercal_host.report.method_report import MethodReport
from provercal_host.report.run_observations import (
    RunObservations,
    VesselRow,
    glassware_text,
    prover_row,
    scale_point_row,
)
from provercal_wire import ideal_runs
from provercal_wire.packs import Order
from provercal_wire.plans import TransferPlan

# The job in the lab file, and its plan


@declare
class ListedReverseTransferJob(ListedJob):
    """A job in which the prover is emptied into a standard."""

    RUN_KEY_NAMING_STANDARDS = "received"

    standard: str = field(NAME)
    """Standard: The id of the standard that receives the water. It needs a neck scale, and the
    same volume as the prover."""
    runs: int = field(RUNS, default=5)
    """Runs: How many runs to make."""

    def ideal_sheet(self, order: Order, nominal_l: float) -> dict[str, object]:
        (standard,) = cast(TransferPlan, order.plan)["drops"]
        return order.sheet | {"run": [ideal_runs.reverse_transfer(standard)]}

    def plan(self, draft: OrderDraft) -> TransferPlan:
        standard = draft.use_standard(self.standard, self)
        if not (
            standard.division and is_plausible(standard.volume.value, draft.prover.nominal.value)
        ):
            raise self.error("standard", "must have a neck scale, and hold what the prover does")
        return {**common_plan(draft, self.runs), "drops": [standard.id]}


# The form

_RECEIVED_SECTION = SectionLayout(
    "Run #: received",
    "run.#.received",
    ("standard", "temperature", NECK_READING, "added", "removed"),
    hint="In the standard, after the prover was emptied into it.",
    implies_standard=True,
)
_FORM = MethodForm(after_prover=(_RECEIVED_SECTION,), requests=(*STANDARD_FIELDS, "run.pour_time"))


# Reports and certificates


class ReverseTransferReport(MethodReport[ReverseTransferSheet]):
    """The prover was emptied into a standard."""

    OWN_RUN_KEYS = ("received",)

    def procedure(self) -> str:
        return (
            "The prover's water was delivered into a calibrated standard with a neck scale, "
            "following NIST SP 250-72 4.2.3."
        )

    def observations(self) -> list[RunObservations]:
        return [
            RunObservations(
                prover_row(run),
                [_received_row(run.received)],
                [scale_point_row(each) for each in run.points],
            )
            for run in self.sheet.run
        ]


def _received_row(received: Received) -> VesselRow:
    row = standard_row("Received in " + received.standard, received)
    row.glassware = glassware_text(received.added, received.removed)
    row.known_keys = [*row.known_keys, "added", "removed"]
    return row


HOST_METHOD = HostMethod(job=ListedReverseTransferJob, form=_FORM, report=ReverseTransferReport)
