"""The prompts that need only single keys: confirm, choose and sign."""

import math

from provercal_firmware.peripherals import Peripherals, buzzer
from provercal_firmware.prompts.base import Prompt, Response
from provercal_firmware.screens import Screen
from provercal_firmware.steps import Choose, Confirm, Sign
from provercal_hal.ports import Key

_AUTOMATIC_S = 5.0  # how long an automatic choice waits for a key


class ConfirmPrompt(Prompt[Confirm]):
    """OK confirms the step."""

    def screen(self) -> Screen:
        step, (big, unit) = self.step, self.step.figure
        return self._screen(("OK", step.ok), rows=step.rows, alert=step.alert, big=big, unit=unit)

    def press(self, key: Key) -> Response:
        return self.step.answer(True) if key is Key.OK else super().press(key)


class SignPrompt(Prompt[Sign]):
    """OK turns the page. On the last page, it signs."""

    def __init__(self, step: Sign, peripherals: Peripherals) -> None:
        super().__init__(step, peripherals)
        self._pages, self._page = step.pages(), 0

    def screen(self) -> Screen:
        page, count = self._pages[self._page], len(self._pages)
        ok = "Sign" if self._page == count - 1 else f"Next ({self._page + 1}/{count})"
        return self._screen(("OK", ok), title=page.title, text=page.text, rows=page.rows)

    def press(self, key: Key) -> Response:
        if key is Key.OK and self._page == len(self._pages) - 1:
            return self.step.answer(True)
        if key is Key.OK or (key is Key.BACK and self._page):
            self._page += 1 if key is Key.OK else -1
            return None
        return super().press(key)


class ChoosePrompt(Prompt[Choose]):
    """A digit picks an option, and 0 turns the page.

    OK does nothing, so that a press meant for the screen before cannot decide anything.
    Any key stops the countdown of an automatic choice.
    """

    def __init__(self, step: Choose, peripherals: Peripherals) -> None:
        super().__init__(step, peripherals)
        has_two_lines = any("\n" in option for option in step.options.values())
        names, size = list(step.options), 3 if step.text or has_two_lines else 5
        self._pages = [names[first : first + size] for first in range(0, len(names), size)] or [[]]
        self._page = 0
        self._chooses_at = peripherals.now() + _AUTOMATIC_S if step.automatic else None

    def tick(self) -> Response:
        if self._chooses_at is None or self.peripherals.now() < self._chooses_at:
            return None
        self.peripherals.beeper.play(buzzer.TAKEN)
        return self.step.answer(self._pages[0][0])

    def screen(self) -> Screen:
        names = self._pages[self._page]
        labels = [self.step.options[name] for name in names]
        if self._chooses_at is not None:
            labels[0] += f", in {max(math.ceil(self._chooses_at - self.peripherals.now()), 1)} s"
        keys = [("0", "More")] if len(self._pages) > 1 else []
        if names:
            keys.append((f"1–{len(names)}" if len(names) > 1 else "1", "Choose"))
        return self._screen(*keys, options=tuple(labels))

    def press(self, key: Key) -> Response:
        names, self._chooses_at = self._pages[self._page], None
        if key is Key.ZERO and len(self._pages) > 1:
            self._page = (self._page + 1) % len(self._pages)
            return None
        if key.isdigit() and 1 <= int(key) <= len(names):
            return self.step.answer(names[int(key) - 1])
        return super().press(key)
