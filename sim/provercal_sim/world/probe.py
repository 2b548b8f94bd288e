"""A platinum temperature probe, which lags behind the water or air around it."""

from collections.abc import Callable
from dataclasses import dataclass

from provercal_sim.world.vessel import SimulatedVessel

HEIGHTS = {"top": 0.8, "middle": 0.5, "bottom": 0.2}  # as shares of the vessel's height
_LAG_IN_WATER_S, _LAG_IN_WELL_S, _LAG_IN_AIR_S = 3.5, 15.0, 60.0
_WELL_HEIGHT = 0.45
_WELL_STEM = 0.005  # the share of the air-to-water difference that reaches a well's tip


def well_celsius(vessel: SimulatedVessel, air_celsius: float) -> float:
    """Return the temperature in a vessel's thermometer well."""
    water = vessel.celsius_at(_WELL_HEIGHT)
    return water + _WELL_STEM * (air_celsius - water)


@dataclass
class SimulatedProbe:
    """A PT100: its true curve, where it is, and the temperature of its tip."""

    name: str
    r0_ohm: float
    a: float
    b: float
    error_celsius: float  # the error that its calibration missed
    celsius: float
    vessel: SimulatedVessel | None = None
    height: float = 0.5
    in_well: bool = False  # in that vessel's thermometer well, and not in its water
    plugged_in: bool = True
    bath_celsius: float | None = None  # set while it stands in a check bath
    fell_out: bool = False  # it should be in its vessel, but hangs in the air
    # A curve from °C to ohms that replaces R₀, A and B.
    ohms_at: Callable[[float], float] | None = None

    def advance(self, seconds: float, air_celsius: float) -> None:
        if self.bath_celsius is not None:
            target, lag = self.bath_celsius, _LAG_IN_WATER_S
        elif self.vessel and self.vessel.is_filled_to(self.height) and not self.fell_out:
            target, lag = self.vessel.celsius_at(self.height), _LAG_IN_WATER_S
            if self.in_well:
                target, lag = well_celsius(self.vessel, air_celsius), _LAG_IN_WELL_S
        else:
            target, lag = air_celsius, _LAG_IN_AIR_S
        self.celsius += (target - self.celsius) * min(seconds / lag, 1.0)

    def put(
        self, vessel: SimulatedVessel | None, height: float = 0.5, in_well: bool = False
    ) -> None:
        """Move the probe into a vessel, or into the air if `vessel` is None."""
        self.vessel, self.height, self.in_well = vessel, height, in_well

    def ohms(self) -> float | None:
        """Return the probe's resistance, or None if it is unplugged."""
        if not self.plugged_in:
            return None
        t = self.celsius + self.error_celsius
        return self.ohms_at(t) if self.ohms_at else self.r0_ohm * (1 + self.a * t + self.b * t * t)
