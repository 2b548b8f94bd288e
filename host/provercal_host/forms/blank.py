"""Draws a blank form on one worksheet, since a CSV file can hold no more."""

import io
from dataclasses import dataclass, replace
from pathlib import Path

from openpyxl import Workbook
from openpyxl.cell import Cell
from openpyxl.styles import Alignment, Border, Font, PatternFill, Side
from openpyxl.worksheet.cell_range import CellRange
from openpyxl.worksheet.datavalidation import DataValidation
from openpyxl.worksheet.pagebreak import Break
from openpyxl.worksheet.properties import PageSetupProperties

from provercal_core.legacy.sheet import FORMAT
from provercal_host.files import require_suffix, write_whole
from provercal_host.forms import layout
from provercal_host.forms.layout import COLUMNS, UNITS, Box, Section
from provercal_host.forms.sections import Numbered, in_order

_INK, _QUIET, _SHADE = "FF1F3A5F", "FF595959", "FFFFFBE6"
_RULE = Side(style="thin", color="FFA6A6A6")
_RULED = Border(_RULE, _RULE, _RULE, _RULE)
_ROW_POINTS, _HEADER_POINTS, _GAP_POINTS = 17, 24, 4
_PAGE_POINTS = 705  # what fits on Letter, the shorter paper
_FORMATS = {layout.TEXT: "@", layout.NAMES: "@", layout.DATE: "yyyy-mm-dd"}


@dataclass
class Blank:
    method: str
    runs: int
    drops: int
    standards: int
    metric: bool = False
    extras: tuple[str, ...] = ()

    def groups(self) -> list[Numbered]:
        return [
            [(self._trimmed(section), n) for section, n in group if self._has(section)]
            for group in in_order(self.standards, self.runs)
        ]

    def _trimmed(self, section: Section) -> Section:
        boxes = tuple(box for box in section.boxes if self._has(box))
        return replace(section, boxes=boxes, rows=section.rows or self.drops)

    def _has(self, part: Section | Box) -> bool:
        features = {self.method, *self.extras}
        if self.method == "weighing" and "substitution" not in features:
            features.add("direct")
        return not part.printed_for or not features.isdisjoint(part.printed_for.split())


def write_blank(blank: Blank, path: Path) -> None:
    require_suffix(path, ".xlsx")
    drawing = _Drawing(blank)
    for group in blank.groups():
        drawing.keep_together(group)
        for section, number in group:
            drawing.section(section, number)
    data = io.BytesIO()
    drawing.book.save(data)
    write_whole(path, data.getvalue())


