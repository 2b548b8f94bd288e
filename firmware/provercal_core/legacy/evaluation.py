"""What a method finds, and how that is written as a result."""

import math

from provercal_core import water
from provercal_core.legacy import checks, deviations, points, runs
from provercal_core.legacy.budget import EXACT, RECTANGULAR
from provercal_core.legacy.runs import Run
from provercal_core.legacy.sheet import Sheet
from provercal_core.legacy.volumes import Volume
from provercal_core.uncertainty import series
from provercal_core.uncertainty.numbers import value_of

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Sequence
    from typing import Any

    from provercal_core.legacy.volumes import Model


class Evaluation:
    """A method fills this in. `volumes` are keyed as in the result, and `parts` join it as is."""

    def __init__(self, sheet: Sheet, every_run: "Sequence[Run]") -> None:
        self.sheet = sheet
        self.runs = every_run
        self.volumes: dict[str, Volume] = {}
        self.marks: dict[float, Volume] = {}  # of the scale points
        self.checks: dict[str, checks.Check] = {}
        self.deviations: list[str] = []
        self.parts: dict[str, Any] = {"runs": [run.summary() for run in every_run]}
        # For the neck's line, each a reading and its correction: the runs', and further levels'.
        self.run_corrections: list[tuple[float, float]] = []
        self.point_corrections: list[tuple[float, float]] = []

    @property
    def main(self) -> Volume:
        return self.volumes.get("delivered") or self.volumes["contained"]

    def check_runs(self, counted: "Sequence[Run]", volumes: "list[float]") -> None:
        """The checks that every method makes on the runs that count."""
        prover, accepted = self.sheet.prover, self.sheet.settings.within
        self.checks["repeatability"] = checks.repeatability(volumes, prover)
        if accepted and len(volumes) > 1:
            self.checks["f_test"] = checks.f_test(volumes, accepted)
        every = volumes + [run for volume in self.volumes.values() for run in volume.runs]
        every += [prover.nominal + correction for _, correction in self.point_corrections]
        confirmed = self.sheet.job.far_from_nominal_confirmed
        plausible = checks.plausible_volume(every, prover, confirmed)
        self.checks["plausible_volume"] = plausible
        if plausible["passed"] and not checks.plausible_volume(every, prover)["passed"]:
            self.deviations.append(plausible["message"])
        for index in checks.chauvenet(volumes):
            self.parts["runs"][list(self.runs).index(counted[index])]["outlier"] = True

    def result(self) -> "dict[str, Any]":
        result: dict[str, Any] = {name: volume.statement() for name, volume in self.volumes.items()}
        if self.sheet.prover.tolerance is not None:
            self._decide(result, main_volume(result))
            if "as_found" in result:
                found = result["as_found"]
                self._decide(found, found)
                if reason := checks.as_found_disagreement(found["runs_L"], self.sheet.prover):
                    found["conformity"], found["conformity_message"] = "undecided", reason
        result.update(self.parts)
        result["checks"], result["deviations"] = self.checks, self.deviations
        result["defaults"] = self.sheet.table.document.defaults()
        return result

    def _decide(self, into: "dict[str, Any]", volume: "dict[str, Any]") -> None:
        decision = checks.conformity(volume, self.sheet.prover, self.checks)
        into["conformity"], into["conformity_message"] = decision


def main_volume(result: "dict[str, Any]") -> "dict[str, Any]":
    """The volume that checks and conformity are about."""
    volume: dict[str, Any] = result.get("delivered") or result["contained"]
    return volume


def evaluate_runs(
    sheet: Sheet, every_run: "Sequence[Run]", environment: "deviations.Environment | None"
) -> Evaluation:
    """The evaluation of any method whose result is the mean of its runs."""
    evaluation = Evaluation(sheet, every_run)
    levels = [points.points_of(run) for run in every_run]
    left = runs.as_left(every_run)
    delivering = any(run.delivered_by(reading) for run, reading in left)
    counted = _modelled(left, delivering)
    main = _mean_of(sheet, counted)
    evaluation.volumes["delivered" if delivering else "contained"] = main
    evaluation.deviations = deviations.listed(sheet, every_run, environment)
    if delivering:
        _add_contained(evaluation, [run for run, _, _ in counted])

    marked = [point for run, _, _ in counted for point in levels[list(every_run).index(run)]]
    nominal = sheet.prover.nominal
    evaluation.run_corrections = [(h, run - nominal) for (_, h, _), run in zip(counted, main.runs)]
    evaluation.point_corrections = [(p.reading, value_of(p.model(EXACT)) - nominal) for p in marked]
    moved = any(run.adjusted_reading is not None for run in every_run)
    if moved:
        _add_as_found(evaluation, _modelled(runs.as_found(every_run), delivering))
    marks = evaluation.marks = points.marks_of(marked, main)
    if marks:
        evaluation.parts["points"] = [points.statement(mark, marks[mark]) for mark in sorted(marks)]
    evaluation.check_runs([run for run, _, _ in counted], main.runs)
    if moved:
        validated = counted[-1][0].adjusted_reading is None
        evaluation.checks["adjustment_validated"] = checks.adjustment_validated(validated)
    return evaluation


def _modelled(
    read: "list[tuple[Run, float]]", delivering: bool
) -> "list[tuple[Run, float, Model]]":
    found = [
        (run, h, run.delivered_by(h) if delivering else run.contained_by(h)) for run, h in read
    ]
    return [(run, h, model) for run, h, model in found if model]


def _mean_of(sheet: Sheet, found: "list[tuple[Run, float, Model]]") -> Volume:
    return Volume(sheet, [model for _, _, model in found], [run for run, _, _ in found])


def _add_as_found(evaluation: Evaluation, found: "list[tuple[Run, float, Model]]") -> None:
    if not found:
        text = "No run before the adjustment counts, so no volume is stated as found."
        evaluation.deviations.append(text)
        return
    as_found = evaluation.volumes["as_found"] = _mean_of(evaluation.sheet, found)
    main = evaluation.main
    as_found.other_runs, main.other_runs, as_found.extra = main.runs, as_found.runs, main.extra


def _add_contained(evaluation: Evaluation, delivering: "list[Run]") -> None:
    """With both volumes known, the film's share can be corrected: SP 250-72 section 5."""
    sheet, delivered = evaluation.sheet, evaluation.main
    found = _modelled(runs.as_left(evaluation.runs), False)
    found = found or _modelled(runs.on_the_scale_as_left(evaluation.runs), False)
    if not found:
        if any(run.contained_by(0.0) for run in evaluation.runs if not run.excluded):
            text = "An adjusted reading was set aside after the dry run, "
            evaluation.deviations.append(text + "so no contained volume is stated.")
        return
    contained = evaluation.volumes["contained"] = _mean_of(sheet, found)
    contained.other_runs = delivered.runs
    ends = sheet.prover.reference_temperature, series.mean([run.temperature for run in delivering])
    at_reference, in_use = (value_of(water.kinematic_viscosity(t)) for t in ends)
    film = (contained.value - delivered.value) * math.sqrt(at_reference / in_use)
    corrected = evaluation.parts["viscosity_corrected_L"] = contained.value - film
    u = abs(corrected - delivered.value) / math.sqrt(3)
    delivered.extra = lambda errors: errors.common("viscosity of the water", u, "L", RECTANGULAR)
    if min(ends) < 10 or max(ends) > 30:
        text = "The viscosity's formula was used outside its range of 10 to 30 °C."
        evaluation.deviations.append(text)
