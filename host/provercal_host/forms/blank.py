"""Chooses what the form for one prover holds, from the options of `provercal blank`."""

import io
import zipfile
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path

from provercal_core.schema.header import FORMAT
from provercal_host.errors import Refusal
from provercal_host.files import require_suffix, write_whole
from provercal_host.forms.grid import SINGLE_FORM
from provercal_host.forms.layout import field_path, joined
from provercal_host.forms.outline import FormSection, form_outline
from provercal_host.forms.printed_form import Prefill, PrintedForm

_WIDTHS = (13, 14, 17, 13) * 2
_FULLEST_BLANK = 0.6  # of the largest workbook that is read; the rest is for the observations


@dataclass(frozen=True)
class BlankForm:
    """The form that a user asked for."""

    method: str
    runs: int
    drops: int
    standards: int
    metric: bool = False
    options: tuple[str, ...] = ()  # those given with --with
    prefill: Prefill = field(default_factory=Prefill)

    def printed(self, tab_name: str = "Data sheet") -> PrintedForm:
        groups = self.groups()
        values = self.values() | dict(self._standards_of_drops(groups))
        return PrintedForm(tab_name, SINGLE_FORM, _WIDTHS, groups, values, self.metric)

    def values(self) -> dict[str, str]:
        return {**self.prefill.values, "method": self.method, "format": str(FORMAT)}

    def groups(self) -> list[list[FormSection]]:
        """Return the numbered sections to print, in groups that should each stay on one page."""
        counts = {"run": self.runs, "standard": self.standards}
        groups = []
        for group in form_outline(self.method):
            repeated, _, _ = group[0].layout.key.partition(".")
            for number in range(1, counts.get(repeated, 1) + 1):
                sections = (self._numbered(each, number) for each in group if self._has(each))
                groups.append([section for section in sections if section.boxes])
        return [group for group in groups if group]

    def _has(self, section: FormSection) -> bool:
        layout = section.layout
        is_prefilled = any(key.startswith(layout.key + ".") for key in self.prefill.values)
        is_asked_for = not layout.option or layout.option in self.options or is_prefilled
        return section.printed and is_asked_for and layout.replaced_by not in self.options

    def _numbered(self, section: FormSection, number: int) -> FormSection:
        prefill, key = self.prefill, section.layout.key.replace("#", str(number))
        rows = prefill.rows.get(field_path(key)) or section.layout.rows or self.drops
        if prefilled_rows := prefill.items_in(key):
            rows = prefilled_rows if prefill.is_unneeded(key) else max(rows, prefilled_rows)
        title = section.layout.title.replace("#", str(number))
        layout = replace(section.layout, title=title, key=key, rows=rows)
        if key.startswith("standard.") and joined(key, "id") not in prefill.values:
            prefill = Prefill()  # a further standard, which the crew describes in full
        boxes = prefill.boxes_of(replace(section, layout=layout))
        if layout.implies_standard and self.standards == 1:
            is_known = "standard.1.id" in prefill.values
            boxes = tuple(
                replace(box, mark="") if box.key == "standard" else box
                for box in boxes
                if not (box.key == "standard" and is_known)
            )
        return FormSection(layout, boxes)

    def _standards_of_drops(self, groups: list[list[FormSection]]) -> Iterator[tuple[str, str]]:
        """Yield the key and the value of each box that names the standard of a planned drop."""
        for layout in (each.layout for group in groups for each in group):
            for number, name in enumerate(self.prefill.drops if layout.implies_standard else (), 1):
                yield joined(layout.key, number if layout.row_name else "", "standard"), name


def options_of(method: str) -> list[str]:
    """Return the values of `blank --with` that this method takes."""
    sections = (section for group in form_outline(method) for section in group if section.printed)
    return list(dict.fromkeys(each.layout.option for each in sections if each.layout.option))


def write_forms(forms: Sequence[PrintedForm], path: Path) -> None:
    """Write a workbook with one tab for each form."""
    from provercal_host.forms.drawing import draw_forms  # which loads openpyxl
    from provercal_host.spreadsheets.xlsx_reading import LARGEST_UNPACKED_BYTES

    require_suffix(path, ".xlsx")
    data = draw_forms(forms)
    with zipfile.ZipFile(io.BytesIO(data)) as packed:
        unpacked = sum(part.file_size for part in packed.infolist())
    if unpacked > LARGEST_UNPACKED_BYTES * _FULLEST_BLANK:
        raise Refusal(
            f"{path}: would be too large to read once it is filled in; ask for fewer provers"
        )
    write_whole(path, data)
