"""Typed access to one table of a sheet. Every refusal names its place."""

import math

from provercal_core import units
from provercal_core.errors import SheetError, quoted
from provercal_core.legacy.document import Document
from provercal_core.legacy.fields import SHARE, Field
from provercal_core.parsing import dates
from provercal_core.parsing.numerals import Numeral
from provercal_core.parsing.text import plain

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any, TypeVar

    T = TypeVar("T")

LONGEST_TEXT = 2000


def root(typed: object) -> "Table":
    document = Document(typed)
    return Table(document.data, "", document)


def folded(name: str) -> str:
    """A name as it is matched: `s‑50 ` finds `S-50`."""
    return plain(name).lower()


class Table:
    def __init__(self, data: object, place: str, document: Document) -> None:
        if not isinstance(data, dict):
            raise SheetError(place, "must be a table of keys and values, not " + quoted(data))
        self.data: dict[str, Any] = data
        self.place = place
        self.document = document

    def allow(self, keys: str) -> "Table":
        """Refuse any other key. Call it first, so that a misspelt key is named as that."""
        known = keys.split()
        for key in sorted(self.data):
            if key not in known:
                from provercal_core.legacy import hints  # only for a refusal, to spare a small heap

                raise hints.unknown_key(self.place, key, known)
        return self

    def has(self, key: str) -> bool:
        return key in self.data

    def error(self, key: str, cause: str) -> SheetError:
        return SheetError(self._place_of(key), cause)

    def table(self, key: str) -> "Table":
        return Table(self._required(key), self._place_of(key), self.document)

    def optional_table(self, key: str) -> "Table":
        self.data.setdefault(key, {})
        return self.table(key)

    def tables(self, key: str, most: int) -> "list[Table]":
        """The tables of a list, which may be absent. A lone table counts as a list of one."""
        return [Table(item, place, self.document) for item, place in self._items(key, most)]

    def text(self, key: str) -> str:
        text = self.optional_text(key)
        if not text:
            raise self.error(key, "is missing")
        return text

    def optional_text(self, key: str) -> str:
        if key not in self.data:
            return ""
        text = self.data[key] = _text(self.data[key], self._place_of(key))
        return text

    def texts(self, key: str, most: int) -> "list[str]":
        texts = [_text(item, place) for item, place in self._items(key, most)]
        if texts:
            self.data[key] = texts
        return texts

    def listed(self, key: str, names: "list[str]", by_id: "dict[str, T]") -> "list[T]":
        """What the `names` under this key stand for. `by_id` has folded keys."""
        ids = [folded(name) for name in names]
        for index, name in enumerate(names):
            if ids[index] not in by_id:
                raise self.error(key, quoted(name) + " is not listed in this file")
            if ids[index] in ids[:index]:
                raise self.error(key, quoted(name) + " is named twice")
        return [by_id[each] for each in ids]

    def choice(self, key: str, choices: "list[str]", default: str = "") -> str:
        if key not in self.data and default:
            return self._default(key, default)
        word = folded(self.text(key)).replace(" ", "-").replace("_", "-")
        if word not in choices:
            listed = ", ".join(sorted(choices))
            raise self.error(key, quoted(self.data[key]) + " is not one of: " + listed)
        self.data[key] = word
        return word

    def flag(self, key: str) -> bool:
        value = self.data.get(key, False)
        if not isinstance(value, bool):
            raise self.error(key, "must be true or false, without quotes")
        return value

    def date(self, key: str) -> str:
        """An ISO 8601 date, with or without a time; "" if absent."""
        text = plain(self.optional_text(key))
        if text:
            try:
                dates.seconds(text)
            except ValueError:
                raise self.error(key, quoted(text) + " is not a date like 2026-03-04")
            self.data[key] = text
        return text

    def number(self, key: str, low: float, high: float) -> float:
        """A number without a unit."""
        value = typed = self._required(key)
        if isinstance(typed, str):
            digits, numeral = self._numeral(typed, self._place_of(key))
            if numeral.unit:
                raise self.error(key, quoted(typed) + " must be a number without a unit")
            value = float(digits)
            self.document.note_canonical(self.data, key, value)
        if isinstance(value, bool) or not isinstance(value, (int, float)):
            raise self.error(key, quoted(typed) + " must be a number")
        if not low <= value <= high:
            raise self.error(key, f"{quoted(typed)} must be from {low:g} to {high:g}")
        return float(value)

    def numbers(self, key: str, count: int, largest: float) -> "list[float]":
        """A list of exactly `count` numbers without units."""
        items = self._required(key)
        if not isinstance(items, list) or len(items) != count:
            raise self.error(key, f"must be a list of {count} numbers")
        named = Table(
            {str(n + 1): item for n, item in enumerate(items)}, self._place_of(key), self.document
        )
        values = [named.number(str(n + 1), -largest, largest) for n in range(count)]
        self.document.note_canonical(self.data, key, values)
        return values

    def whole_number(self, key: str, low: int, high: int) -> int:
        value = self.number(key, low, high)
        if value != int(value):
            raise self.error(key, quoted(value) + " must be a whole number")
        self.document.note_canonical(self.data, key, int(value))
        return int(value)

    def quantity(self, key: str, field: Field, default: str = "") -> float:
        """A quantity in the core's units."""
        if key not in self.data and default:
            number, name = self._default(key, default).split(" ")
            return _unit(name, field).to_base(float(number))
        if key not in self.data:
            raise self.error(key, f'is missing; write it like {key} = "{field.example}"')
        value, text = self._quantity(self.data[key], field, self._place_of(key))
        self.document.note_canonical(self.data, key, text)
        return value

    def optional(self, key: str, field: Field) -> "float | None":
        return self.quantity(key, field) if key in self.data else None

    def quantities(self, key: str, field: Field, most: int) -> "list[float]":
        """One quantity, or a list of at least one."""
        if not isinstance(self.data.get(key), list):
            return [self.quantity(key, field)]
        read = [self._quantity(item, field, place) for item, place in self._items(key, most)]
        if not read:
            raise self.error(key, "is an empty list")
        self.document.note_canonical(self.data, key, [text for _, text in read])
        return [value for value, _ in read]

    def volume_or_share(self, key: str, field: Field, whole: float, default: str = "") -> float:
        """A volume, which may also be given in per cent of `whole`."""
        typed = self.data.get(key, default)
        if not (isinstance(typed, str) and units.RATIO.find(_unit_text(typed))):
            return self.quantity(key, field, default)
        value = whole * self.quantity(key, SHARE, default)
        if value < field.low:
            raise self.error(key, quoted(typed) + " must be " + field.rule)
        return value

    def unit(self, key: str, field: Field) -> units.Unit:
        """The unit of a quantity that has been read."""
        return _unit(_unit_text(self.data[key]), field)

    def _place_of(self, key: str) -> str:
        return self.place + ", " + key if self.place else key

    def _required(self, key: str) -> "Any":
        if key not in self.data:
            raise self.error(key, "is missing")
        return self.data[key]

    def _default(self, key: str, value: str) -> str:
        path = self._place_of(key).replace(", ", ".")
        self.document.note_default(self.data, key, path, value)
        return value

    def _items(self, key: str, most: int) -> "list[tuple[Any, str]]":
        if key not in self.data:
            return []
        if not isinstance(self.data[key], list):
            self.data[key] = [self.data[key]]
        items = self.data[key]
        if len(items) > most:
            raise self.error(key, f"has {len(items)} entries; the limit is {most}")
        place = self._place_of(key.rstrip("s"))
        return [(item, f"{place} {index + 1}") for index, item in enumerate(items)]

    def _numeral(self, typed: str, place: str) -> "tuple[str, Numeral]":
        try:
            numeral = Numeral(typed)
            return self.document.digits(numeral), numeral
        except ValueError as error:
            raise SheetError(place, quoted(typed) + " " + str(error))

    def _quantity(self, typed: object, field: Field, place: str) -> "tuple[float, str]":
        if not isinstance(typed, str):
            raise SheetError(
                place, f'{quoted(typed)} needs a unit and quotes, like "{field.example}"'
            )
        digits, numeral = self._numeral(typed, place)
        unit = field.kind.find(numeral.unit)
        if unit is None:
            from provercal_core.legacy import hints

            raise SheetError(place, quoted(typed) + hints.for_unit(numeral.unit, field))
        if numeral.plus_minus and field.low < 0:
            raise SheetError(place, quoted(typed) + " must have one sign, not ±")
        value = unit.to_base(float(digits))
        text = digits + " " + unit.name
        if not (math.isfinite(value) and field.low <= value <= field.high):
            read = " (read as " + text + ")" if numeral.doubtful and "." not in digits else ""
            raise SheetError(place, quoted(typed) + read + " must be " + field.rule)
        return value, text


def _unit(text: str, field: Field) -> units.Unit:
    unit = field.kind.find(text)
    assert unit is not None
    return unit


def _unit_text(typed: str) -> str:
    try:
        return Numeral(typed).unit
    except ValueError:
        return ""


def _text(value: object, place: str) -> str:
    if isinstance(value, bool) or not isinstance(value, (str, int)):
        raise SheetError(place, quoted(value) + " must be text in quotes")
    text = str(value).strip()
    if len(text) > LONGEST_TEXT:
        raise SheetError(place, f"is longer than {LONGEST_TEXT} characters")
    for character in text:
        code = ord(character)
        if (code < 32 and character not in "\t\r\n") or 127 <= code < 160 or code >> 11 == 27:
            raise SheetError(place, f"holds the unprintable character U+{code:04X}")
    return text
