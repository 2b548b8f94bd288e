"""Prompts that one key answers."""

from provercal_firmware.peripherals import Instruments
from provercal_firmware.prompts.base import Answer, Outcome, Prompt
from provercal_firmware.screens import Screen
from provercal_firmware.steps import Choose, Confirm, Sign
from provercal_hal.ports import Key


class ConfirmPrompt(Prompt[Confirm]):
    def screen(self) -> Screen:
        step, (big, unit) = self.step, self.step.figure
        return self._screen(("OK", step.ok), rows=step.rows, alert=step.alert, big=big, unit=unit)

    def press(self, key: Key) -> Outcome:
        return Answer(True) if key is Key.OK else super().press(key)


class SignPrompt(Prompt[Sign]):
    """OK turns the page, and on the last page signs."""

    def __init__(self, step: Sign, instruments: Instruments) -> None:
        super().__init__(step, instruments)
        self._pages, self._page = step.pages(), 0

    def screen(self) -> Screen:
        page, count = self._pages[self._page], len(self._pages)
        ok = "Sign" if self._page == count - 1 else f"Next ({self._page + 1}/{count})"
        return self._screen(("OK", ok), title=page.title, text=page.text, rows=page.rows)

    def press(self, key: Key) -> Outcome:
        if key is Key.OK and self._page == len(self._pages) - 1:
            return Answer(True)
        if key is Key.OK or (key is Key.BACK and self._page):
            self._page += 1 if key is Key.OK else -1
            return None
        return super().press(key)


class ChoosePrompt(Prompt[Choose]):
    """OK does nothing here, so that a press meant for the screen before decides nothing."""

    def __init__(self, step: Choose, instruments: Instruments) -> None:
        super().__init__(step, instruments)
        has_two_lines = any("\n" in option for option in step.options.values())
        names, size = list(step.options), 3 if step.text or has_two_lines else 5
        self._pages = [names[first : first + size] for first in range(0, len(names), size)] or [[]]
        self._page = 0

    def screen(self) -> Screen:
        names = self._pages[self._page]
        keys = [("0", "More")] if len(self._pages) > 1 else []
        if names:
            keys.append((f"1–{len(names)}" if len(names) > 1 else "1", "Choose"))
        return self._screen(*keys, options=tuple(self.step.options[name] for name in names))

    def press(self, key: Key) -> Outcome:
        names = self._pages[self._page]
        if key is Key.ZERO and len(self._pages) > 1:
            self._page = (self._page + 1) % len(self._pages)
            return None
        if key.isdigit() and 1 <= int(key) <= len(names):
            return Answer(names[int(key) - 1])
        return super().press(key)
