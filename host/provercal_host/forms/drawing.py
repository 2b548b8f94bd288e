"""Draws forms as an .xlsx file. Each form has one worksheet, since a CSV file can hold no more."""

import io
import re
from collections.abc import Sequence
from itertools import accumulate

from openpyxl import Workbook
from openpyxl.cell import Cell
from openpyxl.styles import Alignment, Border, Side
from openpyxl.worksheet.worksheet import Worksheet

from provercal_core import units
from provercal_host.files import fit_for_xml
from provercal_host.forms import canvas
from provercal_host.forms.boxes import Box, BoxKind
from provercal_host.forms.canvas import Canvas, font
from provercal_host.forms.grid import LEGEND
from provercal_host.forms.layout import joined
from provercal_host.forms.outline import FormSection
from provercal_host.forms.page_breaks import PrintedRow
from provercal_host.forms.printed_form import PrintedForm
from provercal_host.forms.sections.job import HEAD

# Heights, in points.
_TITLE, _HEADING, _WRITING_ROW, _WIDE_TABLE_ROW, _TEXT_LINE, _GAP = 20, 14, 18, 23, 11, 3
# Numbers keep the General format, since any other would round them when saved as CSV.
_CELL_FORMATS = {BoxKind.NUMBER: "General", BoxKind.FLAG: "General", BoxKind.DATE: "yyyy-mm-dd"}
_TEXT_FORMAT = "@"
_UNDERLINED = Border(bottom=Side(style="medium", color=canvas.BLUE))
_STARTS_GROUP = Border(canvas.HEAVY, canvas.THIN, canvas.THIN, canvas.THIN)
_LABEL = Alignment("left", "center", indent=1, shrink_to_fit=True)
_WRAPPED = Alignment("left", "center", wrap_text=True)
_SHRUNK = {side: Alignment(side, "center", shrink_to_fit=True) for side in ("left", "right")}
_NOT_IN_A_TAB_NAME = re.compile(r"[\\/?*\[\]:'\s]+")
_LONGEST_TAB_NAME = 27  # Excel allows 31, and a name that repeats gets a number
_ROWS_KEPT_WITH_HEADER = 20

_Span = tuple[int, int, Box]  # a list's first column for a box, how many columns, and the box


def draw_forms(forms: Sequence[PrintedForm]) -> bytes:
    """Return a workbook with one tab for each form."""
    book = Workbook()
    book.properties.creator = "provercal"
    book.remove(book.worksheets[0])
    for form in forms:
        name = _NOT_IN_A_TAB_NAME.sub(" ", fit_for_xml(form.tab_name)).strip()
        _FormDrawing(book.create_sheet(name[:_LONGEST_TAB_NAME]), form).draw()
    data = io.BytesIO()
    book.save(data)
    return data.getvalue()


