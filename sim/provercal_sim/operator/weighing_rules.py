"""The operator's rules for scales, tanks and the equal-arm balance, and for calibrating a neck."""

import re

from provercal_hal.ports import Key
from provercal_sim.operator.actions import chooses, confirms, waits_or_types
from provercal_sim.operator.scripted_operator import Operator, ScreenRule
from provercal_sim.world import water
from provercal_sim.world.clock import Process
from provercal_sim.world.rig import Rig
from provercal_sim.world.scale_platform import ScalePlatform
from provercal_sim.world.vessel import SimulatedVessel

_KG_PER_DIVISION = 0.002  # of the equal-arm balance's pointer
_STANDARDS_KG_PER_L = 7.95


def _platform(operator: Operator) -> ScalePlatform:
    assert operator.rig.platform is not None
    return operator.rig.platform


def _tank(operator: Operator) -> SimulatedVessel:
    assert operator.rig.tank is not None
    return operator.rig.tank


def _weigh(operator: Operator) -> Process:
    """Put the vessel on the scale. If it is already there, lift it only if the screen says so."""
    platform = _platform(operator)
    vessel = _tank(operator) if operator.find_on_screen("(tank)") else operator.rig.prover
    if operator.find_on_screen("(Empty it first)"):
        yield from operator.pause(60)
        vessel.mass = min(vessel.mass, 0.2)
    yield from operator.pause(15)
    if platform.vessel is not vessel or operator.find_on_screen("(Lift it off|Empty it)"):
        platform.load(vessel, [])
    yield from operator.press(Key.OK)


def _load_weights(operator: Operator) -> Process:
    names = re.findall(r"W-\w+", operator.read_screen().text)
    yield from operator.pause(12)
    _platform(operator).load(None, [operator.rig.weights[name] for name in names])
    yield from operator.press(Key.OK)


def _type_reading(operator: Operator) -> Process:
    yield from operator.pause(10)
    yield from operator.type_in(f"{_platform(operator).shown_kg():.4f}")


def _dry(operator: Operator) -> Process:
    yield from operator.pause(60)  # it was left to dry beforehand
    operator.rig.prover.mass = 0.0
    yield from operator.press(Key.OK)


def _slide_plate(operator: Operator) -> Process:
    yield from operator.pause(8)
    operator.rig.set_level(operator.rig.prover, 0.0)
    yield from operator.press(Key.OK)


def _fill_tank(operator: Operator) -> Process:
    tank, (kg,) = _tank(operator), operator.find_on_screen(r"about (\d+) kg")
    operator.rig.fill(tank, tank.level_l + float(kg) - tank.mass)
    yield from operator.wait_until(lambda: operator.rig.filling is None)
    yield from operator.press(Key.OK)


def _run_tank_in(operator: Operator) -> Process:
    rig, tank = operator.rig, _tank(operator)
    rig.drain_until(tank, until=lambda: rig.prover.level_l > -3)
    yield from operator.wait_until(lambda: not tank.valve_open)
    if operator.find_on_screen("(near its zero)"):
        yield from operator.pause(20)
        rig.move(tank, rig.prover, rig.prover.kg_to_reach(operator.random.uniform(-0.1, 0.1)))
    yield from operator.press(Key.OK)


def _run_part_out(operator: Operator) -> Process:
    prover, (parts,) = operator.rig.prover, operator.find_on_screen(r"About 1/(\d+)")
    share = prover.spec.delivered_l / int(parts)
    operator.rig.drain_until(prover, until=lambda: _tank(operator).mass > share)
    yield from operator.wait_until(lambda: not prover.valve_open)
    yield from operator.press(Key.OK)


def standards_to_match(rig: Rig) -> float:
    """Return the mass of standards that balances the load, to the nearest 10 g.

    The platform's span error stands in for the error of the standards' certificates.
    """
    assert rig.platform is not None
    return round(rig.platform.apparent_kg() / _buoyancy_factor(rig, _STANDARDS_KG_PER_L), 2)


