"""The statistics behind the charts."""

import math
from dataclasses import dataclass

from provercal_core.uncertainty import fits, quantiles, series

IN_CONTROL, WARNING, ACTION = "in control", "warning", "action"
_WARNING_SDS, _ACTION_SDS = 2, 3


@dataclass(frozen=True)
class SdEstimate:
    """A standard deviation in litres, with its degrees of freedom."""

    sd_l: float
    degrees_of_freedom: int


@dataclass(frozen=True)
class Limits:
    """A chart's centre and its upper limits. On a chart of volumes, the lower ones mirror them."""

    centre: float
    warning: float
    action: float

    def state(self, value: float, both_sides: bool = False) -> str:
        value = self.centre + abs(value - self.centre) if both_sides else value
        return ACTION if value > self.action else WARNING if value > self.warning else IN_CONTROL


def pooled(scatters: list[SdEstimate]) -> SdEstimate:
    dof = sum(each.degrees_of_freedom for each in scatters)
    variance = sum(each.degrees_of_freedom * each.sd_l**2 for each in scatters) / (dof or 1)
    return SdEstimate(math.sqrt(variance), dof)


def shewhart_limits(centre: float, sd: float) -> Limits:
    return Limits(centre, centre + _WARNING_SDS * sd, centre + _ACTION_SDS * sd)


def sd_limits(accepted: SdEstimate, runs: int) -> Limits:
    """Return the limits for an s. Warning is the F-test's (SOP 19 eqn 8); action is at 99.73 %."""
    warning, action = (
        accepted.sd_l * math.sqrt(quantiles.fisher_f(p, runs - 1, accepted.degrees_of_freedom))
        for p in (0.95, 0.9973)
    )
    return Limits(accepted.sd_l, warning, action)


def volume_state(volume: float, mean: float, sd: float) -> str:
    return shewhart_limits(mean, sd).state(volume, both_sides=True)


def normalized_error(first: tuple[float, float], second: tuple[float, float]) -> float:
    """Return En of two results, each a value and its expanded uncertainty."""
    return abs(first[0] - second[0]) / math.hypot(first[1], second[1])


def mean_with_uncertainty(values: list[float]) -> tuple[float, float]:
    """Return the mean, and its uncertainty at 95 %."""
    t = quantiles.student_t(0.975, len(values) - 1)
    return series.mean(values), t * series.standard_deviation(values) / math.sqrt(len(values))


def slope_with_uncertainty(xs: list[float], ys: list[float]) -> tuple[float, float]:
    """Fit a line to three or more points. Return its slope, and its uncertainty at 95 %."""
    line, dof = fits.Line(xs, ys), len(xs) - 2
    spread = series.standard_deviation(xs) * math.sqrt(len(xs) - 1)
    return line.slope, quantiles.student_t(0.975, dof) * line.residual_sd() / spread
