"""The base class of prompts. A prompt shows a step, and turns keys and readings into an answer."""

from collections.abc import Callable
from enum import Enum, auto
from typing import Generic, TypeAlias, TypedDict, TypeVar, Unpack

from provercal_firmware.peripherals import Peripherals, buzzer
from provercal_firmware.screens import Meter, Screen
from provercal_firmware.steps import Answer, AnyStep
from provercal_hal.ports import Key

StepType_co = TypeVar("StepType_co", bound=AnyStep, covariant=True)


class Interruption(Enum):
    """Why a prompt ends without an answer. The first two are keys, and the rest are automatic."""

    BACK = auto()
    MENU = auto()
    VENT = auto()  # this step may not be shown under pressure
    RESTORE_PRESSURE = auto()  # the pressure has left the value that this step needs
    LONG_PAUSE = auto()
    REPLAY = auto()  # an alarm was journaled, and must reach the job's sheet


# What a key or a turn of the loop gives. None means that the prompt goes on.
Response: TypeAlias = Answer | Interruption | None


class ScreenParts(TypedDict, total=False):
    """The fields of a `Screen` that a prompt may set. The title and text default to the step's."""

    title: str
    text: str
    big: str
    unit: str
    is_typing: bool
    cursor: bool
    meter: Meter
    rows: tuple[tuple[str, str], ...]
    options: tuple[str, ...]
    alert: str


class Prompt(Generic[StepType_co]):
    """The main loop calls `screen`, `tick` and `press`. None of them may wait."""

    def __init__(self, step: StepType_co, peripherals: Peripherals) -> None:
        self.step = step
        self.peripherals = peripherals
        self.back_label = ""  # what BACK does; without a label, the key is refused
        self.has_menu = False
        self.interruption: Callable[[], Interruption | None] = lambda: None  # called on every turn

    def screen(self) -> Screen:
        raise NotImplementedError

    def tick(self) -> Response:
        """Watch the clock and the sensors. This is called on every turn of the loop."""
        return None

    def press(self, key: Key) -> Response:
        """Handle BACK and MENU, and refuse any other key. A subclass handles its own keys first."""
        if key is Key.BACK and self.back_label:
            return Interruption.BACK
        if key is Key.MENU and self.has_menu:
            return Interruption.MENU
        self.peripherals.beeper.play(buzzer.REFUSED)
        return None

    def _screen(self, *keys: tuple[str, str], **parts: Unpack[ScreenParts]) -> Screen:
        """Return the step's screen, with BACK and MENU before this prompt's own keys."""
        usual = [("BACK", self.back_label)] if self.back_label else []
        usual += [("MENU", "")] if self.has_menu and len(keys) < 3 else []
        parts.setdefault("title", self.step.title)
        parts.setdefault("text", self.step.text)
        return Screen(where=self.step.where.text, keys=(*usual, *keys), **parts)


AnyPrompt: TypeAlias = Prompt[AnyStep]
