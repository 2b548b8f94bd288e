"""Tours of the screens between jobs: a job typed on site, probe checks and past records."""

from collections.abc import Callable

from provercal_hal.ports import Key
from provercal_sim.bench import Bench
from provercal_sim.operator import Operator, ScreenRule
from provercal_sim.operator.actions import chooses, confirms, presses, types, waits
from provercal_sim.world.clock import Process

_OPEN_MENU = ScreenRule("Choose a job", presses(Key.MENU))

# Types in the transfer scenario's prover from its nameplate.
JOB_TYPED_ON_SITE = (
    _OPEN_MENU,
    ScreenRule("Menu", chooses("Start a job")),
    ScreenRule("What is it", chooses("An open")),
    ScreenRule("The prover's serial", types("4711")),
    ScreenRule("The unit of its volume", chooses("gal")),
    ScreenRule("Its nominal", types("1000")),
    ScreenRule("That cannot", confirms(2)),
    ScreenRule("Its nominal", types("100")),
    ScreenRule("Fill it from", chooses("Another mix")),
    ScreenRule("Which standard", chooses("S-50")),
    ScreenRule("Drops from", types("2")),
    ScreenRule("Which standard", chooses("That is all")),
    ScreenRule("The unit of its neck", chooses("in³")),
    ScreenRule("One division", types("5")),
    ScreenRule("Reference temp", chooses("60")),
    ScreenRule("What is it made", chooses("As its plate")),
    ScreenRule("Its expansion is", chooses("Per °F")),
    ScreenRule("Its expansion", types("18.6")),
    ScreenRule("How is it emptied", chooses("By its valve")),
    ScreenRule("Its tolerance is", chooses("In %")),
    ScreenRule("Its tolerance", types("0.05")),
    ScreenRule("Check its neck", chooses("No")),
    ScreenRule("Who is the customer", chooses("Type")),
    ScreenRule("The customer's name", lambda operator: operator.type_text("FARM 1")),
    ScreenRule("Where are you", chooses("In the field")),
    ScreenRule("Start this job", confirms(2)),
)

# Types in the LPG scenario's prover. It tries a neck check by spheres first, and goes back.
LPG_JOB_TYPED_ON_SITE = (
    _OPEN_MENU,
    ScreenRule("Menu", chooses("Start a job")),
    ScreenRule("What is it", chooses("An LPG")),
    ScreenRule("The prover's serial", types("4712")),
    ScreenRule("The unit of its volume", chooses("gal")),
    ScreenRule("Its nominal", types("100")),
    ScreenRule("Fill it from", chooses("2 × S-50$")),
    ScreenRule("The unit of its neck", chooses("in³")),
    ScreenRule("One division", types("5")),
    ScreenRule("Reference temp", chooses("60")),
    ScreenRule("What is it made", chooses("Mild")),
    ScreenRule("Its tolerance is", chooses("In %")),
    ScreenRule("Its tolerance", types("0.2")),
    ScreenRule("Check its neck", chooses("Yes, with spheres")),
    ScreenRule("Its whole scale", types("1155")),
    ScreenRule("A sphere", presses(Key.BACK)),
    ScreenRule("Its whole scale", presses(Key.BACK)),
    ScreenRule("Check its neck", chooses("Yes, with a flask")),
    ScreenRule("Its whole scale", presses(Key.OK)),
    ScreenRule("Which flask", chooses("F-1")),
    ScreenRule("The unit of its gauge", chooses("psig")),
    ScreenRule("Its working", types("250")),
    ScreenRule("Its reference pressure", types("100")),
    ScreenRule("Which scale", chooses("The lower")),
    ScreenRule("Its lower neck", types("3.937")),
    ScreenRule("Who is the customer", chooses("No customer")),
    ScreenRule("Where are you", chooses("In the lab")),
    ScreenRule("Start this job", confirms(2)),
)


def check_probes(bench: Bench, how: str, bath_celsius: float) -> None:
    """Work through the menu's probe check, and stop at the screen with its outcome."""
    _work_through(
        bench,
        _OPEN_MENU,
        ScreenRule("Menu", chooses("Check the probes")),
        ScreenRule("Check the probes", chooses(how)),
        ScreenRule("Make a", confirms(60)),
    )
    for _ in bench.rig.probes:
        reference = [ScreenRule("Read the ref", types(f"{bath_celsius:g}"))] if bath_celsius else []
        _work_through(
            bench,
            ScreenRule("Put it in", _into_bath(bath_celsius)),
            ScreenRule("Let it", waits),
            *reference,
        )
    for probe in bench.rig.probes.values():
        probe.bath_celsius = None


def after_a_job(bench: Bench) -> None:
    """Finish the job, then check the probes, read past records and copy them to a stick."""
    bench.run_job()
    bench.operator.done = False
    _work_through(bench, ScreenRule("", presses(Key.OK)))
    for how, celsius in (("At the ice", 0.0), ("By a reference", 21.5)):
        check_probes(bench, how, celsius)
        _work_through(bench, ScreenRule("", presses(Key.OK)))
        bench.rig.probes[4].error_celsius = 0.4
    bench.disk.put("000001.record", b"decayed")
    _work_through(
        bench,
        _OPEN_MENU,
        ScreenRule("Menu", chooses("Read past")),
        ScreenRule("Choose a record", presses(Key.ONE, Key.OK, Key.THREE, Key.OK, Key.BACK)),
        _OPEN_MENU,
        ScreenRule("Menu", chooses("Copy")),
    )
    bench.electronics.usb_stick.plugged_in = True
    _work_through(bench, ScreenRule("Plug the stick", presses(Key.OK)))
    bench.run_for(2)
    bench.operator.done = True


def _into_bath(celsius: float) -> Callable[[Operator], Process]:
    def action(operator: Operator) -> Process:
        (name,) = operator.find_on_screen(r"(T-\d)")
        for probe in operator.rig.probes.values():
            probe.bath_celsius = celsius if probe.name == name else None
        yield from confirms(5)(operator)

    return action


def _work_through(bench: Bench, *extra_rules: ScreenRule) -> None:
    """Let the operator follow exactly these rules, and then stop."""
    finished = []

    def stop(operator: Operator) -> Process:
        finished.append(True)
        bench.stop_operator()
        yield 0.0

    bench.operator.one_time_rules = [*extra_rules, ScreenRule("", stop)]
    bench.start_operator()
    bench.run_until(lambda: finished, limit_s=900)
