from random import Random
from types import SimpleNamespace

import pytest

from provercal_hal.board import build_board
from provercal_hal.config import read_config
from provercal_sim.bench.scenarios import SCENARIOS
from provercal_sim.devices.electronics import Electronics
from provercal_sim.world.clock import VirtualClock
from provercal_sim.world.example_rig import build_rig


@pytest.fixture
def parts():
    """The real drivers on simulated chips, with no firmware."""
    clock, scenario = VirtualClock(), SCENARIOS["load-cells"]
    rig = build_rig(scenario, Random(1))
    chips = Electronics(clock, rig, Random(2))
    with clock.driving_libraries():
        yield SimpleNamespace(
            clock=clock, rig=rig, chips=chips, board=build_board(read_config(), chips)
        )
