"""Faults of the probes, chips, scales, flow switch and keys."""

from collections.abc import Callable
from functools import partial

from provercal_hal.ports import Key
from provercal_sim.devices.chips.buses import I2CTarget
from provercal_sim.devices.electronics import PROBE_ADDRESSES
from provercal_sim.studies.faults import i2c_wiring
from provercal_sim.studies.faults.context import (
    Fault,
    FaultContext,
    FaultNotApplicable,
    temporarily_set,
)
from provercal_sim.world.clock import Process

_JOBS_WITH_PROBES = ("hand-held", "transfer", "weighing")
_ABOUT_DOUBTFUL_PROBES = "the probes differed by|temperature stepped by"
_JOBS_WITH_A_BALANCE = ("weighing", "weighed-fills", "weigh-tank")


def _probe_in_use(context: FaultContext) -> int:
    """Work until a temperature is being taken, and return the channel of a probe in use."""
    context.work_to_a_run("Let it settle")
    in_use = [n for n, probe in context.rig.probes.items() if probe.vessel]
    return context.random.choice(in_use or list(context.rig.probes))


def _misreading(
    ohms: Callable[[FaultContext, float | None], float | None], context: FaultContext
) -> None:
    converter = context.electronics.converters[_probe_in_use(context)]
    sound = converter.ohms
    converter.ohms = lambda: ohms(context, sound())
    context.maybe_repair(lambda: setattr(converter, "ohms", sound))


def _jumpy(context: FaultContext, ohms: float | None) -> float | None:
    return ohms if context.random.random() < 0.6 else context.random.uniform(60, 200)


def _miswired(wire: Callable[[I2CTarget], i2c_wiring.WireFault], context: FaultContext) -> None:
    address = PROBE_ADDRESSES[_probe_in_use(context)]
    context.maybe_repair(i2c_wiring.rewire(context.electronics.bus, wire, address))


def _left_in_the_air(context: FaultContext) -> None:
    context.rig.probes[_probe_in_use(context)].fell_out = True


def _disagreeing(context: FaultContext) -> None:
    context.work_to_a_run("Put the probes in")
    probe = context.rig.probes[context.random.randint(2, 4)]
    probe.error_celsius += context.random.choice((-1, 1)) * context.random.uniform(1.5, 4)


def _loose_lead(context: FaultContext) -> None:
    context.work_to_a_run("Let it settle|Water is flowing")
    with i2c_wiring.rewired(context.electronics.bus, partial(i2c_wiring.LooseLead, context.random)):
        context.work_for(120)


def _all_ones(context: FaultContext) -> None:
    context.work_to_a_run(context.random.choice(("Let it settle", "Let it drain")))
    with i2c_wiring.rewired(context.electronics.bus, i2c_wiring.ReadsAllOnes):
        context.idle_for(12)
    context.idle_for(2)


def _resets(context: FaultContext) -> None:
    for title in ("Let it settle|Hands off", "Let it drain|Hold 10|Bleed slowly"):
        context.work_to(title, "Run")
        context.idle_for(context.random.uniform(0.5, 3))
        context.electronics.lose_power()
        context.idle_for(2.5)


def _span_step(context: FaultContext) -> None:
    context.work_to_a_run("Weigh the full")
    context.electronics.cell_span *= 1 + context.random.choice((-0.007, 0.007))
    context.bench.cut_power(20)
    context.findings.messages.clear()  # the job's first span check does not count


def _wind(context: FaultContext) -> None:
    context.work_to_a_run("Weigh the")
    platform = context.rig.platform
    assert platform is not None
    with temporarily_set(platform, "wind_kg", 100 * platform.spec.repeatability_kg):
        context.work_to_an_alert()


def _half_lines(context: FaultContext) -> None:
    balance = context.electronics.balance
    if balance is None:
        raise FaultNotApplicable
    context.work_to_a_run("Weigh the")
    balance.truncate_to_bytes = context.random.randint(4, 12)
    context.maybe_repair(lambda: setattr(balance, "truncate_to_bytes", None))


