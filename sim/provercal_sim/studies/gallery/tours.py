"""The tours: jobs that together reach every screen, by each scenario and each kind of fault."""

from collections.abc import Callable, Iterator
from dataclasses import replace

from provercal_hal.ports import Key
from provercal_sim.bench.scenarios import SCENARIOS, Scenario
from provercal_sim.operator import Operator, ScreenRule
from provercal_sim.operator.actions import chooses, presses, types
from provercal_sim.studies.faults import FAULTS, FaultContext
from provercal_sim.studies.faults.context import temporarily_set
from provercal_sim.studies.gallery import batch_tours, detour_tours, menu_tours
from provercal_sim.world.clock import Process
from provercal_sim.world.pressure import PressureFlaws

Tour = Callable[[FaultContext], None]


def tours() -> Iterator[tuple[Scenario, Tour]]:
    """Yield each scenario to work, with the function that steers its job to unusual screens."""
    for scenario in SCENARIOS.values():
        if not scenario.further_provers:
            yield scenario, lambda context: None
    yield replace(SCENARIOS["transfer"], extra_rules=_SLIPS), _failing_equipment
    gas_leak = PressureFlaws(gas_leak_kpa_per_min=15.0)
    yield replace(SCENARIOS["lpg"], extra_rules=_LPG_SLIPS, flaws=gas_leak), _trouble_under_pressure
    yield SCENARIOS["load-cells"], _trouble_with_load_cells
    yield (
        replace(SCENARIOS["scale-calibration"], extra_rules=_WEIGHING_SLIPS),
        _trouble_with_a_balance,
    )
    yield SCENARIOS["weighed-fills"], _slow_filling
    yield replace(SCENARIOS["transfer"], extra_rules=menu_tours.JOB_TYPED_ON_SITE), _more_trouble
    yield SCENARIOS["hand-held"], lambda context: menu_tours.after_a_job(context.bench)
    yield from detour_tours.tours()
    yield from batch_tours.tours()


def _more_trouble(context: FaultContext) -> None:
    context.run_pattern = r"Run \d"
    for name in ("early-key", "probe-in-air", "key-stuck", "probes-disagree", "switch-chatters"):
        FAULTS[name].inject(context)
    FAULTS["long-pause"].inject(context)


def _trouble_with_load_cells(context: FaultContext) -> None:
    platform = context.rig.platform
    assert platform is not None
    context.work_to("Put on the weights")
    platform.extra_load_kg = 2.0
    context.work_to("The span check failed")
    platform.extra_load_kg = 0.0
    for attribute, value in (("extra_load_kg", 70.0), ("wind_kg", 0.02)):
        context.work_to("Weigh the")
        with temporarily_set(platform, attribute, value):
            context.work_to_an_alert()
    context.work_to("Weigh the drained")
    platform.extra_load_kg = 2.0
    context.work_to("An odd mass")
    platform.extra_load_kg = 0.0
    context.work_to("Weigh the full", "Run 5")
    platform.extra_load_kg = 0.003
    context.work_to("Drain the prover")
    platform.extra_load_kg = 0.0


def _trouble_with_a_balance(context: FaultContext) -> None:
    balance = context.electronics.balance
    assert balance is not None
    for attribute, value in (("unit", "lb"), ("switched_on", False)):
        context.work_to("Load the scale")
        with temporarily_set(balance, attribute, value):
            context.work_to_an_alert()


def _slow_filling(context: FaultContext) -> None:
    context.work_to("Run the tank")
    context.bench.stop_operator()
    context.bench.wait(3 * 3600)
    context.bench.operator.one_time_rules = [ScreenRule("It stood too long", chooses("Go on"))]
    context.work_to("It took over")
    context.electronics.rtc.lose_time()


def _trouble_under_pressure(context: FaultContext) -> None:
    shell, electronics = context.rig.shell, context.electronics
    assert shell is not None
    context.work_to("Add ")
    context.rig.prover.mass += 0.3
    context.work_to("Close the prover's top")
    shell.kpa = 200.0
    context.work_to("Let the gas settle")
    context.bench.cut_power(5)
    context.work_to("Tighten")
    shell.gauge.gain = 1.15
    context.work_to("Look at the gauge")
    shell.gauge.gain = 1.0
    context.work_to("Raise to")
    shell.force_to(1800)
    context.idle_for(1)
    context.work_to("Let the gas settle")
    electronics.loop_ma = 0.0


def _failing_equipment(context: FaultContext) -> None:
    context.rig.weather.humidity_percent = 75.0
    context.office.pack.standards[0]["due"] = "2026-01-31"
    context.office.pack.probes.pop()
    context.office.sync(context.bench)
    context.bench.disk.full = True
    context.work_to("Not saved")
    context.bench.disk.full = False
    context.work_to("Let it drain")
    context.bench.cut_power(10)
    context.work_to("Let it settle")
    context.rig.probes[1].plugged_in = False
    context.work_to_an_alert()
    context.rig.probes[1].plugged_in = True


def _wait_too_long(operator: Operator) -> Process:
    yield 12.0


_SLIPS = (
    ScreenRule("The air is unfit", chooses("Wait")),
    ScreenRule("Fill and drain each", chooses("Beads")),
    ScreenRule("The power was cut", chooses("Yes: go on")),
    ScreenRule("Level the prover", presses(Key.MENU, Key.ONE, Key.TWO)),
    ScreenRule("Read the neck of", types("2500")),
    ScreenRule("Read the neck of", types("250")),
    ScreenRule("Unusual", presses(Key.BACK)),
    ScreenRule("Close the valve", _wait_too_long),
    ScreenRule("The timing was off", chooses("Restart")),
    ScreenRule("Error ", presses(Key.MENU, Key.TWO, Key.FOUR, Key.OK)),
)

_LPG_SLIPS = (ScreenRule("Did water reach", chooses("Yes")),)
_WEIGHING_SLIPS = (
    ScreenRule("Hands off", presses(Key.ONE), "Scale › Calibrate"),
    ScreenRule("Type the scale's", types("9")),
)
