"""Converts between JSON objects and bytes, and checks the types of what it reads."""

import json
from collections.abc import Mapping
from typing import TypeVar, get_origin, get_type_hints

from provercal_wire import FormatError

T = TypeVar("T")


def dump(table: Mapping[str, object]) -> bytes:
    """Return the JSON as one line of ASCII."""
    return json.dumps(table, separators=(",", ":"), allow_nan=False).encode()


def load(data: bytes) -> dict[str, object]:
    """Return the JSON object. Raise FormatError for anything else."""
    try:
        table = json.loads(data)
    except (ValueError, RecursionError) as error:
        raise FormatError("it is not JSON") from error
    if not isinstance(table, dict):
        raise FormatError("it is not a JSON object")
    return table


def take(table: Mapping[str, object], key: str, kind: type[T]) -> T:
    """Return a key's value. Raise FormatError if it is missing or of another type."""
    value = table.get(key)
    if not isinstance(value, kind):
        raise FormatError(f"its {key} is missing or is not of type {kind.__name__}")
    return value


def build(shape: type[T], table: object, optional: tuple[str, ...] = ()) -> T:
    """Build a dataclass from a JSON object. The keys in `optional` may be missing.

    Unknown keys are ignored, since a later version may add some.
    """
    if not isinstance(table, dict):
        raise FormatError(f"a {shape.__name__} is not a JSON object")
    hints = {
        key: get_origin(hint) or hint
        for key, hint in get_type_hints(shape).items()
        if key in table or key not in optional
    }
    return shape(**{key: take(table, key, hint) for key, hint in hints.items()})


def require_version(table: Mapping[str, object], key: str, newest: int) -> None:
    """Raise FormatError if the format number under `key` is above `newest`."""
    version = take(table, key, int)
    if version > newest:
        raise FormatError(f"its format {version} is newer than this version reads ({newest})")
