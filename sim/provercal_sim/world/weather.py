"""The air, the sun and the water supply, which drift through the day."""

import math
from dataclasses import dataclass
from random import Random

_DAY_H = 24.0


@dataclass(frozen=True)
class Climate:
    """The conditions at the start of a job. A temperature that is None is drawn for a mild day."""

    air_celsius: float | None = None
    water_celsius: float | None = None
    sun_w_per_m2: float = 0.0  # on the prover alone


class Weather:
    """The present state of the air and of the water supply."""

    def __init__(self, random: Random, mild_air: tuple[float, float], climate: Climate) -> None:
        air = random.uniform(*mild_air)
        self.air_celsius = air if climate.air_celsius is None else climate.air_celsius
        self.humidity_percent = random.uniform(42.0, 58.0)
        self.pressure_pa = random.uniform(98_500.0, 102_500.0)
        water = self.air_celsius - random.uniform(1.5, 4.5)
        self.supply_celsius = water if climate.water_celsius is None else climate.water_celsius
        self._warming_per_hour = random.uniform(0.2, 1.0)  # in the morning
        self._hours = 0.0

    def advance(self, seconds: float) -> None:
        hours = seconds / 3600
        self._hours += hours
        swing = math.cos(math.tau * self._hours / _DAY_H) * hours
        self.air_celsius += self._warming_per_hour * swing
        self.humidity_percent -= 2.5 * self._warming_per_hour * swing
        self.pressure_pa -= 20 * swing
        self.supply_celsius += 0.15 * (self.air_celsius - self.supply_celsius) * hours

    def air_kg_per_l(self) -> float:
        """Return the air's density, by the gas law and Magnus's vapour pressure."""
        t = self.air_celsius
        vapour = self.humidity_percent * 6.112 * math.exp(17.62 * t / (243.12 + t))
        per_kelvin = (self.pressure_pa - vapour) / 287.05 + vapour / 461.5
        return per_kelvin / (t + 273.15) / 0.9996 / 1000
