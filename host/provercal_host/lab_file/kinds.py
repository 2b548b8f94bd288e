"""The kinds of field that only the lab file has."""

import re
from collections.abc import Mapping
from typing import Generic, TypeVar

from provercal_core.errors import SheetError, quoted
from provercal_core.parsing import hints
from provercal_core.parsing.decimal_marks import DecimalMarks
from provercal_core.schema.kinds import NAME, ChoiceKind, TextKind
from provercal_core.schema.table import Table, plain_keys

T = TypeVar("T", bound=Table)

MOST_ENTRIES = 5000  # in any list that has no lower limit


class PatternKind(TextKind):
    """Text that must match a regular expression. `rule` says the same in words.

    With `any_case`, the text is put in upper case before it is matched.
    """

    def __init__(self, pattern: str, rule: str, any_case: bool = True) -> None:
        super().__init__(may_be_empty=True)
        self.pattern = re.compile(pattern)
        self.rule = rule
        self.any_case = any_case

    def read(self, written: object, path: str, marks: DecimalMarks) -> str:
        text = super().read(written, path, marks)
        text = text.upper() if self.any_case else text
        if not self.pattern.fullmatch(text):
            raise SheetError(path, self.refusal(text))
        return text

    def refusal(self, text: str) -> str:
        return "must be " + self.rule


class ControllerNameKind(PatternKind):
    """The name of a controller. Empty text stands for every controller."""

    def __init__(self) -> None:
        super().__init__("([0-9A-F]{8})?", 'a name as on a job list, like "5B7AB53D"')

    def refusal(self, text: str) -> str:
        return f"{quoted(text)} is not {self.rule}"


CONTROLLER = ControllerNameKind()


class IdOrTableKind(Generic[T]):
    """The id of a listed entry, or a whole table in its place."""

    def __init__(self, table: type[T]) -> None:
        self.table = table
        self.alternatives = NAME, table

    def read(self, written: object, path: str, marks: DecimalMarks) -> str | T:
        if isinstance(written, str | int):
            return NAME.read(written, path, marks)
        return self.table.read(written, path, marks)


class VariantKind(Generic[T]):
    """A table whose class is chosen by the value of one key, as a job's is by its `method`."""

    def __init__(self, key: str, tables: Mapping[str, type[T]]) -> None:
        self.key = key
        self.tables = tables
        self.alternatives = tuple(dict.fromkeys(tables.values()))
        self._choice = ChoiceKind(*tables)

    def read(self, written: object, path: str, marks: DecimalMarks) -> T:
        return self.table_for(written, path, marks).read(written, path, marks)

    def table_for(self, written: object, path: str, marks: DecimalMarks) -> type[T]:
        given, place = plain_keys(written, path), f"{path}, {self.key}"
        if self.key not in given:  # it may only be misspelt
            known = dict.fromkeys(key for table in self.alternatives for key in table.KEYS)
            hints.refuse_unknown_keys(path, given, list(known))
            raise SheetError(place, "is missing")
        return self.tables[self._choice.read(given[self.key], place, marks)]
