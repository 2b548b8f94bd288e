"""A weighing scale's platform: its load, the air's buoyancy, and the scale's errors."""

import math
from dataclasses import dataclass
from random import Random

from provercal_sim.world import water
from provercal_sim.world.vessel import SimulatedVessel
from provercal_sim.world.weather import Weather

_STEEL_KG_PER_L = 7.9
_SWING_S, _CREEP_S = 0.5, 60.0
_CREEP = 5e-6  # as a share of the load
_HYSTERESIS = 5e-5  # as a share of the fall in load since the platform was last cleared


@dataclass(frozen=True)
class SimulatedWeight:
    """A weight's true mass and density."""

    kg: float
    kg_per_l: float


@dataclass(frozen=True)
class ScaleSpec:
    """A scale as its certificate describes it. Its true errors are drawn around these values."""

    kind: str
    capacity_kg: float
    division_kg: float
    repeatability_kg: float
    span_sd: float
    gain: float = 1.0  # its reading for a kilogram of conventional mass
    nonlinearity_kg: float = 0.0  # at half load; a random part is added to this


class ScalePlatform:
    """A scale with a span error, non-linearity, creep, hysteresis and noise."""

    def __init__(self, spec: ScaleSpec, weather: Weather, random: Random) -> None:
        self.spec = spec
        self._weather = weather
        self._random = random
        self.vessel: SimulatedVessel | None = None
        self.weights: list[SimulatedWeight] = []
        self.wind_kg = 0.0  # extra noise, as a standard deviation
        self.extra_load_kg = 0.0  # from anything else that touches the platform
        self._gain = random.gauss(spec.gain, spec.span_sd)
        self._nonlinearity_kg = random.gauss(spec.nonlinearity_kg, spec.repeatability_kg / 2)
        self._sensed_kg = self._peak_kg = self._crept_kg = self._seating_kg = 0.0

    def load(self, vessel: SimulatedVessel | None, weights: list[SimulatedWeight]) -> None:
        """Clear the platform, which resets its hysteresis, and put this load on it."""
        self.vessel, self.weights = vessel, weights
        self._sensed_kg = self._peak_kg = 0.0
        self._seating_kg = self._random.gauss(0, 0.7 * self.spec.repeatability_kg)

    def apparent_kg(self) -> float:
        """Return the load's true mass minus the air's buoyancy."""
        air = self._weather.air_kg_per_l()
        total = self.extra_load_kg + sum(
            each.kg * (1 - air / each.kg_per_l) for each in self.weights
        )
        if vessel := self.vessel:
            total += vessel.steel_kg * (1 - air / _STEEL_KG_PER_L)
            total += vessel.mass * (1 - air / water.density(vessel.celsius))
        return total

    def advance(self, seconds: float) -> None:
        self._sensed_kg += (self.apparent_kg() - self._sensed_kg) * -math.expm1(-seconds / _SWING_S)
        self._peak_kg = max(self._peak_kg, self._sensed_kg)
        self._crept_kg += (_CREEP * self._sensed_kg - self._crept_kg) * seconds / _CREEP_S

    @property
    def is_still(self) -> bool:
        swing = abs(self.apparent_kg() - self._sensed_kg) + self.wind_kg
        return swing < max(self.spec.division_kg, self.spec.repeatability_kg)

    def shown_kg(self) -> float:
        """Return the scale's reading, unrounded and with fresh noise."""
        noise = self._random.gauss(0, self.spec.repeatability_kg / 2 + self.wind_kg)
        return self.steady_kg() + noise

    def steady_kg(self) -> float:
        """Return the scale's reading without noise. This draws no random number."""
        share = self._sensed_kg / self.spec.capacity_kg
        errors = self._nonlinearity_kg * 4 * share * (1 - share) + self._crept_kg + self._seating_kg
        errors += _HYSTERESIS * (self._peak_kg - self._sensed_kg)
        return self._sensed_kg / (1 - 0.0012 / 8) * self._gain + errors
