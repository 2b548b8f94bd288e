"""The physical site: the prover, standards, tap, hoses, probes, scale and weather."""

import re
from collections.abc import Callable, Iterator
from operator import attrgetter

from provercal_sim.world import water
from provercal_sim.world.pressure import PressureShell
from provercal_sim.world.probe import SimulatedProbe
from provercal_sim.world.scale_platform import ScalePlatform, SimulatedWeight
from provercal_sim.world.vessel import SimulatedVessel
from provercal_sim.world.weather import Weather

STEP_S = 0.2
TAP_KG_PER_S = 2.0
_HAS_MAIN_FLOW = attrgetter("main_flow")


class Rig:
    """Holds everything physical at a site, and moves water between its vessels as time passes."""

    def __init__(
        self,
        weather: Weather,
        prover: SimulatedVessel,
        standards: list[SimulatedVessel],
        probes: dict[int, SimulatedProbe],
    ) -> None:
        self.weather = weather
        self.prover = prover
        self.provers = {prover.spec.name: prover}  # all of a batch, though only one is in place
        self.standards = {standard.spec.name: standard for standard in standards}
        self.probes = probes  # by channel
        # The vessel under the tap, and the level at which the tap shuts.
        self.filling: tuple[SimulatedVessel, float] | None = None
        # A draining vessel, and the condition on which its valve closes.
        self.draining_until: tuple[SimulatedVessel, Callable[[], bool]] | None = None
        self.flasks: dict[str, float] = {}  # the litres that each delivers
        self.shell: PressureShell | None = None  # only an LPG prover has one
        self.reference_kpa = 0.0
        self.has_well = True
        self.nominal_l = prover.spec.delivered_l
        self.nominals_l: dict[str, float] = {}  # of each of `provers`
        self.lower_mark_l = 0.0  # where the lower scale stood when it was marked
        self.glassware_l = 0.0  # net litres added by glassware since the count began
        self.scale_has_slipped = False
        self.time = 0.0
        self.step_s = STEP_S  # longer while nobody works
        self.platform: ScalePlatform | None = None
        self.weights: dict[str, SimulatedWeight] = {}
        self.hose_wet_at = 0.0  # the last time at which water ran through the hose
        self.tank: SimulatedVessel | None = None
        # Where each vessel's hose leads. One with no entry drains to the floor.
        self.hoses = dict.fromkeys(standards, prover)

    @property
    def vessels(self) -> list[SimulatedVessel]:
        return [*self.standards.values(), *([self.tank] if self.tank else []), self.prover]

    @property
    def true_volume_l(self) -> float:
        """The prover's true delivered volume, at its reference temperature and pressure."""
        stretch = self.shell.stretch_per_kpa * self.reference_kpa if self.shell else 0.0
        return self.prover.true_volume_l + stretch * self.prover.spec.delivered_l

    @property
    def hose_is_wet(self) -> bool:
        """Whether water is running between two vessels, past the flow switch."""
        return any(map(_HAS_MAIN_FLOW, self.hoses))

    def put_in_place(self, name: str) -> None:
        """Set the prover aside, and put this one under the standards' hoses."""
        old, new = self.prover, self.provers[name]
        if new is old:
            return
        for probe in self.probes.values():
            if probe.vessel is old:
                probe.put(None)
        if not new.mass:  # it has stood in the air
            new.celsius = new.shell_celsius = self.weather.air_celsius
        self.hoses = {source: new if to is old else to for source, to in self.hoses.items()}
        self.prover, self.nominal_l, self.scale_has_slipped = new, self.nominals_l[name], False

    def vessel_named_in(self, text: str) -> SimulatedVessel:
        """Return the standard that the text names, or else the prover."""
        words = re.findall(r"[\w-]+", text)
        return next((each for name, each in self.standards.items() if name in words), self.prover)

    def fill(self, vessel: SimulatedVessel, level_l: float) -> None:
        """Open the tap into a vessel. It shuts when the neck reads `level_l`."""
        self.filling = vessel, level_l

    def drain_until(self, vessel: SimulatedVessel, until: Callable[[], bool]) -> None:
        """Open a vessel's valve. It closes when `until` is true, or when the flow ends."""
        vessel.open_valve()
        self.draining_until = vessel, until

    def set_level(self, vessel: SimulatedVessel, level_l: float) -> None:
        """Add or remove water at once, until the neck reads `level_l`."""
        short = vessel.kg_to_reach(level_l)
        vessel.receive(short, vessel.celsius)
        vessel.mass += min(short, 0.0)

    def set_level_by_glassware(self, vessel: SimulatedVessel, level_l: float) -> None:
        """Set the level, and add the volume moved to `glassware_l`."""
        before = vessel.mass
        self.set_level(vessel, level_l)
        self.glassware_l += (vessel.mass - before) / water.density(vessel.celsius)

    def move(self, source: SimulatedVessel, target: SimulatedVessel, kg: float) -> None:
        """Move up to `kg` of water between two vessels at once."""
        kg = min(max(kg, 0.0), source.mass)
        source.mass -= kg
        target.receive(kg, source.celsius)

    def pour_flask(self, name: str) -> None:
        celsius = self.weather.supply_celsius
        self.prover.receive(self.flasks[name] * water.density(celsius), celsius)

    def process(self) -> Iterator[float]:
        """Advance the rig and its probes for ever, as a process on the virtual clock."""
        while True:
            seconds = self.step_s
            if self.hose_is_wet:
                self.hose_wet_at = self.time
            self.advance(seconds)
            for probe in self.probes.values():
                probe.advance(seconds, self.weather.air_celsius)
            yield seconds

    def advance(self, seconds: float) -> None:
        """Advance everything except the probes, whose lag needs short steps."""
        self.time += seconds
        self.weather.advance(seconds)
        air = self.weather.air_celsius
        if self.filling:
            self._run_the_tap(*self.filling, TAP_KG_PER_S * seconds)
        for vessel in self.vessels:
            if (kg := vessel.advance(seconds, air)) and vessel in self.hoses:
                self.hoses[vessel].receive(kg, vessel.celsius)
        if self.draining_until and (
            self.draining_until[1]() or not self.draining_until[0].main_flow
        ):
            self.draining_until[0].close_valve()
            self.draining_until = None
        if self.platform:
            self.platform.advance(seconds)
        if self.shell:
            self.shell.advance(seconds)

    def _run_the_tap(self, vessel: SimulatedVessel, level_l: float, kg: float) -> None:
        short = vessel.kg_to_reach(level_l)
        vessel.receive(min(short, kg), self.weather.supply_celsius)
        if short <= kg:
            self.filling = None
