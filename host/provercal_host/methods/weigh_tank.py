"""A weigh tank, which the prover is emptied into."""

from typing import cast

from provercal_core.methods.weigh_tank import TankRun, WeighTankSheet
from provercal_core.schema.table import declare, field
from provercal_host.forms.layout import MethodForm, SectionLayout
from provercal_host.forms.sections.vessels import BOTTOM_ZERO_FIELDS
from provercal_host.forms.sections.weighing import WEIGHING_FIELDS
from provercal_host.job_plans.common import common_plan
from provercal_host.job_plans.draft import OrderDraft
from provercal_host.job_plans.gravimetric import WEIGHINGS, ListedGravimetricJob
from provercal_host.methods.interface import HostMethod
from provercal_host.report.gravimetric import GravimetricReport, NamedWeighings
from provercal_wire import ideal_runs
from provercal_wire.packs import Order
from provercal_wire.plans import GravimetricPlan

# The job in the lab file, and its plan


@declare
class ListedWeighTankJob(ListedGravimetricJob):
    """A job in which the prover is emptied into a tank that stands on a scale."""

    weighings: int = field(WEIGHINGS, default=1)
    """Weighings: How many loads of the tank each run takes."""

    def ideal_sheet(self, order: Order, nominal_l: float) -> dict[str, object]:
        loads = cast(GravimetricPlan, order.plan)["weighings"]
        return order.sheet | {"run": [ideal_runs.tank_loads(nominal_l, loads)]}

    def plan(self, draft: OrderDraft) -> GravimetricPlan:
        return self.gravimetric_plan(draft, common_plan(draft, self.runs), self.weighings)


# The form

TANK_LOADS_SECTION = SectionLayout(
    "Run #: weighings", "run.#.weighings", ("full", "empty"), row_name="Weighing"
)
_FORM = MethodForm(
    before_prover=(TANK_LOADS_SECTION,),
    requests=(*WEIGHING_FIELDS, *BOTTOM_ZERO_FIELDS),
    default_drops=3,
)


# Reports and certificates


class WeighTankReport(GravimetricReport[WeighTankSheet]):
    """The prover was emptied into a tank, which was weighed."""

    OWN_RUN_KEYS = (*GravimetricReport.OWN_RUN_KEYS, "weighings")

    def procedure(self) -> str:
        return (
            "The prover's water was delivered into a tank and weighed, following NIST SP 250-72 "
            "4.1.4."
        )

    def run_weighings(self) -> list[NamedWeighings]:
        return [tank_weighings(run) for run in self.sheet.run]


def tank_weighings(run: TankRun) -> NamedWeighings:
    return [
        (f"Tank {number}, {state}", weighing)
        for number, load in enumerate(run.weighings, 1)
        for state, weighing in (("full", load.full), ("empty", load.empty))
    ]


HOST_METHOD = HostMethod(job=ListedWeighTankJob, form=_FORM, report=WeighTankReport)
