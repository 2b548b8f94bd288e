"""Fits the controller's curve to a certificate that is in another form."""

from collections.abc import Sequence
from typing import NamedTuple

from provercal_host.register.probes.its90 import Its90
from provercal_wire.pt100_curve import IEC_C, Curve, term_below_zero

# Water is 0.5 to 40 °C, and a probe is checked at 0 to 45 °C.
COLDEST_C, WARMEST_C = -5.0, 50.0
_COLDEST_WATER_C, _WARMEST_WATER_C = 0.5, 40.0
FEWEST_TEMPERATURES = 3
_SAME_WITHIN_C = 1.0  # as an ice point that is measured again at the end


class Point(NamedTuple):
    celsius: float
    ohms: float


def fit_points(points: Sequence[Point]) -> Curve:
    """Least squares for R₀, A and B. C is the one that every controller applies."""
    import numpy as np  # here, since most lab files need no fit and numpy is slow to load

    terms = np.array([(1 + IEC_C * term_below_zero(t), t, t * t) for t, _ in points])
    solution = np.linalg.lstsq(terms, np.array([each.ohms for each in points]), rcond=None)[0]
    r0, r0_a, r0_b = map(float, solution)
    # Rounded, so that every computer gives a probe the same calibration_id.
    return Curve(round(r0, 6), round(r0_a / r0, 12), round(r0_b / r0, 14))


def fit_its90(probe: Its90) -> Curve:
    resistances = (probe.rtpw_ohm * (0.97 + step / 400) for step in range(100))
    points = [Point(probe.celsius(ohms), ohms) for ohms in resistances]
    return fit_points([each for each in points if COLDEST_C <= each.celsius <= WARMEST_C])


def points_to_fit(points: Sequence[Point]) -> list[Point]:
    """Leaves out far points that are not needed: they would bend the curve where water is."""
    chosen = [each for each in points if COLDEST_C <= each.celsius <= WARMEST_C]
    middle = (COLDEST_C + WARMEST_C) / 2
    far = [each for each in points if each not in chosen]
    for point in sorted(far, key=lambda each: abs(each.celsius - middle)):
        if point.celsius < middle:
            side_is_open = all(each.celsius > _COLDEST_WATER_C for each in chosen)
        else:
            side_is_open = all(each.celsius < _WARMEST_WATER_C - _SAME_WITHIN_C for each in chosen)
        if side_is_open or count_temperatures(chosen) < FEWEST_TEMPERATURES:
            chosen.append(point)
    return chosen


def count_temperatures(points: Sequence[Point]) -> int:
    """How many different temperatures the points are at."""
    different: list[float] = []
    for celsius, _ in sorted(points):
        if not different or celsius - different[-1] >= _SAME_WITHIN_C:
            different.append(celsius)
    return len(different)
