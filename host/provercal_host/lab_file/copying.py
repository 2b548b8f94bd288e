"""Copies an entry of the lab file into the table that a sheet has for the same thing."""

from collections.abc import Collection
from typing import TypeVar

from provercal_core.schema.table import Table

T = TypeVar("T", bound=Table)


def copy_as(table: type[T], *sources: Table, without: Collection[str] = ()) -> T:
    """A new `table` with each of its keys that the sources give. A later source wins.

    It bypasses the constructor, which would leave out a given value that equals its default.
    """
    copy = object.__new__(table)
    for source in sources:
        copy.path = source.path
        for key in table.KEYS:
            if key in source.KINDS and key not in without and source.is_given(key):
                setattr(copy, key, getattr(source, key))
    return copy
