"""The blocks that a report is made of. They hold plain text, never markup.

A block on a certificate also has codes. A code names a section, row or column for the program, and
stays the same when its wording changes. `blocks.typ` draws each block by its `kind`.
"""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import TYPE_CHECKING, TypeAlias

from provercal_core import units
from provercal_core.rounding import fixed
from provercal_core.schema.quantities import Quantity, VolumeOrShare

if TYPE_CHECKING:  # most reports in the terminal never load the plots
    from provercal_host.report.plots import Plot

NOT_RECORDED = "Not recorded"
_SUPERSCRIPTS = str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹")


@dataclass
class Grid:
    """A table of text, with a row of headings."""

    head: list[str]
    rows: list[list[str]]
    align: str  # a letter for each column: l (left), r (right), or L (left, with the spare width)
    strong_rows: list[int] = field(default_factory=list)  # the indices of the rows in bold
    groups: int = 1  # how many times its columns repeat across the page
    column_codes: Sequence[str] = ()
    row_codes: Sequence[str] = ()  # only where a row is named by wording, and not by data
    naming_columns: int = 1  # how many columns on the left name a row
    numbered: bool = False  # whether the first column only counts the rows, as in "Run 2"
    kind: str = "grid"

    @staticmethod
    def with_codes(headings: Mapping[str, str], rows: list[list[str]], align: str) -> "Grid":
        """Make a grid from each column's heading, keyed by the column's code."""
        return Grid(list(headings.values()), rows, align, column_codes=list(headings))

    def without_empty_columns(self) -> "Grid":
        kept = [i for i in range(len(self.head)) if any(row[i] for row in self.rows)]
        return replace(
            self,
            head=[self.head[i] for i in kept],
            rows=[[row[i] for i in kept] for row in self.rows],
            align="".join(self.align[i] for i in kept),
            column_codes=[code for i, code in enumerate(self.column_codes) if i in kept],
        )


@dataclass
class Facts:
    """A list of labels, each with its value."""

    pairs: list[tuple[str, str]]
    codes: Sequence[str] = ()
    kind: str = "facts"

    @staticmethod
    def with_codes(facts: Iterable[tuple[str, str, str]]) -> "Facts":
        """Each fact is a code, a label and a value. A fact with an empty value is left out."""
        kept = [(code, label, value) for code, label, value in facts if value]
        return Facts([(label, value) for _, label, value in kept], [code for code, _, _ in kept])


@dataclass
class Paragraph:
    """A paragraph of text."""

    text: str
    kind: str = "paragraph"


@dataclass
class Items:
    """A bulleted list."""

    items: list[str]
    kind: str = "items"


Block: TypeAlias = "Grid | Facts | Paragraph | Items | Plot"


@dataclass
class Section:
    """A title, and the blocks under it."""

    title: str
    blocks: list[Block]
    code: str = ""
    brief: list[Block] | None = None  # what a short certificate prints, if not all the blocks

    def in_brief(self) -> "Section":
        return self if self.brief is None else Section(self.title, self.brief, self.code)


def printed(quantity: Quantity | VolumeOrShare | str | None) -> str:
    """Show a quantity with its digits as written and its unit's symbol: `5 in3` gives `5 in³`.

    A string is a quantity's canonical text. None gives an empty string.
    """
    text = quantity if isinstance(quantity, str) else quantity.text if quantity else ""
    number, _, name = text.partition(" ")
    dimension = units.dimension_of(name) if name else None
    unit = dimension.find(name) if dimension else None
    if unit is None:
        return text
    digits, _, power = number.partition("e")
    times = f" × 10{str(int(power)).translate(_SUPERSCRIPTS)}" if power else ""
    return f"{digits}{times} {unit.symbol}"


def range_text(values: Sequence[float], unit: units.Unit, places: int) -> str:
    """Show the lowest and the highest of some values, which are in the core's units."""
    if not values:
        return NOT_RECORDED
    ends = (unit.from_base(end) for end in (min(values), max(values)))
    return " to ".join(dict.fromkeys(f"{fixed(end, places)} {unit.symbol}" for end in ends))


def sentence_case(text: str) -> str:
    return text[:1].upper() + text[1:]
