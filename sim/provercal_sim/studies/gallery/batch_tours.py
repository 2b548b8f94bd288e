"""Tours of a batch's screens, of an LPG job typed on site, and of undecided verdicts."""

from collections.abc import Callable, Iterator
from dataclasses import replace

from provercal_hal.ports import Key
from provercal_sim.bench.scenarios import SCENARIOS, Scenario
from provercal_sim.operator import ScreenRule
from provercal_sim.operator.actions import chooses
from provercal_sim.studies.faults import FaultContext
from provercal_sim.studies.gallery import menu_tours
from provercal_wire import json_bytes

_BATCH = SCENARIOS["batch"]


def tours() -> Iterator[tuple[Scenario, Callable[[FaultContext], None]]]:
    yield _BATCH, _a_short_batch
    finishing = (ScreenRule("Error ", chooses("Make")), ScreenRule("Error ", chooses("Finish")))
    yield replace(_BATCH, error_range=(0.00045, 0.00045), extra_rules=finishing), _undecided
    yield _BATCH, _a_failed_f_test
    yield replace(SCENARIOS["lpg"], extra_rules=menu_tours.LPG_JOB_TYPED_ON_SITE), _only_its_start


def _send(context: FaultContext, *provers: str, **tables: dict[str, str]) -> None:
    """Send only these provers of the batch, with further keys in their sheets' tables."""
    pack = context.office.pack
    pack.jobs[:] = [order for order in pack.jobs if order.id.endswith(provers)]
    for order in pack.jobs:
        for name, keys in tables.items():
            order.sheet[name] = json_bytes.take(order.sheet, name, dict) | keys
    context.office.sync(context.bench)


def _press_at(context: FaultContext, title: str, keys: str) -> None:
    context.work_to(title)
    context.bench.stop_operator()
    context.bench.press(*map(Key, keys.split()))


def _a_short_batch(context: FaultContext) -> None:
    _send(context, "M-01", "M-02", "M-11", job={"decision_rule": "simple-acceptance"})
    _press_at(context, "Next: M-02", "3 1 BACK 3 2 ± 6 ± . 0 1 OK OK BACK 3 4 OK 3 BACK BACK")
    _press_at(context, "Level it, then", "MENU 3 1 BACK")
    context.rig.weather.humidity_percent += 30
    context.work_to("Record the air")
    context.idle_for(3)
    context.rig.weather.humidity_percent -= 30
    _press_at(context, "No prover is waiting", "3 1 BACK 3 3")


def _undecided(context: FaultContext) -> None:
    _send(context, "M-01")
    _press_at(context, "No prover is waiting", "3 3 OK")


def _a_failed_f_test(context: FaultContext) -> None:
    _send(context, "M-01", uncertainty={"within_sd": "0.2 mL"})
    _press_at(context, "Read the prover's neck", "0 OK")
    _press_at(context, "Read the prover's neck", ". 1 OK 1")
    _press_at(context, "2 runs scatter", "MENU 2 5 OK")


def _only_its_start(context: FaultContext) -> None:
    _press_at(context, "Check the plate", "MENU 2 5 OK")
