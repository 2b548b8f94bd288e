"""Turns the JSON in a record, or in an order, into the core's types."""

from typing import cast

from provercal_core.calculation import read_sheet
from provercal_core.results.types import Result
from provercal_core.schema.sheet import Sheet
from provercal_wire import json_bytes
from provercal_wire.packs import Order, Pack
from provercal_wire.records import Record


def sheet_of(record: Record) -> Sheet:
    return read_sheet(record.sheet)


def result_of(record: Record) -> Result:
    """Return the result as it was signed. An older version's has no codes and no `values`."""
    return cast(Result, record.result)


def order_of(record: Record) -> Order | None:
    """Return the order that the record's job began with. A probe check has none."""
    if not record.journal or "pack" not in record.journal[0]:
        return None
    return Pack.from_json(json_bytes.take(record.journal[0], "pack", dict)).jobs[0]


def order_text(order: Order, table: str, key: str) -> str:
    """Look a value up without reading the sheet, so that one bad order cannot stop a list."""
    values = order.sheet.get(table)
    return str(values.get(key, "")) if isinstance(values, dict) else ""
