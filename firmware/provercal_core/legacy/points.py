"""Further levels on a run's water, reached with glassware or weighed.

Those with a `mark` are the scale points of a comparison; all of them go into the neck's line.
"""

from provercal_core.legacy.budget import Errors
from provercal_core.legacy.runs import Run, net_added
from provercal_core.legacy.table import Table
from provercal_core.legacy.volumes import Volume

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

    from provercal_core.legacy.volumes import Model
    from provercal_core.uncertainty.numbers import Number


class Point:
    """`model` is the true volume at the point less its reading, as a run's is."""

    def __init__(self, table: Table, run: Run, added_before: float) -> None:
        table.allow("mark reading added removed full")
        run.sheet.prover.require_neck("a scale point needs a neck scale")
        self.mark = table.optional("mark", run.sheet.prover.on_neck)
        self.reading = (
            table.quantity("reading", run.sheet.prover.on_neck)
            if table.has("reading") or self.mark is None
            else self.mark
        )
        if sum(table.has(key) for key in ("added", "removed", "full")) != 1:
            raise table.error("added", "give one of added, removed or full")
        self.run = run
        self.added = added_before + net_added(table)  # since the run's own reading
        self.model: Model = (
            run.weighed_point(table, self.reading) if table.has("full") else self._by_glassware
        )

    def _by_glassware(self, errors: Errors) -> "Number":
        added = self.run.by_glassware(self.added, errors)
        return self.run.volume_by(self.reading)(errors) + added


def points_of(run: Run) -> "list[Point]":
    points: list[Point] = []
    for table in run.table.tables("points", 20):
        points.append(Point(table, run, points[-1].added if points else 0.0))
    if points and run.adjusted_reading is not None:
        raise run.table.error("points", "cannot be in a run in which the scale was moved")
    return points


def marks_of(points: "list[Point]", at_zero: Volume) -> "dict[float, Volume]":
    """Each mark's volume, less the mark. Zero's is the main one, unless it was set."""
    volumes: dict[float, Volume] = {}
    for mark in {round(point.mark, 9) for point in points if point.mark is not None}:
        there = [p for p in points if p.mark is not None and round(p.mark, 9) == mark]
        volumes[mark] = Volume(at_zero.sheet, [p.model for p in there], [p.run for p in there])
        volumes[mark].other_runs, volumes[mark].extra = at_zero.runs, at_zero.extra
    if volumes:
        volumes.setdefault(0.0, at_zero)
    return volumes


def statement(mark: float, volume: Volume) -> "dict[str, Any]":
    stated = volume.statement()
    stated["mark_L"] = mark
    stated["volume_L"] += mark
    stated["runs_L"] = [run + mark for run in volume.runs]
    # A comparison's bias is indicated less true, the opposite of an error. Its share is of true.
    stated["bias_L"] = -stated["error_L"]
    stated["bias_percent"] = 100 * stated["bias_L"] / (stated["volume_L"] or 1.0)
    return stated
