"""Pairs the points of two results, and judges each pair."""

import math
from dataclasses import dataclass, field
from typing import NotRequired, TypedDict

from provercal_core import units
from provercal_core.parsing.text import plain
from provercal_host.control_charts.statistics import normalized_error
from provercal_host.errors import Refusal

MOST_POINTS = 200
_SAME_VOLUME = 1e-5  # so that 18.927 L is 5 gal


@dataclass
class ComparedPoint:
    """The error at one point. It is in litres, or is a plain ratio if `unit` is % or ppm."""

    name: str
    error: float  # true volume − indicated volume
    uncertainty: float  # expanded
    unit: units.Unit
    number: float | None = None  # the number in its name, if there is one
    volume: float | None = None  # that number in litres, if it has a unit

    def is_same_point(self, other: "ComparedPoint") -> bool:
        """Match by volume if both have one, or else by number, or else by name."""
        if self.volume is not None and other.volume is not None:
            return math.isclose(self.volume, other.volume, rel_tol=_SAME_VOLUME)
        if self.number is not None and other.number is not None:
            return math.isclose(self.number, other.number, rel_tol=1e-9)
        return plain(self.name).casefold().split() == plain(other.name).casefold().split()


@dataclass
class PointSet:
    """The points of one of the two results. `source` is as the command line named it."""

    source: str
    points: list[ComparedPoint]
    notes: list[str] = field(default_factory=list)
    simulated: bool = False


@dataclass
class PointPair:
    """The same point in both results."""

    a: ComparedPoint
    b: ComparedPoint

    @property
    def normalized_error(self) -> float:
        return normalized_error(*((each.error, each.uncertainty) for each in (self.a, self.b)))

    @property
    def passed(self) -> bool:
        return self.normalized_error <= 1 + 1e-12  # typed decimals that give exactly 1 pass


class PointPairJson(TypedDict):
    """One compared point in `compare --json`."""

    point: str
    normalized_error: float
    passed: bool


class UnmatchedPointJson(TypedDict):
    """A point that only one of the two sources has."""

    source: str
    point: str


class ComparisonJson(TypedDict):
    """What `compare --json` prints."""

    points: list[PointPairJson]
    unmatched: NotRequired[list[UnmatchedPointJson]]


class Comparison:
    """Two results, with their points paired. Raises Refusal if no point is in both."""

    def __init__(self, a: PointSet, b: PointSet) -> None:
        self.a, self.b = a, b
        partners = [(point, _partner(point, b)) for point in a.points]
        self.pairs = [PointPair(point, partner) for point, partner in partners if partner]
        self.unmatched = [
            (point_set.source, point.name)
            for point_set, other in ((a, b), (b, a))
            for point in point_set.points
            if not _partner(point, other)
        ]
        if not self.pairs:
            raise Refusal(f"no point is in both: {_listed(a)}; {_listed(b)}")
        for pair in self.pairs:
            if (pair.a.unit in units.RATIO.units) != (pair.b.unit in units.RATIO.units):
                raise Refusal(
                    f"point {pair.a.name}: one error is a volume and the other a share; "
                    "give the point as a volume with its unit"
                )

    @property
    def passed(self) -> bool:
        return all(pair.passed for pair in self.pairs)

    def as_json(self) -> ComparisonJson:
        points: list[PointPairJson] = [
            {"point": pair.a.name, "normalized_error": pair.normalized_error, "passed": pair.passed}
            for pair in self.pairs
        ]
        output: ComparisonJson = {"points": points}
        if self.unmatched:
            output["unmatched"] = [{"source": each, "point": name} for each, name in self.unmatched]
        return output


def _partner(point: ComparedPoint, point_set: PointSet) -> ComparedPoint | None:
    found = [other for other in point_set.points if point.is_same_point(other)]
    if len(found) > 1:
        raise Refusal(f"{point_set.source}: has several points that could be {point.name}")
    return found[0] if found else None


def _listed(point_set: PointSet) -> str:
    return f"{point_set.source} has {' | '.join(point.name for point in point_set.points[:10])}"
