"""The guide's own questions, which are not journaled."""

from collections.abc import Callable, Generator
from typing import Any, TypeAlias, TypeVar

from provercal_firmware.peripherals import Instruments
from provercal_firmware.prompts import prompt_for
from provercal_firmware.prompts.base import Answer, Prompt, Wish
from provercal_firmware.steps import Confirm, Procedure, Step, Where

T = TypeVar("T")
Dialogue: TypeAlias = Generator[Prompt[Any], Answer | Wish, T]


class Talk:
    def __init__(self, instruments: Instruments) -> None:
        self.instruments = instruments

    def ask(self, step: Step, back: str = "") -> Dialogue[Any]:
        """BACK, where it has a label, gives None."""
        outcome = yield self._prompt(step, back)
        return outcome.value if isinstance(outcome, Answer) else None

    def lead(self, procedure: Procedure[T]) -> Dialogue[T | None]:
        """Puts a short procedure's steps. BACK calls it off, and gives None."""
        try:
            step = next(procedure)
            while isinstance(outcome := (yield self._prompt(step, "Cancel")), Answer):
                step = procedure.send(outcome.value)
        except StopIteration as finished:
            value: T = finished.value
            return value
        return None

    def save(self, write: Callable[[], T], may_give_up: bool = False) -> Dialogue[T | None]:
        """The screen never moves past what is not on the disk."""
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

    def _prompt(self, step: Step, back: str) -> Prompt[Any]:
        prompt = prompt_for(step, self.instruments)
        prompt.back_label = back
        return prompt