class _FormDrawing:
    """Draws one form's sections on a worksheet."""

    def __init__(self, worksheet: Worksheet, form: PrintedForm) -> None:
        self._canvas, self._form, self._grid = Canvas(worksheet, form.widths), form, form.grid

    def draw(self) -> None:
        for group in self._form.groups:
            for section in group:
                self._heading(section, may_start_page=section is group[0])
                if section.layout.row_name:
                    self._rows_of_list(section)
                else:
                    self._labelled_boxes(section)
                if section.layout.title == HEAD.title:
                    self._canvas.next_row(PrintedRow(_TEXT_LINE))
                    self._note(0, LEGEND).font = font(8, bold=True)
                elif group is not self._form.groups[-1] or section is not group[-1]:
                    self._canvas.next_row(PrintedRow(_GAP))
        job = self._form.values.get("job.id", "_" * 14)[:40]
        footer = f"Job {job}   Operator {'_' * 14}"
        self._canvas.set_up_pages(self._form.metric, self._form.landscape, footer)

    def _heading(self, section: FormSection, may_start_page: bool) -> None:
        is_first, span = section.layout.title == HEAD.title, self._grid.columns * 3 // 8
        height = _TITLE if is_first else _HEADING
        self._canvas.next_row(
            PrintedRow(height, False, may_start_page, may_start_page_to_save_one=True)
        )
        title = self._canvas.cell(0, span, self._grid.title if is_first else section.layout.title)
        title.font = font(14 if is_first else 10, bold=True, colour=canvas.BLUE)
        self._note(span, section.layout.hint)
        for column in range(len(self._form.widths)):
            title.offset(column=column).border = _UNDERLINED

    def _note(self, column: int, text: str) -> Cell:
        """Write small text at the right-hand edge."""
        cell = self._canvas.cell(column, len(self._form.widths) - column, text)
        cell.font, cell.alignment = font(8, colour=canvas.GREY, italic=True), _SHRUNK["right"]
        return cell

    def _labelled_boxes(self, section: FormSection) -> None:
        grid, in_a_row = self._grid, len(self._grid.label_columns)
        for start in range(0, len(section.boxes), in_a_row):
            placed = list(zip(grid.label_columns, section.boxes[start:], strict=False))
            ends = [column + grid.unit_offset + (not box.units) for column, box in placed]
            starts = [column + grid.value_offset for column, _ in placed]
            spans = [(s, e - s, box) for s, e, (_, box) in zip(starts, ends, placed, strict=True)]
            values = [self._value(section, box) for _, box in placed]
            self._canvas.next_row(self._row_for(spans, values, _WRITING_ROW))
            for (column, box), span, value in zip(placed, spans, values, strict=True):
                mark = "" if value else box.mark
                label = self._canvas.cell(column, grid.value_offset, f"{box.label} {mark}".strip())
                label.font, label.alignment = font(self._form.font_size, bool(mark)), _LABEL
                unit = self._unit(box, value)
                self._box(span, value, unit, canvas.RULED_HEAVILY if mark else canvas.RULED)
                if box.units:
                    cell = self._canvas.cell(column + grid.unit_offset, 1, unit, canvas.RULED)
                    cell.alignment = _SHRUNK["left"]
                    self._canvas.drop_down(cell, box.units.choices)

    def _rows_of_list(self, section: FormSection) -> None:
        spans, count = self._spans(section), section.layout.rows or 0
        is_main_table = self._form.landscape and section is self._form.groups[-1][-1]
        column_units = [self._unit(box, self._value(section, box, 1)) for box in section.boxes]
        self._list_header(section, spans, column_units, is_main_table)
        for number in range(1, count + 1):
            values = [self._value(section, box, number) for box in section.boxes]
            row = self._row_for(spans, values, _WIDE_TABLE_ROW if is_main_table else _WRITING_ROW)
            may_start_page = number > _ROWS_KEPT_WITH_HEADER
            self._canvas.next_row(PrintedRow(row.height, row.is_for_writing, may_start_page))
            counter = self._canvas.cell(0, 1, "", canvas.RULED)
            counter.value, counter.alignment = number, canvas.CENTRED
            for span, value, unit in zip(spans, values, column_units, strict=True):
                self._box(span, value, unit, _border_in_list(span[2]))

    def _spans(self, section: FormSection) -> list[_Span]:
        """Share the columns after the first among the boxes. Long texts get the spare ones."""
        boxes = section.boxes
        each, spare = divmod(max(len(self._form.widths) - 1, len(boxes)), len(boxes))
        wider = sorted(
            boxes, key=lambda box: -max(len(box.label), len(self._value(section, box, 1)))
        )[:spare]
        sizes = [each + (box in wider) for box in boxes]
        return list(zip(accumulate([1, *sizes]), sizes, boxes, strict=False))

    def _list_header(
        self, section: FormSection, spans: list[_Span], column_units: list[str], repeats: bool
    ) -> None:
        texts = [_header(box, unit) for box, unit in zip(section.boxes, column_units, strict=True)]
        needed = zip(texts, spans, strict=True)
        lines = max(self._canvas.lines_needed(text, at, span) for text, (at, span, _) in needed)
        self._canvas.next_row(PrintedRow(lines * 10 + 3, repeats=repeats))
        cells = [self._canvas.cell(0, 1, section.layout.row_name, canvas.RULED)]
        for (column, span, box), text in zip(spans, texts, strict=True):
            cells.append(self._canvas.cell(column, span, text, _border_in_list(box)))
            if box.units:
                self._canvas.drop_down(cells[-1], [_header(box, u) for u in box.units.choices])
        for cell in cells:
            cell.font = font(self._form.font_size - 1, bold=True, colour=canvas.BLUE)
            cell.alignment = canvas.CENTRED

    def _row_for(self, spans: list[_Span], values: list[str], height: float) -> PrintedRow:
        """A row with nothing left to write in is only as high as its text."""
        texts = [
            self._canvas.lines_needed(value, column, span)
            for (column, span, box), value in zip(spans, values, strict=True)
            if box.kind is not BoxKind.NUMBER
        ]
        for_text = max([1, *texts]) * _TEXT_LINE + 1
        is_for_writing = not all(values) and for_text <= height
        return PrintedRow(height if is_for_writing else for_text, is_for_writing)

    def _box(self, span: _Span, value: str, unit: str, border: Border) -> None:
        """Draw a box that is empty and shaded, or else holds its value."""
        column, width, box = span
        is_number = box.kind is BoxKind.NUMBER
        cell = self._canvas.cell(column, width, "" if is_number else value, border)
        cell.number_format = _CELL_FORMATS.get(box.kind, _TEXT_FORMAT)
        wraps = value and not is_number
        cell.alignment = _WRAPPED if wraps else _SHRUNK["right" if box.units else "left"]
        self._canvas.drop_down(cell, box.choices)
        if not value:
            cell.fill = canvas.SHADED
        elif is_number and self._unit(box, value) == unit:
            canvas.write_number(cell, value.partition(" ")[0])
        elif is_number:  # its column has another unit
            cell.value = f"{value.partition(' ')[0]} {self._unit(box, value)}"

    def _value(self, section: FormSection, box: Box, item: int | str = "") -> str:
        return self._form.values.get(joined(section.layout.key, item, box.key), "")

    def _unit(self, box: Box, value: str) -> str:
        """The unit of the box's value, or else the one to print beside an empty box."""
        if not box.units:
            return ""
        name = value.partition(" ")[2]
        dimension = units.dimension_of(name) if name else None
        unit = dimension.find(name) if dimension else None
        return unit.symbol if unit else box.units.printed(self._form.metric)


def _header(box: Box, unit: str) -> str:
    return " ".join(part for part in (box.label, box.mark, unit and f"({unit})") if part)


def _border_in_list(box: Box) -> Border:
    return _STARTS_GROUP if box.starts_group else canvas.RULED
