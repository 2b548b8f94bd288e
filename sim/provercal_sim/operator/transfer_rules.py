"""The operator's rules for the vessels: filling, draining, placing probes and reading necks."""

from provercal_hal.ports import Key
from provercal_sim.operator.actions import confirms, waits
from provercal_sim.operator.scripted_operator import (
    LITRES_IN,
    Operator,
    ScreenRule,
    UnexpectedScreen,
)
from provercal_sim.world.clock import Process
from provercal_sim.world.probe import well_celsius
from provercal_sim.world.vessel import SimulatedVessel

_THERMOMETER_SD = 0.03  # °C, for the operator's pocket thermometer
_GLASSWARE_SD = 0.001
_JUST_STOPPED_S = 5.0
_LARGEST_REAL_ERROR = 0.2  # as a share of the volume; more means a lost or doubled drop


def _look_for_soil(operator: Operator) -> Process:
    """Drain every vessel, and report clean walls.

    Leave the valves open: this screen does not say to close them.
    """
    for vessel in operator.rig.vessels:
        vessel.open_valve()
    yield from operator.choose("An even film")


def _fill(operator: Operator) -> Process:
    rig, vessel = operator.rig, operator.named_vessel()
    operator.vessel, operator.last_acted_where = vessel, ""
    rig.fill(vessel, vessel.divisions_l(operator.random.uniform(-1.5, 1.5)))
    yield from operator.wait_until(lambda: rig.filling is None)
    yield from operator.confirm_after(5)


def _has_run_out(vessel: SimulatedVessel) -> bool:
    return not vessel.main_flow and not vessel.is_filled_to(0.02)


def _open_valve(operator: Operator) -> Process:
    """Start a drain or a pour, and press OK when the main flow ends."""
    vessel = operator.vessel = operator.named_vessel()
    screen = operator.read_screen()
    if _has_run_out(vessel) and vessel.wall_age_s > _JUST_STOPPED_S and "fully" not in screen.title:
        yield from operator.restart_by_the_menu()  # too late to time the drain
        return
    if ("OK", "Start") in screen.keys or not (vessel.valve_open or _has_run_out(vessel)):
        yield from operator.pause(3)
        if operator.find_on_screen("(top up)") and not vessel.valve_open:
            operator.rig.set_level(vessel, 0.0)
        if ("OK", "Start") in screen.keys:
            yield from operator.press(Key.OK)
        vessel.open_valve()
        yield operator.reaction_s
    elif "fully" in screen.title:
        vessel.open_valve()
    to_lower_glass = bool(operator.find_on_screen("(lower glass|as you close it)"))
    yield from operator.wait_until(
        lambda: (
            not vessel.main_flow
            or (to_lower_glass and vessel.in_lower_neck)
            or "by itself" in operator.read_screen().text
        )
    )
    if to_lower_glass:
        vessel.close_valve()
    if not vessel.main_flow:
        yield from operator.press(Key.OK)


def _watch_flow(operator: Operator) -> Process:
    """Wait for the flow to end. Press OK if the flow switch did not start the clock."""
    title, vessel = operator.read_screen().title, operator.vessel
    if title.startswith("Pour:") and not vessel.valve_open:
        vessel.open_valve()
    yield from operator.wait_until(lambda: not vessel.main_flow)
    yield 1.5
    if operator.read_screen().title == title:
        yield from operator.press(Key.OK)


def _close_valve(operator: Operator) -> Process:
    vessel = operator.vessel
    yield from operator.pause(0.3)
    if operator.find_on_screen("(Bleed)"):
        vessel = operator.rig.prover
        yield from operator.pause(2)
        if _has_run_out(vessel) and vessel.bottom_level_l > 0:
            vessel.set_bottom_zero(operator.meniscus_error_l(vessel) / 2)
    vessel.close_valve()
    if operator.find_on_screen("(No key is needed)"):
        yield from waits(operator)
    else:
        yield from operator.press(Key.OK)


def _look_at_the_lower_glass(operator: Operator) -> Process:
    prover = operator.rig.prover
    is_at_zero = abs(prover.bottom_level_l) < prover.divisions_l(0.5)
    yield from operator.choose("Yes" if is_at_zero else "No")


def _refill(operator: Operator) -> Process:
    prover = operator.rig.prover
    yield from operator.pause(30)
    prover.set_bottom_zero(operator.meniscus_error_l(prover) / 2)
    yield from operator.press(Key.OK)


