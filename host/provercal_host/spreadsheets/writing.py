"""Writes named tables as one workbook or as CSV files, in which text never becomes a formula."""

import csv
import io
import re
from datetime import date
from pathlib import Path
from typing import TYPE_CHECKING

from provercal_host.errors import Refusal
from provercal_host.files import fit_for_xml, require_suffix, write_whole

if TYPE_CHECKING:
    from openpyxl import Workbook

Value = str | float | int | bool | date | None
Rows = list[list[Value]]

_EXCEL_ROWS = 1_048_576

# Also after a semicolon or a tab, where Excel splits the line in much of the world.
_FORMULA_START = re.compile(r'(?:^|(?<=[;\t\r\n]))(?=[\s"]*[-=+@＝＋－＠])')
_ROWS_MEASURED = 500


def write_tables(path: Path, tables: dict[str, Rows]) -> list[Path]:
    """Each table's first row is its header. Returns the files that were written."""
    if require_suffix(path, ".xlsx", ".csv") == ".xlsx":
        write_whole(path, _workbook(path, tables))
        return [path]
    written: list[Path] = []
    for name, rows in tables.items():
        written.append(path.with_stem(f"{path.stem}-{name}") if written else path)
        write_whole(written[-1], _csv(rows))
    return written


def _csv(rows: Rows) -> bytes:
    text = io.StringIO()
    csv.writer(text).writerows([_csv_field(value) for value in row] for row in rows)
    return text.getvalue().encode("utf-8-sig")


def _csv_field(value: Value) -> Value:
    if isinstance(value, str):
        return _FORMULA_START.sub("'", fit_for_xml(value))
    return str(value).upper() if isinstance(value, bool) else value


def _workbook(path: Path, tables: dict[str, Rows]) -> bytes:
    from openpyxl import Workbook

    for name, rows in tables.items():
        if len(rows) > _EXCEL_ROWS:
            raise Refusal(f"{path}: the {name} have more rows than Excel holds; write a .csv")
    book = Workbook(write_only=True)
    book.properties.creator = "provercal"
    for name, rows in tables.items():
        _add_worksheet(book, name, rows)
    data = io.BytesIO()
    book.save(data)
    return data.getvalue()


def _add_worksheet(book: "Workbook", name: str, rows: Rows) -> None:
    from openpyxl.cell import WriteOnlyCell
    from openpyxl.styles import Font
    from openpyxl.utils import get_column_letter

    worksheet = book.create_sheet(name)
    worksheet.freeze_panes = "A2"
    for column, width in _widths(rows).items():
        worksheet.column_dimensions[get_column_letter(column + 1)].width = width

    def as_cell(value: Value, font: Font | None) -> object:
        if isinstance(value, str):
            value = fit_for_xml(value)
        taken_for_code = isinstance(value, str) and value.startswith(("=", "#", "+", "-", "@"))
        if isinstance(value, date) or not (font or taken_for_code):
            return value
        cell = WriteOnlyCell(worksheet, value)
        if taken_for_code:
            cell.data_type, cell.quotePrefix = "s", True
        if font:
            cell.font = font
        return cell

    bold = Font(bold=True)
    for number, row in enumerate(rows):
        worksheet.append([as_cell(value, None if number else bold) for value in row])


def _widths(rows: Rows) -> dict[int, int]:
    widths: dict[int, int] = {}
    for row in rows[:_ROWS_MEASURED]:
        for column, value in enumerate(row):
            shown = f"{value:.9g}" if isinstance(value, float) else str(value or "")
            widths[column] = max(widths.get(column, 9), min(len(shown) + 3, 60))
    return widths
