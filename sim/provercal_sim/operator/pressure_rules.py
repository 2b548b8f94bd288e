"""The operator's rules for an LPG prover: the regulator, the gauge and the two neck scales."""

from dataclasses import replace

from provercal_hal.ports import Key
from provercal_sim.operator.actions import chooses, confirms, waits
from provercal_sim.operator.scripted_operator import Operator, ScreenRule
from provercal_sim.world.clock import Process
from provercal_sim.world.example_rig import LOWER_NECK_L_PER_MM, PSI_KPA
from provercal_sim.world.pressure import PressureShell

_KPA_IN = {"psig": PSI_KPA, "kPa": 1.0, "bar": 100.0}
_GAUGE_READING_SD_KPA = 6.0
_RULE_SD_MM = 0.25
_PRESSURE_STEP = "^(Raise to|Hold at|Go to|Tap the gauge|Bleed to [1-9])"


def _shell(operator: Operator) -> PressureShell:
    assert operator.rig.shell is not None
    return operator.rig.shell


def _target_kpa(operator: Operator) -> float:
    number, unit = operator.find_on_screen(r"([\d.]+) (psig|kPa|bar)")
    return float(number) * _KPA_IN[unit]


def _pressurise(operator: Operator) -> Process:
    """Bring the prover's gauge to the target, slowing down as the needle gets near."""
    shell, target = _shell(operator), _target_kpa(operator)
    way, was_stuck = (
        1 if target > shell.gauge.needle_kpa else -1,
        operator.find_on_screen("(No rise)"),
    )
    while (short := way * (target - shell.gauge.needle_kpa)) > 10:
        if (
            not operator.find_on_screen(_PRESSURE_STEP)
            or operator.find_on_screen("(No rise)") > was_stuck
        ):
            operator.release_regulator()
            return
        shell.requested_kpa_per_s = way * min(25.0, 4 + short / 5)
        yield 0.4
    operator.release_regulator()
    if operator.find_on_screen("(Tap|Trim)"):
        yield from _trim(operator, shell, target)
    yield from operator.pause(1.5)
    yield from operator.press(Key.OK)


def _trim(operator: Operator, shell: PressureShell, target: float) -> Process:
    """Tap the gauge and correct the pressure, twice."""
    aim = operator.random.gauss(target, _GAUGE_READING_SD_KPA)
    for _ in range(2):
        yield from operator.pause(2.5)
        shell.gauge.tap(shell.kpa)
        shell.add(aim - shell.gauge.needle_kpa)


def _vent(operator: Operator) -> Process:
    shell = _shell(operator)
    yield from operator.wait_until(lambda: shell.kpa < 0.3 or not shell.vent_open)
    yield from operator.pause(2)
    keys = dict(operator.read_screen().keys)
    if "OK" in keys or "1" in keys:
        yield from operator.press(Key.OK if "OK" in keys else Key.ONE)


def _relieve(operator: Operator) -> Process:
    """Bleed gas until the over-pressure screen goes away."""
    shell, title = _shell(operator), operator.read_screen().title
    shell.requested_kpa_per_s = -30.0
    yield from operator.wait_until(lambda: operator.read_screen().title != title)
    shell.requested_kpa_per_s = 0.0


def _bleed_neck(operator: Operator) -> Process:
    prover, target = operator.rig.prover, operator.shown_volume_l()
    operator.last_acted_where = ""
    yield from operator.pause(30)
    near = prover.divisions_l(operator.random.uniform(-3, 3))
    prover.close_valve()
    operator.rig.set_level(prover, target + near)
    yield from operator.press(Key.OK)


def _add_flask(operator: Operator) -> Process:
    (name,) = operator.find_on_screen(r"Fill (\S+) to its mark")
    yield from operator.pause(50)
    if operator.is_first_time_here():
        operator.rig.pour_flask(name)
    yield from operator.press(Key.OK)


def _move_lower_scale(operator: Operator) -> Process:
    rig, screen = operator.rig, operator.read_screen()
    asked = float(screen.big) * (25.4 if screen.unit == "in" else 1.0)
    moved = operator.random.gauss(asked, _RULE_SD_MM) * (1 if screen.title.endswith("up") else -1)
    yield from operator.pause(60)
    if operator.read_screen().title == screen.title:
        rig.prover.bottom_raised_l = rig.lower_mark_l + moved * LOWER_NECK_L_PER_MM
        yield from operator.press(Key.OK)


def _mark_lower_scale(operator: Operator) -> Process:
    operator.rig.lower_mark_l = operator.rig.prover.bottom_raised_l
    yield from operator.confirm_after(10)


def _measure_the_move(operator: Operator) -> Process:
    rig = operator.rig
    moved = (rig.prover.bottom_raised_l - rig.lower_mark_l) / LOWER_NECK_L_PER_MM
    yield from operator.pause(10)
    seen = operator.random.gauss(moved, _RULE_SD_MM)
    yield from operator.type_in(
        f"{seen / 25.4:.2f}" if operator.read_screen().unit == "in" else f"{seen:.1f}"
    )


def _look_for_a_well(operator: Operator) -> Process:
    yield from operator.choose("Yes" if operator.rig.has_well else "No")


def _drain_completely(operator: Operator) -> Process:
    if operator.find_on_screen("(Open its valve)"):
        operator.rig.prover.open_valve()
    yield from operator.confirm_after(45)


def _find_leak(operator: Operator) -> Process:
    """Say whether water or gas is leaking. A water leak shows as drips."""
    yield from operator.pause(30)
    yield from operator.choose("Water" if _shell(operator).flaws.water_leak_l_per_min else "Gas")


def _mend(operator: Operator) -> Process:
    shell = _shell(operator)
    shell.flaws = replace(shell.flaws, water_leak_l_per_min=0.0, gas_leak_kpa_per_min=0.0)
    yield from confirms(120)(operator)


RULES = (
    ScreenRule(_PRESSURE_STEP, _pressurise),
    ScreenRule("Bleed to zero$|Vent, and|It is vented|It is at zero|Zero the transducer", _vent),
    ScreenRule("Let the gas settle", waits),
    ScreenRule("Shut the gas", _relieve),
    ScreenRule("Bleed down to", _bleed_neck),
    ScreenRule(r"Add \d", _add_flask),
    ScreenRule("Move the lower scale", _move_lower_scale),
    ScreenRule("Mark the lower scale", _mark_lower_scale),
    ScreenRule("How far", _measure_the_move),
    ScreenRule("Has it a thermometer well", _look_for_a_well),
    ScreenRule("Drain it completely", _drain_completely),
    ScreenRule("A leak: the pressure", _find_leak),
    ScreenRule("Tighten the gas|Mend the leak", _mend),
    ScreenRule("A leak|Likely trapped|The levels disagree|Uneven again|At zero:", chooses("")),
    ScreenRule("The neck scale fails", chooses("Go on")),
    ScreenRule("Look at the gauge again", chooses("The gauge is")),
    ScreenRule("Did water reach", chooses("No")),
    ScreenRule("The neck scale is good|The pressure now", confirms(3)),
    ScreenRule("(Open|Close) the prover's top|Connect the|Disconnect|Blow it|Flush", confirms(45)),
)
