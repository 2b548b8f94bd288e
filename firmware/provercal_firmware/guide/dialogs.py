"""Asks the questions that are not part of a procedure, and so are not journaled."""

from collections.abc import Callable, Generator
from typing import TypeAlias, TypeVar, cast

from provercal_firmware.peripherals import Peripherals
from provercal_firmware.prompts import prompt_for
from provercal_firmware.prompts.base import AnyPrompt, Interruption
from provercal_firmware.prompts.earlier_answer import question_again
from provercal_firmware.steps import Answer, AnyStep, Confirm, Procedure, Step, UnfitAnswer, Where

T = TypeVar("T")
# A generator that yields prompts to the main loop, is sent how each ended, and returns a T.
PromptFlow: TypeAlias = Generator[AnyPrompt, Answer | Interruption, T]


class Dialogs:
    """Shows single steps and short procedures, such as menus and the probe check."""

    def __init__(self, peripherals: Peripherals) -> None:
        self.peripherals = peripherals

    def ask(self, step: Step[T], back: str = "") -> PromptFlow[T | None]:
        """Return the step's answer. If `back` gives the BACK key a label, that key gives None."""
        response = yield self._prompt(step, back)
        return cast(T, response.value) if isinstance(response, Answer) else None

    def run_procedure(self, procedure: Procedure[T]) -> PromptFlow[T | None]:
        """Ask each step of a short procedure, and return its value. BACK cancels it: None."""
        try:
            step = next(procedure)
            while isinstance(response := (yield self._prompt(step, "Cancel")), Answer):
                step = procedure.send(response.value)
        except StopIteration as finished:
            value: T = finished.value
            return value
        return None

    def run_questionnaire(self, questions: Callable[[], Procedure[T]]) -> PromptFlow[T | None]:
        """Ask each question, and return the procedure's value. BACK goes back one question.

        BACK at the first question cancels it: None. A question that comes up again shows its
        earlier answer, which OK keeps.
        """
        answers: list[tuple[AnyStep, object]] = []
        withdrawn: list[tuple[AnyStep, object]] = []
        while True:
            procedure = questions()
            try:
                step = next(procedure)
                for _, value in answers:
                    step = procedure.send(value)
            except StopIteration as finished:
                result: T = finished.value
                return result
            except UnfitAnswer as unfit:
                where = answers.pop()[0].where
                yield from self.ask(
                    Confirm("unfit-answer", where, unfit.title, unfit.text, "Close")
                )
                continue
            earlier = next((value for asked, value in reversed(withdrawn) if asked == step), None)
            prompt = question_again(step, self.peripherals, earlier)
            prompt.back_label = "Earlier" if answers else "Cancel"
            if isinstance(response := (yield prompt), Answer):
                answers.append((step, response.value))
            elif answers:
                withdrawn.append(answers.pop())
            else:
                return None

    def save(self, write: Callable[[], T], may_give_up: bool = False) -> PromptFlow[T | None]:
        """Call `write` until it succeeds, so that the screen never moves past unsaved data.

        Return what it returns, or None if the crew may give up and does.
        """
        while True:
            try:
                return write()
            except OSError as error:
                text = "All before this is safe. Switch off and on; if it stays, call the office."
                alert = str(error.strerror or error)
            notice = Confirm(
                "unsaved", Where("Storage"), "Not saved", text, "Try again", alert=alert
            )
            if not (yield from self.ask(notice, "Cancel" if may_give_up else "")):
                return None

    def _prompt(self, step: AnyStep, back: str) -> AnyPrompt:
        prompt = prompt_for(step, self.peripherals)
        prompt.back_label = back
        return prompt
