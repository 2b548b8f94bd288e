"""Fits the controller's curve to a certificate that is in another form."""

from collections.abc import Sequence
from typing import NamedTuple

from provercal_host.register.probes.its90 import Its90
from provercal_wire.pt100_curve import IEC_C, Curve, term_below_zero

# The range that is fitted. Water is at 0.5 to 40 °C, and a probe is checked at 0 to 45 °C.
COLDEST_C, WARMEST_C = -5.0, 50.0
_COLDEST_WATER_C, _WARMEST_WATER_C = 0.5, 40.0
FEWEST_TEMPERATURES = 3
_SAME_WITHIN_C = 1.0  # so that an ice point that is measured twice counts once


class ResistancePoint(NamedTuple):
    """A probe's resistance at one temperature."""

    celsius: float
    ohms: float


def fit_points(points: Sequence[ResistancePoint]) -> Curve:
    """Fit R₀, A and B by least squares. C is IEC 60751's, which every controller applies."""
    import numpy as np  # here, since most lab files need no fit and numpy is slow to load

    terms = np.array([(1 + IEC_C * term_below_zero(t), t, t * t) for t, _ in points])
    solution = np.linalg.lstsq(terms, np.array([each.ohms for each in points]), rcond=None)[0]
    r0, r0_a, r0_b = map(float, solution)
    # Rounded, so that every computer gives a probe the same calibration_id.
    return Curve(round(r0, 6), round(r0_a / r0, 12), round(r0_b / r0, 14))


def fit_its90(probe: Its90) -> Curve:
    """Fit the controller's curve to points that are computed from the ITS-90 coefficients."""
    resistances = (probe.rtpw_ohm * (0.97 + step / 400) for step in range(100))
    points = [ResistancePoint(probe.celsius(ohms), ohms) for ohms in resistances]
    return fit_points([each for each in points if COLDEST_C <= each.celsius <= WARMEST_C])


def points_to_fit(points: Sequence[ResistancePoint]) -> list[ResistancePoint]:
    """Leave out needless points far from the water's temperatures, which bend the curve."""
    chosen = [each for each in points if COLDEST_C <= each.celsius <= WARMEST_C]
    middle = (COLDEST_C + WARMEST_C) / 2
    far = [each for each in points if each not in chosen]
    for point in sorted(far, key=lambda each: abs(each.celsius - middle)):
        if point.celsius < middle:
            is_side_uncovered = all(each.celsius > _COLDEST_WATER_C for each in chosen)
        else:
            is_side_uncovered = all(
                each.celsius < _WARMEST_WATER_C - _SAME_WITHIN_C for each in chosen
            )
        if is_side_uncovered or count_temperatures(chosen) < FEWEST_TEMPERATURES:
            chosen.append(point)
    return chosen


def count_temperatures(points: Sequence[ResistancePoint]) -> int:
    """How many different temperatures the points are at."""
    different: list[float] = []
    for celsius, _ in sorted(points):
        if not different or celsius - different[-1] >= _SAME_WITHIN_C:
            different.append(celsius)
    return len(different)
