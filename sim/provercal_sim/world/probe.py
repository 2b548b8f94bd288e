"""A platinum probe, which lags behind whatever it is in."""

from collections.abc import Callable
from dataclasses import dataclass

from provercal_sim.world.vessel import SimulatedVessel

HEIGHTS = {"top": 0.8, "middle": 0.5, "bottom": 0.2}  # where a person aims to hold one
_LAG_IN_WATER_S, _LAG_IN_WELL_S, _LAG_IN_AIR_S = 3.5, 15.0, 60.0
_WELL_HEIGHT = 0.45
_WELL_STEM = 0.005  # how much of the air's difference from the water a well conducts to its tip


def well_celsius(vessel: SimulatedVessel, air_celsius: float) -> float:
    water = vessel.celsius_at(_WELL_HEIGHT)
    return water + _WELL_STEM * (air_celsius - water)


@dataclass
class SimulatedProbe:
    name: str
    r0_ohm: float
    a: float
    b: float
    error_celsius: float  # what its calibration missed
    celsius: float
    vessel: SimulatedVessel | None = None
    height: float = 0.5
    in_well: bool = False  # of that vessel, and so not in its water
    plugged_in: bool = True
    bath_celsius: float | None = None
    fell_out: bool = False  # of its vessel
    ohms_at: Callable[[float], float] | None = None  # by °C, in place of R₀, A and B

    def advance(self, seconds: float, air_celsius: float) -> None:
        if self.bath_celsius is not None:
            target, lag = self.bath_celsius, _LAG_IN_WATER_S
        elif self.vessel and self.vessel.covers(self.height) and not self.fell_out:
            target, lag = self.vessel.celsius_at(self.height), _LAG_IN_WATER_S
            if self.in_well:
                target, lag = well_celsius(self.vessel, air_celsius), _LAG_IN_WELL_S
        else:
            target, lag = air_celsius, _LAG_IN_AIR_S
        self.celsius += (target - self.celsius) * min(seconds / lag, 1.0)

    def put(
        self, vessel: SimulatedVessel | None, height: float = 0.5, in_well: bool = False
    ) -> None:
        self.vessel, self.height, self.in_well = vessel, height, in_well

    def ohms(self) -> float | None:
        if not self.plugged_in:
            return None
        t = self.celsius + self.error_celsius
        return self.ohms_at(t) if self.ohms_at else self.r0_ohm * (1 + self.a * t + self.b * t * t)
