"""Probes, chips, scales, switches and keys that fail."""

from collections.abc import Callable
from functools import partial

from provercal_hal.ports import Key
from provercal_sim.chips.buses import I2CTarget
from provercal_sim.clock import Process
from provercal_sim.electronics import PROBE_ADDRESSES
from provercal_sim.faults import wires
from provercal_sim.faults.scene import Fault, NoOccasion, Scene, altered

_PROBED = ("hand-held", "transfer", "weighing")
_ACCEPTED = "the probes differed by|temperature stepped by"
_BALANCED = ("weighing", "weighed-fills", "weigh-tank")


def _probe_in_use(scene: Scene) -> int:
    scene.work_to_a_run("Let it settle")
    in_use = [n for n, probe in scene.rig.probes.items() if probe.vessel]
    return scene.random.choice(in_use or list(scene.rig.probes))


def _misreading(ohms: Callable[[Scene, float | None], float | None], scene: Scene) -> None:
    converter = scene.electronics.converters[_probe_in_use(scene)]
    sound = converter.ohms
    converter.ohms = lambda: ohms(scene, sound())
    scene.mend_or_leave(lambda: setattr(converter, "ohms", sound))


def _jumpy(scene: Scene, ohms: float | None) -> float | None:
    return ohms if scene.random.random() < 0.6 else scene.random.uniform(60, 200)


def _miswired(wire: Callable[[I2CTarget], wires.Wire], scene: Scene) -> None:
    address = PROBE_ADDRESSES[_probe_in_use(scene)]
    scene.mend_or_leave(wires.rewire(scene.electronics.bus, wire, address))


def _left_in_the_air(scene: Scene) -> None:
    scene.rig.probes[_probe_in_use(scene)].fell_out = True


def _disagreeing(scene: Scene) -> None:
    scene.work_to_a_run("Put the probes in")
    probe = scene.rig.probes[scene.random.randint(2, 4)]
    probe.error_celsius += scene.random.choice((-1, 1)) * scene.random.uniform(1.5, 4)


def _loose_lead(scene: Scene) -> None:
    scene.work_to_a_run("Let it settle|Water is flowing")
    with wires.rewired(scene.electronics.bus, partial(wires.Loose, scene.random)):
        scene.work_for(120)


def _all_ones(scene: Scene) -> None:
    scene.work_to_a_run(scene.random.choice(("Let it settle", "Let it drain")))
    with wires.rewired(scene.electronics.bus, wires.AllOnes):
        scene.stand_by(12)
    scene.stand_by(2)


def _resets(scene: Scene) -> None:
    for title in ("Let it settle|Hands off", "Let it drain|Hold 10|Bleed slowly"):
        scene.work_to(title, "Run")
        scene.stand_by(scene.random.uniform(0.5, 3))
        scene.electronics.lose_power()
        scene.stand_by(2.5)


def _span_step(scene: Scene) -> None:
    scene.work_to_a_run("Weigh the full")
    scene.electronics.cell_span *= 1 + scene.random.choice((-0.007, 0.007))
    scene.bench.cut_power(20)
    scene.findings.told.clear()  # the job's first span check does not count


def _wind(scene: Scene) -> None:
    scene.work_to_a_run("Weigh the")
    platform = scene.rig.platform
    assert platform is not None
    with altered(platform, "wind_kg", 100 * platform.build.repeatability_kg):
        scene.work_to_an_alert()


def _half_lines(scene: Scene) -> None:
    balance = scene.electronics.balance
    if balance is None:
        raise NoOccasion
    scene.work_to_a_run("Weigh the")
    balance.keeps_bytes = scene.random.randint(4, 12)
    scene.mend_or_leave(lambda: setattr(balance, "keeps_bytes", None))


def _broken_loop(scene: Scene) -> None:
    scene.work_to("Let the gas settle")
    scene.electronics.loop_ma = 0.0
    scene.mend_or_leave(lambda: setattr(scene.electronics, "loop_ma", None))


def _switch(is_wet: Callable[[Scene], bool], scene: Scene) -> None:
    scene.work_to_a_run("Fill S-")
    scene.electronics.flow_switch.level = lambda: not is_wet(scene)


