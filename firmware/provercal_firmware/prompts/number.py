"""The prompt for a typed number."""

from enum import Enum, auto

from provercal_core.rounding import shortest
from provercal_firmware.peripherals import Peripherals, buzzer
from provercal_firmware.prompts.base import Prompt, Response
from provercal_firmware.screens import ScalePicture, Screen
from provercal_firmware.steps import OFF_SCALE, Enter, Sides
from provercal_hal.ports import Key

_MOST_CHARACTERS = 10
_FINEST_READING = 0.1 * (1 - 1e-9)  # of a division; the margin lets exactly a tenth pass


class _Stage(Enum):
    """Which of its three screens the prompt shows."""

    DIGITS = auto()
    SIDE = auto()
    DOUBT = auto()


class EnterPrompt(Prompt[Enter]):
    """Asks for the digits, then for their side of zero, then to confirm an unusual number.

    An `earlier` answer is shown until a digit replaces it, and OK keeps it.
    """

    def __init__(self, step: Enter, peripherals: Peripherals, earlier: str | None = None) -> None:
        super().__init__(step, peripherals)
        self._earlier = earlier
        self._digits = ""
        self._negative = False
        self._alert = ""
        self._stage = _Stage.DIGITS

    def screen(self) -> Screen:
        step = self.step
        if self._stage is _Stage.SIDE and step.sides:
            return self._side_screen(step.sides)
        if self._stage is _Stage.DOUBT:
            return Screen(
                step.where.text,
                "Unusual. Look again",
                keys=(("1–2", "Choose"),),
                rows=(("You typed", step.describe(self._number())),),
                text=self._doubt(),
                options=("Type it again", "It is right"),
            )
        if self._earlier is not None and self._is_blank() and not self._alert:
            big, text = step.describe(self._earlier).split()[0], "Typed earlier. Type to change it."
            return self._screen(("OK", "Keep"), big=big, unit=step.unit, text=text)
        keys = [("±", "Sign")] if self._takes_a_sign() else []
        if self._digits:
            keys += [("DEL", ""), ("OK", "Next" if step.sides else "Save")]
        else:
            keys += [("OK", "No level") if self._may_be_off_scale() else ("0–9", "")]
        big, text = "-" * self._negative + self._digits, "" if self._alert else step.text
        return self._screen(
            *keys, big=big, unit=step.unit, is_typing=True, text=text, alert=self._alert
        )

    def press(self, key: Key) -> Response:
        if self._stage is not _Stage.DIGITS:
            return self._choose(key)
        was_refused, self._alert = bool(self._alert), ""
        fits = len(self._digits) < _MOST_CHARACTERS
        if fits and (key.isdigit() or (key is Key.POINT and "." not in self._digits)):
            self._digits += key
        elif key is Key.SIGN and self._takes_a_sign():
            self._negative = not self._negative
        elif key is Key.DELETE:
            self._negative = self._negative and bool(self._digits)
            self._digits = self._digits[:-1]
        elif key is Key.OK and self._digits.strip("."):
            return self._submit_digits()
        elif key is Key.OK and self._earlier is not None and self._is_blank():
            return None if was_refused else self.step.answer(self._earlier)
        elif key is Key.OK and self._is_blank() and self._may_be_off_scale():
            return self.step.answer(OFF_SCALE)
        else:
            return super().press(key)
        return None

    def _submit_digits(self) -> Response:
        low, high = self.step.possible
        size = float(self._digits)
        if self.step.sides and 0 < size <= max(-low, high):
            self._stage = _Stage.SIDE
            return None
        return self._submit()

    def _choose(self, key: Key) -> Response:
        """Handle a key on the later screens. OK is refused, since it may be a double press."""
        if self._stage is _Stage.SIDE and key in (Key.ONE, Key.TWO):
            self._negative = key is Key.TWO
            return self._submit()
        if key is Key.TWO:
            return self.step.answer(self._number())
        if key in (Key.ONE, Key.BACK, Key.DELETE):
            self._clear()
        else:
            self.peripherals.beeper.play(buzzer.REFUSED)
        return None

    def _submit(self) -> Response:
        low, high = self.step.possible
        if not low <= float(self._number()) <= high:
            self._alert = f"{self._number()} is not possible. Type {_range(low, high)}."
            self._clear()
        elif self._doubt():
            self._stage = _Stage.DOUBT
        else:
            return self.step.answer(self._number())
        self.peripherals.beeper.play(buzzer.REFUSED)
        return None

    def _doubt(self) -> str:
        """Return why the number is doubted, or "" if it is not."""
        step, value = self.step, float(self._number())
        if step.sides and 0 < abs(value) < _FINEST_READING * step.sides.division:
            return f"That is under a tenth of a division. The unit here is {step.unit}."
        low, high = step.usual or step.possible
        if low <= value <= high:
            return ""
        return step.why_unusual or f"It is usually {_range(low, high)} {step.unit}."

    def _side_screen(self, sides: Sides) -> Screen:
        size, picture = f"{self._number()} {self.step.unit}", None
        text = f"{self.step.entry_name[:1].upper()}{self.step.entry_name[1:]}:\n{size}"
        if sides.division:
            picture = ScalePicture(float(self._digits) / sides.division)
            count = shortest(picture.divisions, 2 if picture.divisions < 10 else 3)
            text += f" = {count} division{'' if count == '1' else 's'}"
        return Screen(
            self.step.where.text,
            sides.question,
            keys=(("BACK", "Type again"), ("1–2", "Choose")),
            text=text,
            options=(sides.positive, sides.negative),
            scale=picture,
        )

    def _takes_a_sign(self) -> bool:
        return self.step.possible[0] < 0 and not self.step.sides

    def _may_be_off_scale(self) -> bool:
        return self.step.may_be_off_scale and self._earlier is None

    def _is_blank(self) -> bool:
        return not (self._digits or self._negative)

    def _clear(self) -> None:
        self._digits, self._negative, self._stage = "", False, _Stage.DIGITS

    def _number(self) -> str:
        whole, _, fraction = self._digits.partition(".")
        sign = "-" if self._negative and self._digits.strip("0.") else ""
        return sign + (whole.lstrip("0") or "0") + ("." + fraction if fraction else "")


def _range(low: float, high: float) -> str:
    return f"{shortest(low, 4)} to {shortest(high, 4)}"
