"""Further levels on a run's water, reached with glassware or weighed.

Those with a `mark` are the scale points of a comparison. All of them go into the neck's line.
"""

from provercal_core.models.mean_volume import MeanVolume
from provercal_core.models.run import RunModel
from provercal_core.results.evaluation import Evaluation
from provercal_core.schema.runs import ScalePoint, net_added
from provercal_core.uncertainty.budget import EXACT, Errors
from provercal_core.uncertainty.numbers import value_of

TYPE_CHECKING = False
if TYPE_CHECKING:
    from provercal_core.results.types import PointResult
    from provercal_core.uncertainty.budget import Model
    from provercal_core.uncertainty.numbers import Number


class PointModel:
    """`volume` is the true volume at the point less its reading, as a run's is."""

    def __init__(self, point: ScalePoint, run: RunModel, added_before: float) -> None:
        prover = run.context.prover
        prover.require_neck("a scale point needs a neck scale")
        level = point.reading or point.mark
        assert level
        self.run = run
        self.mark = round(prover.litres(point.mark), 9) if point.mark else None
        self.reading = prover.litres(level)
        self.added = added_before + net_added(point.added, point.removed)  # since the run's reading
        self.volume: Model = run.weighed_point(point, self.reading) or self._by_glassware

    def _by_glassware(self, errors: Errors) -> "Number":
        added = self.run.by_glassware(self.added, errors)
        return self.run.volume(self.reading)(errors) + added


def add_scale_points(evaluation: Evaluation, counted: "list[RunModel]") -> None:
    """Add the counted runs' points to the neck's line, and state the volume at each mark."""
    every = [point for run in evaluation.runs for point in _points_of(run)]  # each is checked
    points = [point for point in every if point.run in counted]
    context, at_zero = evaluation.context, evaluation.main
    evaluation.point_corrections = [
        (point.reading, value_of(point.volume(EXACT)) - context.nominal) for point in points
    ]
    marks = evaluation.marks
    for mark in {point.mark for point in points if point.mark is not None}:
        there = [point for point in points if point.mark == mark]
        marks[mark] = MeanVolume(context, [p.volume for p in there], [p.run for p in there])
        marks[mark].other_run_volumes = at_zero.run_volumes
        marks[mark].shared_error = at_zero.shared_error
    if marks:
        marks.setdefault(0.0, at_zero)
        evaluation.parts["points"] = [_result(mark, marks[mark]) for mark in sorted(marks)]


def _points_of(run: RunModel) -> "list[PointModel]":
    points: list[PointModel] = []
    for point in run.run.points:
        points.append(PointModel(point, run, points[-1].added if points else 0.0))
    return points


def _result(mark: float, volume: MeanVolume) -> "PointResult":
    less_mark = volume.result()
    true_volume = less_mark["volume_L"] + mark
    # A comparison's bias is indicated less true, the opposite of an error. Its share is of true.
    bias = -less_mark["error_L"]
    return {
        "standard_uncertainty_L": less_mark["standard_uncertainty_L"],
        "degrees_of_freedom": less_mark["degrees_of_freedom"],
        "coverage_factor": less_mark["coverage_factor"],
        "expanded_uncertainty_L": less_mark["expanded_uncertainty_L"],
        "budget": less_mark["budget"],
        "volume_L": true_volume,
        "error_L": less_mark["error_L"],
        "runs_L": [each + mark for each in less_mark["runs_L"]],
        "mark_L": mark,
        "bias_L": bias,
        "bias_percent": 100 * bias / (true_volume or 1.0),
    }
