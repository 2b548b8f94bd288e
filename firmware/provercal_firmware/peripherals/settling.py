"""Decides when a slowly changing reading has come to rest."""

from collections import deque
from dataclasses import dataclass

from provercal_core.uncertainty.fits import Line
from provercal_core.uncertainty.series import mean


@dataclass(frozen=True)
class Rest:
    """At rest: for `window_s`, a line through the samples is flat enough and close to them all."""

    window_s: float
    slope_per_s: float
    scatter: float
    fewest_samples: int = 8


# A probe with a time constant of 6 s is then within 0.006 °C of the water.
_WATER_AT_REST = Rest(window_s=10.0, slope_per_s=0.001, scatter=0.015)
# Water far from the air's temperature never rests. A probe that has caught up follows a line.
_WATER_DRIFTING = Rest(window_s=20.0, slope_per_s=0.015, scatter=0.008)


class Settling:
    def __init__(self, rest: Rest) -> None:
        self._rest = rest
        self._times: deque[float] = deque()
        self._values: deque[float] = deque()
        self.settled = self.drifting = False

    def add(self, time: float, value: float) -> None:
        times, rest = self._times, self._rest
        times.append(time)
        self._values.append(value)
        while len(times) > 1 and time - times[1] >= rest.window_s:
            times.popleft()
            self._values.popleft()
        self.settled = self.drifting = False
        if time - times[0] >= rest.window_s and len(times) >= rest.fewest_samples:
            line = Line(list(times), list(self._values))
            flat = abs(line.slope) <= rest.slope_per_s
            scatter = max(map(abs, line.residuals))
            self.settled = flat and scatter <= rest.scatter
            self.drifting = not flat and scatter < abs(line.slope) * rest.window_s / 2

    def clear(self) -> None:
        self._times.clear()
        self._values.clear()
        self.settled = self.drifting = False

    @property
    def value(self) -> float:
        """The mean of the window's newer half, which lags less than the whole."""
        return mean(list(self._values)[len(self._values) // 2 :])


class WaterSettling:
    """A water temperature that is at rest, or that follows the water's own steady drift."""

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