def _after_a_stop(operator: Operator) -> Process:
    """Answer the questions that follow a power cut or a pause."""
    if operator.find_on_screen("(Did work stop)"):
        operator.record_key_gap()
        was_long, operator.longest_key_gap_s = operator.longest_key_gap_s > 15 * 60, 0.0
        yield from operator.choose("Yes" if was_long else "No")
        return
    vessel = operator.vessel = operator.rig.vessel_named_in(operator.read_screen().text)
    has_stopped = _has_run_out(vessel) and not operator.find_on_screen("(fully)")
    yield from operator.choose("Yes: restart" if has_stopped else "No")


def _empty_all(operator: Operator) -> Process:
    vessels = operator.rig.vessels
    for vessel in vessels:
        vessel.open_valve()
    yield from operator.wait_until(lambda: not any(vessel.main_flow for vessel in vessels))
    yield from operator.confirm_after(120)


def _put_probes_in(operator: Operator) -> Process:
    for place, probe in operator.read_screen().rows:
        operator.put_probe_in(probe, operator.rig.prover, place)
    yield from operator.confirm_after(8)


def _type_temperature(operator: Operator) -> Process:
    rig, (place,) = operator.rig, operator.find_on_screen(r"(\S+) temperature")
    vessel = operator.vessel if place == "Water" else rig.prover
    yield from operator.pause(30)
    celsius = vessel.celsius_at(operator.height_of(place))
    if place == "Well":
        celsius = well_celsius(vessel, rig.weather.air_celsius)
    yield from operator.type_degrees(operator.random.gauss(celsius, _THERMOMETER_SD), 2)


def read_neck(operator: Operator) -> Process:
    screen = operator.read_screen()
    vessel = operator.vessel = operator.named_vessel()
    yield from operator.pause(6)
    if operator.read_screen().title != screen.title:
        return
    if vessel.level_shows:
        operator.has_seen_no_level &= vessel is not operator.rig.prover or bool(
            operator.last_acted_where
        )
        yield from operator.type_in(operator.read_neck(vessel, screen.unit))
    elif ("OK", "No level") in screen.keys:
        yield from operator.press(Key.OK)
    else:
        yield from operator.restart_by_the_menu()


def _find_the_level(operator: Operator) -> Process:
    """Answer when no level shows.

    Restart the first time, in case a drop was miscounted. If it happens again, the prover really is
    that far out, so say on which side the level is.
    """
    vessel = operator.vessel
    is_near = abs(vessel.level_l) < _LARGEST_REAL_ERROR * vessel.spec.delivered_l
    if vessel.level_shows:
        yield from operator.choose("Look again")
    elif is_near and operator.has_seen_no_level and len(operator.read_screen().options) > 2:
        yield from operator.choose("Above" if vessel.level_l > 0 else "Below")
    else:
        operator.has_seen_no_level = True
        yield from operator.choose(".*[Rr]estart")


def _use_glassware(operator: Operator) -> Process:
    rig, vessel = operator.rig, operator.vessel
    yield from operator.pause(60)
    if not vessel.level_shows:
        rig.glassware_l, operator.last_acted_where = 0.0, operator.read_screen().where
        rig.set_level_by_glassware(vessel, vessel.divisions_l(operator.random.uniform(-5, 5)))
    yield from operator.press(Key.OK)


def _type_glassware(operator: Operator) -> Process:
    screen = operator.read_screen()
    litres = operator.rig.glassware_l * operator.random.gauss(1, _GLASSWARE_SD)
    amount = litres / LITRES_IN[screen.unit]
    is_signed = screen.title == "How much was it?"
    yield from operator.type_in(f"{amount if is_signed else abs(amount):.5g}")


def _set_scale(operator: Operator) -> Process:
    """Slide the scale to the target, but only in the direction that the screen gives.

    Sliding a scale up lowers its reading.
    """
    prover, target = operator.rig.prover, operator.shown_volume_l()
    (way,), title = operator.find_on_screen(r"Slide it (up|down)"), operator.read_screen().title
    if (target - prover.level_l) * (1 if way == "down" else -1) < -prover.divisions_l(1.5):
        if operator.has_had_long_pause:  # the level has since drifted past the target
            yield from operator.confirm_after(10)
            return
        raise UnexpectedScreen(f"sliding the scale {way} leads away from that reading")
    yield from operator.pause(45)
    if operator.read_screen().title == title:
        prover.slide_scale_to(target + operator.meniscus_error_l(prover))
        operator.rig.scale_has_slipped = False
        yield from operator.press(Key.OK)


RULES = (
    ScreenRule("Fill and drain ", _look_for_soil),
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
    ScreenRule("Read the ", read_neck),
    ScreenRule("No level shows", _find_the_level),
    ScreenRule("Add water by|Draw water into", _use_glassware),
    ScreenRule("How much was", _type_glassware),
    ScreenRule("Set the scale to", _set_scale),
)
