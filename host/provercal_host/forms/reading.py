"""Finds the forms in a workbook or a CSV file, and reads them all."""

from collections import defaultdict
from collections.abc import Iterable
from pathlib import Path

from provercal_core.errors import quoted
from provercal_host.errors import Refusal
from provercal_host.files import read_bytes
from provercal_host.forms.box_finder import BoxFinder, FoundBox, find_title, is_label
from provercal_host.forms.box_values import BoxValueReader
from provercal_host.forms.filled import FilledForm
from provercal_host.forms.grid import BATCH_FORM, MOST_TABS, SINGLE_FORM
from provercal_host.forms.measures import Measure, serial_key
from provercal_host.forms.outline import readable_sections
from provercal_host.spreadsheets.cells import Cell, Worksheet, plain_words
from provercal_host.spreadsheets.reading import read_worksheets


def read_forms(data: bytes, path: Path) -> FilledForm | list[Measure]:
    """Return a file's only form, or else each measure of its batch forms and its tabs."""
    return forms_on(read_worksheets(data, path, is_label), path)


def forms_on(worksheets: Iterable[Worksheet], path: Path) -> FilledForm | list[Measure]:
    """Do the same for worksheets that are in memory."""
    forms = [(each, title) for each in worksheets if (title := find_title(each))]
    if not forms:
        raise Refusal(
            f'{path}: has no cell that says "{SINGLE_FORM.title}"; `provercal blank` writes a form'
        )
    if len(forms) > MOST_TABS:
        raise Refusal(f"{path}: holds {len(forms)} forms; the limit is {MOST_TABS}")
    if len(forms) == 1 and not _is_batch(forms[0][1]):
        return _single_form(forms[0][0], _boxes_on(*forms[0]))
    measures: list[Measure] = []
    for worksheet, title in forms:
        try:
            measures += _measures_on(worksheet, title)
        except Refusal as refusal:
            if len(forms) == 1:
                raise
            measures.append(Measure("", worksheet.address_of(title), worksheet, refusal=refusal))
    _refuse_repeats(measures)
    if not any(each.form or each.refusal for each in measures):
        raise Refusal(f"{path}: has no observations yet")
    return measures


def is_form(path: Path) -> bool:
    """Whether the file exists and holds a form, filled in or not."""
    try:
        return any(map(find_title, read_worksheets(read_bytes(path), path, is_label)))
    except Refusal:
        return False


def _is_batch(title: Cell) -> bool:
    return plain_words(title.text) == BATCH_FORM.title


def _boxes_on(worksheet: Worksheet, title: Cell) -> list[FoundBox]:
    """Return every box of a single form. Refuse any other text, so that none is lost."""
    worksheet.refuse_text_outside_cells()
    finder = BoxFinder(worksheet, title, SINGLE_FORM, readable_sections())
    return [found for row in finder.rows() for found in finder.read_row(row)]


def _single_form(worksheet: Worksheet, boxes: list[FoundBox]) -> FilledForm:
    return FilledForm(worksheet, boxes, BoxValueReader(worksheet, boxes).read)


def _measures_on(worksheet: Worksheet, title: Cell) -> list[Measure]:
    """Read one tab. A form with no serial number and no observations is a spare one."""
    if _is_batch(title):
        from provercal_host.forms.batch.rows import read_batch

        return read_batch(worksheet, title)
    boxes = _boxes_on(worksheet, title)
    serial = next((each.cell for each in boxes if each.key == "prover.id"), None)
    measure = Measure(
        serial.text if serial else "", worksheet.address_of(serial or title), worksheet
    )
    try:
        form = _single_form(worksheet, boxes)
        measure.form = form if "run" in form.sheet else None
    except Refusal as refusal:
        measure.refusal = refusal
    return [measure] if measure.serial or measure.form or measure.refusal else []


def _refuse_repeats(measures: list[Measure]) -> None:
    """Refuse every measure whose serial number occurs twice, since either could be the slip.

    Separate tabs may hold one prover, if they are of different jobs or days.
    """
    groups: dict[tuple[str, ...], list[Measure]] = defaultdict(list)
    for each in (each for each in measures if each.serial):
        serial = serial_key(each.serial)
        groups[serial, each.worksheet.name].append(each)
        if each.form:
            day = str(each.form.sheet.get("job", {}).get("date", ""))[:10]
            groups[serial, serial_key(each.job), day].append(each)
    for group in (group for group in groups.values() if len(group) > 1):
        for each in group:
            other = next(one for one in group if one is not each)
            cause = f"the serial number {quoted(each.serial)} also stands at {other.place}"
            each.form = None
            each.refusal = each.refusal or Refusal(f"{each.worksheet.path}: {each.place}: {cause}")
