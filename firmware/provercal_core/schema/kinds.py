"""The kinds of field that have no unit: text, dates, flags, choices, numbers and lists."""

from provercal_core.errors import SheetError, quoted
from provercal_core.parsing.decimal_marks import DecimalMarks
from provercal_core.parsing.text import folded_choice, plain

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Sequence
    from typing import TypeVar

    from provercal_core.schema.table import Kind

    T = TypeVar("T")

LONGEST_TEXT = 2000


class TextKind:
    """Printable text, without space at its ends. A whole number counts as text."""

    def __init__(self, may_be_empty: bool) -> None:
        self.may_be_empty = may_be_empty

    def read(self, written: object, path: str, marks: DecimalMarks) -> str:
        if isinstance(written, bool) or not isinstance(written, (str, int)):
            raise SheetError(path, quoted(written) + " must be text in quotes")
        text = str(written).strip()
        if not (text or self.may_be_empty):
            raise SheetError(path, "is missing")
        if len(text) > LONGEST_TEXT:
            raise SheetError(path, f"is longer than {LONGEST_TEXT} characters")
        for character in text:
            if " " <= character <= "~":
                continue
            code = ord(character)
            if (code < 160 and character not in "\t\r\n") or code >> 11 == 27:
                raise SheetError(path, f"holds the unprintable character U+{code:04X}")
        return text


TEXT, NAME = TextKind(True), TextKind(False)


class DateKind:
    """An ISO 8601 date, with or without a time. It may be empty."""

    def read(self, written: object, path: str, marks: DecimalMarks) -> str:
        if hasattr(written, "isoformat"):  # as tomllib gives a date without quotes
            written = written.isoformat()
        text = plain(TEXT.read(written, path, marks))
        if text:
            from provercal_core.parsing import dates

            try:
                dates.seconds(text)
            except ValueError:
                raise SheetError(path, quoted(text) + " is not a date like 2026-03-04")
        return text


class FlagKind:
    """True or false."""

    def read(self, written: object, path: str, marks: DecimalMarks) -> bool:
        if not isinstance(written, bool):
            raise SheetError(path, "must be true or false, without quotes")
        return written


DATE, FLAG = DateKind(), FlagKind()


class ReasonKind:
    """The reason that something is set aside. `false` is the same as leaving the key out."""

    def __init__(self, example: str) -> None:
        self.example = example

    def read(self, written: object, path: str, marks: DecimalMarks) -> "str | None":
        if written is False:
            return None
        if written is True or not (reason := TEXT.read(written, path, marks)):
            key = path.split(", ")[-1]
            raise SheetError(path, f'needs the reason, like {key} = "{self.example}"')
        return reason


class ChoiceKind:
    """One of a few words, in any letter case, with spaces or underscores for hyphens."""

    def __init__(self, *choices: str) -> None:
        self.choices = choices

    def read(self, written: object, path: str, marks: DecimalMarks) -> str:
        text = NAME.read(written, path, marks)
        word = folded_choice(text)
        if word not in self.choices:
            listed = ", ".join(sorted(self.choices))
            raise SheetError(path, quoted(text) + " is not one of: " + listed)
        return word


class NumberKind:
    """A number without a unit, within limits. It may be typed as text."""

    def __init__(self, low: float, high: float) -> None:
        self.low = low
        self.high = high

    def read(self, written: object, path: str, marks: DecimalMarks) -> float:
        value = written
        if isinstance(written, str):
            from provercal_core.parsing.numerals import read_numeral

            digits, numeral = read_numeral(written, path, marks)
            if numeral.unit:
                raise SheetError(path, quoted(written) + " must be a number without a unit")
            value = float(digits)
        if isinstance(value, bool) or not isinstance(value, (int, float)):
            raise SheetError(path, quoted(written) + " must be a number")
        if not self.low <= value <= self.high:
            raise SheetError(path, f"{quoted(written)} must be from {self.low:g} to {self.high:g}")
        return value


class WholeNumberKind(NumberKind):
    """A whole number, within limits."""

    def read(self, written: object, path: str, marks: DecimalMarks) -> int:
        value = super().read(written, path, marks)
        if value != int(value):
            raise SheetError(path, quoted(value) + " must be a whole number")
        return int(value)


class ListKind:
    """Up to `most` items of one kind. A lone item counts as a list of one.

    `if_empty` is the cause for refusing a list without items. With `keeps_lone`, a lone item
    stays one, so that it is written back as it was given.
    """

    def __init__(self, item: "Kind[object]", most: int, if_empty: str, keeps_lone: bool) -> None:
        self.item = item
        self.most = most
        self.if_empty = if_empty
        self.keeps_lone = keeps_lone
        self.example = getattr(item, "example", "")

    def read(self, written: object, path: str, marks: DecimalMarks) -> object:
        if not isinstance(written, (list, tuple)):
            if self.keeps_lone:
                return self.item.read(written, path, marks)
            written = [written]
        if len(written) > self.most:
            raise SheetError(path, f"has {len(written)} entries; the limit is {self.most}")
        if not written and (self.if_empty or self.keeps_lone):
            raise SheetError(path, self.if_empty or "is an empty list")
        name, read = path.rstrip("s") + " ", self.item.read  # an item of `drops` is "drop 1"
        return [read(item, name + str(n), marks) for n, item in enumerate(written, 1)]


def list_of(item: "Kind[T]", most: int, if_empty: str = "") -> "Kind[Sequence[T]]":
    return ListKind(item, most, if_empty, False)  # type: ignore[return-value]


def one_or_more(item: "Kind[T]", most: int) -> "Kind[T | list[T]]":
    """One value, or a list of at least one. Use `as_list` on the field's value."""
    return ListKind(item, most, "", True)  # type: ignore[return-value]


def as_list(value: "T | list[T] | None") -> "list[T]":
    return value if isinstance(value, list) else [] if value is None else [value]
