"""Writes the cells of one worksheet from the top down, and sets it up for printing."""

import math
import textwrap
from collections.abc import Sequence
from decimal import Decimal
from functools import cache

from openpyxl.cell import Cell
from openpyxl.styles import Alignment, Border, Font, PatternFill, Side
from openpyxl.utils import get_column_letter
from openpyxl.worksheet.cell_range import CellRange
from openpyxl.worksheet.datavalidation import DataValidation
from openpyxl.worksheet.pagebreak import Break
from openpyxl.worksheet.properties import PageSetupProperties
from openpyxl.worksheet.worksheet import Worksheet

from provercal_host.files import fit_for_xml
from provercal_host.forms.page_breaks import PrintedRow, paginate

BLACK, BLUE, GREY = "FF000000", "FF1F3A5F", "FF404040"
THIN, HEAVY = Side(style="thin", color="FF7F7F7F"), Side(style="medium", color=BLACK)
RULED, RULED_HEAVILY = Border(THIN, THIN, THIN, THIN), Border(HEAVY, HEAVY, HEAVY, HEAVY)
SHADED = PatternFill("solid", fgColor="FFFFFBE6")
LEFT = Alignment("left", "center")
CENTRED = Alignment("center", "center", wrap_text=True)

_LETTER, _A4 = (1, 612, 792), (9, 595, 842)  # Excel's number for the paper, and its size in points
_MARGIN, _BOTTOM_MARGIN, _FOOTER = 0.45, 0.65, 0.35  # in inches
_POINTS_PER_CHARACTER = 5.25  # of a column's width
_USABLE_HEIGHT = 0.98  # printers round the heights of rows
_LONGEST_DROP_DOWN = 255  # characters; Excel calls a file with a longer one damaged
_EXCEL_DIGITS, _GENERAL_CHARACTERS = 15, 9
_ALL_DECIMALS = "0.0" + "#" * 24


@cache
def font(size: float, bold: bool = False, colour: str = BLACK, italic: bool = False) -> Font:
    return Font(name="Arial", size=size, bold=bold, italic=italic, color=colour)


class Canvas:
    """A worksheet that is drawn one row at a time. Columns count from 0."""

    def __init__(self, worksheet: Worksheet, widths: Sequence[float]) -> None:
        self._worksheet, self.widths = worksheet, widths
        self._rows: list[PrintedRow] = []
        self._drop_downs: dict[str, DataValidation] = {}
        worksheet.sheet_view.showGridLines = False
        for number, width in enumerate(widths, 1):
            worksheet.column_dimensions[get_column_letter(number)].width = width

    def next_row(self, row: PrintedRow) -> None:
        self._rows.append(row)
        if row.repeats:
            self._worksheet.print_title_rows = f"{len(self._rows)}:{len(self._rows)}"

    def cell(
        self, column: int, span: int, text: str = "", border: Border | None = None, size: float = 9
    ) -> Cell:
        """Write a cell in the current row, merged across `span` columns. Text stays text."""
        row = len(self._rows)
        cell = self._worksheet.cell(row, column + 1, fit_for_xml(text) or None)
        assert isinstance(cell, Cell)
        if text.startswith(("=", "#", "+", "-", "@")):
            cell.data_type, cell.quotePrefix = "s", True
        cell.font, cell.alignment = font(size), LEFT
        for offset in range(span if border else 0):
            cell.offset(column=offset).border = border or RULED
        if span > 1:  # merge_cells would search all earlier ranges each time
            merged = CellRange(None, column + 1, row, column + span, row)
            self._worksheet.merged_cells.ranges.add(merged)
        return cell

    def lines_needed(self, text: str, column: int, span: int) -> int:
        """Estimate how many lines a text takes in a cell that wraps."""
        width = int(sum(self.widths[column : column + span] or self.widths[-1:]) * 1.1)
        return sum(len(textwrap.wrap(line, width)) or 1 for line in text.splitlines())

    def drop_down(self, cell: Cell, choices: Sequence[str]) -> None:
        """Offer the choices in a list, if Excel's list of values between commas can hold them."""
        listed = ",".join(choices)
        if 0 < len(listed) <= _LONGEST_DROP_DOWN and not set(',"') & set("".join(choices)):
            if listed not in self._drop_downs:
                self._drop_downs[listed] = DataValidation("list", f'"{listed}"')
                self._worksheet.add_data_validation(self._drop_downs[listed])
            self._drop_downs[listed].add(cell)

    def set_up_pages(self, metric: bool, landscape: bool, footer: str) -> None:
        """Choose the paper, and set the page breaks and the height of every row."""
        worksheet, setup = self._worksheet, self._worksheet.page_setup
        setup.paperSize, *size = _A4 if metric else _LETTER
        setup.orientation = "landscape" if landscape else "portrait"
        width, height = reversed(size) if landscape else size
        scale = min(1, (width - 144 * _MARGIN) / (sum(self.widths) * _POINTS_PER_CHARACTER))
        room = (height - 72 * (_MARGIN + _BOTTOM_MARGIN)) * _USABLE_HEIGHT / scale
        pages, number = paginate(self._rows, room), 0
        for page in pages:
            if number:
                worksheet.row_breaks.append(Break(number))
            for row_height in page:
                number += 1
                worksheet.row_dimensions[number].height = math.floor(row_height * 4) / 4
        worksheet.sheet_properties.pageSetUpPr = PageSetupProperties(fitToPage=True)
        setup.fitToHeight = 1 if len(pages) == 1 else 0  # 0 is as many pages as the breaks give
        margins = worksheet.page_margins
        margins.left = margins.right = margins.top = _MARGIN
        margins.bottom, margins.footer = _BOTTOM_MARGIN, _FOOTER
        worksheet.print_options.horizontalCentered = True
        assert worksheet.oddFooter is not None
        worksheet.oddFooter.left.text = fit_for_xml(footer).replace("&", "&&")
        worksheet.oddFooter.right.text = "Page &P of &N"


def write_number(cell: Cell, digits: str) -> None:
    """Store a number with all its digits, so that a CSV file saved from the form has them too.

    It is stored as a number if Excel can hold it. It then takes the decimal mark of the locale, as
    the numbers that are typed beside it do.
    """
    number = Decimal(digits).normalize()
    if len(number.as_tuple().digits) > _EXCEL_DIGITS:
        cell.value = digits
        return
    cell.value = float(digits)
    if len(f"{number:f}") > _GENERAL_CHARACTERS:
        cell.number_format = _ALL_DECIMALS
