"""An LPG prover under gas pressure: the shell stretches, water compresses, and gas warms.

Pressures are gauge pressures in kPa.
"""

from dataclasses import dataclass
from random import Random

from provercal_sim.world.vessel import SimulatedVessel

_ATMOSPHERE_KPA = 101.3
_GAS_SPACE = 0.035  # of the volume, above the upper scale's zero
_COMPRESSION_WARMING = 0.05  # the gas's relative warming for each relative rise in pressure
_REGULATOR_LAG_S = 0.7
_AIR_FREED = 0.6  # the share of the trapped air that escapes at each venting
_LEAK_AT_KPA = 690.0


@dataclass(frozen=True)
class PressureFlaws:
    """An LPG prover's leaks and trapped air. The leak rates are those at 100 psig."""

    water_leak_l_per_min: float = 0.0
    gas_leak_kpa_per_min: float = 0.0
    trapped_air_l: float = 0.0


def _compressibility(celsius: float) -> float:
    """Return water's compressibility per kPa, by a parabola through Kell's 10, 20 and 30 °C."""
    return (4.5892 - 0.01519 * (celsius - 20) + 0.000399 * (celsius - 20) ** 2) * 1e-7


class PressureGauge:
    """A dial gauge. Its needle sticks until the pressure has moved well away, or it is tapped."""

    def __init__(self, random: Random) -> None:
        self.gain = random.gauss(1, 0.01)
        self._friction_kpa = random.uniform(4.0, 12.0)
        self.needle_kpa = 0.0

    def follow(self, kpa: float) -> None:
        free = self.gain * kpa
        self.needle_kpa = min(
            max(self.needle_kpa, free - self._friction_kpa), free + self._friction_kpa
        )

    def tap(self, kpa: float) -> None:
        self.needle_kpa = self.gain * kpa


class PressureShell:
    """The sealed shell of an LPG prover, with its gas, its fittings and its gauge."""

    def __init__(
        self, vessel: SimulatedVessel, stretch_per_kpa: float, flaws: PressureFlaws, random: Random
    ) -> None:
        self.vessel = vessel
        self.stretch_per_kpa = stretch_per_kpa
        self.flaws = flaws
        self.gauge = PressureGauge(random)
        self.kpa = 0.0
        self.vent_open = True
        self.top_open = False  # its plug and relief valve are out
        self.gas_connected = False
        self.requested_kpa_per_s = 0.0  # positive opens the regulator; negative, the bleed valve
        self._flow_kpa_per_s = 0.0
        self._cooling_s = random.uniform(8.0, 20.0)
        self._warmth = 0.0  # the gas's relative excess of temperature over the shell
        self._gas = 0.0  # kPa·L, at the shell's temperature
        self._bubble_l = 0.0
        self._was_pressed = False

    def advance(self, seconds: float) -> None:
        """Advance the pressure, and update how far it displaces the level in the neck."""
        vessel, absolute = self.vessel, self.kpa + _ATMOSPHERE_KPA
        if not vessel.is_filled_to(0.5):
            self._bubble_l = self.flaws.trapped_air_l  # each fill traps it anew
        vessel.is_open_topped = self.vent_open or self.top_open
        if vessel.is_open_topped:
            self._vent(seconds)
        else:
            asked = (
                self.requested_kpa_per_s
                if self.gas_connected
                else min(self.requested_kpa_per_s, 0.0)
            )
            self._flow_kpa_per_s += (asked - self._flow_kpa_per_s) * min(
                seconds / _REGULATOR_LAG_S, 1.0
            )
            rise = self._flow_kpa_per_s * seconds
            leaking = self.kpa / _LEAK_AT_KPA * seconds / 60
            vessel.mass -= self.flaws.water_leak_l_per_min * leaking
            self._gas *= 1 + (rise - self.flaws.gas_leak_kpa_per_min * leaking) / absolute
            self._warmth += _COMPRESSION_WARMING * rise / absolute - self._warmth * min(
                seconds / self._cooling_s, 1.0
            )
            self.kpa = max(
                self._gas * (1 + self._warmth) / self._gas_space_l() - _ATMOSPHERE_KPA, 0.0
            )
            self._was_pressed = self._was_pressed or self.kpa > 300
        give = self.stretch_per_kpa + _compressibility(vessel.celsius)
        bubble = self._bubble_l * _ATMOSPHERE_KPA / (self.kpa + _ATMOSPHERE_KPA)
        vessel.displaced_l = bubble - vessel.spec.delivered_l * give * self.kpa
        self.gauge.follow(self.kpa)

    def add(self, kpa: float) -> None:
        """Change the pressure by a short puff from the regulator, or out of the bleed valve."""
        self._gas *= 1 + kpa / (self.kpa + _ATMOSPHERE_KPA)

    def force_to(self, kpa: float) -> None:
        """Close the prover and jump to this pressure, as a regulator that fails open would."""
        self.vent_open = self.top_open = False
        self._gas = (self.kpa + _ATMOSPHERE_KPA) * self._gas_space_l() / (1 + self._warmth)
        for _ in range(20):
            self.add(kpa - self.kpa)
            self.advance(0.0)
            self.advance(0.0)

    def _vent(self, seconds: float) -> None:
        self.kpa -= self.kpa * min(seconds / 3.0, 1.0)
        self._warmth = self._flow_kpa_per_s = 0.0
        if self.kpa < 50 and self._was_pressed:
            self._was_pressed, self._bubble_l = False, self._bubble_l * (1 - _AIR_FREED)
        if self.vessel.is_filled_to(0.9):
            self._gas = (self.kpa + _ATMOSPHERE_KPA) * self._gas_space_l()

    def _gas_space_l(self) -> float:
        vessel = self.vessel
        return _GAS_SPACE * vessel.spec.delivered_l - (vessel.level_l - vessel.scale_shift_l)
