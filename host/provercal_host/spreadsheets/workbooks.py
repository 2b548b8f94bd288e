"""Reads an .xlsx file within limits, and keeps what Excel made of each cell."""

import datetime
import io
import re
import warnings
import zipfile
from decimal import Decimal
from pathlib import Path
from typing import Any

import openpyxl

from provercal_core import units
from provercal_core.parsing.text import plain
from provercal_host.errors import Refusal
from provercal_host.spreadsheets.cells import DATE, MOST_CELLS, NUMBER, Cell, Page, too_many_cells
from provercal_host.spreadsheets.tidying import tidied

LARGEST_UNPACKED_BYTES, MOST_PARTS = 8_000_000, 500

_LITERAL = re.compile(r'"([^"]*)"|\\(.)|\[[^\]]*\]|[_*].')
_COMMENT = re.compile(rb'<(?:\w+:)?(?:threadedC|c)omment [^>]*?ref="(\w+)"')


def read_workbook(data: bytes, path: Path) -> list[Page]:
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # of styles and extensions that openpyxl lacks
            return _pages(_unpacked(data, path), path)
    except Refusal:
        raise
    except Exception as error:  # a damaged file makes openpyxl raise nearly anything
        raise Refusal(
            f"{path}: is not an .xlsx workbook, or is damaged; save it again as .xlsx"
        ) from error


def _unpacked(data: bytes, path: Path) -> dict[str, bytes]:
    """Never inflates more than the limit, whatever sizes the file declares."""
    with zipfile.ZipFile(io.BytesIO(data)) as packed:
        members = packed.infolist()
        if len(members) > MOST_PARTS or sum(m.file_size for m in members) > LARGEST_UNPACKED_BYTES:
            raise Refusal(
                f"{path}: unpacks to more than the limit of "
                f"{LARGEST_UNPACKED_BYTES // 10**6} MB in {MOST_PARTS} parts"
            )
        parts = {}
        for member in members:
            if member.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
                raise ValueError("no spreadsheet program packs in this way")
            with packed.open(member) as file:
                parts[member.filename] = file.read(member.file_size)
    if any(b"<!ENTITY" in part.replace(b"\0", b"") for part in parts.values()):
        raise ValueError("XML entities can expand without limit")
    parts = tidied(parts)
    if sum(part.count(b"<c ") + part.count(b"<c>") for part in parts.values()) > MOST_CELLS:
        raise too_many_cells(path)
    return parts


def _pages(parts: dict[str, bytes], path: Path) -> list[Page]:
    stored = io.BytesIO()
    with zipfile.ZipFile(stored, "w") as repacked:
        for name, part in parts.items():
            repacked.writestr(name, part)
    shown, typed = (
        openpyxl.load_workbook(stored, read_only=True, data_only=cached, keep_links=False)
        for cached in (True, False)
    )
    # Programs that cannot calculate save 0 for each formula, and leave this request for Excel.
    uncalculated = bool(re.search(rb'fullCalcOnLoad="(1|true)', parts.get("xl/workbook.xml", b"")))
    pages, cells, annotation = [], 0, _annotation(parts)
    for values, formulas in zip(shown.worksheets, typed.worksheets, strict=True):
        page = Page(path, values.title if len(shown.worksheets) > 1 else "", annotation=annotation)
        for row, typed_row in zip(_rows(values), _rows(formulas), strict=True):
            cells += len(row) or 1
            if cells > MOST_CELLS:
                raise too_many_cells(path)
            for value, formula in zip(row, typed_row, strict=True):
                if formula.value is not None:
                    page.add(_cell(value, formula.data_type == "f", uncalculated))
        pages.append(page)
    return pages


def _rows(worksheet: Any) -> Any:
    worksheet.reset_dimensions()  # some programs declare too few rows
    return worksheet.iter_rows()


def _annotation(parts: dict[str, bytes]) -> str:
    for name, part in parts.items():
        if "comment" in name.lower() and (found := _COMMENT.search(part)):
            return f"a comment on {found[1].decode()}"
        if name.startswith("xl/drawings/") and b"<a:t>" in part:
            return "a text box"
    return ""


def _cell(source: Any, is_formula: bool, uncalculated: bool) -> Cell:
    row, column, value = source.row - 1, source.column - 1, source.value
    missing = (value is None and source.data_type != "str") or (uncalculated and value == 0)
    if is_formula and missing:
        fault = "holds a formula with no saved value; open the file in Excel, and save it"
    elif source.data_type == "e":
        fault = f"holds the error {value}"
    elif value is None or not plain(str(value)):
        return Cell(row, column)
    elif source.font.strike:
        fault = "is struck through; delete it, or give its run a reason to be set aside"
    elif isinstance(value, datetime.date | datetime.time | datetime.timedelta):
        return Cell(row, column, str(value).removesuffix(" 00:00:00"), DATE)
    elif isinstance(value, int | float) and not isinstance(value, bool):
        return Cell(row, column, _number(value, source.number_format or ""), NUMBER)
    else:
        return Cell(row, column, str(value).replace("_x000D_", "").strip())
    return Cell(row, column, fault=fault)


def _number(value: float, number_format: str) -> str:
    """All of Excel's 15 digits, with the unit or the leading zeros that its format shows."""
    positive = number_format.split(";")[0]
    digits = f"{value:.15g}"
    if "%" in _LITERAL.sub("", positive):
        return f"{Decimal(digits).scaleb(2):f} %"
    literal = "".join(quoted + escaped for quoted, escaped in _LITERAL.findall(positive)).strip()
    if literal and units.dimension_of(literal):
        return f"{digits} {literal}"
    return digits.zfill(len(positive)) if set(positive) == {"0"} and digits.isdigit() else digits