def _chatter(scene: Scene) -> bool:
    return scene.rig.hose_is_wet != (scene.random.random() < 0.1)


def _stuck_key(scene: Scene) -> None:
    scene.work_to_a_run("Level the|Water is flowing")
    key = scene.random.choice((Key.FIVE, Key.POINT, Key.DELETE))
    scene.electronics.move_key(key, down=True)
    scene.stand_by(8)
    scene.electronics.move_key(key, down=False)


def echo_keys(scene: Scene, keys: tuple[Key, ...], after_s: tuple[float, float]) -> None:
    def echo(key: Key) -> Process:
        yield scene.random.uniform(*after_s)
        scene.electronics.move_key(key, down=True)
        scene.electronics.move_key(key, down=False)

    def press(key: Key) -> None:
        scene.electronics.press(key)
        if key in keys:
            scene.bench.clock.start(echo(key))

    scene.bench.operator.press_key = press


def _dead_probe(scene: Scene) -> None:
    scene.rig.probes[scene.random.choice((1, 3))].plugged_in = False


def _lost_time(scene: Scene) -> None:
    scene.electronics.calendar.lose_time()


FAULTS = {
    "probe-open": Fault(
        "A probe is unplugged", partial(_misreading, lambda *_: None), _PROBED, r"T-\d: unplugged"
    ),
    "probe-dead": Fault(
        "A probe is dead all day", _dead_probe, ("transfer", "lpg"), r"T-\d: unplugged"
    ),
    "probe-shorted": Fault(
        "A probe is shorted", partial(_misreading, lambda *_: 0.3), _PROBED, r"T-\d: shorted"
    ),
    "probe-frozen": Fault(
        "A probe sticks on one value", partial(_miswired, wires.Frozen), _PROBED, r"T-\d: frozen"
    ),
    "probe-jumping": Fault(
        "A probe jumps between sane and absurd values",
        partial(_misreading, _jumpy),
        _PROBED,
        r"T-\d: jumping",
    ),
    "probe-in-air": Fault(
        "A probe is left in the air", _left_in_the_air, _PROBED, "in the water|disagrees", _ACCEPTED
    ),
    "probes-disagree": Fault(
        "One of three probes is degrees out",
        _disagreeing,
        ("transfer",),
        r"T-\d disagrees",
        _ACCEPTED,
    ),
    "loose-lead": Fault("One I2C transfer in 20 fails", _loose_lead, _PROBED, "Check its lead"),
    "bus-all-ones": Fault("The I2C bus reads all ones", _all_ones, ("transfer",), "Check its lead"),
    "never-ready": Fault(
        "A converter never becomes ready",
        partial(_miswired, wires.NeverReady),
        _PROBED,
        "not converting",
    ),
    "chips-reset": Fault("The chips reset in mid-job", _resets, ("transfer", "load-cells")),
    "span-step": Fault(
        "The load cells' span steps 0.7 % after a power cut",
        _span_step,
        ("load-cells",),
        "Put on the weights",
    ),
    "balance-unsteady": Fault("The balance will not settle", _wind, _BALANCED, "Unsteady|Drifting"),
    "half-lines": Fault("The balance sends half lines", _half_lines, _BALANCED, "Scale: garbled"),
    "broken-loop": Fault("The transducer's loop breaks", _broken_loop, ("lpg",), "loop broken"),
    "switch-chatters": Fault(
        "The flow switch chatters", partial(_switch, _chatter), ("transfer",), "chatters"
    ),
    "switch-stuck-wet": Fault(
        "The flow switch sticks wet", partial(_switch, lambda _: True), ("transfer",), "stuck wet"
    ),
    "switch-stuck-dry": Fault(
        "The flow switch sticks dry", partial(_switch, lambda _: False), ("transfer",), "stayed dry"
    ),
    "key-stuck": Fault("A key sticks down", _stuck_key, ("hand-held",), "is stuck"),
    "key-bounces": Fault(
        "Every key bounces",
        partial(echo_keys, keys=tuple(Key), after_s=(0.005, 0.05)),
        ("hand-held",),
    ),
    "clock-lost": Fault("The clock has lost its time", _lost_time, ("hand-held",), "today's date"),
}
