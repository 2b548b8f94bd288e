"""The evaluation of any method whose result is the mean of its runs: all but LPG."""

import math

from provercal_core import water
from provercal_core.models.mean_volume import MeanVolume
from provercal_core.models.run import CONTAINED, DELIVERED
from provercal_core.results import checks, counted_runs, deviations
from provercal_core.results.deviations import deviation
from provercal_core.results.evaluation import Evaluation
from provercal_core.uncertainty import series
from provercal_core.uncertainty.budget import RECTANGULAR
from provercal_core.uncertainty.numbers import value_of

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Sequence

    from provercal_core.models.run import Basis, RunModel
    from provercal_core.results.air_limits import AirLimits
    from provercal_core.results.counted_runs import CountedRun


def evaluate_mean_of_runs(runs: "Sequence[RunModel]", air_limits: "AirLimits | None") -> Evaluation:
    """The main volume is the mean of the runs as left: delivered, or contained if none is wet."""
    evaluation = Evaluation(runs)
    as_left = counted_runs.as_left(runs)
    basis: Basis = DELIVERED if _giving(DELIVERED, as_left) else CONTAINED
    counted = _giving(basis, as_left)
    models = [each.model for each in counted]
    main = evaluation.volumes[basis] = _mean(basis, counted)
    evaluation.deviations = deviations.of_runs(runs, air_limits)
    evaluation.run_corrections = [
        (each.reading, volume - evaluation.context.nominal)
        for each, volume in zip(counted, main.run_volumes)
    ]
    if basis == DELIVERED:
        _add_contained(evaluation, models)
    scale_was_moved = bool(counted_runs.scale_moves(runs))
    if scale_was_moved:
        _add_as_found(evaluation, basis)
    if any(each.run.points for each in runs):
        from provercal_core.results.scale_points import add_scale_points  # to spare a small heap

        add_scale_points(evaluation, models)
    evaluation.check_runs(models, main.run_volumes)
    if scale_was_moved:
        is_validated = models[-1].adjusted_reading is None
        evaluation.checks["adjustment_validated"] = checks.adjustment_validated(is_validated)
    return evaluation


def _giving(basis: "Basis", counted: "list[CountedRun]") -> "list[CountedRun]":
    """Those runs that give this volume."""
    return [each for each in counted if basis in each.model.bases]


def _mean(basis: "Basis", counted: "list[CountedRun]") -> MeanVolume:
    volumes = [each.model.volume(each.reading, basis) for each in counted]
    return MeanVolume(counted[0].model.context, volumes, [each.model for each in counted])


def _add_as_found(evaluation: Evaluation, basis: "Basis") -> None:
    """State the volume before the scale was moved."""
    counted = _giving(basis, counted_runs.as_found(evaluation.runs))
    if not counted:
        message = "No run before the adjustment counts, so no volume is stated as found."
        evaluation.deviations.append(deviation("no_volume_as_found", message))
        return
    as_found = evaluation.volumes["as_found"] = _mean(basis, counted)
    as_left = evaluation.main
    as_found.other_run_volumes = as_left.run_volumes
    as_left.other_run_volumes = as_found.run_volumes
    as_found.shared_error = as_left.shared_error


def _add_contained(evaluation: Evaluation, wet_runs: "list[RunModel]") -> None:
    """State the contained volume too, if a dry run counts. One before an adjustment will do."""
    runs = evaluation.runs
    if not any(CONTAINED in each.bases and not each.run.excluded for each in runs):
        return
    counted = _giving(CONTAINED, counted_runs.as_left(runs))
    counted = counted or _giving(CONTAINED, counted_runs.carried_to_the_scale_as_left(runs))
    if not counted:
        message = "An adjusted reading was set aside after the dry run, "
        message += "so no contained volume is stated."
        evaluation.deviations.append(deviation("no_contained_volume", message))
        return
    contained = evaluation.volumes[CONTAINED] = _mean(CONTAINED, counted)
    contained.other_run_volumes = evaluation.main.run_volumes
    _add_viscosity_correction(evaluation, series.mean([run.temperature for run in wet_runs]))


def _add_viscosity_correction(evaluation: Evaluation, water_temperature: float) -> None:
    """Bring the film on the walls to the reference temperature: SP 250-72 section 5.

    The corrected volume is only reported. Its distance from the delivered one joins the budget.
    """
    delivered, contained = evaluation.volumes[DELIVERED], evaluation.volumes[CONTAINED]
    ends = evaluation.context.prover.reference_temperature.value, water_temperature
    at_reference, in_use = [value_of(water.kinematic_viscosity(t)) for t in ends]
    film = (contained.value - delivered.value) * math.sqrt(at_reference / in_use)
    corrected = evaluation.parts["viscosity_corrected_L"] = contained.value - film
    u = abs(corrected - delivered.value) / math.sqrt(3)
    name = "viscosity of the water"
    delivered.shared_error = lambda errors: errors.common(name, u, "L", RECTANGULAR)
    low, high = min(ends), max(ends)
    if low < 10 or high > 30:
        message = "The viscosity's formula was used outside its range of 10 to 30 °C."
        found = deviation("viscosity_out_of_range", message, lowest_degC=low, highest_degC=high)
        evaluation.deviations.append(found)
