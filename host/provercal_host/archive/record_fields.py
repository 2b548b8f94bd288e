"""Reads single fields from a record's JSON.

A record of an unfinished job may hold a sheet that the core refuses. It must still be listed.
"""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import NamedTuple

from provercal_wire.records import Record

_SHEET_IMPORT_EVENT = "typed"


class UsedEquipment(NamedTuple):
    """A standard, weight, scale or instrument that a sheet lists."""

    id: str
    certificate: str


@dataclass
class SheetImport:
    """The one entry in the journal of a record that the office made from a data sheet."""

    time: str
    file: str  # its name
    digest: str  # of the file's bytes
    amends: str  # the name of the record that this one replaces, if any
    sheet_digest: str  # of the sheet in canonical form; empty in the first records
    taken: list[str]  # a line for each thing that the register filled in

    def journal_entry(self) -> dict[str, object]:
        return {"event": _SHEET_IMPORT_EVENT, **vars(self)}


def value_at(stored: object, *keys: str) -> object:
    """Follow keys into nested tables. Return None where there is no such key."""
    for key in keys:
        stored = stored.get(key) if isinstance(stored, Mapping) else None
    return stored


def text_at(stored: object, *keys: str) -> str:
    value = value_at(stored, *keys)
    return "" if value is None else str(value)


def list_at(stored: object, *keys: str) -> list[object]:
    value = value_at(stored, *keys)
    return value if isinstance(value, list) else []


def equipment_in(sheet: Mapping[str, object]) -> list[UsedEquipment]:
    listed = [each for key in ("standard", "weight", "instrument") for each in list_at(sheet, key)]
    return [
        UsedEquipment(text_at(each, "id"), text_at(each, "certificate"))
        for each in (*listed, sheet.get("scale"))
        if value_at(each, "id") is not None
    ]


def sheet_import_of(record: Record) -> SheetImport | None:
    """Return how the office imported the record's sheet. Return None for a controller's record."""
    entry = record.journal[0] if record.journal else None
    if value_at(entry, "event") != _SHEET_IMPORT_EVENT:
        return None
    return SheetImport(
        time=text_at(entry, "time"),
        file=text_at(entry, "file"),
        digest=text_at(entry, "digest"),
        amends=text_at(entry, "amends"),
        sheet_digest=text_at(entry, "sheet_digest"),
        taken=[str(line) for line in list_at(entry, "taken")],
    )


def day_of(record: Record) -> str:
    """Return the job's date, or else the day on which its controller started it. It may be ""."""
    is_observed = record.journal and not sheet_import_of(record)
    started = text_at(record.journal[0], "time") if is_observed else ""
    return (text_at(record.sheet, "job", "date") or started)[:10]


def failed_checks_of(record: Record) -> list[str]:
    """Name the checks that failed, by the record's own result."""
    checks = record.result.get("checks")
    names = checks if isinstance(checks, dict) else {}
    return sorted(name for name in names if not value_at(checks, name, "passed"))
