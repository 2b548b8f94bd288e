"""What the operator can see and do, and the loop that matches each screen to an action."""

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from random import Random

from provercal_firmware.prompts.text import NEXT_LETTER_S
from provercal_firmware.screens import Screen
from provercal_hal.ports import Key
from provercal_sim.operator import instructions
from provercal_sim.world.clock import Process
from provercal_sim.world.probe import HEIGHTS
from provercal_sim.world.rig import Rig
from provercal_sim.world.vessel import SimulatedVessel

GLANCE_S = 0.2
LITRES_IN = {"in³": 0.016387064, "gal": 3.785411784, "mL": 0.001, "cm³": 0.001, "L": 1.0}
LITRES_IN |= {"imp gal": 4.54609, "bbl": 158.987294928}
_PATIENCE_S = 30.0
_TELEPHONE = {"1": "1", "2": "ABC2", "3": "DEF3", "4": "GHI4", "5": "JKL5", "6": "MNO6"}
_TELEPHONE |= {"7": "PQRS7", "8": "TUV8", "9": "WXYZ9", "0": " 0", ".": "-/.,"}
_READING_SD = 0.2  # of a division


@dataclass(frozen=True)
class ScreenRule:
    """What to do at a screen whose title and place start with these patterns."""

    title: str
    act: Callable[["Operator"], Process]
    where: str = ""
    ok: str = ""  # a pattern for what the OK key does, if that tells the screen apart

    def matches(self, screen: Screen) -> bool:
        if not (re.match(self.title, screen.title) and re.match(self.where, screen.where)):
            return False
        return bool(re.match(self.ok, dict(screen.keys).get("OK", "")))


class UnexpectedScreen(Exception):
    """The operator has no idea what a screen wants."""


