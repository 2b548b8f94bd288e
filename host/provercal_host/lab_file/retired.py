"""Entries that are out of use. Each kind of entry declares its own `retired` date."""

from collections.abc import Iterable
from typing import TypeVar

from provercal_core.schema.table import Table

T = TypeVar("T", bound=Table)

RETIRED = "retired"  # the key


def is_retired(entry: Table) -> bool:
    return bool(getattr(entry, RETIRED, ""))


def in_use(entries: Iterable[T]) -> list[T]:
    """The entries that are not retired."""
    return [each for each in entries if not is_retired(each)]
