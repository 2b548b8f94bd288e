"""The statistics behind the charts."""

import math
from dataclasses import dataclass

from provercal_core.uncertainty import fits, quantiles, series

IN_CONTROL, WARNING, ACTION = "in control", "warning", "action"
_WARNING_SDS, _ACTION_SDS = 2, 3


@dataclass(frozen=True)
class Scatter:
    sd_L: float  # noqa: N815
    degrees_of_freedom: int


@dataclass(frozen=True)
class Limits:
    """The upper ones. A chart of volumes has their mirror images too."""

    centre: float
    warning: float
    action: float

    def state(self, value: float, both_sides: bool = False) -> str:
        value = self.centre + abs(value - self.centre) if both_sides else value
        return ACTION if value > self.action else WARNING if value > self.warning else IN_CONTROL


def pooled(scatters: list[Scatter]) -> Scatter:
    dof = sum(each.degrees_of_freedom for each in scatters)
    variance = sum(each.degrees_of_freedom * each.sd_L**2 for each in scatters) / (dof or 1)
    return Scatter(math.sqrt(variance), dof)


def shewhart_limits(centre: float, sd: float) -> Limits:
    return Limits(centre, centre + _WARNING_SDS * sd, centre + _ACTION_SDS * sd)


def sd_limits(accepted: Scatter, runs: int) -> Limits:
    """The warning limit is that of the F-test (SOP 19 eqn 8); action is at 99.73 %."""
    warning, action = (
        accepted.sd_L * math.sqrt(quantiles.fisher_f(p, runs - 1, accepted.degrees_of_freedom))
        for p in (0.95, 0.9973)
    )
    return Limits(accepted.sd_L, warning, action)


def volume_state(volume: float, mean: float, sd: float) -> str:
    return shewhart_limits(mean, sd).state(volume, both_sides=True)


def normalized_error(first: tuple[float, float], second: tuple[float, float]) -> float:
    """Each is a value and its expanded uncertainty."""
    return abs(first[0] - second[0]) / math.hypot(first[1], second[1])


def mean_with_uncertainty(values: list[float]) -> tuple[float, float]:
    """At 95 %."""
    t = quantiles.student_t(0.975, len(values) - 1)
    return series.mean(values), t * series.standard_deviation(values) / math.sqrt(len(values))


def slope_with_uncertainty(xs: list[float], ys: list[float]) -> tuple[float, float]:
    """At 95 %, from three points or more."""
    line, dof = fits.Line(xs, ys), len(xs) - 2
    spread = series.standard_deviation(xs) * math.sqrt(len(xs) - 1)
    return line.slope, quantiles.student_t(0.975, dof) * line.residual_sd() / spread
