"""Scales plots into a unit square, in which `blocks.typ` draws them.

The classes here generate no `==` or `repr`, which would slow the start of `provercal compute`.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from datetime import date
from itertools import pairwise

from provercal_core.rounding import fixed

XY = tuple[float, float]
Ticks = list[tuple[float, str]]  # each a position and its label


@dataclass(eq=False, repr=False)
class Axis:
    """An axis. Its first and last ticks are its ends."""

    label: str
    ticks: Ticks


@dataclass(eq=False, repr=False)
class Marker:
    """One plotted point. An alarming one is drawn solid and red."""

    x: float
    y: float
    shape: str = "circle"  # or "square"
    alarming: bool = False
    bar: float = 0.0  # how far its error bar reaches each way
    record: str = ""  # the name of the record that it stands for
    label: str = ""  # what a browser says of it


@dataclass(eq=False, repr=False)
class ReferenceLine:
    """A labelled line across a plot, such as a control limit."""

    y: float
    label: str
    style: str  # "centre", "warning" or "action"
    path: list[XY] = field(default_factory=list)  # only if it is not level; it ends at `y`


@dataclass(eq=False, repr=False)
class Plot:
    """A block of a report, with every position between 0 and 1. `plot` makes one."""

    x: Axis
    y: Axis
    marks: list[Marker]
    line: list[XY]
    levels: list[ReferenceLine] = field(default_factory=list)
    legend: list[tuple[str, str]] = field(default_factory=list)  # a shape, and what it means
    large: bool = False
    kind: str = "plot"


def scatter_plot(x_label: str, y_label: str, points: list[XY], line: list[XY]) -> Plot:
    """Plot plain points and a line, with round figures on both axes."""
    x = Axis(x_label, round_ticks([x for x, _ in points + line]))
    return plot(x, y_label, [Marker(*point) for point in points], line)


def plot(
    x: Axis, y_label: str, marks: list[Marker], line: list[XY], levels: Sequence[ReferenceLine] = ()
) -> Plot:
    """Scale a plot into the unit square. All the arguments are in the data's own units."""
    heights = [mark.y + side * mark.bar for mark in marks for side in (-1, 1)]
    on_levels = [y for each in levels for y in (each.y, *(point[1] for point in each.path))]
    y = Axis(y_label, round_ticks([*heights, *(y for _, y in line), *on_levels]))
    return Plot(
        _placed(x),
        _placed(y),
        [
            replace(m, x=_along(x, m.x), y=_along(y, m.y), bar=_along(y, y.ticks[0][0] + m.bar))
            for m in marks
        ],
        [(_along(x, point[0]), _along(y, point[1])) for point in line],
        [
            replace(
                each, y=_along(y, each.y), path=[(_along(x, a), _along(y, b)) for a, b in each.path]
            )
            for each in levels
        ],
    )


def stepped_line(heights: list[XY], x: Axis, label: str, style: str) -> ReferenceLine:
    """Make a line that keeps each point's height until halfway to the next point."""
    middles = [(a + b) / 2 for (a, _), (b, _) in pairwise(heights)]
    edges = [x.ticks[0][0], *middles, x.ticks[-1][0]]
    path = [
        (edge, y) for (_, y), ends in zip(heights, pairwise(edges), strict=True) for edge in ends
    ]
    return ReferenceLine(heights[-1][1], label, style, path)


def round_ticks(values: list[float]) -> Ticks:
    """Return round figures, in steps of 1, 2 or 5, that enclose the values."""
    low, high = min(values), max(values)
    rough = max(high - low, abs(high) * 1e-6, 1e-9) / 6
    decade = 10.0 ** math.floor(math.log10(rough))
    step = next(factor * decade for factor in (1, 2, 5, 10) if factor * decade >= rough)
    first, last = math.floor(low / step + 1e-9), math.ceil(high / step - 1e-9)
    places = max(-math.floor(math.log10(step) + 1e-9), 0)
    counts = range(first, max(last, first + 1) + 1)
    return [(step * count, fixed(step * count, places)) for count in counts]


def day_number(iso_date: str) -> float:
    return date.fromisoformat(iso_date).toordinal()


def date_axis(iso_dates: list[str]) -> Axis:
    """Return an axis of whole months or years that encloses the dates. It is in `day_number`s."""
    first, last = (12 * int(d[:4]) + int(d[5:7]) - 1 for d in (min(iso_dates), max(iso_dates)))
    step = next(n for n in (1, 2, 3, 6, 12, 24, 60, 120, 1200, 24000) if (last - first) / n < 7)
    months = range(first - first % step, last + step + 1, step)
    days = [date(min(max(month // 12, 1), 9999), month % 12 + 1, 1) for month in months]
    return Axis("Date", [(d.toordinal(), d.isoformat()[: 4 if step >= 12 else 7]) for d in days])


def _placed(axis: Axis) -> Axis:
    return Axis(axis.label, [(_along(axis, at), figure) for at, figure in axis.ticks])


def _along(axis: Axis, value: float) -> float:
    """Return how far along an axis a value lies, from 0 to 1."""
    return (value - axis.ticks[0][0]) / (axis.ticks[-1][0] - axis.ticks[0][0])
