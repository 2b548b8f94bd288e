"""What the operator does at the vessels: filling, draining, probing and reading."""

from provercal_hal.ports import Key
from provercal_sim.operator.scripted_operator import (
    LITRES_IN,
    Operator,
    ScreenRule,
    UnexpectedScreen,
    confirms,
    waits,
)
from provercal_sim.world.clock import Process
from provercal_sim.world.probe import well_celsius
from provercal_sim.world.vessel import SimulatedVessel

_THERMOMETER_SD = 0.03  # °C, of the one in the operator's pocket
_GLASSWARE_SD = 0.001
_JUST_STOPPED_S = 5.0
_NEAR_THE_NECK = 0.2  # of the volume: further off, a drop was surely lost or doubled


def _look_for_soil(operator: Operator) -> Process:
    """Nothing on this screen says to close the valves again."""
    for vessel in operator.rig.vessels:
        vessel.open_valve()
    yield from operator.choose("An even film")


def _fill(operator: Operator) -> Process:
    rig, vessel = operator.rig, operator.named_vessel()
    operator.vessel, operator.acted_at = vessel, ""
    rig.fill(vessel, vessel.divisions_l(operator.random.uniform(-1.5, 1.5)))
    yield from operator.wait_until(lambda: rig.filling is None)
    yield from operator.confirm_after(5)


def _has_run_out(vessel: SimulatedVessel) -> bool:
    return not vessel.main_flow and not vessel.covers(0.02)


def _open_valve(operator: Operator) -> Process:
    vessel = operator.vessel = operator.named_vessel()
    screen = operator.look()
    if _has_run_out(vessel) and vessel.wall_age_s > _JUST_STOPPED_S and "fully" not in screen.title:
        yield from operator.restart_by_the_menu()  # its end can no longer be timed
        return
    if ("OK", "Start") in screen.keys or not (vessel.valve_open or _has_run_out(vessel)):
        yield from operator.pause(3)
        if operator.find("(top up)") and not vessel.valve_open:
            operator.rig.set_level(vessel, 0.0)
        if ("OK", "Start") in screen.keys:
            yield from operator.press(Key.OK)
        vessel.open_valve()
        yield operator.glance_s
    elif "fully" in screen.title:
        vessel.open_valve()
    to_lower_glass = bool(operator.find("(lower glass|as you close it)"))
    yield from operator.wait_until(
        lambda: (
            not vessel.main_flow
            or (to_lower_glass and vessel.in_lower_neck)
            or "by itself" in operator.look().text
        )
    )
    if to_lower_glass:
        vessel.close_valve()
    if not vessel.main_flow:
        yield from operator.press(Key.OK)


def _watch_flow(operator: Operator) -> Process:
    """The switch should start the clock. If it does not, the key will."""
    title, vessel = operator.look().title, operator.vessel
    if title.startswith("Pour:") and not vessel.valve_open:
        vessel.open_valve()
    yield from operator.wait_until(lambda: not vessel.main_flow)
    yield 1.5
    if operator.look().title == title:
        yield from operator.press(Key.OK)


def _close_valve(operator: Operator) -> Process:
    vessel = operator.vessel
    yield from operator.pause(0.3)
    if operator.find("(Bleed)"):
        vessel = operator.rig.prover
        yield from operator.pause(2)
        if _has_run_out(vessel) and vessel.bottom_level_l > 0:
            vessel.set_bottom_zero(operator.eye_error(vessel) / 2)
    vessel.close_valve()
    yield from operator.press(Key.OK)


def _look_at_the_lower_glass(operator: Operator) -> Process:
    prover = operator.rig.prover
    is_at_zero = abs(prover.bottom_level_l) < prover.divisions_l(0.5)
    yield from operator.choose("Yes" if is_at_zero else "No")


def _refill(operator: Operator) -> Process:
    prover = operator.rig.prover
    yield from operator.pause(30)
    prover.set_bottom_zero(operator.eye_error(prover) / 2)
    yield from operator.press(Key.OK)


def _after_a_stop(operator: Operator) -> Process:
    if operator.find("(Did work stop)"):
        operator.note_the_time()
        was_long, operator.longest_stop_s = operator.longest_stop_s > 15 * 60, 0.0
        yield from operator.choose("Yes" if was_long else "No")
        return
    vessel = operator.vessel = operator.rig.vessel_named_in(operator.look().text)
    has_stopped = _has_run_out(vessel) and not operator.find("(fully)")
    yield from operator.choose("Yes: restart" if has_stopped else "No")


def _empty_all(operator: Operator) -> Process:
    vessels = operator.rig.vessels
    for vessel in vessels:
        vessel.open_valve()
    yield from operator.wait_until(lambda: not any(vessel.main_flow for vessel in vessels))
    yield from operator.confirm_after(120)


