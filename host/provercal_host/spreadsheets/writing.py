"""Writes tables as one workbook, or as one CSV file each. Text never becomes a formula."""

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

CellValue = str | float | int | bool | date | None
Rows = list[list[CellValue]]

_EXCEL_ROWS = 1_048_576

# Where Excel would see a formula begin. Many locales also split a line at a semicolon or a tab.
_FORMULA_START = re.compile(r'(?:^|(?<=[;\t\r\n]))(?=[\s"]*[-=+@＝＋－＠])')
_ROWS_MEASURED = 500  # for the widths of the columns


def write_tables(path: Path, tables: dict[str, Rows]) -> list[Path]:
    """Write the tables, whose first rows are their headers. Return the files written."""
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


def _csv_field(value: CellValue) -> CellValue:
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

    def as_cell(value: CellValue, font: Font | None) -> object:
        if isinstance(value, str):
            value = fit_for_xml(value)
        looks_like_formula = isinstance(value, str) and value.startswith(("=", "#", "+", "-", "@"))
        if isinstance(value, date) or not (font or looks_like_formula):
            return value
        cell = WriteOnlyCell(worksheet, value)
        if looks_like_formula:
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
