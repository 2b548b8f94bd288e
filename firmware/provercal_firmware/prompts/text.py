"""The prompt for typed text. As on a telephone, repeated presses of a key give its letters."""

import math

from provercal_firmware.peripherals import Peripherals, buzzer
from provercal_firmware.prompts.base import Prompt, Response
from provercal_firmware.screens import Screen
from provercal_firmware.steps import EnterText
from provercal_hal.ports import Key

LETTERS = {
    Key.ONE: "1",
    Key.TWO: "ABC2",
    Key.THREE: "DEF3",
    Key.FOUR: "GHI4",
    Key.FIVE: "JKL5",
    Key.SIX: "MNO6",
    Key.SEVEN: "PQRS7",
    Key.EIGHT: "TUV8",
    Key.NINE: "WXYZ9",
    Key.ZERO: " 0",
}
_MARKS = "-/.,"  # on the point's key, in both modes
NEXT_LETTER_S = 1.5  # after this long, the same key starts a new character
_KEY_GUIDE = "2 ABC  3 DEF  4 GHI  5 JKL  6 MNO\n7 PQRS  8 TUV  9 WXYZ  0 space"
_SHOWN_CHARACTERS = 11


class TextPrompt(Prompt[EnterText]):
    """Takes letters or digits. An `earlier` answer is shown for editing, and OK keeps it."""

    def __init__(
        self, step: EnterText, peripherals: Peripherals, earlier: str | None = None
    ) -> None:
        super().__init__(step, peripherals)
        self._earlier = earlier
        self._text = earlier or ""
        self._in_letters = step.in_letters
        self._cycling: tuple[Key | None, float] = None, -math.inf  # a key, and its last press
        self._confirming_empty = False

    def screen(self) -> Screen:
        step = self.step
        if self._confirming_empty:
            options = ("Type it", step.if_empty)
            keys = (("1–2", "Choose"),)
            return Screen(step.where.text, "Nothing is typed", keys, step.title, options=options)
        is_kept = self._text == self._earlier
        ok = "Keep" if is_kept else "Save" if self._text else "None" if step.if_empty else ""
        mode = ("±", "123" if self._in_letters else "ABC")
        text = "Typed earlier. DEL changes it." if is_kept else step.text
        shown = self._text
        if len(shown) > _SHOWN_CHARACTERS:
            shown = "…" + shown[1 - _SHOWN_CHARACTERS :]
        # The cursor comes back once the same key would start a new character.
        return self._screen(
            mode,
            *([("OK", ok)] if ok else []),
            big=shown,
            is_typing=True,
            cursor=self._cycling_key() is None,
            text=_KEY_GUIDE if self._in_letters and not is_kept else text,
        )

    def press(self, key: Key) -> Response:
        if self._confirming_empty:
            self._confirming_empty = key not in (Key.ONE, Key.BACK)
            return self.step.answer("") if key is Key.TWO else None
        cycling, self._cycling = self._cycling_key(), (None, -math.inf)
        if key.isdigit() or key is Key.POINT:
            self._type(key, is_repeat=key is cycling)
        elif key is Key.SIGN:
            self._in_letters = not self._in_letters
        elif key is Key.DELETE:
            self._text = self._text[:-1]
        elif key is Key.OK and (self._text.strip() or self._text == self._earlier):
            return self.step.answer(self._text.strip())
        elif key is Key.OK and self.step.if_empty:
            self._confirming_empty = True
        else:
            return super().press(key)
        return None

    def _type(self, key: Key, is_repeat: bool) -> None:
        characters = _MARKS if key is Key.POINT else LETTERS[key] if self._in_letters else str(key)
        if is_repeat:
            following = (characters.index(self._text[-1]) + 1) % len(characters)
            self._text = self._text[:-1] + characters[following]
        elif len(self._text) < self.step.longest:
            self._text += characters[0]
        else:
            self.peripherals.beeper.play(buzzer.REFUSED)
            return
        if len(characters) > 1:
            self._cycling = key, self.peripherals.now()

    def _cycling_key(self) -> Key | None:
        key, pressed_at = self._cycling
        return key if self.peripherals.now() - pressed_at < NEXT_LETTER_S else None
