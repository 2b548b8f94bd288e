"""Reads a filled batch form into one sheet for each measure. A bad row costs no other."""

import re
from collections import Counter
from dataclasses import dataclass, field, replace

from provercal_core.errors import quoted
from provercal_core.parsing.text import folded, folded_choice
from provercal_host.errors import Refusal
from provercal_host.forms.batch import columns
from provercal_host.forms.batch.columns import (
    DIFFERENCES,
    FILLED_FROM,
    MEASURES,
    MOST_MEASURES,
    REMARK,
    RUNS_SET_ASIDE,
    SERIAL_KEY,
)
from provercal_host.forms.box_finder import BoxFinder, FoundBox
from provercal_host.forms.box_values import BoxValueReader, split_names
from provercal_host.forms.boxes import Box, BoxKind
from provercal_host.forms.filled import FilledForm
from provercal_host.forms.grid import BATCH_FORM
from provercal_host.forms.measures import BatchRow, Measure, serial_key
from provercal_host.spreadsheets.cells import TEXT, Cell, Worksheet, is_placeholder, plain_words
from provercal_host.spreadsheets.numbers import numeral_in

_DITTO = re.compile(r"(?i)[\"“”„〃'’]+|ditto|same|as above")
_RUN_NUMBERS = re.compile(r"(runs? )?\d\d?( (and )?\d\d?)*")
_EVERY_RUN = ("all", "all runs")
_DROP = re.compile(r"run\.\d+\.drops\.(\d+)(?=\.)")
_LAST_REMARK = "job.remarks.1000"  # so that it follows those of the common part
# These were agreed with the common part's customer, so they do not pass to another.
_OF_THE_CUSTOMER = ("job.customer_address", "job.order", "job.decision_rule")


@dataclass
class _Row:
    """A row of one of the two tables. Its boxes have their keys from the top of the sheet."""

    serial: Cell
    boxes: list[FoundBox] = field(default_factory=list)
    refusal: Refusal | None = None

    def box(self, key: str) -> FoundBox | None:
        """Return the filled box with this key, if there is one."""
        return next((each for each in self.boxes if each.key == key and each.cell.text), None)


def read_batch(worksheet: Worksheet, title: Cell) -> list[Measure]:
    """Return a measure for each row that is not empty. Raise a fault of the common part."""
    return _BatchReader(worksheet, title).measures()


