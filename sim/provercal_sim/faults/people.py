"""Slips of the crew, and of the office and the weather."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from random import Random

from provercal_hal.ports import Key
from provercal_sim.clock import Process
from provercal_sim.faults.scene import Fault, NoOccasion, Scene
from provercal_sim.faults.sensors import echo_keys
from provercal_sim.operator import Cue, Operator
from provercal_sim.operator.person import chooses, confirms, presses

_READ = ("transfer", "hand-held", "bottom-zero")


def _does_once(scene: Scene, *cues: Cue) -> None:
    scene.bench.operator.once[:0] = cues


def _mistyped(slip: Callable[[Random, str], str], scene: Scene) -> None:
    scene.work_to_a_run("Read the prover's neck")
    scene.bench.hands_off()

    def mistype(operator: Operator) -> Process:
        seen = operator.read_neck(scene.rig.prover, operator.look().unit)
        yield from operator.type_in(slip(scene.random, seen))

    _does_once(scene, Cue("Read the prover's neck", mistype))


def _slip_a_digit(random: Random, seen: str) -> str:
    """Another first digit, one doubled, or the point left out."""
    at = next(n for n, character in enumerate(seen) if character.isdigit())
    other = random.choice([digit for digit in "123456789" if digit != seen[at]])
    slips = {seen[:at] + other + seen[at + 1 :], seen[: at + 1] + seen[at:], seen.replace(".", "")}
    return random.choice(sorted(each for each in slips if float(each) != float(seen)))


def _other_sign(random: Random, seen: str) -> str:
    return seen[1:] if seen.startswith("-") else "-" + seen


def _skipped_drop(scene: Scene) -> None:
    """The valve stays shut, and the crew keys its way past the clock."""
    scene.work_to_a_run("Open the valve|Plate on")
    scene.bench.hands_off()
    _does_once(scene, Cue("Open the valve|Plate on", confirms(5)))


def _doubled_drop(scene: Scene) -> None:
    scene.work_to_a_run("Close the valve")
    standard = scene.bench.operator.vessel
    scene.rig.prover.receive(standard.build.delivered_l, standard.celsius)


def _closed_early(scene: Scene) -> None:
    scene.work_to_a_run("Let it drain")
    scene.stand_by(scene.random.uniform(2, 15))
    scene.bench.operator.vessel.close_valve()
    _does_once(
        scene, Cue("Let it drain", presses(Key.NINE)), Cue("The timing was off", chooses("Go on"))
    )


def _early_key(scene: Scene) -> None:
    scene.work_to_a_run("Water is flowing")
    scene.bench.hands_off()
    _does_once(
        scene, Cue("Water is flowing", confirms(3)), Cue("Was it still flowing", chooses("Yes"))
    )


def _overdue_standard(scene: Scene) -> None:
    for standard in scene.office.pack.standards:
        standard["due"] = "2026-01-31"
    scene.office.sync(scene.bench)


def _overdue_probe(scene: Scene) -> None:
    probes = scene.office.pack.probes
    probes[:] = [replace(probe, due="2026-01-31") for probe in probes]
    scene.office.sync(scene.bench)


def _hot_day(scene: Scene) -> None:
    scene.rig.weather.air_celsius = scene.random.uniform(28, 31)


def _weather_turns(scene: Scene) -> None:
    scene.work_to("", "Run 2")
    scene.rig.weather.air_celsius += scene.random.uniform(2.3, 2.8)


def _long_pause(scene: Scene) -> None:
    scene.work_to_a_run("Level the prover")
    scene.bench.hands_off()
    _does_once(scene, Cue("Level the", presses(Key.MENU)), Cue("Menu", chooses("Pause")))
    scene.work_to("Choose a job")
    scene.bench.hands_off()
    scene.bench.wait(scene.random.uniform(20, 60) * 60)


def _scale_slips(scene: Scene) -> None:
    scene.work_to("Drain the prover|Pour the prover", "Run 2")
    prover = scene.rig.prover
    if not prover.scale_shift_l:
        raise NoOccasion
    prover.scale_shift_l += scene.random.choice((-1, 1)) * 0.0005 * scene.rig.nominal_l
    scene.rig.scale_has_slipped = True


def _in_gallons(random: Random, seen: str) -> str:
    return f"{float(seen) / 231:.3f}"


FAULTS = {
    "slipped-digit": Fault("A neck reading is mistyped", partial(_mistyped, _slip_a_digit), _READ),
    "wrong-sign": Fault(
        "A neck reading has the wrong sign", partial(_mistyped, _other_sign), _READ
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
    "skipped-drop": Fault("A drop is left out", _skipped_drop, _READ, "No level shows"),
    "doubled-drop": Fault("A drop is made twice", _doubled_drop, ("transfer",), "No level shows"),
    "closed-early": Fault(
        "A valve is closed early",
        _closed_early,
        _READ,
        "timing was off|was drained for",
        "was drained for",
    ),
    "early-key": Fault(
        "The clock is started while water flows", _early_key, ("transfer",), "still flowing"
    ),
    "overdue-standard": Fault(
        "The standard is past its due date", _overdue_standard, _READ, r"S-\d+ was due"
    ),
    "overdue-probe": Fault("The probes are past their date", _overdue_probe, _READ, "T-1 was due"),
    "hot-day": Fault("The air is over the SOP's limit", _hot_day, _READ, "outside 18 to 27"),
    "weather-turns": Fault("The air changes too fast", _weather_turns, _READ, "changed by"),
    "long-pause": Fault("The job is paused in mid-run", _long_pause, _READ, "Work stopped for"),
}
