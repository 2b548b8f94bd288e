"""A comparison as the sections of a report."""

import math

from provercal_core import units
from provercal_core.rounding import Rounding, fixed
from provercal_host.comparison.points import Comparison, PointPair
from provercal_host.report.blocks import Facts, Grid, Items, Paragraph, Section
from provercal_host.report.plots import Axis, Marker, Plot, ReferenceLine, plot

TITLE = "Comparison of results"
_OFFSET = 0.08  # sets the two error bars of a point apart
_MOST_NAMED = 8


def sections(comparison: Comparison, plots: bool = False) -> list[Section]:
    found = [
        Section("Comparison", [Facts([("A", comparison.a.source), ("B", comparison.b.source)])]),
        Section("Results", [_grid(comparison.pairs), Paragraph(_verdict(comparison))]),
    ]
    if plots:
        found += _plots(comparison)
    method = (
        "The error is the true volume less the indicated one, and U is its expanded uncertainty. "
        "The normalized error En is the difference of the two errors, over the root of the sum of "
        "the squares of their U. A point passes if En is at most 1. A and B are taken as "
        "independent."
    )
    remarks = notes(comparison) + ([method] if plots else [])
    return [*found, Section("Notes", [Items(remarks)])] if remarks else found


def notes(comparison: Comparison) -> list[str]:
    """Return each result's own notes, and one for each point that was not compared."""
    point_sets = (("A", comparison.a), ("B", comparison.b))
    return [f"{letter}: {note}" for letter, point_set in point_sets for note in point_set.notes] + [
        f"Point {name} is only in {source}, and was not compared."
        for source, name in comparison.unmatched
    ]


def _verdict(comparison: Comparison) -> str:
    failed, count = sum(not pair.passed for pair in comparison.pairs), len(comparison.pairs)
    left_out = len(comparison.unmatched)
    return (
        f"The results disagree at {failed} of {count} points."
        if failed
        else "The results agree at every point compared."
    ) + (f" Points with no partner: {left_out}." if left_out else "")


def _grid(pairs: list[PointPair]) -> Grid:
    rows = []
    for pair in pairs:
        shown = Rounding(pair.a.unit, min(pair.a.uncertainty, pair.b.uncertainty))
        row = [pair.a.name]
        for point in (pair.a, pair.b):
            row += [shown.text(point.error, signed=True), shown.text(point.uncertainty)]
        rows.append([*row, _normalized_error_text(pair), "Passed" if pair.passed else "FAILED"])
    head = ["Point", "Error of A", "U of A", "Error of B", "U of B", "En", "Result"]
    return Grid(head, rows, "Lrrrrrl", [n for n, pair in enumerate(pairs) if not pair.passed])


def _normalized_error_text(pair: PointPair) -> str:
    """Show the normalized error, with enough digits that a failed point never reads 1.00."""
    places = 2
    while not pair.passed and round(pair.normalized_error, places) <= 1:
        places += 1
    return fixed(pair.normalized_error, places)


def _plots(comparison: Comparison) -> list[Section]:
    pairs = comparison.pairs
    shares = [pair for pair in pairs if pair.a.unit in units.RATIO.units]
    volumes = [pair for pair in pairs if pair.a.unit not in units.RATIO.units]
    marks = [
        Marker(n, pair.normalized_error, alarming=not pair.passed) for n, pair in enumerate(pairs)
    ]
    levels = [ReferenceLine(0, "", "centre"), ReferenceLine(1, "Limit", "action")]
    errors = [_errors_plot(alike) for alike in (volumes, shares) if alike]
    return [
        Section("Errors, with their expanded uncertainties", [*errors]),
        Section("Normalized errors", [plot(_axis(pairs), "En", marks, [], levels)]),
    ]


def _errors_plot(pairs: list[PointPair]) -> Plot:
    unit = pairs[0].a.unit
    marks = [
        Marker(
            n + offset,
            unit.from_base(point.error),
            shape,
            not pair.passed,
            unit.from_base(point.uncertainty),
        )
        for n, pair in enumerate(pairs)
        for point, offset, shape in ((pair.a, -_OFFSET, "circle"), (pair.b, _OFFSET, "square"))
    ]
    chart = plot(_axis(pairs), f"Error ({unit.symbol})", marks, [])
    chart.legend = [("circle", "A"), ("square", "B")]
    return chart


def _axis(pairs: list[PointPair]) -> Axis:
    step = math.ceil(len(pairs) / _MOST_NAMED)
    named = [(float(n), pair.a.name[:16]) for n, pair in enumerate(pairs)][::step]
    return Axis("Point", [(-0.5, ""), *named, (len(pairs) - 0.5, "")])
