"""Build the example lab's rig, with true values drawn at random around its certificates."""

import math
from dataclasses import dataclass, field, replace
from random import Random

from provercal_sim.world.pressure import PressureFlaws, PressureShell
from provercal_sim.world.probe import SimulatedProbe
from provercal_sim.world.rig import Rig
from provercal_sim.world.scale_platform import ScalePlatform, ScaleSpec, SimulatedWeight
from provercal_sim.world.vessel import SimulatedVessel, VesselSpec
from provercal_sim.world.weather import Climate, Weather

GALLON_L = 3.785411784
CUBIC_INCH_L = GALLON_L / 231
SIXTY_F, FORTY_F = 140 / 9, 40 / 9
MILD_STEEL, STAINLESS = 1.86e-5 * 1.8, 2.65e-5 * 1.8
PSI_KPA = 6.894757
LOWER_NECK_L_PER_MM = math.pi * 0.5**2 / 100  # 100 mm across

_STRETCH_PER_KPA = (0.8e-6, 1.4e-6)  # this range gives the fall in level that SOP 21 expects
_EXPANSION_SD = 0.05
_PROBE_SD = 0.015
# Each standard as certified, with the standard uncertainty of its volume.
_STANDARDS = (
    (
        VesselSpec("S-50", 50.0012 * GALLON_L, SIXTY_F, STAINLESS, 2 * CUBIC_INCH_L, 75),
        0.002 * GALLON_L,
    ),
    (VesselSpec("S-5", 5.00021 * GALLON_L, SIXTY_F, STAINLESS, None, 25), 0.0002 * GALLON_L),
    (
        VesselSpec("N-5", 5.00034 * GALLON_L, SIXTY_F, STAINLESS, CUBIC_INCH_L / 5, 25),
        0.0002 * GALLON_L,
    ),
)
_TANK = VesselSpec("tank", 260.0, 20.0, STAINLESS, None, 80)
# Each weight's mass in kg, its standard uncertainty, and its density in kg/L.
# W-4 has no certificate.
_WEIGHTS = {
    "W-1": (10.000012, 25e-6, 7.95),
    "W-2": (9.999985, 25e-6, 7.95),
    "W-3": (10.000031, 25e-6, 7.95),
    "W-4": (10.0021, 0.001, 7.2),
    "W-S": (0.0200003, 1e-7, 8.0),
}
# By channel: each probe's name, and its certified R₀, A and B.
_PROBES = {
    1: ("T-1", 100.012, 3.9086e-3, -5.78e-7),
    2: ("T-2", 99.981, 3.9083e-3, -5.775e-7),
    3: ("T-3", 100.034, 3.9083e-3, -5.775e-7),
    4: ("T-4", 99.968, 3.9083e-3, -5.775e-7),
}


@dataclass(frozen=True)
class FurtherProver:
    """A prover of a batch, which waits for its turn."""

    nameplate: VesselSpec
    error_range: tuple[float, float]  # as in `RigSpec`
    leaks_kg_per_s: tuple[float, ...] = ()  # after each of its first emptyings


@dataclass(frozen=True)
class RigSpec:
    """The equipment and the conditions of a site, from which `build_rig` draws a rig."""

    nameplate: VesselSpec  # the prover as it is marked
    error_range: tuple[float, float]  # the size of its relative volume error; the sign is random
    standards: tuple[str, ...] = ("S-50", "S-5")
    reference_kpa: float = 0.0  # an LPG prover's reference pressure; zero for an open prover
    flaws: PressureFlaws = field(default_factory=PressureFlaws)
    scale: ScaleSpec | None = None
    air_celsius: tuple[float, float] = (20.0, 24.0)  # the range from which a mild day is drawn
    climate: Climate = field(default_factory=Climate)
    has_well: bool = True  # whether an LPG prover has a thermometer well
    # Source and destination; None leads each standard into the prover.
    hose: tuple[str, str] | None = None
    further_provers: tuple[FurtherProver, ...] = ()


def build_rig(plan: RigSpec, random: Random) -> Rig:
    """Draw a rig with hidden errors. The same spec and seed give the same rig."""
    weather = Weather(random, plan.air_celsius, plan.climate)

    def vessel(spec: VesselSpec, error_l: float) -> SimulatedVessel:
        expansion = spec.expansion * random.gauss(1, _EXPANSION_SD)
        true = replace(spec, delivered_l=spec.delivered_l + error_l, expansion=expansion)
        return SimulatedVessel(true, weather.air_celsius, Random(random.random()))

    error = random.choice((-1, 1)) * random.uniform(*plan.error_range)
    stretch = random.uniform(*_STRETCH_PER_KPA) if plan.reference_kpa else 0.0
    rig = Rig(
        weather,
        vessel(plan.nameplate, (error - stretch * plan.reference_kpa) * plan.nameplate.delivered_l),
        [vessel(spec, random.gauss(0, u)) for spec, u in _STANDARDS if spec.name in plan.standards],
        {
            channel: SimulatedProbe(*certified, random.gauss(0, _PROBE_SD), weather.air_celsius)
            for channel, certified in _PROBES.items()
        },
    )
    rig.nominal_l, rig.has_well = plan.nameplate.delivered_l, plan.has_well
    rig.prover.sun_w_per_m2 = plan.climate.sun_w_per_m2
    rig.flasks = {"F-1": random.gauss(1.00003, 0.00005) * GALLON_L}
    if plan.reference_kpa:
        rig.shell = PressureShell(rig.prover, stretch, plan.flaws, random)
        rig.reference_kpa = plan.reference_kpa
    if plan.scale:
        rig.platform = ScalePlatform(plan.scale, weather, Random(random.random()))
        shared = random.gauss(0, 1)  # one reference calibrated all the weights
        rig.weights = {
            name: SimulatedWeight(kg + shared * u, density)
            for name, (kg, u, density) in _WEIGHTS.items()
        }
    if plan.hose:
        rig.tank = vessel(_TANK, 0.0) if "tank" in plan.hose else None
        by_name = {each.spec.name: each for each in rig.vessels} | {"prover": rig.prover}
        rig.hoses = {by_name[plan.hose[0]]: by_name[plan.hose[1]]}
    rig.nominals_l[plan.nameplate.name] = plan.nameplate.delivered_l
    for further in plan.further_provers:
        plate = further.nameplate
        error = random.choice((-1, 1)) * random.uniform(*further.error_range)
        rig.provers[plate.name] = vessel(plate, error * plate.delivered_l)
        rig.provers[plate.name].later_leaks_kg_per_s = list(further.leaks_kg_per_s)
        rig.nominals_l[plate.name] = plate.delivered_l
    return rig
