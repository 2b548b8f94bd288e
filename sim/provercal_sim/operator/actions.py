"""General actions for screen rules: confirm, choose, press, type and wait."""

from collections.abc import Callable

from provercal_hal.ports import Key
from provercal_sim.operator.scripted_operator import REACTION_S, Operator
from provercal_sim.world.clock import Process

_PATIENCE_S = 30.0


def confirms(seconds: float) -> Callable[[Operator], Process]:
    """Return an action that takes about this long and presses OK. It leaves the rig alone."""

    def action(operator: Operator) -> Process:
        yield from operator.confirm_after(seconds)

    return action


def chooses(pattern: str) -> Callable[[Operator], Process]:
    """Return an action that picks the first option that matches the pattern."""
    return lambda operator: operator.choose(pattern)


def presses(*keys: Key) -> Callable[[Operator], Process]:
    """Return an action that presses these keys."""

    def action(operator: Operator) -> Process:
        for key in keys:
            yield from operator.pause(0.6)
            yield from operator.press(key)

    return action


def types(number: str) -> Callable[[Operator], Process]:
    """Return an action that types this number."""
    return lambda operator: operator.type_in(number)


def waits(operator: Operator) -> Process:
    """Wait until the screen's title changes."""
    title = operator.read_screen().title
    yield from operator.wait_until(lambda: operator.read_screen().title != title)


def waits_or_types(operator: Operator) -> Process:
    """Wait for an instrument's reading. After 30 s of alerts, choose to type the value."""
    title, troubled_s = operator.read_screen().title, 0.0
    while (screen := operator.read_screen()).title == title:
        troubled_s = troubled_s + REACTION_S if screen.alert else troubled_s
        if troubled_s > _PATIENCE_S and ("1", "Type it") in screen.keys:
            yield from operator.press(Key.ONE)
            return
        if "in the water" in screen.alert:
            operator.put_probes_back()
        yield REACTION_S