def _broken_loop(context: FaultContext) -> None:
    context.work_to("Let the gas settle")
    context.electronics.loop_ma = 0.0
    context.maybe_repair(lambda: setattr(context.electronics, "loop_ma", None))


def _switch(is_wet: Callable[[FaultContext], bool], context: FaultContext) -> None:
    context.work_to_a_run("Fill S-")
    context.electronics.flow_switch.level = lambda: not is_wet(context)


def _chatter(context: FaultContext) -> bool:
    return context.rig.hose_is_wet != (context.random.random() < 0.1)


def _stuck_key(context: FaultContext) -> None:
    context.work_to_a_run("Level the|Water is flowing")
    key = context.random.choice((Key.FIVE, Key.POINT, Key.DELETE))
    context.electronics.move_key(key, down=True)
    context.idle_for(8)
    context.electronics.move_key(key, down=False)


def echo_keys(context: FaultContext, keys: tuple[Key, ...], after_s: tuple[float, float]) -> None:
    """Make each press of these keys repeat itself, after a delay in the range `after_s`."""

    def echo(key: Key) -> Process:
        yield context.random.uniform(*after_s)
        context.electronics.move_key(key, down=True)
        context.electronics.move_key(key, down=False)

    def press(key: Key) -> None:
        context.electronics.press(key)
        if key in keys:
            context.bench.clock.start(echo(key))

    context.bench.operator.press_key = press


def _dead_probe(context: FaultContext) -> None:
    context.rig.probes[context.random.choice((1, 3))].plugged_in = False


def _lost_time(context: FaultContext) -> None:
    context.electronics.rtc.lose_time()


FAULTS = {
    "probe-open": Fault(
        "A probe is unplugged",
        partial(_misreading, lambda *_: None),
        _JOBS_WITH_PROBES,
        r"T-\d: unplugged",
    ),
    "probe-dead": Fault(
        "A probe is dead all day", _dead_probe, ("transfer", "lpg"), r"T-\d: unplugged"
    ),
    "probe-shorted": Fault(
        "A probe is shorted",
        partial(_misreading, lambda *_: 0.3),
        _JOBS_WITH_PROBES,
        r"T-\d: shorted",
    ),
    "probe-frozen": Fault(
        "A probe sticks on one value",
        partial(_miswired, i2c_wiring.FrozenReading),
        _JOBS_WITH_PROBES,
        r"T-\d: frozen",
    ),
    "probe-jumping": Fault(
        "A probe jumps between sane and absurd values",
        partial(_misreading, _jumpy),
        _JOBS_WITH_PROBES,
        r"T-\d: jumping",
    ),
    "probe-in-air": Fault(
        "A probe is left in the air",
        _left_in_the_air,
        _JOBS_WITH_PROBES,
        "in the water|disagrees",
        _ABOUT_DOUBTFUL_PROBES,
    ),
    "probes-disagree": Fault(
        "One of three probes is degrees out",
        _disagreeing,
        ("transfer",),
        r"T-\d disagrees",
        _ABOUT_DOUBTFUL_PROBES,
    ),
    "loose-lead": Fault(
        "One I2C transfer in 20 fails", _loose_lead, _JOBS_WITH_PROBES, "Check its lead"
    ),
    "bus-all-ones": Fault("The I2C bus reads all ones", _all_ones, ("transfer",), "Check its lead"),
    "never-ready": Fault(
        "A converter never becomes ready",
        partial(_miswired, i2c_wiring.NeverReady),
        _JOBS_WITH_PROBES,
        "not converting",
    ),
    "chips-reset": Fault("The chips reset in mid-job", _resets, ("transfer", "load-cells")),
    "span-step": Fault(
        "The load cells' span steps 0.7 % after a power cut",
        _span_step,
        ("load-cells",),
        "Put on the weights",
    ),
    "balance-unsteady": Fault(
        "The balance will not settle", _wind, _JOBS_WITH_A_BALANCE, "Unsteady|Drifting"
    ),
    "half-lines": Fault(
        "The balance sends half lines", _half_lines, _JOBS_WITH_A_BALANCE, "Scale: garbled"
    ),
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
