"""What to tell someone who misspelt a key or a unit. It is loaded only for a refusal."""

from provercal_core import units
from provercal_core.errors import SheetError, quoted

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterable


def for_unit(unit: str, due: units.Dimension, example: str) -> str:
    """The end of a sentence about a quantity whose unit is missing or wrong."""
    if not unit:
        return f' has no unit; write it like "{example}"'
    other = units.dimension_of(unit)
    trouble = "a unit of " + other.name if other else "the unknown unit " + quoted(unit)
    known = ", ".join(each.name for each in due.units)
    return f" has {trouble}, where {due.name} is due: use {known}"


def refuse_unknown_keys(place: str, keys: "Iterable[str]", known: "list[str]") -> None:
    for key in sorted(keys):
        if key not in known:
            error = SheetError(place, "unknown key " + quoted(key) + for_key(key, known))
            error.unknown = key, known
            raise error


def for_key(key: str, known: "list[str]") -> str:
    """The end of a sentence about an unknown key: the key that was meant, or all of them."""
    meant = nearest(key, known)
    return (
        '; did you mean "' + meant + '"?' if meant else "; the keys here are: " + ", ".join(known)
    )


def nearest(key: str, known: "list[str]") -> str:
    """The known key that `key` is probably a misspelling of, or ""."""
    likeness, name = max((_likeness(key[:40], name), name) for name in known)
    return name if likeness >= 0.55 else ""


def _likeness(first: str, second: str) -> float:
    """The share of letter pairs that two words have in common."""
    a, b = [{(" " + w + " ")[i : i + 2] for i in range(len(w) + 1)} for w in (first, second)]
    return 2 * len(a & b) / (len(a) + len(b))
