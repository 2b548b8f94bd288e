"""Reads a data sheet, in whichever form it was saved."""

import re
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING, Any

from provercal_core import SheetError
from provercal_host.errors import Refusal, refusals_in
from provercal_host.files import read_bytes
from provercal_host.parsing import parse_table
from provercal_host.parsing.encodings import decode

if TYPE_CHECKING:
    from provercal_host.forms.filled import FilledForm

_SPREADSHEETS = (".xlsx", ".xlsm", ".xls", ".ods", ".csv", ".tsv")
_TOML_OR_JSON = re.compile(r"(?im)^[^\S\n]*(\{|\[\[?\w+\]|format\s*=)")


@dataclass(frozen=True)
class SheetFile:
    """A sheet as its file gives it. The core has not checked it yet."""

    path: Path
    written: dict[str, Any]
    form: "FilledForm | None" = None

    @contextmanager
    def refusals(self) -> Iterator[None]:
        """Name the file in whatever is refused of this sheet. For a form, also name the cell."""
        with refusals_in(self.path):
            try:
                yield
            except SheetError as error:
                if self.form:
                    raise self.form.refusal(error) from error
                raise


def read_sheet(path: Path) -> SheetFile:
    data = read_bytes(path)
    try:
        return parse_sheet(data, path)
    except Refusal:
        from provercal_wire.records import is_record  # which is slow to load

        if is_record(data):
            raise Refusal(
                f"{path}: is a record; `provercal certificate` shows its result"
            ) from None
        raise


def parse_sheet(data: bytes, path: Path) -> SheetFile:
    """Parse a file's bytes as TOML, JSON or a filled form."""
    if not is_spreadsheet(data, path):
        return SheetFile(path, parse_table(data, path))
    from provercal_host.forms.filled import read_form

    form = read_form(data, path)
    return SheetFile(path, form.sheet, form)


def is_spreadsheet(data: bytes, path: Path) -> bool:
    if path.suffix.lower() == ".txt":  # Excel's "Unicode text", or a sheet from Notepad
        return not _TOML_OR_JSON.search(decode(data, path))
    return path.suffix.lower() in _SPREADSHEETS