def pointer(rig: Rig, standards_kg: float, shown_kg: float | None, has_sensitivity: bool) -> float:
    """Return the equal-arm balance's turning point.

    If `shown_kg` is None, the standards are on its pan.
    """
    standards, sensitivity = (
        standards_kg * _buoyancy_factor(rig, _STANDARDS_KG_PER_L),
        rig.weights["W-S"],
    )
    load = standards if shown_kg is None else shown_kg * (1 - 0.0012 / 8)
    load += has_sensitivity * sensitivity.kg * _buoyancy_factor(rig, sensitivity.kg_per_l)
    return 10 + (load - standards) / _KG_PER_DIVISION


def _choose_standards(operator: Operator) -> Process:
    yield from operator.pause(60)
    operator.standards_kg = standards_to_match(operator.rig)
    yield from operator.type_in(f"{operator.standards_kg:.2f}")


def _turning_point(operator: Operator) -> Process:
    (number,) = operator.find_on_screen(r"point (\d)")
    yield from operator.pause(30)
    load = None if number in "14" else _platform(operator).shown_kg()
    swing = pointer(
        operator.rig,
        operator.standards_kg or standards_to_match(operator.rig),
        load,
        number in "34",
    )
    yield from operator.type_in(f"{operator.random.gauss(swing, 0.05):.2f}")


def _buoyancy_factor(rig: Rig, kg_per_l: float) -> float:
    return 1 - rig.weather.air_kg_per_l() / kg_per_l


def _bring_to_level(operator: Operator) -> Process:
    prover, target = operator.rig.prover, operator.shown_volume_l()
    yield from operator.pause(15)
    if operator.is_first_time_here():
        operator.rig.glassware_l = 0.0
    operator.rig.set_level_by_glassware(prover, target + operator.meniscus_error_l(prover))
    yield from operator.press(Key.OK)


def _move_spheres(operator: Operator) -> Process:
    prover, found = operator.rig.prover, operator.find_on_screen(r"One of ([\d.]+) mm")
    yield from operator.pause(15)
    if found and operator.is_first_time_here():
        prover.lower_sphere(float(found[0]))
    yield from operator.press(Key.OK)


def _weigh_again(operator: Operator) -> Process:
    """Weigh a doubted load again once. If it is doubted again, confirm it."""
    yield from operator.choose("Weigh" if operator.is_first_time_here() else "It is right")


def _type_wall(operator: Operator) -> Process:
    yield from operator.pause(10)
    yield from operator.type_degrees(
        operator.random.gauss(operator.rig.prover.shell_celsius, 0.05), 1
    )


def _type_density(operator: Operator) -> Process:
    density = 1000 * water.density(operator.rig.prover.celsius)
    yield from operator.pause(10)
    yield from operator.type_in(f"{operator.random.gauss(density, 0.01):.3f}")


RULES = (
    ScreenRule("Weigh the", _weigh),
    ScreenRule("Hands off", waits_or_types),
    ScreenRule("Empty the scale|Load the scale|Put on the weights|Take the weights", _load_weights),
    ScreenRule("Type the scale's", _type_reading),
    ScreenRule("Dry the prover", _dry),
    ScreenRule("Slide the plate", _slide_plate),
    ScreenRule("Fill the tank", _fill_tank),
    ScreenRule("Run the tank", _run_tank_in),
    ScreenRule("Run water into", _run_part_out),
    ScreenRule("The standards' mass", _choose_standards),
    ScreenRule("Turning point", _turning_point),
    ScreenRule("Bring the level to", _bring_to_level),
    ScreenRule("Lower a sphere|Take the spheres", _move_spheres),
    ScreenRule("The wall's", _type_wall),
    ScreenRule("The water's density", _type_density),
    ScreenRule("The scale is calibrated", chooses("")),
    ScreenRule("An odd mass", _weigh_again),
    ScreenRule(r"Run \d+ is an outlier", chooses("Keep")),
    ScreenRule(
        r"\S+ is calibrated|The span check failed|It must be repeated|It took over", confirms(5)
    ),
)
