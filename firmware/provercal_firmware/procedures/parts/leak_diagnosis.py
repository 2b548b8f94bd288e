"""Tells a leak from trapped air by the water's level (SOP 21 2.4.5.2, 2.4.6.2 and 2.4.6.3).

Lost water lowers the level alike at every pressure. A bubble counts in full at zero, and hardly
at all under pressure.
"""

from dataclasses import dataclass

from provercal_core.legacy import checks
from provercal_core.uncertainty import fits, series

LEAK, GAS_OR_WATER, AIR, BENT, DISAGREEMENT = "leak", "falling", "air", "bent", "disagreement"

_ATMOSPHERE_KPA = 101.325
# SOP 21 expects up to 15 in³ in 100 gal for 50 psig. This is half as much again, per kPa.
STEEPEST_FALL = 1.5 * 15 / 23100 / 344.7
_IMPOSSIBLY_STEEP = 3.0  # times that


@dataclass(frozen=True)
class Level:
    kpa: float
    litres: float


@dataclass(frozen=True)
class Finding:
    cause: str
    litres: float  # how much the level says


def _falls(earlier: tuple[Level, Level], later: tuple[Level, Level]) -> list[float]:
    return [old.litres - new.litres for old, new in zip(earlier, later, strict=True)]


def water_lost(earlier: tuple[Level, Level], later: tuple[Level, Level]) -> float:
    """From two visits, each a level at zero and one under pressure."""
    at_zero, pressed = _falls(earlier, later)
    squeezed = _ATMOSPHERE_KPA / (_ATMOSPHERE_KPA + earlier[1].kpa)
    return (pressed - squeezed * at_zero) / (1 - squeezed)


def between_visits(
    earlier: tuple[Level, Level], later: tuple[Level, Level], nominal: float
) -> Finding | None:
    at_zero, pressed = _falls(earlier, later)
    worst, limit = max(at_zero, pressed, key=abs), checks.AGREEMENT * nominal
    if checks.within(worst, limit):
        return None
    if worst < 0:
        return Finding(DISAGREEMENT, worst)
    lost = water_lost(earlier, later)
    if at_zero - lost > max(lost, limit / 2):
        return Finding(AIR, at_zero - lost)
    return Finding(LEAK, lost) if at_zero > limit / 3 else Finding(DISAGREEMENT, worst)


def in_one_rise(zero: Level, pressed: Level, nominal: float) -> Finding | None:
    """A change of level that no sound prover shows, and by which no scale may be set."""
    fall = zero.litres - pressed.litres
    if fall > _IMPOSSIBLY_STEEP * STEEPEST_FALL * nominal * pressed.kpa:
        return Finding(DISAGREEMENT, fall)
    return Finding(DISAGREEMENT, fall) if fall < -checks.AGREEMENT * nominal else None


def in_series(levels: list[Level], nominal: float) -> Finding | None:
    """`levels` are in the order taken."""
    limit = checks.AGREEMENT * nominal
    by_pressure: dict[float, list[float]] = {}
    for level in levels:
        by_pressure.setdefault(level.kpa, []).append(level.litres)
    pressures = sorted(by_pressure)
    zero, *pressed = (by_pressure[kpa] for kpa in pressures)
    worst = max(series.spread(readings) for readings in by_pressure.values())
    if not checks.within(worst, limit):
        falls = [readings[0] - readings[-1] for readings in pressed if len(readings) > 1]
        fall, zero_fall = series.mean(falls or [0.0]), zero[0] - zero[-1]
        if zero_fall > limit and fall < zero_fall / 3:
            return Finding(AIR, zero_fall)
        if min(fall, zero_fall) > limit / 3:
            return Finding(LEAK, max(zero_fall, worst))
        return Finding(DISAGREEMENT, worst)
    means = [series.mean(by_pressure[kpa]) for kpa in pressures]
    bend = means[0] - fits.Line(pressures[1:], means[1:]).at(0.0) if len(pressed) > 1 else 0.0
    excess = means[0] - means[-1] - STEEPEST_FALL * nominal * pressures[-1]
    if abs(bend) > 1.5 * limit or excess > 0:  # an extrapolation scatters more than a reading
        return Finding(BENT, max(bend, excess, key=abs) if excess > 0 else bend)
    return None
