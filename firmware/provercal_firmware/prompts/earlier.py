"""An earlier step with its answer. OK keeps it, and no screen here orders anything done."""

from dataclasses import replace
from typing import Any

from provercal_firmware.peripherals import Instruments
from provercal_firmware.prompts.base import Answer, Outcome, Prompt
from provercal_firmware.prompts.choices import ChoosePrompt
from provercal_firmware.prompts.entry import EnterPrompt
from provercal_firmware.prompts.text import TextPrompt
from provercal_firmware.screens import Screen
from provercal_firmware.steps import (
    Answered,
    Choose,
    Enter,
    EnterText,
    ReadAir,
    Settle,
    Step,
    Weigh,
)
from provercal_hal.ports import Key

MEASURE_AGAIN = object()
_MEASURED: dict[type[Step], str] = {Settle: "Temperature", ReadAir: "Air", Weigh: "Mass"}


def earlier_prompt(answered: Answered, instruments: Instruments, can_redo: bool) -> Prompt[Any]:
    """It answers with the earlier value, a new one, or MEASURE_AGAIN."""
    step = answered.step
    if isinstance(step, Enter) and answered.is_entry:
        return EnterPrompt(step, instruments, answered.value)
    if isinstance(step, EnterText):
        return TextPrompt(step, instruments, answered.value)
    if isinstance(step, Choose) and (can_redo or answered.is_entry):
        return _EarlierChoicePrompt(step, instruments, answered.value)
    return _DonePrompt(answered, instruments, can_redo and type(step) in _MEASURED)


class _EarlierChoicePrompt(ChoosePrompt):
    def __init__(self, step: Choose, instruments: Instruments, earlier: str) -> None:
        text = f"You chose: {step.wording(earlier) or 'a choice that is now gone'}."
        super().__init__(replace(step, text=text), instruments)
        self._earlier = earlier

    def screen(self) -> Screen:
        screen = super().screen()
        kept = [key for key in screen.keys if key[0] in ("BACK", "0")]
        return replace(screen, keys=(*kept, ("OK", "Keep")))

    def press(self, key: Key) -> Outcome:
        return Answer(self._earlier) if key is Key.OK else super().press(key)


class _DonePrompt(Prompt[Step]):
    def __init__(self, answered: Answered, instruments: Instruments, can_measure: bool) -> None:
        super().__init__(answered.step, instruments)
        self._value = answered.value
        self._can_measure = can_measure

    def screen(self) -> Screen:
        step, said = self.step, self.step.wording(self._value)
        if step.event:
            title, text = "This cannot be undone", step.event.value
            text += " MENU restarts or corrects." if step.where.restart else ""
        elif type(step) in _MEASURED:
            title, text = f"{_MEASURED[type(step)]}, as taken", said or "The crew typed it instead."
        else:
            title, text = "Done already", f"“{step.title}”\n{said}".strip()
        again = [("1", "Take again")] if self._can_measure else []
        screen = self._screen(*again, ("OK", "Keep"), title=title, text=text)
        return replace(screen, keys=tuple(k for k in screen.keys if not again or k[0] != "MENU"))

    def press(self, key: Key) -> Outcome:
        if key is Key.ONE and self._can_measure:
            return Answer(MEASURE_AGAIN)
        return Answer(self._value) if key is Key.OK else super().press(key)
