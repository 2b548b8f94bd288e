"""The scripted operator: its main loop, and what it can see and do at the keypad and the rig."""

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

REACTION_S = 0.2
LITRES_IN = {"in³": 0.016387064, "gal": 3.785411784, "mL": 0.001, "cm³": 0.001, "L": 1.0}
LITRES_IN |= {"imp gal": 4.54609, "bbl": 158.987294928}
_TELEPHONE = {"1": "1", "2": "ABC2", "3": "DEF3", "4": "GHI4", "5": "JKL5", "6": "MNO6"}
_TELEPHONE |= {"7": "PQRS7", "8": "TUV8", "9": "WXYZ9", "0": " 0", ".": "-/.,"}
READING_SD = 0.2  # of a division


@dataclass(frozen=True)
class ScreenRule:
    """The action to take at a screen. `title` and `where` are patterns for the start of each."""

    title: str
    action: Callable[["Operator"], Process]
    where: str = ""
    ok: str = ""  # a pattern for the OK key's label, where that tells two screens apart

    def matches(self, screen: Screen) -> bool:
        if not (re.match(self.title, screen.title) and re.match(self.where, screen.where)):
            return False
        return bool(re.match(self.ok, dict(screen.keys).get("OK", "")))


class UnexpectedScreen(Exception):
    """The simulated operator has no way to do what a screen asks."""