def _put_probes_in(operator: Operator) -> Process:
    for place, probe in operator.look().rows:
        operator.put_probe_in(probe, operator.rig.prover, place)
    yield from operator.confirm_after(8)


def _type_temperature(operator: Operator) -> Process:
    rig, (place,) = operator.rig, operator.find(r"(\S+) temperature")
    vessel = operator.vessel if place == "Water" else rig.prover
    yield from operator.pause(30)
    celsius = vessel.celsius_at(operator.height_of(place))
    if place == "Well":
        celsius = well_celsius(vessel, rig.weather.air_celsius)
    yield from operator.type_degrees(operator.random.gauss(celsius, _THERMOMETER_SD), 2)


def _read_neck(operator: Operator) -> Process:
    screen = operator.look()
    vessel = operator.vessel = operator.named_vessel()
    yield from operator.pause(6)
    if operator.look().title != screen.title:
        return
    if vessel.level_shows:
        operator.has_seen_no_level &= vessel is not operator.rig.prover or bool(operator.acted_at)
        yield from operator.type_in(operator.read_neck(vessel, screen.unit))
    elif ("OK", "No level") in screen.keys:
        yield from operator.press(Key.OK)
    else:
        yield from operator.restart_by_the_menu()


def _find_the_level(operator: Operator) -> Process:
    """It suspects a slip first. If the next try is the same, the prover is that far out."""
    vessel = operator.vessel
    is_near = abs(vessel.level_l) < _NEAR_THE_NECK * vessel.spec.delivered_l
    if vessel.level_shows:
        yield from operator.choose("Look again")
    elif is_near and operator.has_seen_no_level and len(operator.look().options) > 2:
        yield from operator.choose("Above" if vessel.level_l > 0 else "Below")
    else:
        operator.has_seen_no_level = True
        yield from operator.choose(".*[Rr]estart")


def _use_glassware(operator: Operator) -> Process:
    rig, vessel = operator.rig, operator.vessel
    yield from operator.pause(60)
    if not vessel.level_shows:
        rig.glassware_l, operator.acted_at = 0.0, operator.look().where
        rig.set_level_by_glassware(vessel, vessel.divisions_l(operator.random.uniform(-5, 5)))
    yield from operator.press(Key.OK)


def _type_glassware(operator: Operator) -> Process:
    screen = operator.look()
    litres = operator.rig.glassware_l * operator.random.gauss(1, _GLASSWARE_SD)
    amount = litres / LITRES_IN[screen.unit]
    is_signed = screen.title == "How much was it?"
    yield from operator.type_in(f"{amount if is_signed else abs(amount):.5g}")


def _set_scale(operator: Operator) -> Process:
    """Sliding a scale up lowers its reading. It is slid only the way that the screen says."""
    prover, target = operator.rig.prover, operator.figure_l()
    (way,), title = operator.find(r"Slide it (up|down)"), operator.look().title
    if (target - prover.level_l) * (1 if way == "down" else -1) < -prover.divisions_l(1.5):
        if operator.has_left_the_water:  # whose level has since passed that reading
            yield from operator.confirm_after(10)
            return
        raise UnexpectedScreen(f"sliding the scale {way} leads away from that reading")
    yield from operator.pause(45)
    if operator.look().title == title:
        prover.slide_scale_to(target + operator.eye_error(prover))
        operator.rig.scale_has_slipped = False
        yield from operator.press(Key.OK)


SCRIPT = (
    ScreenRule("Fill and drain each", _look_for_soil),
    ScreenRule(r"Close the prover's valve|Stand the prover upright", confirms(5)),
    ScreenRule(r"Fill (\S+$|the prover)", _fill),
    ScreenRule("Open the valve|Plate on|Drain (the prover|\\S+$)|Pour ", _open_valve),
    ScreenRule("Water is flowing|Pour:", _watch_flow),
    ScreenRule("Let it drain|Hold 10|Bleed slowly", waits),
    ScreenRule("Close the valve|Turn it upright|Bleed to zero", _close_valve),
    ScreenRule("Is it at the bottom zero", _look_at_the_lower_glass),
    ScreenRule("Refill to the bottom zero", _refill),
    ScreenRule("The power was cut|The job was paused|Work had stopped", _after_a_stop),
    ScreenRule("Empty both", _empty_all),
    ScreenRule("Put the probes? in|Put it in the well", _put_probes_in),
    ScreenRule("(Water|Top|Middle|Bottom|Well) temperature", _type_temperature),
    ScreenRule("Read the ", _read_neck),
    ScreenRule("No level shows", _find_the_level),
    ScreenRule("Add water by|Draw water into", _use_glassware),
    ScreenRule("How much was", _type_glassware),
    ScreenRule("Set the scale to", _set_scale),
)