class _BatchReader:
    """Finds the common part and the rows, and joins each row with the common part."""

    def __init__(self, worksheet: Worksheet, title: Cell) -> None:
        self._worksheet = worksheet
        self._common: list[FoundBox] = []
        self._rows: list[_Row] = []
        self._differences: list[_Row] = []
        self._find_boxes(title)
        self._check_common_part(title)
        # A row in which someone typed the other decimal mark must not unsettle the rest.
        self._usual_number = _with_the_usual_mark([b for row in self._rows for b in row.boxes])
        values = BoxValueReader(worksheet, self._common + self._usual_number)
        self._common_values = {
            each.cell: values.read(each) for each in self._common if each.cell.text
        }
        self._settling = [*_one_of_each_mark(self._common), *self._usual_number]
        self._settling += [each for each in self._common if each.box.kind is BoxKind.DATE]

    def measures(self) -> list[Measure]:
        return [self._measure(row) for row in self._rows]

    def _find_boxes(self, title: Cell) -> None:
        worksheet = self._worksheet
        finder = BoxFinder(worksheet, title, BATCH_FORM, columns.readable_batch_sections())
        tables = {MEASURES: self._rows, DIFFERENCES: self._differences}
        in_tables = set()
        for number in finder.rows():
            if finder.layout not in tables or not finder.is_list_item(number):
                self._common += finder.read_row(number)
                continue
            in_tables.add(number)
            row = self._read_row(finder, number)
            if row.refusal or any(each.cell.text for each in row.boxes):
                tables[finder.layout].append(row)
            if len(tables[finder.layout]) > MOST_MEASURES:
                raise worksheet.refusal(
                    row.serial, f"is past the limit of {MOST_MEASURES} measures"
                )
        worksheet.refuse_text_outside_cells(rows_to_skip=in_tables)

    def _read_row(self, finder: BoxFinder, number: int) -> _Row:
        worksheet, column = self._worksheet, finder.column_of(SERIAL_KEY)
        serial = worksheet.rows[number].get(column, Cell(number, column))
        row = _Row(Cell(number, column) if is_placeholder(serial.text) else serial)
        try:
            found = finder.read_row(number)
            row.boxes = [_from_the_top(each) for each in found]
            for comment in (each for each in worksheet.comments if each.row == number):
                raise worksheet.refusal(comment, "has a comment; move its text to the remark")
            for each in (each for each in row.boxes if _DITTO.fullmatch(each.cell.text)):
                raise worksheet.refusal(each.cell, "a ditto mark is not read; write the value")
        except Refusal as refusal:
            row.refusal = refusal
        return row

    def _check_common_part(self, title: Cell) -> None:
        refusal, common = self._worksheet.refusal, _Row(title, self._common)
        method, methods = common.box("method"), columns.batch_methods()
        if not method or folded_choice(method.cell.text) not in methods:
            cause = f"the method of a batch form must be {' or '.join(methods)}"
            raise refusal(method.cell if method else title, cause)
        if serial := common.box(SERIAL_KEY):
            raise refusal(serial.cell, f'each serial number belongs under "{MEASURES.title}"')
        # It may be meant for any measure, and that one would get the wrong description.
        serials = {serial_key(row.serial.text) for row in self._rows} - {""}
        for row in self._differences:
            if serial_key(row.serial.text) not in serials:
                cause = f'{quoted(row.serial.text)} is no serial number under "{MEASURES.title}"'
                raise row.refusal or refusal(row.serial, cause)

    def _measure(self, row: _Row) -> Measure:
        measure = Measure(row.serial.text, self._worksheet.address_of(row.serial), self._worksheet)
        remarks = (row.box(key) for key in (REMARK.key, "prover.condition"))
        measure.remark = "; ".join(each.cell.text for each in remarks if each)
        try:
            self._fill_in(measure, row)
        except Refusal as refusal:
            measure.refusal = refusal
        return measure

    def _fill_in(self, measure: Measure, row: _Row) -> None:
        """Give the measure its sheet, unless it has no observations."""
        wanted = serial_key(row.serial.text)
        differences = [each for each in self._differences if serial_key(each.serial.text) == wanted]
        if refusal := next((each.refusal for each in (row, *differences) if each.refusal), None):
            raise refusal
        if not wanted:
            raise self._worksheet.refusal(row.serial, "the serial number is missing")
        if not (_runs_in(row.boxes) or row.box(RUNS_SET_ASIDE.key)):
            return
        stated = [b for each in differences for b in each.boxes if b.key != SERIAL_KEY]
        own = [each for each in stated if each.cell.text] + row.boxes
        own += self._remark_or_reasons(measure, row)
        common = self._common_part_for(own)
        boxes = self._with_standards(common + own)
        own_values = BoxValueReader(self._worksheet, own + self._settling)

        def read(found: FoundBox) -> str | bool | list[str]:
            value = self._common_values.get(found.cell)
            return own_values.read(found) if value is None or found.is_implied else value

        measure.form = FilledForm(self._worksheet, boxes, read)
        measure.row = BatchRow.of(common, row.boxes, row.serial)

    def _remark_or_reasons(self, measure: Measure, row: _Row) -> list[FoundBox]:
        """Return the boxes that the remark stands for. It may also reject the whole measure."""
        remark, aside = row.box(REMARK.key), row.box(RUNS_SET_ASIDE.key)
        if not aside:
            return [_implied(remark, _LAST_REMARK, remark.cell.text)] if remark else []
        refusal, words = self._worksheet.refusal, plain_words(aside.cell.text)
        made = _runs_in(row.boxes)
        if words not in _EVERY_RUN and not _RUN_NUMBERS.fullmatch(words):
            cause = f'{quoted(aside.cell.text)} must be the number of a run, or "all"'
            raise refusal(aside.cell, cause)
        runs = made if words in _EVERY_RUN else set(map(int, re.findall(r"\d+", words)))
        if runs - made:
            raise refusal(aside.cell, f"run {min(runs - made)} has no observations")
        if not remark:
            raise refusal(aside.cell, f'needs its reason, under "{REMARK.label}"')
        if runs == made:
            measure.rejected_because = remark.cell.text
        reason = replace(remark, box=replace(REMARK, kind=BoxKind.REASON, sets_aside="the run"))
        return [_implied(reason, f"run.{run}.excluded", remark.cell.text) for run in sorted(runs)]

    def _common_part_for(self, own: list[FoundBox]) -> list[FoundBox]:
        """Return the common boxes, without those that the measure fills in for itself."""
        stated = {each.key: each.cell.text for each in own if each.cell.text}
        customer = next((each.cell.text for each in self._common if each.key == "job.customer"), "")
        replaced = set(stated)
        if customer and folded(stated.get("job.customer", customer)) != folded(customer):
            replaced.update(_OF_THE_CUSTOMER)
        return [each for each in self._common if each.key not in replaced]

    def _with_standards(self, boxes: list[FoundBox]) -> list[FoundBox]:
        """Name the standard of each drop, and leave out the standards that are not used."""
        filled = [each for each in boxes if each.cell.text]
        ids = [each for each in boxes if re.fullmatch(r"standard\.\d+\.id", each.key)]
        on_form = [each for each in ids if each.cell.text]
        naming = [each for each in filled if each.key == FILLED_FROM.key]
        if len(naming) > 1:
            cause = f"is already given in {naming[0].cell.address}"
            raise self._worksheet.refusal(naming[1].cell, cause)
        if not naming and len(on_form) != 1:
            cause = f'with several standards, name the one that is used in "{FILLED_FROM.label}"'
            where = [*on_form[1:], *ids, *boxes][0].cell
            raise self._worksheet.refusal(where, cause if on_form else "the standard is missing")
        source = (naming or on_form)[0]
        names = split_names(source.cell.text) if naming else [source.cell.text]
        drops = {found[0]: int(found[1]) for each in filled if (found := _DROP.match(each.key))}
        if 1 < len(names) < max(drops.values(), default=0):
            raise self._worksheet.refusal(
                source.cell, "must name one standard, or one for each drop"
            )
        used = {key: names[min(number, len(names)) - 1] for key, number in drops.items()}
        needed = set(map(folded, used.values() or names))
        unused = {each.table_key for each in on_form if folded(each.cell.text) not in needed}
        no_fields = (FILLED_FROM.key, REMARK.key, RUNS_SET_ASIDE.key)
        kept = [
            each for each in boxes if each.table_key not in unused and each.key not in no_fields
        ]
        source = replace(source, box=Box("", ""))
        return kept + [_implied(source, f"{key}.standard", name) for key, name in used.items()]


