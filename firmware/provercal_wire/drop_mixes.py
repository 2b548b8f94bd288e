"""Finds the mixes of standards that fill a prover. The office and a controller both offer them."""

import itertools
from collections import Counter
from collections.abc import Callable, Sequence
from typing import NamedTuple

_ON_THE_SCALE = 0.005  # a mix that is further from the nominal volume may show no level


class DropSource(NamedTuple):
    """What planning needs to know of a standard."""

    id: str
    litres: float
    has_neck: bool


def best_mixes(
    standards: Sequence[DropSource],
    litres: float,
    most_drops: int,
    is_near: Callable[[float, float], bool],
) -> list[list[str]]:
    """Return the mixes of one or two standards that fit, each as an id for every drop.

    Those whose level will show come first, and among them those with the least work. `is_near`
    tells whether a volume is close enough to a nominal one.
    """
    by_size = sorted(standards, key=lambda each: -each.litres)
    counts = [{each: round(litres / each.litres)} for each in by_size]
    for large, small in itertools.combinations(by_size, 2):
        if is_near(small.litres, large.litres):
            continue  # two of one size add nothing to either alone
        for count in range(1, most_drops):
            rest = round((litres - count * large.litres) / small.litres)
            counts += [{large: count, small: rest}] if rest > 0 else []
    mixes = [list(Counter(each).elements()) for each in counts if sum(each.values()) <= most_drops]

    def total(mix: list[DropSource]) -> float:
        return sum(each.litres for each in mix)

    def rank(mix: list[DropSource]) -> tuple[bool, int, int]:
        necks = sum(each.has_neck for each in mix)
        return abs(total(mix) / litres - 1) > _ON_THE_SCALE, len(mix), necks

    fitting = sorted((mix for mix in mixes if is_near(total(mix), litres)), key=rank)
    return [[each.id for each in mix] for mix in fitting]


def mix_text(drops: Sequence[str]) -> str:
    """Return drops as "2 × S-50 + 1 × S-5"."""
    return " + ".join(f"{count} × {name}" for name, count in Counter(drops).items())
