"""Asks which of the lab's standards fill the prover, and how many drops each makes."""

from collections.abc import Sequence

from provercal_core.methods.transfer import MOST_DROPS
from provercal_core.results.checks import is_plausible
from provercal_core.rounding import trimmed
from provercal_core.schema.quantities import Quantity
from provercal_core.schema.vessels import Standard
from provercal_firmware.procedures.on_the_spot import NEW_JOB
from provercal_firmware.steps import Choose, Enter, Procedure, UnfitAnswer
from provercal_wire.drop_mixes import DropSource, best_mixes, mix_text

_MOST_OFFERED = 9


def choose_drops(standards: Sequence[Standard], nominal: Quantity) -> Procedure[list[Standard]]:
    """Offer the best mixes of one or two standards. The crew can put any other together."""
    fitting = [each for each in standards if _has_room(each.volume.value, nominal)]
    if (
        not fitting
        or max(each.volume.value for each in fitting) * MOST_DROPS < 0.98 * nominal.value
    ):
        text = f"No {MOST_DROPS} or fewer drops from the lab's standards make {_shown(nominal)}."
        raise UnfitAnswer("That cannot be filled", text)
    by_id = {each.id: each for each in fitting}
    sources = [DropSource(e.id, e.volume.value, e.division is not None) for e in fitting]
    best = best_mixes(sources, nominal.value, MOST_DROPS, is_plausible)[:_MOST_OFFERED]
    mixes = {mix_text(mix): [by_id[name] for name in mix] for mix in best}
    options = {text: text for text in mixes} | {"": "Another mix"}
    text = "" if mixes else f"No mix of one or two standards makes {_shown(nominal)}."
    chosen = yield from Choose("new-drops", NEW_JOB, "Fill it from", text, options=options)
    return mixes[chosen] if chosen else (yield from _own_mix(fitting, nominal))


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
