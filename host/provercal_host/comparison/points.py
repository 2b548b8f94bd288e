"""Pairs the points of two results, and judges each pair."""

import math
from dataclasses import dataclass, field

from provercal_core import units
from provercal_core.parsing.text import plain
from provercal_host.control_charts.statistics import normalized_error
from provercal_host.errors import Refusal

MOST_POINTS = 200
_SAME_VOLUME = 1e-5  # so that 18.927 L is 5 gal


@dataclass
class Point:
    """Error and uncertainty are in litres, or are plain ratios if `unit` is one of those."""

    name: str
    error: float  # true less indicated
    uncertainty: float  # expanded
    unit: units.Unit
    number: float | None = None  # that its name holds
    volume: float | None = None  # that number in litres, if it has a unit

    def is_at(self, other: "Point") -> bool:
        if self.volume is not None and other.volume is not None:
            return math.isclose(self.volume, other.volume, rel_tol=_SAME_VOLUME)
        if self.number is not None and other.number is not None:
            return math.isclose(self.number, other.number, rel_tol=1e-9)
        return plain(self.name).casefold().split() == plain(other.name).casefold().split()


@dataclass
class Side:
    source: str
    points: list[Point]
    notes: list[str] = field(default_factory=list)
    simulated: bool = False


@dataclass
class Pair:
    a: Point
    b: Point

    @property
    def normalized_error(self) -> float:
        return normalized_error(*((each.error, each.uncertainty) for each in (self.a, self.b)))

    @property
    def passed(self) -> bool:
        return self.normalized_error <= 1 + 1e-12  # typed decimals that give exactly 1 pass


class Comparison:
    def __init__(self, a: Side, b: Side) -> None:
        self.a, self.b = a, b
        partners = [(point, _partner(point, b)) for point in a.points]
        self.pairs = [Pair(point, partner) for point, partner in partners if partner]
        self.unmatched = [
            (side.source, point.name)
            for side, other in ((a, b), (b, a))
            for point in side.points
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

    def as_json(self) -> dict[str, object]:
        points = [
            {"point": pair.a.name, "normalized_error": pair.normalized_error, "passed": pair.passed}
            for pair in self.pairs
        ]
        unmatched = [{"source": source, "point": name} for source, name in self.unmatched]
        return {"points": points, **({"unmatched": unmatched} if unmatched else {})}


def _partner(point: Point, side: Side) -> Point | None:
    found = [other for other in side.points if point.is_at(other)]
    if len(found) > 1:
        raise Refusal(f"{side.source}: has several points that could be {point.name}")
    return found[0] if found else None


def _listed(side: Side) -> str:
    return f"{side.source} has {' | '.join(point.name for point in side.points[:10])}"
