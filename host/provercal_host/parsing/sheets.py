"""Reads a data sheet, in whichever form it was saved."""

import re
from collections.abc import Callable
from pathlib import Path
from typing import Any

from provercal_core import SheetError, compute
from provercal_host.errors import Refusal
from provercal_host.files import read_bytes
from provercal_host.parsing import parse_table
from provercal_host.parsing.encodings import decode

_SPREADSHEETS = (".xlsx", ".xlsm", ".xls", ".ods", ".csv", ".tsv")
_TOML_OR_JSON = re.compile(r"(?im)^[^\S\n]*(\{|\[\[?\w+\]|format\s*=)")

Completer = Callable[[dict[str, Any]], dict[str, Any]]


def _as_it_is(sheet: dict[str, Any]) -> dict[str, Any]:
    return sheet


def read_sheet(path: Path, complete: Completer = _as_it_is) -> dict[str, Any]:
    data = read_bytes(path)
    try:
        return parse_sheet(data, path, complete)
    except Refusal:
        from provercal_wire.records import is_record  # which is slow to load

        if is_record(data):
            raise Refusal(
                f"{path}: is a record; `provercal certificate` shows its result"
            ) from None
        raise


def parse_sheet(data: bytes, path: Path, complete: Completer = _as_it_is) -> dict[str, Any]:
    """The sheet as typed. A form is checked as `complete` will fill it in, to name its cells."""
    if not is_spreadsheet(data, path):
        return parse_table(data, path)
    from provercal_host.forms.filled import read_form

    form = read_form(data, path)
    try:
        compute(complete(form.sheet))
    except SheetError as error:
        raise form.refusal(error) from error
    return form.sheet


def is_spreadsheet(data: bytes, path: Path) -> bool:
    if path.suffix.lower() == ".txt":  # Excel's "Unicode text", or a sheet from Notepad
        return not _TOML_OR_JSON.search(decode(data, path))
    return path.suffix.lower() in _SPREADSHEETS
