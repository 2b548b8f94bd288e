"""Turns the JSON in a finished record into the core's types."""

from typing import cast

from provercal_core.calculation import read_sheet
from provercal_core.results.types import Result
from provercal_core.schema.sheet import Sheet
from provercal_wire.records import Record


def sheet_of(record: Record) -> Sheet:
    return read_sheet(record.sheet)


def result_of(record: Record) -> Result:
    """Return the result as it was signed. An older version's has no codes and no `values`."""
    return cast(Result, record.result)
