"""The evaluation of any method whose result is the mean of its runs: all but LPG."""

from provercal_core.models.run import CONTAINED, DELIVERED
from provercal_core.results import checks, counted_runs, deviations
from provercal_core.results.deviations import deviation
from provercal_core.results.evaluation import Evaluation

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Sequence

    from provercal_core.models.run import Basis, RunModel
    from provercal_core.results.air_limits import AirLimits


def evaluate_mean_of_runs(runs: "Sequence[RunModel]", air_limits: "AirLimits | None") -> Evaluation:
    """The main volume is the mean of the runs as left: delivered, or contained if none is wet."""
    evaluation = Evaluation(runs)
    as_left = counted_runs.as_left(runs)
    basis: Basis = DELIVERED if counted_runs.giving(DELIVERED, as_left) else CONTAINED
    counted = counted_runs.giving(basis, as_left)
    models = [each.model for each in counted]
    main = evaluation.volumes[basis] = counted_runs.mean_volume(basis, counted)
    evaluation.deviations = deviations.of_runs(runs, air_limits)
    evaluation.run_corrections = [
        (each.reading, volume - evaluation.context.nominal)
        for each, volume in zip(counted, main.run_volumes)
    ]
    # The rarer parts are loaded only when a sheet has them, to spare a small heap.
    if basis == DELIVERED and any(
        CONTAINED in each.bases for each in runs if not each.run.excluded
    ):
        from provercal_core.results.contained_volume import add_contained_volume

        add_contained_volume(evaluation, models)
    scale_was_moved = bool(counted_runs.scale_moves(runs))
    if scale_was_moved:
        _add_as_found(evaluation, basis)
    if any(each.run.points for each in runs):
        from provercal_core.results.scale_points import add_scale_points

        add_scale_points(evaluation, models)
    evaluation.check_runs(models, main.run_volumes)
    if scale_was_moved:
        is_validated = models[-1].adjusted_reading is None
        evaluation.checks["adjustment_validated"] = checks.adjustment_validated(is_validated)
    return evaluation


def _add_as_found(evaluation: Evaluation, basis: "Basis") -> None:
    """State the volume before the scale was moved."""
    counted = counted_runs.giving(basis, counted_runs.as_found(evaluation.runs))
    if not counted:
        message = "No run before the adjustment counts, so no volume is stated as found."
        evaluation.deviations.append(deviation("no_volume_as_found", message))
        return
    as_found = evaluation.volumes["as_found"] = counted_runs.mean_volume(basis, counted)
    as_left = evaluation.main
    as_found.other_run_volumes = as_left.run_volumes
    as_left.other_run_volumes = as_found.run_volumes
    as_found.shared_error = as_left.shared_error
