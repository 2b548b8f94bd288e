"""Direct weighing of the prover."""

from typing import TYPE_CHECKING

from provercal_core.methods.weighing import DirectWeighingRun, DirectWeighingSheet
from provercal_core.schema.kinds import FLAG
from provercal_core.schema.quantities import VolumeOrShare
from provercal_core.schema.table import declare, field
from provercal_core.schema.weighing import Substitution
from provercal_host.forms.layout import BoxLayout, MethodForm, SectionLayout
from provercal_host.forms.offered_units import SMALL_MASS
from provercal_host.forms.sections.weighing import WEIGHING_FIELDS
from provercal_host.job_plans.common import common_plan, graduated_litres
from provercal_host.job_plans.draft import OrderDraft
from provercal_host.job_plans.gravimetric import ListedGravimetricJob
from provercal_host.lab_file.jobs import POINTS
from provercal_host.methods.interface import HostMethod
from provercal_host.report.gravimetric import GravimetricReport, NamedWeighings
from provercal_host.report.run_observations import RunObservations
from provercal_host.report.scale_and_weights import weighing_text
from provercal_wire import ideal_runs
from provercal_wire.packs import Order
from provercal_wire.plans import GravimetricPlan

if TYPE_CHECKING:
    from provercal_core.schema.weighing import Weighing

# The job in the lab file, and its plan


@declare
class ListedDirectWeighingJob(ListedGravimetricJob):
    """A job in which the prover itself is weighed."""

    contained: bool = field(FLAG, default=True)
    """Contained volume: True to also measure the volume of the dry prover."""
    points: VolumeOrShare | list[VolumeOrShare] | None = field(POINTS, default=None)
    """Scale points: The marks to calibrate beside zero. The neck scale is then not moved."""

    def ideal_sheet(self, order: Order, nominal_l: float) -> dict[str, object]:
        return order.sheet | {"run": [ideal_runs.direct_weighing(nominal_l)]}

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


# The form

_WEIGHINGS = ("dry", "full", "drained")

_MASSES_SECTION = SectionLayout(
    "Run #: masses",
    "run.#",
    _WEIGHINGS,
    hint="The prover on the scale. A dry mass carries over to later runs.",
    replaced_by="substitution",
)
_SUBSTITUTION_SECTIONS = tuple(
    SectionLayout(
        f"Run #: {key} by substitution",
        f"run.#.{key}",
        (
            "standard",
            "standard_density",
            BoxLayout("sensitivity", units=SMALL_MASS),
            "sensitivity_density",
            BoxLayout("observations", "Observation"),
        ),
        hint="Standard; prover; prover and sensitivity weight; standard and that weight.",
        option="substitution",
        table=Substitution,
    )
    for key in _WEIGHINGS
)
_FORM = MethodForm(
    before_prover=(_MASSES_SECTION, *_SUBSTITUTION_SECTIONS),
    requests=(*WEIGHING_FIELDS, "run.pour_time"),
)


# Reports and certificates


class DirectWeighingReport(GravimetricReport[DirectWeighingSheet]):
    """The prover itself was weighed."""

    OWN_RUN_KEYS = (*GravimetricReport.OWN_RUN_KEYS, "dry", "full", "drained")

    def procedure(self) -> str:
        if isinstance(self.sheet.run[0].full, Substitution):
            return "The prover was weighed by double substitution, following NIST SOP 15."
        return "The prover was weighed with and without its water, following NIST SP 250-72 4.1."

    def run_weighings(self) -> list[NamedWeighings]:
        return [_weighings(run) for run in self.sheet.run]

    def all_weighings(self) -> list["Weighing"]:
        of_points = [point.full for run in self.sheet.run for point in run.points if point.full]
        return super().all_weighings() + of_points

    def observations(self) -> list[RunObservations]:
        """A scale point that was weighed shows its weighing, in place of glassware."""
        observed = super().observations()
        for run, rows in zip(self.sheet.run, observed, strict=True):
            point_rows = rows.values[len(rows.values) - len(run.points) :]
            for point, row in zip(run.points, point_rows, strict=True):
                row.value = weighing_text(point.full) if point.full else row.value
        return observed


def _weighings(run: DirectWeighingRun) -> NamedWeighings:
    named = (("Dry", run.dry), ("Full", run.full), ("Drained", run.drained))
    return [(name, weighing) for name, weighing in named if weighing]


HOST_METHOD = HostMethod(job=ListedDirectWeighingJob, form=_FORM, report=DirectWeighingReport)