class _Drawing:
    def __init__(self, blank: Blank) -> None:
        self.book = Workbook()
        self.book.properties.creator = "provercal"
        self._sheet = sheet = self.book.worksheets[0]
        self._metric = blank.metric
        self._given: dict[str, str | int] = {"method": blank.method, "format": FORMAT}
        self._row = self._points = 0
        sheet.title = "Data sheet"
        sheet.sheet_view.showGridLines = False
        for letter in "ABCDEFGH":
            sheet.column_dimensions[letter].width = 14 if letter in "CG" else 12
        sheet.page_setup.paperSize = 9 if blank.metric else 1  # A4, Letter
        sheet.sheet_properties.pageSetUpPr = PageSetupProperties(fitToPage=True)
        sheet.page_setup.fitToHeight = 0  # one page wide, and as long as it takes
        margins = sheet.page_margins
        margins.left = margins.right = margins.top = 0.45
        margins.bottom, margins.footer = 0.7, 0.35
        sheet.print_options.horizontalCentered = True
        assert sheet.oddFooter is not None
        sheet.oddFooter.left.text = "Job ______________   Operator ______________"
        sheet.oddFooter.right.text = "Page &P of &N"

    def keep_together(self, group: Numbered) -> None:
        height = sum(_height(section) for section, _ in group)
        if self._points and self._points + height > _PAGE_POINTS:
            self._new_page()

    def section(self, section: Section, number: int) -> None:
        is_head = section.title == layout.TITLE
        self._next_row(_HEADER_POINTS if is_head else _ROW_POINTS)
        title = self._cell(0, 3, section.title.replace("#", str(number)))
        title.font = Font(name="Arial", size=15 if is_head else 10, bold=True, color=_INK)
        hint = self._cell(3, 5, section.hint or None)
        hint.font = Font(name="Arial", size=8, italic=True, color=_QUIET)
        hint.alignment = Alignment(horizontal="right", vertical="center", shrink_to_fit=True)
        for cell in (title.offset(column=n) for n in range(COLUMNS)):
            cell.border = Border(bottom=Side(style="medium", color=_INK))
        if section.row_name:
            self._list(section)
        else:
            self._boxes(section)
        self._next_row(_GAP_POINTS)

    def _boxes(self, section: Section) -> None:
        for index, box in enumerate(section.boxes):
            if index % 2 == 0:
                self._next_row(_ROW_POINTS)
            column = layout.LABEL_COLUMNS[index % 2]
            self._cell(column, 2, box.label).alignment = Alignment("left", "center", indent=1)
            if not section.key and box.key in self._given:
                given = self._cell(column + layout.TO_VALUE, 2, self._given[box.key])
                given.font = Font(name="Arial", size=10, bold=True)
                continue
            self._entry(column + layout.TO_VALUE, 1 if box.kind in UNITS else 2, box)
            if box.kind in UNITS:
                unit = self._cell(column + layout.TO_UNIT, 1, UNITS[box.kind][self._metric], True)
                self._offer(unit, UNITS[box.kind])

    def _list(self, section: Section) -> None:
        count = len(section.boxes)
        edges = [COLUMNS - (COLUMNS - 1) * (count - n) // count for n in range(count + 1)]
        spans = [(edges[n], edges[n + 1] - edges[n], box) for n, box in enumerate(section.boxes)]
        self._next_row(_HEADER_POINTS)
        headers = [self._cell(0, 1, section.row_name, True)]
        for column, width, box in spans:
            labels = [f"{box.label} ({unit})" for unit in UNITS.get(box.kind, ())]
            label = labels[self._metric] if labels else box.label
            headers.append(self._cell(column, width, label, True))
            self._offer(headers[-1], tuple(labels))
        for header in headers:
            header.font = Font(name="Arial", size=8, color=_INK, bold=True)
            header.alignment = Alignment(horizontal="center", vertical="center", wrap_text=True)
        for number in range(1, section.rows + 1):
            self._next_row(_ROW_POINTS)
            self._cell(0, 1, number, True).alignment = Alignment("center", "center")
            for span in spans:
                self._entry(*span)

    def _entry(self, column: int, width: int, box: Box) -> None:
        """Numbers keep the General format: any other would round what a CSV file gets."""
        cell = self._cell(column, width, None, True)
        cell.fill = PatternFill("solid", fgColor=_SHADE)
        cell.number_format = _FORMATS.get(box.kind, "General")
        side = "right" if box.kind in UNITS else "left"
        cell.alignment = Alignment(side, "center", shrink_to_fit=True)
        self._offer(cell, box.choices)

    def _offer(self, cell: Cell, choices: tuple[str, ...]) -> None:
        if choices:
            offered = DataValidation("list", f'"{",".join(dict.fromkeys(choices))}"')
            offered.add(cell)
            self._sheet.add_data_validation(offered)

    def _cell(self, column: int, width: int, value: str | int | None, ruled: bool = False) -> Cell:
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

    def _next_row(self, points: int) -> None:
        if self._points + points > _PAGE_POINTS:
            self._new_page()
        self._row += 1
        self._points += points
        self._sheet.row_dimensions[self._row].height = points

    def _new_page(self) -> None:
        self._sheet.row_breaks.append(Break(self._row))
        self._points = 0


def _height(section: Section) -> int:
    if section.row_name:
        return _HEADER_POINTS + (section.rows + 1) * _ROW_POINTS + _GAP_POINTS
    return ((len(section.boxes) + 1) // 2 + 1) * _ROW_POINTS + _GAP_POINTS
