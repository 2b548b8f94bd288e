"""JSON objects as bytes, read without trust."""

import json
from typing import Any, TypeVar, get_origin, get_type_hints

from provercal_wire import FormatError

T = TypeVar("T")


def dump(table: dict[str, Any]) -> bytes:
    """One line of ASCII."""
    return json.dumps(table, separators=(",", ":"), allow_nan=False).encode()


def load(data: bytes) -> dict[str, Any]:
    try:
        table = json.loads(data)
    except (ValueError, RecursionError) as error:
        raise FormatError("it is not JSON") from error
    if not isinstance(table, dict):
        raise FormatError("it is not a JSON object")
    return table


def take(table: dict[str, Any], key: str, kind: type[T]) -> T:
    value = table.get(key)
    if not isinstance(value, kind):
        raise FormatError(f"its {key} is missing or is not of type {kind.__name__}")
    return value


def build(shape: type[T], table: object, optional: tuple[str, ...] = ()) -> T:
    """A dataclass from the keys that it names. Other keys are a later version's, and ignored."""
    if not isinstance(table, dict):
        raise FormatError(f"a {shape.__name__} is not a JSON object")
    hints = {
        key: get_origin(hint) or hint
        for key, hint in get_type_hints(shape).items()
        if key in table or key not in optional
    }
    return shape(**{key: take(table, key, hint) for key, hint in hints.items()})


def require_version(table: dict[str, Any], key: str, newest: int) -> None:
    version = take(table, key, int)
    if version > newest:
        raise FormatError(f"its format {version} is newer than this version reads ({newest})")
