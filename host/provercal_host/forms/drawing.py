"""Draws a form as an .xlsx file. It has one worksheet, since a CSV file can hold no more."""

import io
from collections.abc import Iterable, Mapping, Sequence

from openpyxl import Workbook
from openpyxl.cell import Cell
from openpyxl.styles import Alignment, Border, Font, PatternFill, Side
from openpyxl.worksheet.cell_range import CellRange
from openpyxl.worksheet.datavalidation import DataValidation
from openpyxl.worksheet.pagebreak import Break
from openpyxl.worksheet.properties import PageSetupProperties

from provercal_host.forms.boxes import Box, BoxKind
from provercal_host.forms.grid import COLUMNS, FORM_TITLE, LABEL_COLUMNS, UNIT_OFFSET, VALUE_OFFSET
from provercal_host.forms.layout import joined
from provercal_host.forms.outline import FormSection

_BLUE, _GREY, _CREAM = "FF1F3A5F", "FF595959", "FFFFFBE6"
_RULE = Side(style="thin", color="FFA6A6A6")
_RULED = Border(_RULE, _RULE, _RULE, _RULE)
_LETTER, _A4 = 1, 9  # Excel's numbers for the paper sizes
_ROW_HEIGHT, _HEADER_HEIGHT, _GAP_HEIGHT = 17, 24, 4  # in points
_PAGE_HEIGHT = 705  # what fits on Letter, the shorter paper
_LONGEST_DROP_DOWN = 255  # characters; Excel calls a file with a longer one damaged
# Numbers keep the General format, since any other would round them when saved as CSV.
_CELL_FORMATS = {BoxKind.NUMBER: "General", BoxKind.FLAG: "General", BoxKind.DATE: "yyyy-mm-dd"}
_TEXT_FORMAT = "@"


def draw_form(
    groups: Iterable[Sequence[FormSection]], fixed_values: Mapping[str, str | int], metric: bool
) -> bytes:
    """Return the file. `fixed_values` are printed in place of their boxes, by their full keys."""
    drawing = _FormDrawing(fixed_values, metric)
    for group in groups:
        drawing.add_group(group)
    data = io.BytesIO()
    drawing.book.save(data)
    return data.getvalue()


