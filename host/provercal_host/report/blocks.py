"""The pieces that a report is made of. They hold plain text, never markup."""

from dataclasses import dataclass, field

from provercal_core import units
from provercal_host.report.plots import Chart

NOT_RECORDED = "Not recorded"
_SUPERSCRIPTS = str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹")


@dataclass
class Grid:
    head: list[str]
    rows: list[list[str]]
    align: str  # a letter for each column: l or r; L is l, and takes the spare width
    strong_rows: list[int] = field(default_factory=list)
    groups: int = 1  # how many times its columns repeat across the page
    kind: str = "grid"

    def without_empty_columns(self) -> "Grid":
        kept = [i for i in range(len(self.head)) if any(row[i] for row in self.rows)]
        return Grid(
            [self.head[i] for i in kept],
            [[row[i] for i in kept] for row in self.rows],
            "".join(self.align[i] for i in kept),
            self.strong_rows,
        )


@dataclass
class Facts:
    pairs: list[tuple[str, str]]
    kind: str = "facts"


@dataclass
class Paragraph:
    text: str
    kind: str = "paragraph"


@dataclass
class Items:
    items: list[str]
    kind: str = "items"


Block = Grid | Facts | Paragraph | Items | Chart


@dataclass
class Section:
    title: str
    blocks: list[Block]


def printed(quantity: str) -> str:
    """A sheet's canonical quantity with its unit's symbol: `5 in3` gives `5 in³`."""
    number, _, name = quantity.partition(" ")
    kind = units.dimension_of(name)
    unit = kind.find(name) if kind else None
    if unit is None:
        return quantity
    digits, _, power = number.partition("e")
    times = f" × 10{str(int(power)).translate(_SUPERSCRIPTS)}" if power else ""
    return f"{digits}{times} {unit.symbol}"


def sentence_case(text: str) -> str:
    return text[:1].upper() + text[1:]
