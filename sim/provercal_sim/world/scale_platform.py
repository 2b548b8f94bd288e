"""A scale's platform: what lies on it, buoyed by the air, and the ways in which it misreads."""

import math
from dataclasses import dataclass
from random import Random

from provercal_sim.world import water
from provercal_sim.world.vessel import SimulatedVessel
from provercal_sim.world.weather import Weather

_STEEL_KG_PER_L = 7.9
_SWING_S, _CREEP_S = 0.5, 60.0
_CREEP, _HYSTERESIS = 5e-6, 5e-5  # of the load, and of how far it has come down without a lift


@dataclass(frozen=True)
class SimulatedWeight:
    kg: float
    kg_per_l: float


@dataclass(frozen=True)
class ScaleSpec:
    """A scale as its certificate has it. Its true errors are drawn around that."""

    kind: str
    capacity_kg: float
    division_kg: float
    repeatability_kg: float
    span_sd: float
    gain: float = 1.0  # what it shows for a kilogram of conventional mass
    bow_kg: float = 0.0  # its non-linearity at half load, beyond what is drawn


class ScalePlatform:
    def __init__(self, spec: ScaleSpec, weather: Weather, random: Random) -> None:
        self.spec = spec
        self._weather = weather
        self._random = random
        self.vessel: SimulatedVessel | None = None
        self.weights: list[SimulatedWeight] = []
        self.wind_kg = 0.0
        self.pull_kg = 0.0  # of anything else that touches it
        self._gain = random.gauss(spec.gain, spec.span_sd)
        self._bow_kg = random.gauss(spec.bow_kg, spec.repeatability_kg / 2)
        self._felt_kg = self._peak_kg = self._crept_kg = self._seating_kg = 0.0

    def load(self, vessel: SimulatedVessel | None, weights: list[SimulatedWeight]) -> None:
        """From an empty platform, which clears its hysteresis."""
        self.vessel, self.weights = vessel, weights
        self._felt_kg = self._peak_kg = 0.0
        self._seating_kg = self._random.gauss(0, 0.7 * self.spec.repeatability_kg)

    def apparent_kg(self) -> float:
        air = self._weather.air_kg_per_l()
        total = self.pull_kg + sum(each.kg * (1 - air / each.kg_per_l) for each in self.weights)
        if vessel := self.vessel:
            total += vessel.steel_kg * (1 - air / _STEEL_KG_PER_L)
            total += vessel.mass * (1 - air / water.density(vessel.celsius))
        return total

    def advance(self, seconds: float) -> None:
        self._felt_kg += (self.apparent_kg() - self._felt_kg) * -math.expm1(-seconds / _SWING_S)
        self._peak_kg = max(self._peak_kg, self._felt_kg)
        self._crept_kg += (_CREEP * self._felt_kg - self._crept_kg) * seconds / _CREEP_S

    @property
    def is_still(self) -> bool:
        swing = abs(self.apparent_kg() - self._felt_kg) + self.wind_kg
        return swing < max(self.spec.division_kg, self.spec.repeatability_kg)

    def shown_kg(self) -> float:
        """Unrounded, and with fresh noise."""
        noise = self._random.gauss(0, self.spec.repeatability_kg / 2 + self.wind_kg)
        return self.steady_kg() + noise

    def steady_kg(self) -> float:
        share = self._felt_kg / self.spec.capacity_kg
        errors = self._bow_kg * 4 * share * (1 - share) + self._crept_kg + self._seating_kg
        errors += _HYSTERESIS * (self._peak_kg - self._felt_kg)
        return self._felt_kg / (1 - 0.0012 / 8) * self._gain + errors
