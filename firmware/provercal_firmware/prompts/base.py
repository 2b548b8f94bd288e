"""A prompt puts one step to the crew: it has a screen, takes keys and watches instruments."""

from collections.abc import Callable
from dataclasses import dataclass
from enum import Enum
from typing import Any, Generic, TypeVar

from provercal_firmware.peripherals import Instruments, buzzer
from provercal_firmware.screens import Screen
from provercal_firmware.steps import Step
from provercal_hal.ports import Key

AnyStep = TypeVar("AnyStep", bound=Step)


@dataclass(frozen=True)
class Answer:
    value: Any


class Wish(Enum):
    BACK = "back"
    MENU = "menu"
    # The rest are the controller's own.
    VENT = "vent"  # this screen may not be shown under pressure
    RESTORE_PRESSURE = "restore pressure"  # it has left the value that this step needs
    LONG_PAUSE = "long pause"
    REFRESH = "refresh"  # an alarm was journaled


Outcome = Answer | Wish | None


class Prompt(Generic[AnyStep]):
    def __init__(self, step: AnyStep, instruments: Instruments) -> None:
        self.step = step
        self.instruments = instruments
        self.back_label = ""  # what BACK does; it does nothing without one
        self.has_menu = False
        self.interruption: Callable[[], Wish | None] = lambda: None  # asked on every turn

    def screen(self) -> Screen:
        raise NotImplementedError

    def tick(self) -> Outcome:
        """Called on every turn of the loop."""
        return None

    def press(self, key: Key) -> Outcome:
        if key is Key.BACK and self.back_label:
            return Wish.BACK
        if key is Key.MENU and self.has_menu:
            return Wish.MENU
        self.instruments.beeper.play(buzzer.REFUSED)
        return None

    def _screen(self, *keys: tuple[str, str], **parts: Any) -> Screen:
        """The step's screen, with BACK and MENU before this prompt's own keys."""
        usual = [("BACK", self.back_label)] if self.back_label else []
        usual += [("MENU", "")] if self.has_menu and len(keys) < 3 else []
        parts = {"title": self.step.title, "text": self.step.text} | parts
        return Screen(where=self.step.where.text, keys=(*usual, *keys), **parts)
