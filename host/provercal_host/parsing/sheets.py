"""Reads a data sheet, in whichever form it was saved.

A batch form, or a workbook with a form on each tab, holds several sheets. A path such as
`batch.xlsx#M-07` picks one of them, by its serial number or its tab.
"""

import re
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING, Any

from provercal_core import SheetError
from provercal_host.errors import Refusal, refusals_in
from provercal_host.files import is_file, read_bytes
from provercal_host.parsing import parse_table
from provercal_host.parsing.encodings import decode

if TYPE_CHECKING:
    from provercal_host.forms.filled import FilledForm
    from provercal_host.forms.measures import Measure

_SPREADSHEETS = (".xlsx", ".xlsm", ".xls", ".ods", ".csv", ".tsv")
_TOML_OR_JSON = re.compile(r"(?im)^[^\S\n]*(\{|\[\[?\w+\]|format\s*=)")
_PICKED = re.compile(r"(?is)(.+?\.(?:xlsx|xlsm|csv|tsv|txt))#(.+)")
_MOST_NAMED = 8  # measures, in one message


@dataclass(frozen=True)
class SheetFile:
    """A sheet as its file gives it. The core has not checked it yet."""

    path: Path
    written: dict[str, Any]
    form: "FilledForm | None" = None
    measure: "Measure | None" = None  # if it is one of several in its file

    @staticmethod
    def of(measure: "Measure") -> "SheetFile":
        """Return a measure's sheet. Refuse a measure that has none."""
        path = measure.worksheet.path
        if measure.refusal:
            raise measure.refusal
        if measure.form is None:
            raise Refusal(f"{path}: {measure.place}: {measure.name} has no observations")
        return SheetFile(path, measure.form.sheet, measure.form, measure)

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


def split_pick(path: Path) -> tuple[Path, str]:
    """Return the file that a path names, and the measure that it picks or ""."""
    picked = _PICKED.fullmatch(str(path))
    if picked and not is_file(path) and is_file(picked[1]):
        return Path(picked[1]), picked[2]
    return path, ""


def read_sheets(path: Path) -> "SheetFile | list[Measure]":
    data = read_bytes(split_pick(path)[0])
    try:
        return parse_sheets(data, path)
    except Refusal:
        from provercal_wire.records import is_record  # which is slow to load

        if is_record(data):
            raise Refusal(
                f"{path}: is a record; `provercal certificate` shows its result"
            ) from None
        raise


def read_sheet_file(path: Path) -> SheetFile:
    return only_sheet(read_sheets(path))


def parse_sheets(data: bytes, path: Path) -> "SheetFile | list[Measure]":
    """Parse a file's bytes as TOML, JSON or filled forms. Return its one sheet, or its measures."""
    path, pick = split_pick(path)
    if not is_spreadsheet(data, path):
        found: SheetFile | list[Measure] = SheetFile(path, parse_table(data, path))
    else:
        from provercal_host.forms.reading import read_forms

        forms = read_forms(data, path)
        found = forms if isinstance(forms, list) else SheetFile(path, forms.sheet, forms)
    if not pick:
        return found
    if isinstance(found, SheetFile):
        raise Refusal(f"{path}: holds one sheet only; leave out #{pick}")
    return SheetFile.of(_picked(found, pick))


def parse_sheet(data: bytes, path: Path) -> SheetFile:
    return only_sheet(parse_sheets(data, path))


def only_sheet(found: "SheetFile | list[Measure]") -> SheetFile:
    """Return a file's only sheet. If it has several, say how to pick one."""
    if isinstance(found, SheetFile):
        return found
    done = [each for each in found if each.form or each.refusal]
    if len(done) == 1:
        return SheetFile.of(done[0])
    path = done[0].worksheet.path
    raise Refusal(
        f"{path}: holds {len(done)} sheets ({_names(done)}), and this needs one. Pick it by its "
        f'serial number, as in "{path}#{done[0].serial or done[0].worksheet.name}"'
    )


def is_spreadsheet(data: bytes, path: Path) -> bool:
    if path.suffix.lower() == ".txt":  # Excel's "Unicode text", or a sheet from Notepad
        return not _TOML_OR_JSON.search(decode(data, path))
    return path.suffix.lower() in _SPREADSHEETS


def _picked(measures: "list[Measure]", pick: str) -> "Measure":
    from provercal_host.forms.measures import serial_key

    def is_picked(name: str) -> bool:  # the pick was part of a path, which may turn its slashes
        return bool(name) and serial_key(str(Path(name))) == serial_key(pick)

    path = measures[0].worksheet.path
    found = [each for each in measures if is_picked(each.serial)]
    if len(found) != 1:
        found = [each for each in measures if is_picked(each.worksheet.name)] or found
    if not found:
        raise Refusal(f'{path}: has no serial number or tab "{pick}"; it has {_names(measures)}')
    if len(found) > 1 and not all(each.refusal for each in found):
        places = ", ".join(each.place for each in found[:_MOST_NAMED])
        raise Refusal(f'{path}: "{pick}" fits several ({places}); use a name that only one has')
    return found[0]


def _names(measures: "list[Measure]") -> str:
    names = [each.name for each in measures[:_MOST_NAMED]]
    return ", ".join(names + ["..."] * (len(measures) > _MOST_NAMED))
