"""Sets the limits for each point of a chart from the other points, so none can widen its own."""

import math
from functools import cache
from statistics import median

from provercal_core.uncertainty import series
from provercal_host.control_charts import statistics
from provercal_host.control_charts.statistics import ACTION, Limits, SdEstimate

FEWEST_OTHER_CHECKS = 3
# Two gross errors would hide each other, so those are looked for first. Readings to a whole
# division can agree exactly, so no scatter is taken as finer than this share of the volume.
_FINEST_SCATTER = 1e-5
_GROSS_SCATTER, _GROSS_OFFSET = 3.0, 10.0  # in standard deviations
_SD_PER_MEDIAN_OFFSET = 1.4826  # for a normal distribution


class ScatterLimits:
    """The limits of a repeatability chart.

    `baseline` holds the indices of the points that set them. It leaves out the points that are past
    the action limit, and those in `explained`, which have a recorded cause.
    """

    def __init__(self, scatters: list[SdEstimate], explained: set[int], nominal: float) -> None:
        self._scatters = scatters
        self.baseline = _without_gross_scatter(scatters, explained, _FINEST_SCATTER * nominal)
        while True:
            self._dof = sum(scatters[n].degrees_of_freedom for n in self.baseline)
            self._squares = math.fsum(_squares(scatters[n]) for n in self.baseline)
            past = {n for n in self.baseline if self.state(n) == ACTION}
            if not past:
                break
            self.baseline -= past

    def limits(self, index: int) -> Limits | None:
        """Return one point's limits, or None if no other point shows any scatter."""
        own, in_baseline = self._scatters[index], index in self.baseline
        dof = self._dof - in_baseline * own.degrees_of_freedom
        squares = self._squares - in_baseline * _squares(own)
        if not dof or squares <= 1e-12 * self._squares or squares < 1e-18:
            return None
        sd, factors = math.sqrt(squares / dof), _sd_factors(own.degrees_of_freedom + 1, dof)
        return Limits(sd, sd * factors.warning, sd * factors.action)

    def state(self, index: int) -> str:
        limits = self.limits(index)
        return limits.state(self._scatters[index].sd_l) if limits else ""


class VolumeLimits:
    """The limits of a check standard's chart. `baseline` and `explained` are as above."""

    def __init__(self, volumes: list[float], explained: set[int]) -> None:
        self._volumes = volumes
        self.baseline = _without_gross_offsets(volumes, set(range(len(volumes))) - explained)
        while self.baseline:
            self._mean = series.mean([volumes[n] for n in self.baseline])
            self._squares = math.fsum((volumes[n] - self._mean) ** 2 for n in self.baseline)
            worst = max(self.baseline, key=lambda n: abs(volumes[n] - self._mean))
            others = self.others(worst)
            if not others or statistics.volume_state(volumes[worst], *others) != ACTION:
                break
            self.baseline.remove(worst)

    def others(self, index: int) -> tuple[float, float] | None:
        """Return the mean and the standard deviation of the baseline without this point."""
        count = len(self.baseline) - (index in self.baseline)
        if count < FEWEST_OTHER_CHECKS:
            return None
        mean, squares = self._mean, self._squares
        if index in self.baseline:
            offset = self._volumes[index] - mean
            mean, squares = mean - offset / count, squares - offset**2 * (count + 1) / count
        if squares <= 1e-12 * self._squares or squares < 1e-18:
            return None
        return mean, math.sqrt(squares / (count - 1))


@cache
def _sd_factors(runs: int, dof: int) -> Limits:
    """Return the limits as multiples of the pooled standard deviation."""
    return statistics.sd_limits(SdEstimate(1.0, dof), runs)


def _squares(scatter: SdEstimate) -> float:
    return scatter.degrees_of_freedom * scatter.sd_l**2


def _without_gross_scatter(
    scatters: list[SdEstimate], explained: set[int], finest: float
) -> set[int]:
    """Start with the smaller half, and add points until one is far past the limit of those."""
    rising = sorted(set(range(len(scatters))) - explained, key=lambda n: scatters[n].sd_l)
    squares, dof = 0.0, 0
    for count, index in enumerate(rising):
        own = scatters[index]
        if count and 2 * count >= len(rising):
            ratio = own.sd_l / max(math.sqrt(squares / dof), finest)
            if (
                ratio > _GROSS_SCATTER
                and ratio > _sd_factors(own.degrees_of_freedom + 1, dof).action
            ):
                return set(rising[:count])
        squares, dof = squares + _squares(own), dof + own.degrees_of_freedom
    return set(rising)


def _without_gross_offsets(volumes: list[float], indices: set[int]) -> set[int]:
    """Leave out the points that are very far from the median."""
    if len(indices) <= FEWEST_OTHER_CHECKS:
        return indices
    middle = median(volumes[n] for n in indices)
    spread = _SD_PER_MEDIAN_OFFSET * median(abs(volumes[n] - middle) for n in indices)
    limit = _GROSS_OFFSET * max(spread, _FINEST_SCATTER * middle)
    baseline = {n for n in indices if abs(volumes[n] - middle) <= limit}
    return baseline if len(baseline) >= FEWEST_OTHER_CHECKS else indices
