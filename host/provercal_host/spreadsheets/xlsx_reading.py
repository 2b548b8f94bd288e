"""Reads an .xlsx file into cells, noting whether each holds text, a number or a date."""

import datetime
import io
import posixpath
import re
import warnings
import zipfile
from collections.abc import Iterator, Sequence
from decimal import Decimal
from pathlib import Path
from typing import Any

import openpyxl
from openpyxl.cell.read_only import ReadOnlyCell
from openpyxl.utils import coordinate_to_tuple

from provercal_core import units
from provercal_core.parsing.text import plain
from provercal_host.errors import Refusal
from provercal_host.spreadsheets.cells import (
    DATE,
    MOST_CELLS,
    NUMBER,
    Cell,
    Worksheet,
    too_many_cells,
)
from provercal_host.spreadsheets.xlsx_cleanup import cleaned_parts

LARGEST_UNPACKED_BYTES, MOST_PARTS = 8_000_000, 500

# The parts of a number format that are not digit codes: quoted text, colours and padding.
_LITERAL = re.compile(r'"([^"]*)"|\\(.)|\[[^\]]*\]|[_*].')
_LINK = re.compile(rb"""Target=["']([^"']*)""")
_COMMENT = re.compile(rb'<(?:\w+:)?(?:threadedC|c)omment [^>]*?ref="(\w+)"')


def read_workbook(data: bytes, path: Path) -> list[Worksheet]:
    """Return the workbook's worksheets. Refuse a file that is damaged or too large."""
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # openpyxl warns of styles and extensions that it skips
            return _worksheets(_unpacked(data, path), path)
    except Refusal:
        raise
    except Exception as error:  # a damaged file makes openpyxl raise nearly anything
        raise Refusal(
            f"{path}: is not an .xlsx workbook, or is damaged; save it again as .xlsx"
        ) from error


def _unpacked(data: bytes, path: Path) -> dict[str, bytes]:
    """Unzip the file. It never unpacks more than the limit, even if its stated sizes are false."""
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
    parts = cleaned_parts(parts)
    if sum(part.count(b"<c ") + part.count(b"<c>") for part in parts.values()) > MOST_CELLS:
        raise too_many_cells(path)
    return parts


def _worksheets(parts: dict[str, bytes], path: Path) -> list[Worksheet]:
    stored = io.BytesIO()
    with zipfile.ZipFile(stored, "w") as repacked:
        for name, part in parts.items():
            repacked.writestr(name, part)
    # openpyxl gives either a formula or its saved value, so the workbook is loaded twice.
    with_values, with_formulas = (
        openpyxl.load_workbook(stored, read_only=True, data_only=cached, keep_links=False)
        for cached in (True, False)
    )
    # Programs that cannot calculate save 0 for each formula, and leave this request for Excel.
    uncalculated = bool(re.search(rb'fullCalcOnLoad="(1|true)', parts.get("xl/workbook.xml", b"")))
    worksheets, cells = [], 0
    for values, formulas in zip(with_values.worksheets, with_formulas.worksheets, strict=True):
        worksheet = Worksheet(path, values.title if len(with_values.worksheets) > 1 else "")
        _note_text_outside_cells(worksheet, values, parts)
        for row, formula_row in zip(_rows(values), _rows(formulas), strict=True):
            cells += len(row) or 1
            if cells > MOST_CELLS:
                raise too_many_cells(path)
            for value, formula in zip(row, formula_row, strict=True):
                if formula.value is not None:
                    worksheet.add(_cell(value, formula.data_type == "f", uncalculated))
        worksheets.append(worksheet)
    return worksheets


def _rows(worksheet: Any) -> Iterator[Sequence[ReadOnlyCell]]:
    """`worksheet` is openpyxl's read-only kind, whose type stubs reject its own methods."""
    worksheet.reset_dimensions()  # some programs declare too few rows
    yield from worksheet.iter_rows()


def _note_text_outside_cells(worksheet: Worksheet, source: Any, parts: dict[str, bytes]) -> None:
    """Note the worksheet's comments and text boxes. They are in parts that its own part links."""
    folder, name = posixpath.split(source._worksheet_path)
    for target in _LINK.findall(parts.get(f"{folder}/_rels/{name}.rels", b"")):
        linked = posixpath.normpath(posixpath.join(folder, target.decode())).lstrip("/")
        part = parts.get(linked, b"")
        for address in _COMMENT.findall(part):
            row, column = coordinate_to_tuple(address.decode())
            worksheet.comments.append(Cell(row - 1, column - 1))
        worksheet.has_text_box |= b"<a:t>" in part


def _cell(source: ReadOnlyCell, is_formula: bool, uncalculated: bool) -> Cell:
    row, column, value = source.row - 1, source.column - 1, source.value
    missing = (value is None and source.data_type != "str") or (uncalculated and value == 0)
    if is_formula and missing:
        why_unreadable = "holds a formula with no saved value; open the file in Excel, and save it"
    elif source.data_type == "e":
        why_unreadable = f"holds the error {value}"
    elif value is None or not plain(str(value)):
        return Cell(row, column)
    elif source.font.strike:
        why_unreadable = "is struck through; delete it, or give its run a reason to be set aside"
    elif isinstance(value, datetime.date | datetime.time | datetime.timedelta):
        return Cell(row, column, str(value).removesuffix(" 00:00:00"), DATE)
    elif isinstance(value, int | float) and not isinstance(value, bool):
        return Cell(row, column, _number(value, source.number_format or ""), NUMBER)
    else:
        return Cell(row, column, str(value).replace("_x000D_", "").strip())
    return Cell(row, column, why_unreadable=why_unreadable)


def _number(value: float, number_format: str) -> str:
    """Return all of Excel's 15 digits, with the unit or leading zeros that the format shows."""
    positive = number_format.split(";")[0]
    digits = f"{value:.15g}"
    if "%" in _LITERAL.sub("", positive):
        return f"{Decimal(digits).scaleb(2):f} %"
    literal = "".join(quoted + escaped for quoted, escaped in _LITERAL.findall(positive)).strip()
    if literal and units.dimension_of(literal):
        return f"{digits} {literal}"
    return digits.zfill(len(positive)) if set(positive) == {"0"} and digits.isdigit() else digits