def _from_the_top(found: FoundBox) -> FoundBox:
    """A column's key already starts at the top of the sheet. A sign-off in a row has its own."""
    is_column = found.section.layout in (MEASURES, DIFFERENCES)
    return replace(found, table_key="") if is_column else found


def _implied(source: FoundBox, key: str, text: str) -> FoundBox:
    """Make a box for a field that follows from another box. A refusal names that box's cell."""
    box, cell = replace(source.box, key=key), replace(source.cell, text=text)
    return FoundBox(source.section, "", box, cell, is_implied=True)


def _runs_in(boxes: list[FoundBox]) -> set[int]:
    """The numbers of the runs that have any observation."""
    keys = (each.key.split(".") for each in boxes if each.cell.text)
    return {int(key[1]) for key in keys if key[0] == "run"}


def _decimal_mark(found: FoundBox) -> str:
    """The decimal mark that a typed number proves, or ""."""
    is_typed = found.box.kind is BoxKind.NUMBER and found.cell.kind == TEXT and found.cell.text
    numeral = numeral_in(found.cell.text) if is_typed else None
    return numeral.mark if numeral else ""


def _one_of_each_mark(boxes: list[FoundBox]) -> list[FoundBox]:
    return list({mark: each for each in boxes if (mark := _decimal_mark(each))}.values())


def _with_the_usual_mark(boxes: list[FoundBox]) -> list[FoundBox]:
    """Return a box with the decimal mark that most numbers have, or one of each if they tie."""
    marks = [(_decimal_mark(each), each) for each in boxes]
    counts = Counter(mark for mark, _ in marks if mark)
    most = max(counts.values(), default=0)
    return list({mark: each for mark, each in marks if mark and counts[mark] == most}.values())
