"""The parts of a plan that every method has: its runs, its scale points and its neck."""

from provercal_core.schema.kinds import as_list
from provercal_core.schema.neck import sphere_litres
from provercal_core.schema.quantities import VolumeOrShare
from provercal_host.job_plans.draft import OrderDraft
from provercal_host.lab_file.jobs import NeckRequest
from provercal_wire import planning
from provercal_wire.plans import NeckPlan, Plan

_RUNS_WITH_POINTS = 3


def common_plan(
    draft: OrderDraft,
    runs: int,
    *,
    may_move_scale: bool = False,
    contained: bool = False,
    points: VolumeOrShare | list[VolumeOrShare] | None = None,
    plans_neck: bool = True,
) -> Plan:
    """`plans_neck` is false for a method that has its own plan for the job's `neck`."""
    job, prover = draft.job, draft.prover
    marks = [prover.litres(point) for point in as_list(points)]
    if marks:
        prover.require_neck("scale points need a neck scale")
        if max(map(abs, marks)) > 0.04 * prover.nominal.value:
            raise job.error("points", "are readings on the neck, within 4 % of the volume")
        if not job.is_given("runs"):
            runs = max(runs, _RUNS_WITH_POINTS)
    plan: Plan = {
        "runs": runs,
        "contained": contained,
        # Only water that is still at its reading can show where the scale was moved to.
        "fixed_scale": bool(marks) or draft.is_check_standard or not may_move_scale,
        "marks_l": marks,
    }
    if job.neck and plans_neck:
        plan["neck"] = _neck_plan(draft, job.neck)
    return plan


def graduated_litres(draft: OrderDraft, neck: NeckRequest) -> float:
    """The volume of the whole neck scale. Raises SheetError if the prover cannot have it."""
    draft.prover.require_neck("there is no neck scale to verify")
    litres = draft.prover.litres(neck.graduated_volume)
    if litres > planning.LONGEST_NECK * draft.prover.nominal.value:
        raise neck.error("graduated_volume", "must be under a tenth of the prover")
    return litres


def _neck_plan(draft: OrderDraft, neck: NeckRequest) -> NeckPlan:
    graduated = graduated_litres(draft, neck)
    if neck.sphere:
        diameter = neck.sphere.value
        plan = planning.neck_by_spheres(graduated, diameter, sphere_litres(diameter))
    elif neck.standard:
        flask = draft.use_standard(neck.standard, neck)
        plan = planning.neck_by_flask(graduated, flask.id, flask.volume.value)
    else:
        raise neck.missing("standard")
    if plan is None:
        raise neck.error("graduated_volume", "must be about 4 or 5 times one addition")
    return plan
