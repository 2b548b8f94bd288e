"""Shows an earlier step with its answer. OK keeps it. No screen here asks for work at the rig."""

from dataclasses import replace

from provercal_firmware.peripherals import Peripherals
from provercal_firmware.prompts import prompt_for
from provercal_firmware.prompts.base import AnyPrompt, Prompt, Response
from provercal_firmware.prompts.choices import ChoosePrompt
from provercal_firmware.prompts.number import EnterPrompt
from provercal_firmware.prompts.text import TextPrompt
from provercal_firmware.screens import Screen
from provercal_firmware.steps import (
    Answer,
    AnsweredStep,
    AnyStep,
    Choose,
    Enter,
    EnterText,
    ReadAir,
    Settle,
    Weigh,
)
from provercal_hal.ports import Key

MEASURE_AGAIN = object()  # in place of an answer, when the crew wants a new measurement
_MEASURED: dict[type[AnyStep], str] = {Settle: "Temperature", ReadAir: "Air", Weigh: "Mass"}


def earlier_prompt(answered: AnsweredStep, peripherals: Peripherals, can_redo: bool) -> AnyPrompt:
    """Return a prompt that answers with the earlier value, a new one, or MEASURE_AGAIN."""
    step = answered.step
    if isinstance(step, Enter) and answered.can_be_corrected:
        return EnterPrompt(step, peripherals, str(answered.value))
    if isinstance(step, EnterText):
        return TextPrompt(step, peripherals, str(answered.value))
    if isinstance(step, Choose) and (can_redo or answered.can_be_corrected):
        return _EarlierChoicePrompt(step, peripherals, str(answered.value))
    return _DonePrompt(answered, peripherals, can_redo and type(step) in _MEASURED)


def question_again(step: AnyStep, peripherals: Peripherals, earlier: object) -> AnyPrompt:
    """Return the prompt for a questionnaire's step. It shows any `earlier` answer."""
    if earlier is not None and isinstance(step, Enter):
        return EnterPrompt(step, peripherals, str(earlier))
    if earlier is not None and isinstance(step, EnterText):
        return TextPrompt(step, peripherals, str(earlier))
    if earlier is not None and isinstance(step, Choose):
        return _EarlierChoicePrompt(step, peripherals, str(earlier))
    return prompt_for(step, peripherals)


class _EarlierChoicePrompt(ChoosePrompt):
    """Shows the options again, and says which one was chosen."""

    def __init__(self, step: Choose, peripherals: Peripherals, earlier: str) -> None:
        text = f"You chose: {step.describe(earlier) or 'a choice that is now gone'}."
        super().__init__(replace(step, text=text, automatic=False), peripherals)
        self._earlier = earlier

    def screen(self) -> Screen:
        screen = super().screen()
        kept = [key for key in screen.keys if key[0] in ("BACK", "0")]
        return replace(screen, keys=(*kept, ("OK", "Keep")))

    def press(self, key: Key) -> Response:
        return self.step.answer(self._earlier) if key is Key.OK else super().press(key)


class _DonePrompt(Prompt[AnyStep]):
    """Shows an answer that cannot be edited. A measurement can be taken again, if it may be."""

    def __init__(self, answered: AnsweredStep, peripherals: Peripherals, can_measure: bool) -> None:
        super().__init__(answered.step, peripherals)
        self._value = answered.value
        self._can_measure = can_measure

    def screen(self) -> Screen:
        step, value = self.step, self.step.describe(self._value)
        if step.event:
            title, text = "This cannot be undone", step.event.value
            text += " MENU restarts or corrects." if step.where.restart else ""
        elif type(step) in _MEASURED:
            title, text = (
                f"{_MEASURED[type(step)]}, as taken",
                value or "The crew typed it instead.",
            )
        else:
            title, text = "Done already", f"“{step.title}”\n{value}".strip()
        again = [("1", "Take again")] if self._can_measure else []
        screen = self._screen(*again, ("OK", "Keep"), title=title, text=text)
        return replace(screen, keys=tuple(k for k in screen.keys if not again or k[0] != "MENU"))

    def press(self, key: Key) -> Response:
        if key is Key.ONE and self._can_measure:
            return Answer(MEASURE_AGAIN)
        return Answer(self._value) if key is Key.OK else super().press(key)
