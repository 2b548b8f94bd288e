"""Judges each point of a chart against the others, so that none can widen its own limits."""

import math
from functools import cache
from statistics import median

from provercal_core.uncertainty import series
from provercal_host.control_charts import statistics
from provercal_host.control_charts.statistics import ACTION, Limits, Scatter

FEWEST_OTHER_CHECKS = 3
# Two gross errors would hide each other, so those are looked for first. Readings to a whole
# division can agree exactly, so no scatter is taken as finer than this share of the volume.
_FINEST_SCATTER = 1e-5
_GROSS_SCATTER, _GROSS_OFFSET = 3.0, 10.0  # in standard deviations
_SD_PER_MEDIAN_OFFSET = 1.4826  # for a normal distribution


class ScatterJudge:
    """`usual` holds the indices of the points that set the limits."""

    def __init__(self, scatters: list[Scatter], explained: set[int], nominal: float) -> None:
        self._scatters = scatters
        self.usual = _without_gross_scatter(scatters, explained, _FINEST_SCATTER * nominal)
        while True:
            self._dof = sum(scatters[n].degrees_of_freedom for n in self.usual)
            self._squares = math.fsum(_squares(scatters[n]) for n in self.usual)
            past = {n for n in self.usual if self.state(n) == ACTION}
            if not past:
                break
            self.usual -= past

    def limits(self, index: int) -> Limits | None:
        """None while there is no other scatter to go by."""
        own, is_usual = self._scatters[index], index in self.usual
        dof = self._dof - is_usual * own.degrees_of_freedom
        squares = self._squares - is_usual * _squares(own)
        if not dof or squares <= 1e-12 * self._squares or squares < 1e-18:
            return None
        sd, factors = math.sqrt(squares / dof), _sd_factors(own.degrees_of_freedom + 1, dof)
        return Limits(sd, sd * factors.warning, sd * factors.action)

    def state(self, index: int) -> str:
        limits = self.limits(index)
        return limits.state(self._scatters[index].sd_L) if limits else ""


class VolumeJudge:
    """For a check standard. `usual` holds the indices of the points that set the limits."""

    def __init__(self, volumes: list[float], explained: set[int]) -> None:
        self._volumes = volumes
        self.usual = _without_gross_offsets(volumes, set(range(len(volumes))) - explained)
        while self.usual:
            self._mean = series.mean([volumes[n] for n in self.usual])
            self._squares = math.fsum((volumes[n] - self._mean) ** 2 for n in self.usual)
            worst = max(self.usual, key=lambda n: abs(volumes[n] - self._mean))
            others = self.others(worst)
            if not others or statistics.volume_state(volumes[worst], *others) != ACTION:
                break
            self.usual.remove(worst)

    def others(self, index: int) -> tuple[float, float] | None:
        """The mean and the standard deviation of the usual points but this one."""
        count = len(self.usual) - (index in self.usual)
        if count < FEWEST_OTHER_CHECKS:
            return None
        mean, squares = self._mean, self._squares
        if index in self.usual:
            offset = self._volumes[index] - mean
            mean, squares = mean - offset / count, squares - offset**2 * (count + 1) / count
        if squares <= 1e-12 * self._squares or squares < 1e-18:
            return None
        return mean, math.sqrt(squares / (count - 1))


@cache
def _sd_factors(runs: int, dof: int) -> Limits:
    return statistics.sd_limits(Scatter(1.0, dof), runs)


def _squares(scatter: Scatter) -> float:
    return scatter.degrees_of_freedom * scatter.sd_L**2


def _without_gross_scatter(scatters: list[Scatter], explained: set[int], finest: float) -> set[int]:
    """From the quieter half upward, until one is far past the limit of all below it."""
    rising = sorted(set(range(len(scatters))) - explained, key=lambda n: scatters[n].sd_L)
    squares, dof = 0.0, 0
    for count, index in enumerate(rising):
        own = scatters[index]
        if count and 2 * count >= len(rising):
            ratio = own.sd_L / max(math.sqrt(squares / dof), finest)
            if (
                ratio > _GROSS_SCATTER
                and ratio > _sd_factors(own.degrees_of_freedom + 1, dof).action
            ):
                return set(rising[:count])
        squares, dof = squares + _squares(own), dof + own.degrees_of_freedom
    return set(rising)


def _without_gross_offsets(volumes: list[float], indices: set[int]) -> set[int]:
    if len(indices) <= FEWEST_OTHER_CHECKS:
        return indices
    middle = median(volumes[n] for n in indices)
    spread = _SD_PER_MEDIAN_OFFSET * median(abs(volumes[n] - middle) for n in indices)
    limit = _GROSS_OFFSET * max(spread, _FINEST_SCATTER * middle)
    usual = {n for n in indices if abs(volumes[n] - middle) <= limit}
    return usual if len(usual) >= FEWEST_OTHER_CHECKS else indices
