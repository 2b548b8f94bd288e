"""What a template draws, and how a page adjusts it."""

import dataclasses
from collections.abc import Iterator, Sequence
from typing import Literal

from provercal_core.schema.table import Table
from provercal_host.schema.fields import DeclaredField

Choices = Sequence[tuple[str, str]]  # each a value and its label
Shape = Literal["text", "lines", "date", "number", "flag", "choice", "table", "list", "either"]


class Suggestions(list[tuple[str, str]]):
    """Choices that are offered while typing. Any other text may be typed too."""


@dataclasses.dataclass
class FormBox:
    """One box, or a group of them: a table, a list, or a choice between two ways to give a value.

    `text` and `unit` are as they were typed. `value` is the JSON, or None if nothing was typed.
    """

    name: str
    kind: object
    field: DeclaredField
    shape: Shape = "text"
    text: str = ""
    unit: str = ""
    units: Choices = ()
    choices: Choices = ()
    suggestions: str = ""  # the id of a datalist
    redraws: bool = False
    folded: bool = False
    children: "list[FormBox]" = dataclasses.field(default_factory=list)
    value: object = None
    error: str = ""

    def walk(self) -> "Iterator[FormBox]":
        """This box and all within it."""
        yield self
        for child in self.children:
            yield from child.walk()

    @property
    def has_error(self) -> bool:
        return any(box.error for box in self.walk())


class Layout:
    """How a page wants its boxes. Subclass it; by default every declared field is shown."""

    units: Sequence[str] = ()  # an empty box starts with the first of these that suits it

    def fields(self, table: type[Table], declared: Sequence[DeclaredField]) -> list[DeclaredField]:
        """The fields to show. A page may reorder or reword them, or leave out optional ones."""
        return list(declared)

    def is_folded(self, table: type[Table], field: DeclaredField) -> bool:
        """Whether the box is folded away until it is wanted."""
        return False

    def choices(self, table: type[Table], key: str) -> Choices | None:
        """What a text, or each text of a list, is picked from. None lets it be typed."""
        return None

    def inherited(self, table: type[Table]) -> dict[str, object]:
        """The JSON that this table takes from elsewhere, for the boxes that are left empty."""
        return {}

    def choice_label(self, choice: str) -> str:
        return choice[:1].upper() + choice[1:].replace("-", " ")
