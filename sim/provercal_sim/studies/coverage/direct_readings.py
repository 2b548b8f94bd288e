"""Readings taken straight from the simulated world, with their errors but with no chips."""

from dataclasses import dataclass
from datetime import timedelta
from random import Random

from provercal_firmware.answers import AirAnswer, MassAnswer, ProbeAnswer
from provercal_sim.operator.scripted_operator import LITRES_IN
from provercal_sim.studies.coverage.fast_world import FastWorld
from provercal_sim.world import water
from provercal_sim.world.clock import MORNING
from provercal_sim.world.example_rig import PSI_KPA
from provercal_sim.world.probe import HEIGHTS, well_celsius
from provercal_sim.world.vessel import SimulatedVessel
from provercal_wire.packs import Probe


@dataclass(frozen=True)
class ErrorSpreads:
    """The standard deviations of the errors that no certificate gives, so the rig does not draw."""

    meniscus: float  # of a division
    bottom_zero: float  # of a division
    gauge_kpa: float
    water_density: float  # relative
    air_density: float  # relative


# The spreads that the budget claims, and those that the bench's operator and chips really have.
CLAIMED = ErrorSpreads(0.25, 0.25, 1.25 * PSI_KPA, 0.01 / 998, 0.003 / 1.2)
AS_ON_THE_BENCH = ErrorSpreads(0.2, 0.1, 6.0, 0.0, 0.0)


class DirectReadings:
    """Reads necks, probes, the air and the scale, each in the form of a step's answer."""

    def __init__(self, world: FastWorld, random: Random, spreads: ErrorSpreads) -> None:
        self._world, self._rig, self._random = world, world.rig, random
        self.spreads = spreads
        self._probes = {probe.name: probe for probe in world.rig.probes.values()}
        # The water's relative difference in density from what the formula or the meter gives.
        self._density_error = random.gauss(0, spreads.water_density)
        self._barometer_gain = random.gauss(1, spreads.air_density)

    def meniscus_error_l(self, vessel: SimulatedVessel, divisions: float | None = None) -> float:
        share = self.spreads.meniscus if divisions is None else divisions
        return self._random.gauss(0, vessel.divisions_l(share))

    def neck(self, vessel: SimulatedVessel, unit: str) -> str:
        return f"{vessel.read_l(self.meniscus_error_l(vessel)) / LITRES_IN[unit]:.4f}"

    def temperatures(self, vessel: SimulatedVessel, probes: tuple[Probe, ...]) -> list[ProbeAnswer]:
        """Read each probe at its usual height. A single probe is always held at the middle."""
        taken: list[ProbeAnswer] = []
        for probe in probes:
            aim = HEIGHTS.get(probe.place, 0.5) if probes[1:] else 0.5
            celsius = vessel.celsius_at(aim + self._random.uniform(-0.1, 0.1))
            taken.append({"celsius": celsius + self._probes[probe.id].error_celsius})
        return taken

    def well(self, probe: Probe) -> list[ProbeAnswer]:
        celsius = well_celsius(self._rig.prover, self._rig.weather.air_celsius)
        return [{"celsius": celsius + self._probes[probe.id].error_celsius}]

    def wall(self) -> str:
        return f"{self._random.gauss(self._rig.prover.shell_celsius, 0.05):.1f}"

    def density(self) -> str:
        return f"{1000 * water.density(self._rig.prover.celsius):.3f}"

    def air(self) -> AirAnswer:
        weather = self._rig.weather
        return {
            "time": (MORNING + timedelta(seconds=round(self._world.time))).isoformat(),
            "celsius": round(weather.air_celsius, 1),
            "percent": round(weather.humidity_percent, 1),
            "hpa": round(weather.pressure_pa * self._barometer_gain / 100, 1),
        }

    def mass(self) -> MassAnswer:
        platform = self._rig.platform
        assert platform and platform.vessel
        kg, division = platform.shown_kg(), platform.spec.division_kg
        kg += self._density_error * platform.vessel.mass
        return {"kg": round(kg / division) * division, "epoch": ""}
