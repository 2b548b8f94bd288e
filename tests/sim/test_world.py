from random import Random

import pytest
from iapws import IAPWS95

from provercal_sim.world import water
from provercal_sim.world.scale_platform import ScalePlatform, ScaleSpec, SimulatedWeight
from provercal_sim.world.vessel import SimulatedVessel, VesselSpec
from provercal_sim.world.weather import Climate, Weather

SPEC = VesselSpec("S", 100.0, 20.0, 5e-5, 0.02, 60)


@pytest.mark.parametrize("celsius", [4, 15, 25, 35])
def test_the_worlds_water_is_that_of_iapws(celsius):
    reference = IAPWS95(T=celsius + 273.15, P=0.101325)
    assert water.density(celsius) * 1000 == pytest.approx(reference.rho, abs=0.004)
    assert water.viscosity(celsius) == pytest.approx(reference.mu, rel=0.025)


def emptied(celsius, drain_s, seed=1):
    """The kilograms delivered and left, and the flow in each step."""
    vessel = SimulatedVessel(SPEC, celsius, Random(seed))
    vessel.receive(vessel.kg_to_reach(0.0), celsius)
    vessel.is_open_topped = False
    full, flows = vessel.mass, []
    vessel.open_valve()
    while vessel.main_flow:
        flows.append(vessel.advance(0.2, celsius))
    flows += [vessel.advance(0.2, celsius) for _ in range(drain_s * 5)]
    assert sum(flows) + vessel.mass == pytest.approx(full, rel=1e-12)
    return sum(flows), vessel.mass, flows


def test_a_vessel_delivers_its_true_volume_after_its_drain_time():
    delivered = [emptied(20.0, 30, seed)[0] / water.density(20.0) for seed in range(30)]
    assert sum(delivered) / 30 == pytest.approx(100.0, abs=0.001)


def test_the_film_thins_with_time_and_with_warmth():
    assert emptied(20.0, 10)[1] > emptied(20.0, 30)[1] > emptied(30.0, 30)[1] > 0


def test_the_flow_tails_off():
    flows = emptied(20.0, 30)[2]
    assert flows == sorted(flows, reverse=True)
    assert 0 < flows[-1] < flows[0] / 1000


def test_cold_water_warms_and_stratifies():
    vessel = SimulatedVessel(SPEC, 15.0, Random(1))
    vessel.receive(100.0, 15.0)
    for _ in range(600):
        vessel.advance(1.0, 25.0)
    assert 15.0 < vessel.celsius_at(0.0) < vessel.celsius_at(1.0) < 17.0


def test_an_open_vessel_loses_a_few_grams_an_hour():
    vessel = SimulatedVessel(SPEC, 20.0, Random(1))
    vessel.receive(100.0, 20.0)
    for _ in range(3600):
        vessel.advance(1.0, 20.0)
    assert 99.99 < vessel.mass < 99.999


def test_the_worlds_air_has_the_density_of_cipm_2007():
    weather = Weather(Random(1), (20.0, 20.0), Climate())
    weather.pressure_pa, weather.humidity_percent = 101_325.0, 50.0
    assert 1000 * weather.air_kg_per_l() == pytest.approx(1.19931, abs=2e-4)


def test_a_scale_reads_high_after_its_load_comes_down_until_it_is_lifted_off():
    platform = ScalePlatform(
        ScaleSpec("sbi", 300, 1e-3, 0, 0), Weather(Random(1), (20, 20), Climate()), Random(1)
    )

    def settled():
        for _ in range(3000):
            platform.advance(0.2)
        return platform.shown_kg()

    platform.load(None, [SimulatedWeight(200.0, 8.0)])
    settled()
    platform.weights = [SimulatedWeight(40.0, 8.0)]
    unlifted = settled()
    platform.load(None, platform.weights)
    assert unlifted - 0.005 > settled() == pytest.approx(40.0, abs=0.001)
