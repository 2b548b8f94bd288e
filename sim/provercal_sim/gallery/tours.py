"""Jobs that between them reach every screen: each scenario, and each kind of trouble."""

from collections.abc import Callable, Iterator
from dataclasses import replace

from provercal_hal.ports import Key
from provercal_sim.clock import Process
from provercal_sim.faults import FAULTS, Scene
from provercal_sim.faults.scene import altered
from provercal_sim.gallery import detour_tours, menu_tours
from provercal_sim.operator import Cue, Operator
from provercal_sim.operator.person import chooses, presses, types
from provercal_sim.scenarios import SCENARIOS, Scenario
from provercal_sim.world.pressure import Flaws

Tour = Callable[[Scene], None]


def tours() -> Iterator[tuple[Scenario, Tour]]:
    for scenario in SCENARIOS.values():
        yield scenario, lambda scene: None
    yield replace(SCENARIOS["transfer"], cues=_SLIPS), _failing_equipment
    gas_leak = Flaws(gas_leak_kpa_per_min=15.0)
    yield replace(SCENARIOS["lpg"], cues=_LPG_SLIPS, flaws=gas_leak), _trouble_under_pressure
    yield SCENARIOS["load-cells"], _trouble_with_load_cells
    yield replace(SCENARIOS["scale-calibration"], cues=_WEIGHING_SLIPS), _trouble_with_a_balance
    yield SCENARIOS["weighed-fills"], _slow_filling
    yield replace(SCENARIOS["transfer"], cues=menu_tours.ON_THE_SPOT), _more_trouble
    yield SCENARIOS["hand-held"], lambda scene: menu_tours.after_a_job(scene.bench)
    yield from detour_tours.tours()


def _more_trouble(scene: Scene) -> None:
    scene.runs = r"Run \d"
    for name in ("early-key", "probe-in-air", "key-stuck", "probes-disagree", "switch-chatters"):
        FAULTS[name].play(scene)
    FAULTS["long-pause"].play(scene)


def _trouble_with_load_cells(scene: Scene) -> None:
    platform = scene.rig.platform
    assert platform is not None
    scene.work_to("Put on the weights")
    platform.pull_kg = 2.0
    scene.work_to("The span check failed")
    platform.pull_kg = 0.0
    for attribute, value in (("pull_kg", 70.0), ("wind_kg", 0.02)):
        scene.work_to("Weigh the")
        with altered(platform, attribute, value):
            scene.work_to_an_alert()
    scene.work_to("Weigh the drained")
    platform.pull_kg = 2.0
    scene.work_to("An odd mass")
    platform.pull_kg = 0.0
    scene.work_to("Weigh the full", "Run 5")
    platform.pull_kg = 0.003
    scene.work_to("Drain the prover")
    platform.pull_kg = 0.0


def _trouble_with_a_balance(scene: Scene) -> None:
    balance = scene.electronics.balance
    assert balance is not None
    for attribute, value in (("unit", "lb"), ("switched_on", False)):
        scene.work_to("Load the scale")
        with altered(balance, attribute, value):
            scene.work_to_an_alert()


def _slow_filling(scene: Scene) -> None:
    scene.work_to("Run the tank")
    scene.bench.hands_off()
    scene.bench.wait(3 * 3600)
    scene.bench.operator.once = [Cue("It stood too long", chooses("Go on"))]
    scene.work_to("It took over")
    scene.electronics.calendar.lose_time()


def _trouble_under_pressure(scene: Scene) -> None:
    shell, electronics = scene.rig.shell, scene.electronics
    assert shell is not None
    scene.work_to("Add ")
    scene.rig.prover.mass += 0.3
    scene.work_to("Close the prover's top")
    shell.kpa = 200.0
    scene.work_to("Let the gas settle")
    scene.bench.cut_power(5)
    scene.work_to("Tighten")
    shell.gauge.gain = 1.15
    scene.work_to("Look at the gauge")
    shell.gauge.gain = 1.0
    scene.work_to("Raise to")
    shell.force_to(1800)
    scene.stand_by(1)
    scene.work_to("Let the gas settle")
    electronics.loop_ma = 0.0


def _failing_equipment(scene: Scene) -> None:
    scene.rig.weather.humidity_percent = 75.0
    scene.office.pack.standards[0]["due"] = "2026-01-31"
    scene.office.pack.probes.pop()
    scene.office.sync(scene.bench)
    scene.bench.disk.full = True
    scene.work_to("Not saved")
    scene.bench.disk.full = False
    scene.work_to("Let it drain")
    scene.bench.cut_power(10)
    scene.work_to("Let it settle")
    scene.rig.probes[1].plugged_in = False
    scene.work_to_an_alert()
    scene.rig.probes[1].plugged_in = True


def _dawdle(operator: Operator) -> Process:
    yield 12.0


_SLIPS = (
    Cue("The air is unfit", chooses("Wait")),
    Cue("Fill and drain each", chooses("Beads")),
    Cue("The power was cut", chooses("Yes: go on")),
    Cue("Level the prover", presses(Key.MENU, Key.ONE, Key.TWO)),
    Cue("Read the neck of", types("2500")),
    Cue("Read the neck of", types("250")),
    Cue("Unusual", presses(Key.BACK)),
    Cue("Close the valve", _dawdle),
    Cue("The timing was off", chooses("Restart")),
    Cue("Error ", presses(Key.MENU, Key.TWO, Key.FOUR, Key.OK)),
)

_LPG_SLIPS = (Cue("Did water reach", chooses("Yes")),)
_WEIGHING_SLIPS = (
    Cue("Hands off", presses(Key.ONE), "Scale › Calibrate"),
    Cue("Type the scale's", types("9")),
)
