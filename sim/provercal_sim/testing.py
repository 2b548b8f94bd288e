"""The public API for tests on simulated hardware. docs/simulator.md describes it.

A test can press the controller's keys itself, or let the scripted operator work.
"""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, replace

from provercal_firmware import screens
from provercal_hal.ports import Key
from provercal_sim.bench import QUICK_PACE, Bench, Stuck
from provercal_sim.bench.office import SimulatedOffice, simulated_site
from provercal_sim.bench.scenarios import SCENARIOS
from provercal_sim.world.weather import Climate
from provercal_wire.records import Record

__all__ = ["Crew", "Screen", "Stuck", "start"]

_ALARM_S = 1.5  # the transducer is read at least once in this time


@dataclass(frozen=True)
class Screen:
    """The words on the controller's screen."""

    where: str
    title: str
    text: str  # the large number, the rows, the instructions and the alert, each on its own line
    options: tuple[str, ...]  # key 1 picks the first


class Crew:
    """A test's handle on one simulated controller and its rig.

    The scripted operator works only during `work_until` and `finish`.
    """

    def __init__(self, bench: Bench, office: SimulatedOffice) -> None:
        self._bench = bench
        self._office = office

    @property
    def screen(self) -> Screen:
        """The screen that the controller shows now."""
        return _in_words(self._bench.screen)

    @property
    def true_volume_l(self) -> float:
        """The litres that the prover truly delivers, with its scales where they are now."""
        return self._bench.rig.true_volume_l

    def work_until(self, predicate: Callable[[Screen], object]) -> None:
        """Let the operator work until the predicate is true of the screen.

        Raise Stuck if the job ends first, or takes 12 simulated hours.
        """
        bench = self._bench
        bench.operator.done = False
        bench.start_operator()
        try:
            bench.run_until(lambda: predicate(self.screen) or bench.operator.done)
        finally:
            bench.stop_operator()
        if not predicate(self.screen):
            raise Stuck("the job ended before that screen showed")

    def press(self, *keys: str) -> None:
        """Press keys in turn. Each is "0" to "9", ".", "±", "DEL", "OK", "BACK" or "MENU"."""
        if unknown := [key for key in keys if key not in tuple(Key)]:
            raise ValueError(f"there is no key {unknown[0]!r}; the keys are {' '.join(Key)}")
        self._bench.press(*map(Key, keys))

    def wait(self, seconds: float) -> None:
        """Let simulated time pass while nobody works. Water keeps flowing."""
        self._bench.wait(_not_negative("seconds", seconds))

    def cut_power(self, seconds: float) -> None:
        """Cut the power for this long. Return once the controller has started again."""
        self._bench.cut_power(_not_negative("seconds", seconds))

    def force_pressure(self, kpa: float) -> None:
        """Close an LPG prover and put it at this gauge pressure, as a failed regulator would."""
        if self._bench.rig.shell is None:
            raise ValueError("only an LPG prover can hold pressure")
        self._bench.rig.shell.force_to(_not_negative("kpa", kpa))
        self._bench.run_for(_ALARM_S)

    def finish(self) -> Record:
        """Let the operator finish the job, sync with the office, and return the archived record."""
        bench, store = self._bench, self._bench.controller.store
        if store.journals() or not store.sequences:
            bench.operator.done = False
            bench.run_job()
            bench.stop_operator()
        self._office.sync(bench)
        return self._office.records_of(bench)[-1]


@contextmanager
def start(
    scenario: str,
    seed: int = 1,
    air_celsius: float | None = None,
    water_celsius: float | None = None,
) -> Iterator[Crew]:
    """Start a new controller at its job list, with the example lab's jobs.

    Each method has a scenario of the same name. A temperature left out is that of a mild day.
    """
    if scenario not in SCENARIOS:
        raise ValueError(f"there is no scenario {scenario!r}; there are {', '.join(SCENARIOS)}")
    if air_celsius is not None and not -20 <= air_celsius <= 50:
        raise ValueError("air_celsius must be from -20 to 50")
    if water_celsius is not None and not 0.5 <= water_celsius < 40:
        raise ValueError("water_celsius must be from 0.5 to under 40")
    chosen = replace(SCENARIOS[scenario], climate=Climate(air_celsius, water_celsius))
    with simulated_site(chosen, seed, QUICK_PACE) as (bench, office):
        office.sync(bench)
        bench.run_for(0.5)
        yield Crew(bench, office)


def _in_words(screen: screens.Screen) -> Screen:
    figure = f"{screen.big} {screen.unit}" if screen.big else ""
    rows = [f"{name}: {value}" for name, value in screen.rows]
    lines = filter(None, (figure.strip(), *rows, screen.text, screen.alert))
    return Screen(screen.where, screen.title, "\n".join(lines), screen.options)


def _not_negative(name: str, value: float) -> float:
    if not 0 <= value < float("inf"):
        raise ValueError(f"{name} must be zero or more, not {value}")
    return value