class Operator:
    """Reads each screen, and runs the first rule that matches it.

    Its actions are processes: generators that yield the seconds that each movement takes.
    """

    def __init__(
        self,
        rig: Rig,
        random: Random,
        read_screen: Callable[[], Screen],
        press_key: Callable[[Key], None],
        rules: Sequence[ScreenRule],
    ) -> None:
        self.rig = rig
        self.random = random
        self.read_screen = read_screen
        self.press_key = press_key
        self._rules = rules
        # Each of these overrides the usual rules once, in this order.
        self.one_time_rules: list[ScreenRule] = []
        self.vessel = rig.prover  # the vessel being worked on
        self.done = False
        self.standards_kg: float | None = None  # the standards that it put on an equal-arm balance
        self.last_acted_where = ""  # where it last did something that must not be done twice
        self.unfinished_title = ""  # the title of a screen whose action it began but did not end
        self.has_retyped_value = self.has_seen_no_level = self.has_read_again = False
        self.has_measured_again = self.has_had_long_pause = False
        self.new_runs_rejected = 0
        self.reading_sd = READING_SD
        self.longest_key_gap_s = 0.0  # since a screen last asked whether work had stopped
        self._pressed_at = 0.0
        self.reaction_s = REACTION_S  # long enough for the screen to change after a key

    def work(self) -> Process:
        """Act on one screen after another until the job is done."""
        while not self.done:
            screen = self.read_screen()
            if not (screen.is_typing or screen.title.startswith("Unusual")):
                self.has_retyped_value = False
            is_scripted = screen.where == "New job" and self.one_time_rules
            if ("OK", "Keep") in screen.keys and not is_scripted:  # an earlier step, by BACK
                yield from self.press(Key.OK)
            elif screen.is_typing and screen.big:  # someone else left a half-typed entry
                yield from self.press(Key.DELETE)
            else:
                yield from self._act_on(screen)
            yield self.reaction_s

    def release_regulator(self) -> None:
        """Shut the gas, as anyone would before walking away."""
        if self.rig.shell:
            self.rig.shell.requested_kpa_per_s = 0.0

    def _act_on(self, screen: Screen) -> Process:
        if self.one_time_rules and self.one_time_rules[0].matches(screen):
            rule: ScreenRule | None = self.one_time_rules.pop(0)
        else:
            rule = next((rule for rule in self._rules if rule.matches(screen)), None)
        if rule is None:
            raise UnexpectedScreen(f"{screen.where}: {screen.title}")
        if not screen.options:
            self.unfinished_title = screen.title
            instructions.follow(f"{screen.title}. {screen.text}", self.rig, self.height_of)
        yield from rule.action(self)
        self.unfinished_title = self.unfinished_title if screen.options else ""

    def pause(self, seconds: float) -> Process:
        """Wait for about this long, give or take 20 %."""
        yield seconds * self.random.uniform(0.8, 1.2)

    def press(self, *keys: Key) -> Process:
        for key in keys:
            yield from self.pause(0.25 + self.reaction_s)
            self.record_key_gap()
            self.press_key(key)

    def record_key_gap(self) -> None:
        self.longest_key_gap_s = max(self.longest_key_gap_s, self.rig.time - self._pressed_at)
        self._pressed_at = self.rig.time

    def type_in(self, number: str) -> Process:
        """Type a number and press OK. Give its sign by the ± key, or when the next screen asks."""
        is_negative, title = number.startswith("-"), self.read_screen().title
        if is_negative and ("±", "Sign") in self.read_screen().keys:
            yield from self.press(Key.SIGN)
        for key in (*map(Key, number.lstrip("-")), Key.OK):
            if self.read_screen().title != title:
                return
            yield from self.press(key)
        yield 0.3 + self.reaction_s
        if ("BACK", "Type again") in self.read_screen().keys:
            yield from self.pause(0.5)
            yield from self.press(Key.TWO if is_negative else Key.ONE)

    def type_degrees(self, celsius: float, places: int) -> Process:
        """Type a temperature in the unit that the screen shows."""
        shown = celsius * 1.8 + 32 if self.read_screen().unit == "°F" else celsius
        yield from self.type_in(f"{shown:.{places}f}")

    def type_text(self, text: str) -> Process:
        """Type text by multi-tap, as on a telephone's keypad, and press OK."""
        if ("±", "ABC") in self.read_screen().keys:
            yield from self.press(Key.SIGN)
        for character in text:
            key, letters = next(each for each in _TELEPHONE.items() if character in each[1])
            yield from self.press(*[Key(key)] * (letters.index(character) + 1))
            yield NEXT_LETTER_S + self.reaction_s
        yield from self.press(Key.OK)

    def choose(self, pattern: str) -> Process:
        """Pick the first option that matches, turning pages to find it."""
        title = self.read_screen().title
        for _ in range(50):
            yield from self.pause(1.5)
            if self.read_screen().title != title:
                return
            for number, option in enumerate(self.read_screen().options, 1):
                if re.match(pattern, option):
                    yield from self.press(Key(str(number)))
                    return
            yield from self.press(Key.ZERO)
        raise UnexpectedScreen(f"no option is like {pattern}")

    def confirm_after(self, seconds: float) -> Process:
        """Wait, then press OK unless another screen has come up meanwhile."""
        title = self.read_screen().title
        yield from self.pause(seconds)
        if self.read_screen().title == title:
            yield from self.press(Key.OK)

    def restart_by_the_menu(self) -> Process:
        yield from self.press(Key.MENU)
        for option in ("Restart", "Yes"):
            yield 0.3 + self.reaction_s
            yield from self.choose(option)

    def wait_until(self, happened: Callable[[], object]) -> Process:
        """Wait until `happened` is true, or until the controller asks about a long pause."""
        while not happened() and self.read_screen().where != "After a pause":
            yield REACTION_S

    def find_on_screen(self, pattern: str) -> tuple[str, ...]:
        """Search the screen's title and text. Return the pattern's groups, or () if none match."""
        screen = self.read_screen()
        found = re.search(pattern, f"{screen.title}\n{screen.text}".replace("\xa0", " "))
        return found.groups() if found else ()

    def named_vessel(self) -> SimulatedVessel:
        """Return the standard that the screen's title names, or else the prover."""
        return self.rig.vessel_named_in(self.read_screen().title)

    def shown_volume_l(self) -> float:
        """Return the screen's large number, converted to litres."""
        return float(self.read_screen().big) * self._litres_in(
            self.read_screen().unit, self.rig.prover
        )

    def is_first_time_here(self) -> bool:
        """Return False if this screen has come up again, so that its action is not done twice."""
        before, self.last_acted_where = self.last_acted_where, self.read_screen().where
        return before != self.last_acted_where

    def meniscus_error_l(self, vessel: SimulatedVessel) -> float:
        """Draw the error of one reading of a meniscus."""
        return self.random.gauss(0, vessel.divisions_l(self.reading_sd))

    def read_neck(self, vessel: SimulatedVessel, unit: str) -> str:
        """Read a vessel's neck by eye, and return the number to type in this unit."""
        seen = vessel.read_l(self.meniscus_error_l(vessel))
        return f"{seen / self._litres_in(unit, vessel) + 0.0:.4f}".rstrip("0").rstrip(".")

    def _litres_in(self, unit: str, vessel: SimulatedVessel) -> float:
        """Return the litres in one unit. One per cent is a share of the vessel's nominal volume."""
        whole = self.rig.nominal_l if vessel is self.rig.prover else vessel.spec.delivered_l
        return whole / 100 if unit == "%" else LITRES_IN[unit]

    def put_probes_back(self) -> bool:
        """Put back any probes that fell out. Return True if there were any."""
        fallen = [probe for probe in self.rig.probes.values() if probe.fell_out]
        for probe in fallen:
            probe.fell_out = False
        return bool(fallen)

    def put_probe_in(self, name: str, vessel: SimulatedVessel, place: str) -> None:
        (probe,) = (each for each in self.rig.probes.values() if each.name == name)
        probe.put(vessel, self.height_of(place))

    def height_of(self, place: str) -> float:
        """Draw the height at which a hand holds a probe for "top", "middle" or "bottom"."""
        aim = HEIGHTS.get(place.lower(), 0.5)
        return aim + self.random.uniform(-0.1, 0.1)
