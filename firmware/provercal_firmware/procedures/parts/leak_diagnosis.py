"""Tells a leak from trapped air by the water's level (SOP 21 2.4.5.2, 2.4.6.2 and 2.4.6.3).

Lost water lowers the level alike at every pressure. A bubble counts in full at zero, and hardly
at all under pressure.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from enum import Enum, auto
from typing import TypeAlias

from provercal_core.results import checks
from provercal_core.uncertainty import fits, series

_ATMOSPHERE_KPA = 101.325
# SOP 21 expects up to 15 in³ in 100 gal for 50 psig. This is 1.5 times that, as a share per kPa.
STEEPEST_FALL = 1.5 * 15 / 23100 / 344.7
_IMPOSSIBLY_STEEP = 3.0  # times STEEPEST_FALL


class Cause(Enum):
    """What went wrong in a pressure test."""

    LEAK = auto()  # water was lost
    PRESSURE_FALLS = auto()  # gas or water leaks, and the levels cannot tell which
    AIR = auto()  # trapped air has escaped
    BENT = auto()  # the level falls too steeply or unevenly with pressure, as trapped air makes it
    DISAGREEMENT = auto()  # the levels differ in a way that has no known cause


@dataclass(frozen=True)
class Level:
    """The water's level on the upper neck, at one pressure."""

    kpa: float
    litres: float


Visit: TypeAlias = tuple[Level, Level]  # a level at zero, and the next one under pressure


@dataclass(frozen=True)
class Diagnosis:
    """The likely cause of a failed test, and the change of level that points to it."""

    cause: Cause
    litres: float


def _falls(earlier: Visit, later: Visit) -> list[float]:
    return [old.litres - new.litres for old, new in zip(earlier, later, strict=True)]


def water_lost(earlier: Visit, later: Visit) -> float:
    """Return the litres that leaked between two visits, leaving out any air that escaped."""
    at_zero, pressurised = _falls(earlier, later)
    squeezed = _ATMOSPHERE_KPA / (_ATMOSPHERE_KPA + earlier[1].kpa)
    return (pressurised - squeezed * at_zero) / (1 - squeezed)


def between_visits(earlier: Visit, later: Visit, nominal: float) -> Diagnosis | None:
    """Compare two visits to one pressure. Return None if they agree."""
    at_zero, pressurised = _falls(earlier, later)
    worst, limit = max(at_zero, pressurised, key=abs), checks.AGREEMENT * nominal
    if checks.within(worst, limit):
        return None
    if worst < 0:
        return Diagnosis(Cause.DISAGREEMENT, worst)
    lost = water_lost(earlier, later)
    if at_zero - lost > max(lost, limit / 2):
        return Diagnosis(Cause.AIR, at_zero - lost)
    return (
        Diagnosis(Cause.LEAK, lost) if at_zero > limit / 3 else Diagnosis(Cause.DISAGREEMENT, worst)
    )


def in_one_rise(zero: Level, pressurised: Level, nominal: float) -> Diagnosis | None:
    """Catch a change of level that no sound prover shows, before a scale is set by it."""
    fall = zero.litres - pressurised.litres
    if fall > _IMPOSSIBLY_STEEP * STEEPEST_FALL * nominal * pressurised.kpa:
        return Diagnosis(Cause.DISAGREEMENT, fall)
    return Diagnosis(Cause.DISAGREEMENT, fall) if fall < -checks.AGREEMENT * nominal else None


def in_series(levels: Sequence[Level], nominal: float) -> Diagnosis | None:
    """Check a whole series of levels, in the order taken. Return None if it is sound."""
    limit = checks.AGREEMENT * nominal
    by_pressure: dict[float, list[float]] = {}
    for level in levels:
        by_pressure.setdefault(level.kpa, []).append(level.litres)
    pressures = sorted(by_pressure)
    zero, *pressurised = (by_pressure[kpa] for kpa in pressures)
    worst = max(series.spread(readings) for readings in by_pressure.values())
    if not checks.within(worst, limit):
        falls = [readings[0] - readings[-1] for readings in pressurised if len(readings) > 1]
        fall, zero_fall = series.mean(falls or [0.0]), zero[0] - zero[-1]
        if zero_fall > limit and fall < zero_fall / 3:
            return Diagnosis(Cause.AIR, zero_fall)
        if min(fall, zero_fall) > limit / 3:
            return Diagnosis(Cause.LEAK, max(zero_fall, worst))
        return Diagnosis(Cause.DISAGREEMENT, worst)
    means = [series.mean(by_pressure[kpa]) for kpa in pressures]
    bend = means[0] - fits.Line(pressures[1:], means[1:]).at(0.0) if len(pressurised) > 1 else 0.0
    excess = means[0] - means[-1] - STEEPEST_FALL * nominal * pressures[-1]
    if abs(bend) > 1.5 * limit or excess > 0:  # an extrapolation scatters more than a reading
        return Diagnosis(Cause.BENT, max(bend, excess, key=abs) if excess > 0 else bend)
    return None