class Operator:
    def __init__(
        self,
        rig: Rig,
        random: Random,
        look: Callable[[], Screen],
        press_key: Callable[[Key], None],
        script: Sequence[ScreenRule],
    ) -> None:
        self.rig = rig
        self.random = random
        self.look = look
        self.press_key = press_key
        self._script = script
        self.one_time_rules: list[
            ScreenRule
        ] = []  # each takes the place of the script one time, in this order
        self.vessel = rig.prover  # the one in hand
        self.done = False
        self.standards_kg: float | None = None  # that it put on an equal-arm balance
        self.acted_at = ""  # the place of its last act that must not be done twice
        self.unfinished = ""  # the title of a screen that it had begun to act on
        self.has_looked_again = self.has_seen_no_level = self.has_read_again = False
        self.has_measured_again = self.has_left_the_water = False
        self.new_runs_rejected = 0
        self.longest_stop_s = 0.0  # between two keys, since it was last asked
        self._pressed_at = 0.0
        self.glance_s = GLANCE_S  # the screen has changed by then

    def work(self) -> Process:
        while not self.done:
            screen = self.look()
            if not (screen.entry or screen.title.startswith("Unusual")):
                self.has_looked_again = False
            if ("OK", "Keep") in screen.keys:  # an earlier step, which orders nothing
                yield from self.press(Key.OK)
            elif screen.entry and screen.big:  # half typed, by someone else
                yield from self.press(Key.DELETE)
            else:
                yield from self._act_on(screen)
            yield self.glance_s

    def let_go(self) -> None:
        """Nobody walks away from an open regulator."""
        if self.rig.shell:
            self.rig.shell.requested_kpa_per_s = 0.0

    def _act_on(self, screen: Screen) -> Process:
        if self.one_time_rules and self.one_time_rules[0].matches(screen):
            rule: ScreenRule | None = self.one_time_rules.pop(0)
        else:
            rule = next((rule for rule in self._script if rule.matches(screen)), None)
        if rule is None:
            raise UnexpectedScreen(f"{screen.where}: {screen.title}")
        if not screen.options:
            self.unfinished = screen.title
            instructions.follow(f"{screen.title}. {screen.text}", self.rig, self.height_of)
        yield from rule.act(self)
        self.unfinished = self.unfinished if screen.options else ""

    def pause(self, seconds: float) -> Process:
        yield seconds * self.random.uniform(0.8, 1.2)

    def press(self, *keys: Key) -> Process:
        for key in keys:
            yield from self.pause(0.25 + self.glance_s)
            self.note_the_time()
            self.press_key(key)

    def note_the_time(self) -> None:
        self.longest_stop_s = max(self.longest_stop_s, self.rig.time - self._pressed_at)
        self._pressed_at = self.rig.time

    def type_in(self, number: str) -> Process:
        """Its sign goes by the ± key, or by the question that follows the digits."""
        is_negative, title = number.startswith("-"), self.look().title
        if is_negative and ("±", "Sign") in self.look().keys:
            yield from self.press(Key.SIGN)
        for key in (*map(Key, number.lstrip("-")), Key.OK):
            if self.look().title != title:
                return
            yield from self.press(key)
        yield 0.3 + self.glance_s
        if ("BACK", "Type again") in self.look().keys:
            yield from self.pause(0.5)
            yield from self.press(Key.TWO if is_negative else Key.ONE)

    def type_degrees(self, celsius: float, places: int) -> Process:
        shown = celsius * 1.8 + 32 if self.look().unit == "°F" else celsius
        yield from self.type_in(f"{shown:.{places}f}")

    def spell(self, text: str) -> Process:
        """By the letters on a telephone's keys."""
        if ("±", "ABC") in self.look().keys:
            yield from self.press(Key.SIGN)
        for character in text:
            key, letters = next(each for each in _TELEPHONE.items() if character in each[1])
            yield from self.press(*[Key(key)] * (letters.index(character) + 1))
            yield NEXT_LETTER_S + self.glance_s
        yield from self.press(Key.OK)

    def choose(self, pattern: str) -> Process:
        """Pick the first option that matches, turning pages to find it."""
        title = self.look().title
        for _ in range(50):
            yield from self.pause(1.5)
            if self.look().title != title:
                return
            for number, option in enumerate(self.look().options, 1):
                if re.match(pattern, option):
                    yield from self.press(Key(str(number)))
                    return
            yield from self.press(Key.ZERO)
        raise UnexpectedScreen(f"no option is like {pattern}")

    def confirm_after(self, seconds: float) -> Process:
        """Presses OK, unless another screen has come up meanwhile."""
        title = self.look().title
        yield from self.pause(seconds)
        if self.look().title == title:
            yield from self.press(Key.OK)

    def restart_by_the_menu(self) -> Process:
        yield from self.press(Key.MENU)
        for option in ("Restart", "Yes"):
            yield 0.3 + self.glance_s
            yield from self.choose(option)

    def wait_until(self, happened: Callable[[], object]) -> Process:
        """Gives up once the controller takes the wait for a long pause."""
        while not happened() and self.look().where != "After a pause":
            yield GLANCE_S

    def find(self, pattern: str) -> tuple[str, ...]:
        """The groups of a pattern, in the screen's title and text."""
        screen = self.look()
        found = re.search(pattern, f"{screen.title}\n{screen.text}".replace("\xa0", " "))
        return found.groups() if found else ()

    def named_vessel(self) -> SimulatedVessel:
        return self.rig.vessel_named_in(self.look().title)

    def figure_l(self) -> float:
        """The volume that the screen shows large."""
        return float(self.look().big) * self._litres_in(self.look().unit, self.rig.prover)

    def is_first_time_here(self) -> bool:
        """A screen may come up again before its act was confirmed."""
        before, self.acted_at = self.acted_at, self.look().where
        return before != self.acted_at

    def eye_error(self, vessel: SimulatedVessel) -> float:
        return self.random.gauss(0, vessel.divisions_l(_READING_SD))

    def read_neck(self, vessel: SimulatedVessel, unit: str) -> str:
        seen = vessel.read_l(self.eye_error(vessel))
        return f"{seen / self._litres_in(unit, vessel) + 0.0:.4f}".rstrip("0").rstrip(".")

    def _litres_in(self, unit: str, vessel: SimulatedVessel) -> float:
        """A neck in per cent is graduated for its vessel's nominal volume."""
        whole = self.rig.nominal_l if vessel is self.rig.prover else vessel.spec.delivered_l
        return whole / 100 if unit == "%" else LITRES_IN[unit]

    def put_probes_back(self) -> bool:
        """Whether any had fallen out."""
        fallen = [probe for probe in self.rig.probes.values() if probe.fell_out]
        for probe in fallen:
            probe.fell_out = False
        return bool(fallen)

    def put_probe_in(self, name: str, vessel: SimulatedVessel, place: str) -> None:
        (probe,) = (each for each in self.rig.probes.values() if each.name == name)
        probe.put(vessel, self.height_of(place))

    def height_of(self, place: str) -> float:
        aim = HEIGHTS.get(place.lower(), 0.5)
        return aim + self.random.uniform(-0.1, 0.1)


def confirms(seconds: float) -> Callable[[Operator], Process]:
    """A task that changes nothing that is simulated, but takes its time."""

    def act(operator: Operator) -> Process:
        yield from operator.confirm_after(seconds)

    return act


def chooses(pattern: str) -> Callable[[Operator], Process]:
    return lambda operator: operator.choose(pattern)


def presses(*keys: Key) -> Callable[[Operator], Process]:
    def act(operator: Operator) -> Process:
        for key in keys:
            yield from operator.pause(0.6)
            yield from operator.press(key)

    return act


def types(number: str) -> Callable[[Operator], Process]:
    return lambda operator: operator.type_in(number)


def waits(operator: Operator) -> Process:
    title = operator.look().title
    yield from operator.wait_until(lambda: operator.look().title != title)


def waits_or_types(operator: Operator) -> Process:
    """Types the value, if the screen has long complained of its instrument."""
    title, troubled_s = operator.look().title, 0.0
    while (screen := operator.look()).title == title:
        troubled_s = troubled_s + GLANCE_S if screen.alert else troubled_s
        if troubled_s > _PATIENCE_S and ("1", "Type it") in screen.keys:
            yield from operator.press(Key.ONE)
            return
        if "in the water" in screen.alert:
            operator.put_probes_back()
        yield GLANCE_S
