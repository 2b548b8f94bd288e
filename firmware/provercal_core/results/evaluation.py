"""Collects what a method finds, and writes it as a result."""

from provercal_core.results import checks, conformity
from provercal_core.results.deviations import deviation

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Sequence
    from typing import Any, Literal, TypeAlias

    from provercal_core.models.mean_volume import MeanVolume
    from provercal_core.models.run import RunModel
    from provercal_core.results.types import (
        Check,
        CheckName,
        Deviation,
        Result,
        ResultFindings,
        ResultParts,
        VolumeResult,
    )

    VolumeName: TypeAlias = Literal["delivered", "contained", "as_found"]


class Evaluation:
    """A method fills this in. `volumes` are keyed as in the result, and `parts` join it as is."""

    def __init__(self, runs: "Sequence[RunModel]") -> None:
        self.context = runs[0].context
        self.runs = runs
        self.volumes: dict[VolumeName, MeanVolume] = {}
        self.marks: dict[float, MeanVolume] = {}  # each mark's volume less the mark, by the mark
        self.checks: dict[CheckName, Check] = {}
        self.deviations: list[Deviation] = []
        self.parts: ResultParts = {}
        self._run_results = [run.result() for run in runs]
        # For the neck's line: pairs of a reading and its correction.
        self.run_corrections: list[tuple[float, float]] = []
        self.point_corrections: list[tuple[float, float]] = []

    @property
    def main(self) -> "MeanVolume":
        """The volume that the checks and the conformity are about."""
        return self.volumes.get("delivered") or self.volumes["contained"]

    def check_runs(self, counted: "Sequence[RunModel]", volumes: "list[float]") -> None:
        """Make the checks of every method. `volumes` has one for each of the counted runs."""
        prover, accepted = self.context.prover, self.context.terms.within_job
        self.checks["repeatability"] = checks.repeatability(volumes, prover)
        if accepted and len(volumes) > 1:
            self.checks["f_test"] = checks.f_test(volumes, accepted)
        self._check_plausibility(volumes)
        for index in checks.chauvenet(volumes):
            self._run_results[list(self.runs).index(counted[index])]["outlier"] = True

    def result(self) -> "Result":
        stated = {name: volume.result() for name, volume in self.volumes.items()}
        sheet, a_check_failed = self.context.sheet, bool(checks.failed(self.checks))
        main = stated.get("delivered") or stated["contained"]
        decision = conformity.decide(main, sheet, a_check_failed)
        if found := stated.get("as_found"):
            before = conformity.decide_as_found(found, sheet, a_check_failed)
            stated["as_found"] = _joined(found, before)
        findings: ResultFindings = {
            "runs": self._run_results,
            "checks": self.checks,
            "deviations": [each["message"] for each in self.deviations],
            "deviation_details": self.deviations,
            "defaults": self.context.sheet.defaults(),  # last, since the budgets take some
        }
        result: Result = _joined(stated, decision, self.parts, findings)
        return result

    def _check_plausibility(self, volumes: "list[float]") -> None:
        """Every run and scale point behind any stated volume must be near the nominal one."""
        context = self.context
        every = volumes + [each for mean in self.volumes.values() for each in mean.run_volumes]
        every += [context.nominal + correction for _, correction in self.point_corrections]
        confirmed = context.sheet.job.far_from_nominal_confirmed
        check = checks.plausible_volume(every, context.prover, confirmed)
        self.checks["plausible_volume"] = check
        if check["code"] == checks.FAR_BUT_CONFIRMED:
            self.deviations.append(deviation(check["code"], check["message"], **check["values"]))


def main_volume(result: "Result") -> "VolumeResult":
    """The volume that the checks and the conformity are about."""
    return result.get("delivered") or result["contained"]


def _joined(*tables: "Any") -> "Any":
    """`{**a, **b}`, which MicroPython lacks."""
    joined = {}
    for table in tables:
        joined.update(table)
    return joined
