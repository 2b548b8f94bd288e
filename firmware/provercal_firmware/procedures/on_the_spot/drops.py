"""Asks which of the lab's standards fill the prover, and how many drops each makes."""

import itertools
from collections import Counter
from collections.abc import Sequence

from provercal_core.methods.transfer import MOST_DROPS
from provercal_core.results.checks import is_plausible
from provercal_core.rounding import trimmed
from provercal_core.schema.quantities import Quantity
from provercal_core.schema.vessels import Standard
from provercal_firmware.procedures.on_the_spot import NEW_JOB
from provercal_firmware.steps import Choose, Enter, Procedure, UnfitAnswer

_MOST_OFFERED = 9
_ON_THE_SCALE = 0.005  # a mix that is further from the nominal volume may show no level


def choose_drops(standards: Sequence[Standard], nominal: Quantity) -> Procedure[list[Standard]]:
    """Offer the best mixes of one or two standards. The crew can put any other together."""
    fitting = [each for each in standards if _has_room(each.volume.value, nominal)]
    if (
        not fitting
        or max(each.volume.value for each in fitting) * MOST_DROPS < 0.98 * nominal.value
    ):
        text = f"No {MOST_DROPS} or fewer drops from the lab's standards make {_shown(nominal)}."
        raise UnfitAnswer("That cannot be filled", text)
    mixes = {mix_text(mix): mix for mix in _best_mixes(fitting, nominal.value)}
    options = {text: text for text in mixes} | {"": "Another mix"}
    text = "" if mixes else f"No mix of one or two standards makes {_shown(nominal)}."
    chosen = yield from Choose("new-drops", NEW_JOB, "Fill it from", text, options=options)
    return mixes[chosen] if chosen else (yield from _own_mix(fitting, nominal))


def mix_text(drops: Sequence[Standard]) -> str:
    """Return drops as "2 × S-50 + 1 × S-5"."""
    return " + ".join(f"{n} × {name}" for name, n in Counter(each.id for each in drops).items())


def _best_mixes(standards: Sequence[Standard], litres: float) -> list[list[Standard]]:
    """Return the mixes that fit: first those whose level will show, with the least work."""
    by_size = sorted(standards, key=lambda each: -each.volume.value)
    counts = [{each: round(litres / each.volume.value)} for each in by_size]
    for large, small in itertools.combinations(by_size, 2):
        if is_plausible(small.volume.value, large.volume.value):
            continue  # two of one size add nothing to either alone
        for count in range(1, MOST_DROPS):
            rest = round((litres - count * large.volume.value) / small.volume.value)
            counts += [{large: count, small: rest}] if rest > 0 else []
    mixes = [list(Counter(each).elements()) for each in counts if sum(each.values()) <= MOST_DROPS]
    fitting = [mix for mix in mixes if is_plausible(_litres(mix), litres)]

    def rank(mix: list[Standard]) -> tuple[bool, int, int]:
        necks = sum(each.division is not None for each in mix)
        return abs(_litres(mix) / litres - 1) > _ON_THE_SCALE, len(mix), necks

    return sorted(fitting, key=rank)[:_MOST_OFFERED]


def _own_mix(standards: Sequence[Standard], nominal: Quantity) -> Procedure[list[Standard]]:
    drops: list[Standard] = []
    while True:
        left = [each for each in standards if _has_room(_litres([*drops, each]), nominal)]
        options = {
            each.id: f"{each.id}: {trimmed(each.volume.value, each.unit, 3)}" for each in left
        }
        options = options if len(drops) < MOST_DROPS else {}
        if is_plausible(_litres(drops), nominal.value):
            options = {"": "That is all"} | options
        text = f"So far {trimmed(_litres(drops), nominal.unit, 4)} of {_shown(nominal)}."
        if not options:
            raise UnfitAnswer("That will not fill it", f"{text} No further drop fits.")
        name = yield from Choose("new-standard", NEW_JOB, "Which standard?", text, options=options)
        if not name:
            return drops
        digits = yield from Enter(
            "new-count",
            NEW_JOB,
            f"Drops from {name}",
            unit="",
            possible=(1, MOST_DROPS - len(drops)),
        )
        if not float(digits).is_integer():
            raise UnfitAnswer("That will not fill it", "A standard makes only whole drops.")
        drops += [next(each for each in left if each.id == name)] * int(float(digits))
        if not _has_room(_litres(drops), nominal):
            text = f"That makes {trimmed(_litres(drops), nominal.unit, 4)}, not {_shown(nominal)}."
            raise UnfitAnswer("That overfills it", text)


def _litres(drops: Sequence[Standard]) -> float:
    return sum(each.volume.value for each in drops)


def _has_room(litres: float, nominal: Quantity) -> bool:
    return litres < nominal.value or is_plausible(litres, nominal.value)


def _shown(nominal: Quantity) -> str:
    return trimmed(nominal.value, nominal.unit)
