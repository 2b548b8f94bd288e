"""Reads a workbook or a CSV file, whatever its encoding and separator."""

import csv
import io
import re
from collections.abc import Callable
from contextlib import suppress
from itertools import islice
from pathlib import Path

from provercal_core.parsing.text import plain
from provercal_host.errors import Refusal
from provercal_host.parsing.encodings import decode
from provercal_host.spreadsheets.cells import MOST_CELLS, Cell, Worksheet, too_many_cells

_ZIP, _OLD_OFFICE = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"
_SEPARATORS = "\t;,|"
_SEPARATOR_LINE = re.compile(r'(?i)"?sep=([^\w\n"])"?[\t;,]*\n')
_KEPT_AS_TEXT = re.compile(r'="([^"]*)"')  # how some programs protect leading zeros
_ERROR_VALUE = re.compile(r"#+$|#(DIV/0!|N/A|NAME\?|NULL!|NUM!|REF!|VALUE!)$")
_ROWS_SAMPLED = 200


def read_worksheets(data: bytes, path: Path, is_label: Callable[[str], bool]) -> list[Worksheet]:
    """Return a workbook's worksheets, or a CSV file as one worksheet.

    `is_label` recognises the labels or headings that the caller expects. A CSV file's separator
    is taken to be the one that puts the most of them in fields of their own.
    """
    if data.startswith(_OLD_OFFICE):
        raise Refusal(f"{path}: is an .xls file, or has a password; save it as a plain .xlsx")
    if data.startswith(_ZIP):
        from provercal_host.spreadsheets.xlsx_reading import read_workbook  # slow to load

        return read_workbook(data, path)
    text = decode(data, path).lstrip("\ufeff")
    if not text.strip():
        raise Refusal(f"{path}: is empty")
    if declared := _SEPARATOR_LINE.match(text):
        # Excel hides this line, so its row numbers start below it.
        return [_csv_worksheet(text[declared.end() :], declared[1], path)]
    separator = max(
        _SEPARATORS, key=lambda each: (_labels_found(text, each, is_label), text.count(each))
    )
    return [_csv_worksheet(text, separator, path)]


def _labels_found(text: str, separator: str, is_label: Callable[[str], bool]) -> int:
    count = 0
    rows = csv.reader(io.StringIO(text), delimiter=separator, skipinitialspace=True)
    with suppress(csv.Error):
        for row in islice(rows, _ROWS_SAMPLED):
            count += sum(is_label(field) for field in row[:100] if field and len(row) > 1)
    return count


def _csv_worksheet(text: str, separator: str, path: Path) -> Worksheet:
    worksheet, cells, number = Worksheet(path), 0, -1
    # The csv module refuses spaces after a closing quote.
    text = re.sub(f'" +(?={re.escape(separator)}|$)', '"', text, flags=re.MULTILINE)
    rows = csv.reader(io.StringIO(text), delimiter=separator, skipinitialspace=True, strict=True)
    try:
        for number, row in enumerate(rows):
            cells += len(row) or 1
            if cells > MOST_CELLS:
                raise too_many_cells(path)
            if separator == ",":
                worksheet.comma_fields[number] = len(row)
            for column, field in enumerate(row):
                if plain(field):
                    worksheet.add(_csv_cell(number, column, field.strip()))
    except csv.Error as error:
        raise Refusal(f"{path}: row {number + 2}: check its quotation marks ({error})") from None
    return worksheet


def _csv_cell(row: int, column: int, text: str) -> Cell:
    if kept := _KEPT_AS_TEXT.fullmatch(text):
        return Cell(row, column, kept[1].strip())
    why_unreadable = f"holds the error {text}" if _ERROR_VALUE.match(text) and text != "#" else ""
    return Cell(row, column, text, why_unreadable=why_unreadable)
