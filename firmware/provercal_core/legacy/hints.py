"""What to tell someone who misspelt a key or a unit."""

from provercal_core import units
from provercal_core.errors import SheetError, quoted
from provercal_core.legacy.fields import Field


def for_unit(unit: str, field: Field) -> str:
    if not unit:
        return f' has no unit; write it like "{field.example}"'
    other = units.dimension_of(unit)
    trouble = "a unit of " + other.name if other else "the unknown unit " + quoted(unit)
    known = ", ".join(each.name for each in field.kind.units)
    return f" has {trouble}, where {field.kind.name} is due: use {known}"


def unknown_key(place: str, key: str, known: "list[str]") -> SheetError:
    error = SheetError(place, "unknown key " + quoted(key) + for_key(key, known))
    error.unknown = key, known
    return error


def for_key(key: str, known: "list[str]") -> str:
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
