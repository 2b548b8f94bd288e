"""Numbers as people type and paste them: any minus sign, either decimal mark, `2.65 x 10-5`."""

from provercal_core.errors import SheetError, quoted
from provercal_core.parsing.text import plain

TYPE_CHECKING = False
if TYPE_CHECKING:
    from provercal_core.parsing.decimal_marks import DecimalMarks
    from provercal_core.schema.quantities import UnitKind
    from provercal_core.units import Unit

_DIGITS = "0123456789"
_SUPERSCRIPTS = "⁰¹²³⁴⁵⁶⁷⁸⁹"
_LONGEST = 80


class Numeral:
    """The number at the start of a text, split from the unit that follows it.

    `mark` is the decimal mark that the number itself proves, or "". `doubtful` is its one
    separator where that could be a decimal mark or a thousands separator, as in `1,000`.
    """

    def __init__(self, text: str) -> None:
        if len(text) > _LONGEST:
            raise ValueError("is too long for a number")
        rest = plain(text)
        self.plus_minus = False
        for prefix in ("±", "+/-", "+-"):
            if rest.startswith(prefix):
                self.plus_minus, rest = True, rest[len(prefix) :].lstrip()
        self._sign = "-" if rest.startswith("-") else ""
        if rest[:1] in ("-", "+"):
            rest = rest[1:].lstrip()
        self._digits, rest = _split_digits(rest)
        self._exponent, rest = _split_exponent(rest.lstrip())
        self.unit = rest.strip()
        self.mark, self.doubtful = _decimal_mark(self._digits, bool(self._exponent))

    def canonical(self, mark: str = "") -> str:
        """The same digits as Python reads them. `mark` settles a doubtful separator."""
        mark = self.mark or mark
        whole, fraction = self._digits, ""
        if mark and mark in whole:
            whole, fraction = whole.split(mark)
        number = self._sign + (_only_digits(whole) or "0")
        if fraction:
            number += "." + _only_digits(fraction)
        return number + ("e" + self._exponent if self._exponent else "")

    def settled_by(self, points: int, commas: int) -> str:
        """The digits of a doubtful numeral, in a file with this many decimal points and commas."""
        if commas and not points:
            return self.canonical(",")
        if not commas and (points or self.doubtful == "."):
            return self.canonical(".")
        if self.doubtful == "." and points > commas:
            return self.canonical(".")
        whole, fractional = self.canonical(), self.canonical(self.doubtful)
        why = "the file uses both decimal marks" if commas else "no other number settles it"
        raise ValueError(
            f"is ambiguous: it may mean {whole} or {fractional}, and {why}. "
            + f"Write {whole} or {fractional}0"
        )


def read_numeral(written: str, path: str, marks: "DecimalMarks") -> "tuple[str, Numeral]":
    """The number's digits as Python reads them, and the numeral. Raises SheetError."""
    try:
        numeral = Numeral(written)
        return marks.digits(numeral), numeral
    except SheetError:
        raise
    except ValueError as error:
        raise SheetError(path, quoted(written) + " " + str(error))


def read_quantity(
    kind: "UnitKind", written: object, path: str, marks: "DecimalMarks"
) -> "tuple[str, float, Unit]":
    """A loosely typed quantity's canonical text, its value in the core's units, and its unit."""
    if not isinstance(written, str):
        raise SheetError(path, f'{quoted(written)} needs a unit and quotes, like "{kind.example}"')
    digits, numeral = read_numeral(written, path, marks)
    unit = kind.dimension.find(numeral.unit)
    if unit is None:
        from provercal_core.parsing import hints

        hint = hints.for_unit(numeral.unit, kind.dimension, kind.example)
        raise SheetError(path, quoted(written) + hint)
    if numeral.plus_minus and kind.low < 0:
        raise SheetError(path, quoted(written) + " must have one sign, not ±")
    return digits + " " + unit.name, unit.to_base(float(digits)), unit


def _only_digits(text: str) -> str:
    return "".join(c for c in text if c in _DIGITS)


def _span(text: str, start: int, allowed: str) -> int:
    while start < len(text) and text[start] in allowed:
        start += 1
    return start


def _split_digits(text: str) -> "tuple[str, str]":
    end = _span(text, 0, _DIGITS + ".,")
    if not _only_digits(text[:end]):
        raise ValueError("does not start with a number")
    # Groups set apart by a space or an apostrophe, as in `1 000` and `0.000 026 5`.
    while end + 1 < len(text) and text[end] in " '’" and text[end + 1] in _DIGITS:
        if text[end + 1 : end + 3] == "1/":
            break
        end = _span(text, end + 1, _DIGITS + ".,")
    return text[:end].replace("'", " ").replace("’", " "), text[end:]


def _split_exponent(text: str) -> "tuple[str, str]":
    if text[:1] in ("e", "E"):
        power = text[1:]
    elif text[:1] in ("x", "X", "×", "*", "·", "⋅") and text[1:].lstrip().startswith("10"):
        power = text[1:].lstrip()[2:]
        if power[:1] in tuple(_DIGITS):
            raise ValueError("has an unclear power of ten; write it like 2.65e-5")
        power = power.lstrip(" ^*")
    else:
        return "", text
    sign = "-" if power.startswith("-") else ""
    power = power[1:].lstrip() if power[:1] in ("-", "+") else power
    end = _span(power, 0, _DIGITS + _SUPERSCRIPTS)
    if not end:
        return "", text
    digits = "".join(c if c in _DIGITS else str(_SUPERSCRIPTS.index(c)) for c in power[:end])
    return sign + digits, power[end:]


def _decimal_mark(digits: str, has_exponent: bool) -> "tuple[str, str]":
    """The decimal mark that the digits prove, and the separator that they leave in doubt."""
    separators = [c for c in digits if c in ".,"]
    last = separators[-1] if separators else ""
    mark = last
    if separators.count(last) > 1:
        mark = "," if last == "." else "."
    whole, _, fraction = digits.partition(mark) if mark else (digits, "", "")
    groups = whole.replace(",", " ").replace(".", " ").split(" ")
    places = fraction.split(" ")
    could_group = 1 <= len(groups[0]) <= 3 and groups[0][0] != "0"
    if (
        (len(groups) > 1 and not (could_group and all(len(group) == 3 for group in groups[1:])))
        or "." in fraction
        or "," in fraction
        or any(len(group) != 3 for group in places[:-1])
    ):
        raise ValueError("is not a number: its digits are grouped wrongly")
    if len(groups) == 1 and could_group and len(fraction) == 3 and not has_exponent:
        return "", mark
    return mark, ""
