"""Advance the simulated world in long steps wherever nothing changes quickly."""

from collections.abc import Callable

from provercal_sim.world.rig import STEP_S, TAP_KG_PER_S, Rig
from provercal_sim.world.vessel import SimulatedVessel

_LONGEST_STEP_S = 6.0  # well under the shell's lag and the gas's cooling
_DRIPPING_STEP_S = 1.1  # a longer one would drain more than is there
_LAST_DRIPS_S = 2.0


class FastWorld:
    """Advances a rig directly, without the virtual clock."""

    def __init__(self, rig: Rig) -> None:
        self.rig = rig
        self.time = 0.0

    def wait(self, seconds: float, longest_step_s: float = _LONGEST_STEP_S) -> None:
        count = int(seconds / longest_step_s) + 1
        for _ in range(count):
            self.advance(seconds / count)

    def fill(self, vessel: SimulatedVessel, level_l: float) -> None:
        """Fill a vessel from the tap until its neck reads `level_l`."""
        most = TAP_KG_PER_S * _LONGEST_STEP_S
        short = vessel.kg_to_reach(level_l)
        while short > 0:
            kg = min(short, most)
            vessel.receive(kg, self.rig.weather.supply_celsius)
            self.advance(kg / TAP_KG_PER_S)
            short = vessel.kg_to_reach(level_l) if short > most else 0.0

    def drain_until(
        self, vessel: SimulatedVessel, until: Callable[[], bool] = lambda: False
    ) -> None:
        """Drain until the main flow ends or `until` is true. The steps shorten near the end."""
        vessel.open_valve()
        kg_per_s = vessel.spec.delivered_l / vessel.spec.emptying_s
        while vessel.main_flow and not until():
            left_s = vessel.mass / kg_per_s - 2
            self.advance(min(max(left_s / 2, STEP_S), _LONGEST_STEP_S))

    def drip(self, seconds: float) -> None:
        """Let a vessel drip. The last drips lag behind the film, so they need short steps."""
        self.wait(seconds - _LAST_DRIPS_S, _DRIPPING_STEP_S)
        self.wait(_LAST_DRIPS_S, STEP_S)

    def advance(self, seconds: float) -> None:
        self.time += seconds
        self.rig.advance(seconds)