class _FormDrawing:
    """A workbook that is drawn from the top down, one row at a time."""

    def __init__(self, fixed_values: Mapping[str, str | int], metric: bool) -> None:
        self.book = Workbook()
        self.book.properties.creator = "provercal"
        self._sheet = sheet = self.book.worksheets[0]
        self._fixed_values, self._metric = fixed_values, metric
        self._row = 0
        self._page_height = 0  # used so far on this page
        sheet.title = "Data sheet"
        sheet.sheet_view.showGridLines = False
        for letter in "ABCDEFGH":
            sheet.column_dimensions[letter].width = 14 if letter in "CG" else 12
        sheet.page_setup.paperSize = _A4 if metric else _LETTER
        sheet.sheet_properties.pageSetUpPr = PageSetupProperties(fitToPage=True)
        sheet.page_setup.fitToHeight = 0  # one page wide, and as long as it takes
        margins = sheet.page_margins
        margins.left = margins.right = margins.top = 0.45
        margins.bottom, margins.footer = 0.7, 0.35
        sheet.print_options.horizontalCentered = True
        assert sheet.oddFooter is not None
        sheet.oddFooter.left.text = "Job ______________   Operator ______________"
        sheet.oddFooter.right.text = "Page &P of &N"

    def add_group(self, group: Sequence[FormSection]) -> None:
        """Draw the sections, on a new page if they do not all fit on this one."""
        height = sum(_height(section) for section in group)
        if self._page_height and self._page_height + height > _PAGE_HEIGHT:
            self._new_page()
        for section in group:
            self._heading(section.layout.title, section.layout.hint)
            if section.layout.row_name:
                self._rows_of_list(section)
            else:
                self._labelled_boxes(section)
            self._next_row(_GAP_HEIGHT)

    def _heading(self, title: str, hint: str) -> None:
        is_first = title == FORM_TITLE
        self._next_row(_HEADER_HEIGHT if is_first else _ROW_HEIGHT)
        left, right = self._cell(0, 3, title), self._cell(3, 5, hint or None)
        left.font = Font(name="Arial", size=15 if is_first else 10, bold=True, color=_BLUE)
        right.font = Font(name="Arial", size=8, italic=True, color=_GREY)
        right.alignment = Alignment(horizontal="right", vertical="center", shrink_to_fit=True)
        for cell in (left.offset(column=n) for n in range(COLUMNS)):
            cell.border = Border(bottom=Side(style="medium", color=_BLUE))

    def _labelled_boxes(self, section: FormSection) -> None:
        for index, box in enumerate(section.boxes):
            if index % 2 == 0:
                self._next_row(_ROW_HEIGHT)
            column = LABEL_COLUMNS[index % 2]
            self._cell(column, 2, box.label).alignment = Alignment("left", "center", indent=1)
            if (fixed := self._fixed_values.get(joined(section.layout.key, box.key))) is not None:
                cell = self._cell(column + VALUE_OFFSET, 2, fixed)
                cell.font = Font(name="Arial", size=10, bold=True)
                continue
            self._input_cell(column + VALUE_OFFSET, 1 if box.units else 2, box)
            if box.units:
                unit = self._cell(column + UNIT_OFFSET, 1, box.units.printed(self._metric), True)
                self._drop_down(unit, box.units.choices)

    def _rows_of_list(self, section: FormSection) -> None:
        # The boxes share the columns after the first. If they are too many, the form grows wider.
        count = len(section.boxes)
        end = max(COLUMNS, count + 1)
        edges = [end - (end - 1) * (count - n) // count for n in range(count + 1)]
        spans = [(edges[n], edges[n + 1] - edges[n], box) for n, box in enumerate(section.boxes)]
        self._next_row(_HEADER_HEIGHT)
        headers = [self._cell(0, 1, section.layout.row_name, True)]
        headers += [self._column_header(*span) for span in spans]
        for header in headers:
            header.font = Font(name="Arial", size=8, color=_BLUE, bold=True)
            header.alignment = Alignment(horizontal="center", vertical="center", wrap_text=True)
        for number in range(1, (section.layout.rows or 0) + 1):
            self._next_row(_ROW_HEIGHT)
            self._cell(0, 1, number, True).alignment = Alignment("center", "center")
            for span in spans:
                self._input_cell(*span)

    def _column_header(self, column: int, width: int, box: Box) -> Cell:
        if not box.units:
            return self._cell(column, width, box.label, True)
        header = self._cell(column, width, f"{box.label} ({box.units.printed(self._metric)})", True)
        self._drop_down(header, [f"{box.label} ({unit})" for unit in box.units.choices])
        return header

    def _input_cell(self, column: int, width: int, box: Box) -> None:
        cell = self._cell(column, width, None, True)
        cell.fill = PatternFill("solid", fgColor=_CREAM)
        cell.number_format = _CELL_FORMATS.get(box.kind, _TEXT_FORMAT)
        cell.alignment = Alignment("right" if box.units else "left", "center", shrink_to_fit=True)
        self._drop_down(cell, box.choices)

    def _drop_down(self, cell: Cell, choices: Sequence[str]) -> None:
        """Offer the choices in a list, if Excel's list of values between commas can hold them."""
        listed = ",".join(choices)
        if 0 < len(listed) <= _LONGEST_DROP_DOWN and not set(',"') & set("".join(choices)):
            validation = DataValidation("list", f'"{listed}"')
            validation.add(cell)
            self._sheet.add_data_validation(validation)

    def _cell(self, column: int, width: int, value: str | int | None, ruled: bool = False) -> Cell:
        """Write a cell in the current row, merged across `width` columns."""
        cell = self._sheet.cell(self._row, column + 1, value)
        assert isinstance(cell, Cell)
        cell.font = Font(name="Arial", size=9)
        cell.alignment = Alignment("left", "center")
        for offset in range(width if ruled else 0):
            cell.offset(column=offset).border = _RULED
        if width > 1:  # merge_cells would search all earlier ranges each time
            span = CellRange(None, column + 1, self._row, column + width, self._row)
            self._sheet.merged_cells.ranges.add(span)
        return cell

    def _next_row(self, height: int) -> None:
        if self._page_height + height > _PAGE_HEIGHT:
            self._new_page()
        self._row += 1
        self._page_height += height
        self._sheet.row_dimensions[self._row].height = height

    def _new_page(self) -> None:
        self._sheet.row_breaks.append(Break(self._row))
        self._page_height = 0


def _height(section: FormSection) -> int:
    if section.layout.row_name:
        return _HEADER_HEIGHT + ((section.layout.rows or 0) + 1) * _ROW_HEIGHT + _GAP_HEIGHT
    return ((len(section.boxes) + 1) // 2 + 1) * _ROW_HEIGHT + _GAP_HEIGHT
