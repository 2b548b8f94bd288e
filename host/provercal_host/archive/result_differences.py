"""Compares a stored result with one that was computed again.

The marks in `provercal_core.results.types` say which values must agree: volumes and verdicts.
Wording may differ, and a later version may add keys within a part.
"""

from collections.abc import Iterator, Mapping
from functools import cache
from typing import get_args, get_origin, get_type_hints, is_typeddict

from provercal_core.results.types import VERDICT, VOLUME, Result, Values

_Hint = object  # a type from `results.types`, with its marks


def result_differences(stored: Mapping[str, object], computed: Result, limit_l: float) -> list[str]:
    """Name each place where the two differ, as in "delivered.volume_L".

    A key that only the stored result has is a difference. So is a whole part that it lacks, if
    that part holds a volume or a verdict.
    """
    hints = _key_hints(Result)
    lacking = [key for key in computed if key not in stored and _marks_in(hints[key])]
    return [*_differences(stored, computed, Result, limit_l, ""), *lacking]


def _differences(
    stored: object, computed: object, hint: _Hint, limit_l: float, path: str
) -> Iterator[str]:
    if hint == Values:  # the figures behind a sentence change with its wording
        return
    marks = _marks_in(hint)
    if isinstance(stored, dict) and isinstance(computed, dict):
        for key, value in stored.items():
            inner = f"{path}.{key}" if path else key
            yield from _differences(value, computed.get(key), _hint_at(hint, key), limit_l, inner)
    elif marks and isinstance(stored, list) and isinstance(computed, list):
        if len(stored) != len(computed):
            yield path
        for item, other in zip(stored, computed, strict=False):
            yield from _differences(item, other, _hint_at(hint, ""), limit_l, path)
    elif VOLUME in marks and isinstance(stored, int | float) and isinstance(computed, int | float):
        if not abs(stored - computed) <= limit_l:  # written so that NaN differs
            yield path
    elif (marks or computed is None) and stored != computed:
        yield path


@cache
def _key_hints(table: type) -> dict[str, _Hint]:
    return get_type_hints(table, include_extras=True)


@cache
def _hint_at(hint: _Hint, key: str) -> _Hint:
    """Return the type of one key of a table, or of the items of a list. None if it is unknown."""
    if isinstance(hint, type) and is_typeddict(hint):
        return _key_hints(hint).get(key)
    if get_origin(hint) in (list, dict):
        return get_args(hint)[-1]
    wrapped = get_args(hint)  # by NotRequired
    return _hint_at(wrapped[0], key) if wrapped else None


@cache
def _marks_in(hint: _Hint) -> frozenset[str]:
    """Return the marks on a type, and on everything that it can hold."""
    if isinstance(hint, type) and is_typeddict(hint):
        inner = tuple(_key_hints(hint).values())
    else:
        inner = get_args(hint)
    own = frozenset({VOLUME, VERDICT}).intersection(getattr(hint, "__metadata__", ()))
    return own.union(*map(_marks_in, inner))
