"""Tours of the screens for going back, correcting entries and resuming after long pauses."""

from collections.abc import Callable, Iterator
from dataclasses import replace

from provercal_hal.ports import Key
from provercal_sim.bench.scenarios import SCENARIOS, Scenario
from provercal_sim.operator import ScreenRule
from provercal_sim.operator.actions import chooses
from provercal_sim.studies.faults import FAULTS, FaultContext
from provercal_sim.world.weather import Climate

_HOUR_S = 3600


def tours() -> Iterator[tuple[Scenario, Callable[[FaultContext], None]]]:
    yield SCENARIOS["transfer"], _going_back
    yield SCENARIOS["transfer"], _long_pauses
    yield SCENARIOS["transfer"], FAULTS["scale-slips"].inject
    yield replace(SCENARIOS["hand-held"], not_fitted=("clock",)), _fahrenheit_and_no_clock
    refilling = (ScreenRule("How will you set", chooses("Drain fully")),)
    yield (
        replace(SCENARIOS["bottom-zero"], extra_rules=refilling, error_range=(0.0, 0.0)),
        _empty_standard,
    )
    yield replace(SCENARIOS["far-out"], error_range=(-0.06, -0.06)), lambda context: None
    yield replace(SCENARIOS["lpg"], has_well=False, climate=Climate(26, 19)), _pauses_under_pressure
    yield SCENARIOS["three-points"], _a_neck_that_fails
    yield SCENARIOS["weighing"], _a_point_on_the_wrong_side


def _stop_at(context: FaultContext, title: str, where: str = "") -> None:
    context.work_to(title, where)
    context.bench.stop_operator()


def _press(context: FaultContext, keys: str) -> None:
    context.bench.press(*map(Key, keys.split()))


def _going_back(context: FaultContext) -> None:
    _stop_at(context, "Who is the operator")
    _press(context, "3 6 6 6 7 ± 2 OK 3 3 3 OK")
    _stop_at(context, "Open the valve", "Run 1 › Drop 2")
    _press(context, "BACK BACK 1 1")
    _press(context, "MENU 4 2 1 . 5 OK 2 OK MENU 5 2 2 2 OK")
    _stop_at(context, "Read the prover's neck")
    _press(context, ". 1 7 OK 1 1 2 OK 1")
    _stop_at(context, "Error ")
    _press(context, "BACK " * 9)
    _stop_at(context, "Read the neck once more")
    _press(context, "1 OK 1")
    _stop_at(context, "Set the scale")
    _press(context, "BACK BACK 2 1")
    _stop_at(context, "Seal ")
    _press(context, "OK 1 ± 2 ± 1 2 OK BACK")
    _stop_at(context, "", "Record ")
    _press(context, "1")
    context.idle_for(1)
    context.electronics.usb_stick.plugged_in = True
    _press(context, "1")
    context.idle_for(1)


def _a_point_on_the_wrong_side(context: FaultContext) -> None:
    _stop_at(context, "Above or", ".*Point 1")
    _press(context, "1 2")


def _long_pauses(context: FaultContext) -> None:
    for title, where in (("Error ", "Run 1"), ("Drain the prover", "Run 2")):
        _stop_at(context, title, where)
        context.bench.wait(16 * _HOUR_S)
    _stop_at(context, "It stood too long")
    _press(context, "2")


def _fahrenheit_and_no_clock(context: FaultContext) -> None:
    _press(context, "MENU 3")
    _stop_at(context, "Level the prover", "Run 1")
    context.bench.cut_power(5)


def _empty_standard(context: FaultContext) -> None:
    _stop_at(context, "Read the neck of")
    context.bench.operator.named_vessel().mass -= 20


def _pauses_under_pressure(context: FaultContext) -> None:
    _stop_at(context, "At zero", "Run 2")
    context.bench.wait(_HOUR_S)
    _stop_at(context, "Raise to")
    context.idle_for(65)
    _stop_at(context, "Read the neck at 100", "Pressure › Step")
    context.bench.wait(_HOUR_S)
    _stop_at(context, "Drain it completely")
    _press(context, "MENU")


def _a_neck_that_fails(context: FaultContext) -> None:
    _stop_at(context, "Lower a sphere", "Neck scale › 2")
    context.rig.prover.mass += 0.02
    _stop_at(context, "The neck scale fails")
    _press(context, "3 BACK 2")
    _stop_at(context, "Drain the prover|Pour the prover|Dry the prover")
    _press(context, "MENU 4 2 5 0 OK 1 2")
