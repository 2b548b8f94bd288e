"""Chooses what a blank form holds, from the options of `provercal blank`."""

from dataclasses import dataclass, replace
from pathlib import Path

from provercal_core.schema.header import FORMAT
from provercal_host.files import require_suffix, write_whole
from provercal_host.forms.outline import FormSection, form_outline


@dataclass(frozen=True)
class BlankForm:
    """The form that a user asked for."""

    method: str
    runs: int
    drops: int
    standards: int
    metric: bool = False
    options: tuple[str, ...] = ()  # those given with --with

    def groups(self) -> list[list[FormSection]]:
        """Return the numbered sections to print, in groups that should each stay on one page."""
        counts = {"run": self.runs, "standard": self.standards}
        groups = []
        for group in form_outline(self.method):
            repeated, _, _ = group[0].layout.key.partition(".")
            for number in range(1, counts.get(repeated, 1) + 1):
                groups.append([self._numbered(each, number) for each in group if self._has(each)])
        return [group for group in groups if group]

    def _has(self, section: FormSection) -> bool:
        layout = section.layout
        is_asked_for = not layout.option or layout.option in self.options
        return section.printed and is_asked_for and layout.replaced_by not in self.options

    def _numbered(self, section: FormSection, number: int) -> FormSection:
        layout = replace(
            section.layout,
            title=section.layout.title.replace("#", str(number)),
            key=section.layout.key.replace("#", str(number)),
            rows=section.layout.rows or self.drops,
        )
        return FormSection(layout, tuple(box for box in section.boxes if box.printed))


def options_of(method: str) -> list[str]:
    """Return the values of `blank --with` that this method takes."""
    sections = (section for group in form_outline(method) for section in group if section.printed)
    return list(dict.fromkeys(each.layout.option for each in sections if each.layout.option))


def write_blank(form: BlankForm, path: Path) -> None:
    from provercal_host.forms.drawing import draw_form  # which loads openpyxl

    require_suffix(path, ".xlsx")
    fixed_values: dict[str, str | int] = {"method": form.method, "format": FORMAT}
    write_whole(path, draw_form(form.groups(), fixed_values, form.metric))
