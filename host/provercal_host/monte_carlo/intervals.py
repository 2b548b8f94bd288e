"""Summarizes sorted trials (JCGM 101 7.6, 7.7), and tests the linear interval on them (8.2)."""

import math
from typing import TypedDict

from provercal_core.results.types import BudgetLine, VolumeResult
from provercal_core.rounding import places_for
from provercal_core.units import Unit
from provercal_host.monte_carlo.sampling import CHUNK, Array


class SampledVolume(TypedDict):
    """What the trials gave for one volume. Each list has the low end, then the high one."""

    mean_L: float | None  # None if the distribution has none
    standard_uncertainty_L: float | None  # likewise
    interval_L: list[float]
    linear_interval_L: list[float]
    differences_L: list[float]
    sampling_noise_L: list[float]
    tolerance_L: float  # for two significant digits of u
    holds: bool | None  # whether the linear interval does; None if the noise hides the answer
    holds_to_one_digit: bool | None


def summarize(values: Array, coverage: float, linear: VolumeResult, unit: Unit) -> SampledVolume:
    """`linear` is the core's result for the same volume. `unit` is the one it is shown in."""
    inside = math.floor(coverage * len(values) + 0.5)
    low = (len(values) - inside + 1) // 2 - 1
    ends = low, low + inside
    value, expanded = linear["volume_L"], linear["expanded_uncertainty_L"]
    linear_ends = [value - expanded, value + expanded]
    interval = [float(values[end]) for end in ends]
    differences = [
        abs(sampled - stated) for sampled, stated in zip(interval, linear_ends, strict=True)
    ]
    noise = [_sampling_noise(values, end) for end in ends]
    two, one = (tolerance(linear["standard_uncertainty_L"], unit, digits) for digits in (2, 1))
    mean, deviation = _moments(values, linear["budget"])
    return {
        "mean_L": mean,
        "standard_uncertainty_L": deviation,
        "interval_L": interval,
        "linear_interval_L": linear_ends,
        "differences_L": differences,
        "sampling_noise_L": noise,
        "tolerance_L": two,
        "holds": interval_holds(differences, noise, two),
        "holds_to_one_digit": interval_holds(differences, noise, one),
    }


def tolerance(u: float, unit: Unit, digits: int) -> float:
    """Return half a unit in the last significant digit of u, as it is shown: JCGM 101 7.9.2."""
    shown = unit.from_base(u)
    return 0.5 * 10.0 ** -places_for(shown, digits) * u / shown if u else 0.0


def interval_holds(differences: list[float], noise: list[float], limit: float) -> bool | None:
    """Tell whether both ends agree within the limit. None if another seed could change that."""
    ends = list(zip(differences, noise, strict=True))
    if any(difference - its_noise > limit for difference, its_noise in ends):
        return False
    return True if all(difference + its_noise <= limit for difference, its_noise in ends) else None


def _sampling_noise(values: Array, rank: int) -> float:
    """Return two standard deviations of a quantile, from the binomial spread of its rank."""
    reach = math.ceil(2 * math.sqrt(rank * (1 - rank / len(values))))
    return float(values[rank + reach] - values[rank - reach]) / 2


def _moments(values: Array, budget: list[BudgetLine]) -> tuple[float | None, float | None]:
    """Return the mean and the standard deviation, or None for one that does not exist.

    Student's t has no mean with 1 degree of freedom, and no variance with 2 or fewer. A sample's
    figure would then be only noise.
    """
    fewest = min(
        (line["degrees_of_freedom"] or math.inf for line in budget if line["contribution_L"]),
        default=math.inf,
    )
    mean = float(values.mean())
    starts = range(0, len(values), CHUNK)
    squares = sum(float(((values[at : at + CHUNK] - mean) ** 2).sum()) for at in starts)
    deviation = math.sqrt(squares / (len(values) - 1))
    return mean if fewest > 1 else None, deviation if fewest > 2 else None
