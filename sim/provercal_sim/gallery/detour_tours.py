"""Tours of what a crew sees when it leaves the script: going back, correcting, long pauses."""

from collections.abc import Callable, Iterator
from dataclasses import replace

from provercal_hal.ports import Key
from provercal_sim.faults import FAULTS, Scene
from provercal_sim.operator import Cue
from provercal_sim.operator.person import chooses
from provercal_sim.scenarios import SCENARIOS, Scenario
from provercal_sim.world.weather import Climate

_HOUR_S = 3600


def tours() -> Iterator[tuple[Scenario, Callable[[Scene], None]]]:
    yield SCENARIOS["transfer"], _going_back
    yield SCENARIOS["transfer"], _long_pauses
    yield SCENARIOS["transfer"], FAULTS["scale-slips"].play
    yield replace(SCENARIOS["hand-held"], not_fitted=("clock",)), _fahrenheit_and_no_clock
    refilling = (Cue("How will you set", chooses("Drain fully")),)
    yield replace(SCENARIOS["bottom-zero"], cues=refilling, error_range=(0.0, 0.0)), _empty_standard
    yield replace(SCENARIOS["far-out"], error_range=(-0.06, -0.06)), lambda scene: None
    yield replace(SCENARIOS["lpg"], has_well=False, climate=Climate(26, 19)), _pauses_under_pressure
    yield SCENARIOS["three-points"], _a_neck_that_fails
    yield SCENARIOS["weighing"], _a_point_on_the_wrong_side


def _stop_at(scene: Scene, title: str, where: str = "") -> None:
    scene.work_to(title, where)
    scene.bench.hands_off()


def _press(scene: Scene, keys: str) -> None:
    scene.bench.press(*map(Key, keys.split()))


def _going_back(scene: Scene) -> None:
    _stop_at(scene, "Who is the operator")
    _press(scene, "3 6 6 6 7 ± 2 OK 3 3 3 OK")
    _stop_at(scene, "Open the valve", "Run 1 › Drop 2")
    _press(scene, "BACK BACK 1 1")
    _press(scene, "MENU 4 2 1 . 5 OK 2 OK MENU 5 2 2 2 OK")
    _stop_at(scene, "Read the prover's neck")
    _press(scene, ". 1 7 OK 1 1 2 OK 1")
    _stop_at(scene, "Error ")
    _press(scene, "BACK " * 9)
    _stop_at(scene, "Read the neck once more")
    _press(scene, "1 OK 1")
    _stop_at(scene, "Set the scale")
    _press(scene, "BACK BACK 2 1")
    _stop_at(scene, "Seal ")
    _press(scene, "OK 1 ± 2 ± 1 2 OK BACK")
    _stop_at(scene, "", "Record ")
    _press(scene, "1")
    scene.stand_by(1)
    scene.electronics.usb_stick.plugged_in = True
    _press(scene, "1")
    scene.stand_by(1)


def _a_point_on_the_wrong_side(scene: Scene) -> None:
    _stop_at(scene, "Above or", ".*Point 1")
    _press(scene, "1 2")


def _long_pauses(scene: Scene) -> None:
    for title, where in (("Error ", "Run 1"), ("Drain the prover", "Run 2")):
        _stop_at(scene, title, where)
        scene.bench.wait(16 * _HOUR_S)
    _stop_at(scene, "It stood too long")
    _press(scene, "2")


def _fahrenheit_and_no_clock(scene: Scene) -> None:
    _press(scene, "MENU 3")
    _stop_at(scene, "Level the prover", "Run 1")
    scene.bench.cut_power(5)


def _empty_standard(scene: Scene) -> None:
    _stop_at(scene, "Read the neck of")
    scene.bench.operator.named_vessel().mass -= 20


def _pauses_under_pressure(scene: Scene) -> None:
    _stop_at(scene, "At zero", "Run 2")
    scene.bench.wait(_HOUR_S)
    _stop_at(scene, "Raise to")
    scene.stand_by(65)
    _stop_at(scene, "Read the neck at 100", "Pressure › Step")
    scene.bench.wait(_HOUR_S)
    _stop_at(scene, "Drain it completely")
    _press(scene, "MENU")


def _a_neck_that_fails(scene: Scene) -> None:
    _stop_at(scene, "Lower a sphere", "Neck scale › 2")
    scene.rig.prover.mass += 0.02
    _stop_at(scene, "The neck scale fails")
    _press(scene, "3 BACK 2")
    _stop_at(scene, "Drain the prover|Pour the prover|Dry the prover")
    _press(scene, "MENU 4 2 5 0 OK 1 2")
