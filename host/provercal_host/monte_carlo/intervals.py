"""Summarizes sorted trials (JCGM 101 7.6, 7.7), and judges the linear interval by them (8.2)."""

import math
from typing import Any

from provercal_core.rounding import places_for
from provercal_core.units import Unit
from provercal_host.monte_carlo.sampling import CHUNK, Array


def summary(values: Array, coverage: float, linear: dict[str, Any], unit: Unit) -> dict[str, Any]:
    """`linear` is the core's statement of the same volume, and `unit` the one it is shown in."""
    inside = math.floor(coverage * len(values) + 0.5)
    low = (len(values) - inside + 1) // 2 - 1
    ends = low, low + inside
    value, expanded = linear["volume_L"], linear["expanded_uncertainty_L"]
    linear_ends = [value - expanded, value + expanded]
    interval = [float(values[end]) for end in ends]
    differences = [abs(ours - its) for ours, its in zip(interval, linear_ends, strict=True)]
    noise = [_noise(values, end) for end in ends]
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
        "holds": verdict(differences, noise, two),
        "holds_to_one_digit": verdict(differences, noise, one),
    }


def tolerance(u: float, unit: Unit, digits: int) -> float:
    """Half a unit in the last of u's significant digits, as it is shown: JCGM 101 7.9.2."""
    shown = unit.from_base(u)
    return 0.5 * 10.0 ** -places_for(shown, digits) * u / shown if u else 0.0


def verdict(differences: list[float], noise: list[float], limit: float) -> bool | None:
    """None where another seed could well give the other answer."""
    ends = list(zip(differences, noise, strict=True))
    if any(difference - blur > limit for difference, blur in ends):
        return False
    return True if all(difference + blur <= limit for difference, blur in ends) else None


def _noise(values: Array, rank: int) -> float:
    """Two standard deviations of a quantile, from the binomial spread of its rank."""
    reach = math.ceil(2 * math.sqrt(rank * (1 - rank / len(values))))
    return float(values[rank + reach] - values[rank - reach]) / 2


def _moments(values: Array, budget: list[dict[str, Any]]) -> tuple[float | None, float | None]:
    """A t has no mean with 1 degree of freedom, and no variance with 2: a sample's is noise."""
    fewest = min(
        (line["degrees_of_freedom"] or math.inf for line in budget if line["contribution_L"]),
        default=math.inf,
    )
    mean = float(values.mean())
    starts = range(0, len(values), CHUNK)
    squares = sum(float(((values[at : at + CHUNK] - mean) ** 2).sum()) for at in starts)
    deviation = math.sqrt(squares / (len(values) - 1))
    return mean if fewest > 1 else None, deviation if fewest > 2 else None
