"""Propagates distributions (JCGM 101) through the core's own models. Importing it loads numpy."""

from typing import NotRequired, TypedDict

from provercal_host.calibration import Calibration
from provercal_host.errors import Refusal
from provercal_host.monte_carlo.intervals import SampledVolume, summarize
from provercal_host.monte_carlo.sampling import sample

MOST_TRIALS = 10_000_000  # every trial's result is kept for sorting, which takes 80 MB
_FEWEST_OUTSIDE = 100  # trials beyond the interval; with fewer, its ends are guesses


class SampledPoint(SampledVolume):
    """What the trials gave for the volume at a mark on the neck."""

    mark_L: float  # noqa: N815


class MonteCarloResult(TypedDict):
    """The `monte_carlo` part of `compute --json`. Its volumes have the keys of the result's."""

    trials: int
    seed: int
    coverage: float
    delivered: NotRequired[SampledVolume]
    contained: NotRequired[SampledVolume]
    as_found: NotRequired[SampledVolume]
    points: NotRequired[list[SampledPoint]]


def propagate(calibration: Calibration, trials: int, seed: int) -> MonteCarloResult:
    """Sample each volume of a calibration, and judge the interval that the core gave for it."""
    coverage, unit = calibration.sheet.uncertainty.coverage.value, calibration.volume_unit
    fewest = round(_FEWEST_OUTSIDE / (1 - coverage))
    if fewest > MOST_TRIALS:
        raise Refusal("--monte-carlo: the sheet's coverage is too near 100 % to be sampled")
    if not fewest <= trials <= MOST_TRIALS:
        raise Refusal(
            f"--trials: must be from {fewest} to {MOST_TRIALS} at {100 * coverage:g} % coverage"
        )
    if seed < 0:
        raise Refusal("--seed: must not be negative")
    found: MonteCarloResult = {"trials": trials, "seed": seed, "coverage": coverage}
    evaluation, result = calibration.evaluation, calibration.result
    for name, volume in evaluation.volumes.items():
        found[name] = summarize(sample(volume, trials, seed), coverage, result[name], unit)
    for point in result.get("points", []):
        values = sample(evaluation.marks[point["mark_L"]], trials, seed)
        values += point["mark_L"]
        sampled = summarize(values, coverage, point, unit)
        found.setdefault("points", []).append({"mark_L": point["mark_L"], **sampled})
        del values  # or two samples would be held at once
    return found
