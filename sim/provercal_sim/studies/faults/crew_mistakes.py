"""Faults of the crew and the conditions: typing slips, wrong moves, overdue equipment, weather."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from random import Random

from provercal_hal.ports import Key
from provercal_sim.operator import Operator, ScreenRule
from provercal_sim.operator.actions import chooses, confirms, presses
from provercal_sim.studies.faults.context import Fault, FaultContext, FaultNotApplicable
from provercal_sim.studies.faults.sensors import echo_keys
from provercal_sim.world.clock import Process

_JOBS_WITH_NECK_READINGS = ("transfer", "hand-held", "bottom-zero")


def _override_once(context: FaultContext, *extra_rules: ScreenRule) -> None:
    """Make the operator follow these rules next, once each."""
    context.bench.operator.one_time_rules[:0] = extra_rules


def _mistyped(slip: Callable[[Random, str], str], context: FaultContext) -> None:
    context.work_to_a_run("Read the prover's neck")
    context.bench.stop_operator()

    def mistype(operator: Operator) -> Process:
        seen = operator.read_neck(context.rig.prover, operator.read_screen().unit)
        yield from operator.type_in(slip(context.random, seen))

    _override_once(context, ScreenRule("Read the prover's neck", mistype))


def _slip_a_digit(random: Random, seen: str) -> str:
    """Mistype a number: change its first digit, double that digit, or leave out the point."""
    at = next(n for n, character in enumerate(seen) if character.isdigit())
    other = random.choice([digit for digit in "123456789" if digit != seen[at]])
    slips = {seen[:at] + other + seen[at + 1 :], seen[: at + 1] + seen[at:], seen.replace(".", "")}
    return random.choice(sorted(each for each in slips if float(each) != float(seen)))


def _other_sign(random: Random, seen: str) -> str:
    return seen[1:] if seen.startswith("-") else "-" + seen


def _skipped_drop(context: FaultContext) -> None:
    """Leave the valve shut, and press OK as if the drop had been made."""
    context.work_to_a_run("Open the valve|Plate on")
    context.bench.stop_operator()
    _override_once(context, ScreenRule("Open the valve|Plate on", confirms(5)))


def _doubled_drop(context: FaultContext) -> None:
    context.work_to_a_run("Close the valve")
    standard = context.bench.operator.vessel
    context.rig.prover.receive(standard.spec.delivered_l, standard.celsius)


def _closed_early(context: FaultContext) -> None:
    context.work_to_a_run("Let it drain")
    context.idle_for(context.random.uniform(2, 15))
    context.bench.operator.vessel.close_valve()
    _override_once(
        context,
        ScreenRule("Let it drain", presses(Key.NINE)),
        ScreenRule("The timing was off", chooses("Go on")),
    )


def _early_key(context: FaultContext) -> None:
    context.work_to_a_run("Water is flowing")
    context.bench.stop_operator()
    _override_once(
        context,
        ScreenRule("Water is flowing", confirms(3)),
        ScreenRule("Was it still flowing", chooses("Yes")),
    )


def _overdue_standard(context: FaultContext) -> None:
    for standard in context.office.pack.standards:
        standard["due"] = "2026-01-31"
    context.office.sync(context.bench)


def _overdue_probe(context: FaultContext) -> None:
    probes = context.office.pack.probes
    probes[:] = [replace(probe, due="2026-01-31") for probe in probes]
    context.office.sync(context.bench)


def _hot_day(context: FaultContext) -> None:
    context.rig.weather.air_celsius = context.random.uniform(28, 31)


def _weather_turns(context: FaultContext) -> None:
    context.work_to("", "Run 2")
    context.rig.weather.air_celsius += context.random.uniform(2.3, 2.8)


def _long_pause(context: FaultContext) -> None:
    context.work_to_a_run("Level the prover")
    context.bench.stop_operator()
    _override_once(
        context, ScreenRule("Level the", presses(Key.MENU)), ScreenRule("Menu", chooses("Pause"))
    )
    context.work_to("Choose a job")
    context.bench.stop_operator()
    context.bench.wait(context.random.uniform(20, 60) * 60)


def _scale_slips(context: FaultContext) -> None:
    context.work_to("Drain the prover|Pour the prover", "Run 2")
    prover = context.rig.prover
    if not prover.scale_shift_l:
        raise FaultNotApplicable
    prover.scale_shift_l += context.random.choice((-1, 1)) * 0.0005 * context.rig.nominal_l
    context.rig.scale_has_slipped = True


def _in_gallons(random: Random, seen: str) -> str:
    return f"{float(seen) / 231:.3f}"


FAULTS = {
    "slipped-digit": Fault(
        "A neck reading is mistyped", partial(_mistyped, _slip_a_digit), _JOBS_WITH_NECK_READINGS
    ),
    "wrong-sign": Fault(
        "A neck reading has the wrong sign",
        partial(_mistyped, _other_sign),
        _JOBS_WITH_NECK_READINGS,
    ),
    "wrong-unit": Fault(
        "Gallons are typed for cubic inches",
        partial(_mistyped, _in_gallons),
        ("transfer",),
        "Unusual",
    ),
    "scale-slips": Fault(
        "The scale slips as it is tightened",
        _scale_slips,
        ("transfer", "weighed-fills"),
        "What of run",
    ),
    "double-press": Fault(
        "Every OK is pressed twice",
        partial(echo_keys, keys=(Key.OK,), after_s=(0.13, 0.26)),
        ("transfer", "hand-held"),
    ),
    "skipped-drop": Fault(
        "A drop is left out", _skipped_drop, _JOBS_WITH_NECK_READINGS, "No level shows"
    ),
    "doubled-drop": Fault("A drop is made twice", _doubled_drop, ("transfer",), "No level shows"),
    "closed-early": Fault(
        "A valve is closed early",
        _closed_early,
        _JOBS_WITH_NECK_READINGS,
        "timing was off|was drained for",
        "was drained for",
    ),
    "early-key": Fault(
        "The clock is started while water flows", _early_key, ("transfer",), "still flowing"
    ),
    "overdue-standard": Fault(
        "The standard is past its due date",
        _overdue_standard,
        _JOBS_WITH_NECK_READINGS,
        r"S-\d+ was due",
    ),
    "overdue-probe": Fault(
        "The probes are past their date", _overdue_probe, _JOBS_WITH_NECK_READINGS, "T-1 was due"
    ),
    "hot-day": Fault(
        "The air is over the SOP's limit", _hot_day, _JOBS_WITH_NECK_READINGS, "outside 18 to 27"
    ),
    "weather-turns": Fault(
        "The air changes too fast", _weather_turns, _JOBS_WITH_NECK_READINGS, "changed by"
    ),
    "long-pause": Fault(
        "The job is paused in mid-run", _long_pause, _JOBS_WITH_NECK_READINGS, "Work stopped for"
    ),
}
