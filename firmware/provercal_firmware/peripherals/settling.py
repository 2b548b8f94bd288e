"""Decides when a slowly changing reading has come to rest."""

from collections import deque
from dataclasses import dataclass

from provercal_core.uncertainty.fits import Line
from provercal_core.uncertainty.series import mean


@dataclass(frozen=True)
class SettlingLimits:
    """A reading has settled when a line through `window_s` of samples meets both limits."""

    window_s: float
    slope_per_s: float
    scatter: float  # the furthest that a sample may be from the line
    fewest_samples: int = 8


# A probe with a time constant of 6 s is then within 0.006 °C of the water.
_WATER_AT_REST = SettlingLimits(window_s=10.0, slope_per_s=0.001, scatter=0.015)
# Water far from the air's temperature never rests. A probe that has caught up follows a line.
_WATER_DRIFTING = SettlingLimits(window_s=20.0, slope_per_s=0.015, scatter=0.008)


class Settling:
    """Fits a line to the latest samples. `drifting` means that they follow too steep a line."""

    def __init__(self, limits: SettlingLimits) -> None:
        self._limits = limits
        self._times: deque[float] = deque()
        self._values: deque[float] = deque()
        self.settled = self.drifting = False

    def add(self, time: float, value: float) -> None:
        times, limits = self._times, self._limits
        times.append(time)
        self._values.append(value)
        while len(times) > 1 and time - times[1] >= limits.window_s:
            times.popleft()
            self._values.popleft()
        self.settled = self.drifting = False
        if time - times[0] >= limits.window_s and len(times) >= limits.fewest_samples:
            line = Line(list(times), list(self._values))
            flat = abs(line.slope) <= limits.slope_per_s
            scatter = max(map(abs, line.residuals))
            self.settled = flat and scatter <= limits.scatter
            self.drifting = not flat and scatter < abs(line.slope) * limits.window_s / 2

    def clear(self) -> None:
        self._times.clear()
        self._values.clear()
        self.settled = self.drifting = False

    @property
    def value(self) -> float:
        """The mean of the window's newer half, which lags less than the whole."""
        return mean(list(self._values)[len(self._values) // 2 :])


class WaterSettling:
    """Accepts a water temperature that is at rest, or that follows the water's own steady drift."""

    def __init__(self) -> None:
        self._tests = Settling(_WATER_AT_REST), Settling(_WATER_DRIFTING)

    def add(self, time: float, celsius: float) -> None:
        for test in self._tests:
            test.add(time, celsius)

    def clear(self) -> None:
        for test in self._tests:
            test.clear()

    @property
    def settled(self) -> bool:
        return any(test.settled for test in self._tests)

    @property
    def value(self) -> float:
        return self._tests[0].value
