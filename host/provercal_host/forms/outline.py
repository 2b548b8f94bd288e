"""Works out the sections and boxes of a method's form, from its sheet's declarations."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from functools import cache

from provercal_core.methods import sheet_class
from provercal_core.schema.kinds import ListKind
from provercal_core.schema.table import Table
from provercal_core.schema.weighing import WeighingKind
from provercal_host.forms.boxes import Box, boxes_for
from provercal_host.forms.layout import (
    BoxLayout,
    MethodForm,
    Printed,
    SectionLayout,
    field_path,
    joined,
)
from provercal_host.forms.omitted_fields import is_omitted
from provercal_host.forms.sections import SIGN_OFF, layout_groups
from provercal_host.forms.sign_off import SIGN_OFF_BOXES
from provercal_host.methods import METHODS, host_method
from provercal_host.schema.fields import DeclaredField, fields_of, tables_in
from provercal_host.spreadsheets.cells import plain_words

_ROWS_OF_AN_UNPLACED_LIST = 3


@dataclass(frozen=True)
class FormSection:
    """A section with its boxes."""

    layout: SectionLayout
    boxes: tuple[Box, ...]
    printed: bool = True  # whether this method's blank form can have it


@cache
def form_outline(method: str) -> tuple[tuple[FormSection, ...], ...]:
    """Return the method's sections in order, in groups that should each stay on one page."""
    return _Outliner(sheet_class(method), host_method(method).form).groups()


@cache
def readable_sections() -> tuple[FormSection, ...]:
    """Return each section once, with the boxes of every method.

    The reader takes them all, so a user may change a form's method. The core then refuses any
    value that the new method has no field for.
    """
    by_title: dict[str, FormSection] = {}
    for method in METHODS:
        for section in (each for group in form_outline(method) for each in group):
            earlier = by_title.setdefault(section.layout.title, section)
            if earlier.layout.key != section.layout.key:
                raise TypeError(f'Two tables have a section titled "{section.layout.title}"')
            boxes = _one_for_each_label(section.layout, earlier.boxes + section.boxes)
            by_title[section.layout.title] = replace(earlier, boxes=boxes)
    return tuple(by_title.values())


def _one_for_each_label(section: SectionLayout, boxes: Iterable[Box]) -> tuple[Box, ...]:
    """The reader finds a box by its label, so one label must always mean the same field."""
    by_label: dict[str, Box] = {}
    for box in boxes:
        first = by_label.setdefault(plain_words(box.label), box)
        if (first.key, first.kind, bool(first.units)) != (box.key, box.kind, bool(box.units)):
            raise TypeError(f'"{section.title}" has two different boxes labelled "{box.label}"')
    return tuple(by_label.values())


class _Outliner:
    """Joins one method's layout with the declarations of its sheet."""

    def __init__(self, sheet: type[Table], form: MethodForm) -> None:
        self._sheet, self._form = sheet, form
        self._groups = layout_groups(form)
        layouts = [layout for group in self._groups for layout in group if layout is not SIGN_OFF]
        # Where several sections share a table, the last one takes the fields that none names.
        self._last_section = {field_path(layout.key): layout for layout in layouts}
        self._placed = set(self._last_section)
        self._placed |= {field_path(each.key, box.key) for each in layouts for box in each.boxes}

    def groups(self) -> tuple[tuple[FormSection, ...], ...]:
        groups = (
            tuple(section for layout in group for section in self._sections(layout))
            for group in self._groups
        )
        return tuple(group for group in groups if group)

    def _sections(self, layout: SectionLayout) -> Iterator[FormSection]:
        """Yield the section if the sheet has its table, then one for each unplaced list in it."""
        if layout is SIGN_OFF:
            yield FormSection(layout, SIGN_OFF_BOXES)
            return
        path = field_path(layout.key)
        own_field = field_at(self._sheet, path)
        if path and own_field is None:
            return
        table = layout.table or (_table_in(own_field) if own_field else self._sheet)
        placed = [
            (box, field_at(table, field_path(box.key)) if table else own_field)
            for box in layout.boxes
        ]
        lists = []
        if table and self._last_section.get(path, layout) is layout:
            for field in self._unplaced(table, path):
                if _table_in(field):
                    lists.append(_layout_of_list(layout, field))
                else:
                    placed.append((BoxLayout(field.key), field))
        boxes: list[Box] = []
        for box, declared in placed:
            if declared:
                printed = self._prints(field_path(path, box.key), box.printed)
                boxes += boxes_for(declared, box, printed, is_column=bool(layout.row_name))
        if layout.is_optional:
            boxes = [replace(box, mark="") for box in boxes]
        printed = self._prints(path, layout.printed)
        yield FormSection(layout, _one_for_each_label(layout, boxes), printed)
        for each in lists:
            yield from (replace(section, printed=printed) for section in self._sections(each))

    def _unplaced(self, table: type[Table], path: str) -> Iterator[DeclaredField]:
        """Yield each field that no layout names. Those of an inner table get dotted keys."""
        for field in fields_of(table):
            own_path = joined(path, field.key)
            if own_path in self._placed or is_omitted(own_path):
                continue
            inner = _table_in(field)
            if inner is None or isinstance(field.kind, ListKind):
                yield field
                continue
            # A whole new table may repeat the section's labels, so its own label goes in front.
            is_new = not any(joined(own_path, key) in self._placed for key in inner.KEYS)
            for each in self._unplaced(inner, own_path):
                label = f"{field.label}: {each.label}" if is_new else each.label
                required = field.required and each.required
                yield replace(each, key=joined(field.key, each.key), label=label, required=required)

    def _prints(self, path: str, printed: Printed) -> bool:
        if printed is Printed.ON_REQUEST:
            return path in self._form.requests
        return printed is Printed.ALWAYS and path not in self._form.omits


def _layout_of_list(parent: SectionLayout, field: DeclaredField) -> SectionLayout:
    """Lay out a list of tables that no layout names, as a section after its parent's."""
    if parent.row_name:
        raise TypeError(f'A row of "{parent.title}" cannot hold {field.key}; see OMITTED_FIELDS')
    numbered, mark, _ = parent.title.partition("#")
    return SectionLayout(
        f"{numbered}#: {field.label.lower()}" if mark else field.label,
        joined(parent.key, field.key),
        order=(),
        row_name="Item",
        rows=_ROWS_OF_AN_UNPLACED_LIST,
        option=parent.option,
        replaced_by=parent.replaced_by,
        is_optional=not field.required,
    )


def field_at(table: type[Table], path: str) -> DeclaredField | None:
    """Return the field at a path below this table, or None if it is not declared."""
    key, _, rest = path.partition(".")
    field = _fields_by_key(table).get(key)  # type: ignore[arg-type]  # a class is hashable
    if field is None or not rest:
        return field
    inner = _table_in(field)
    return field_at(inner, rest) if inner else None


def _table_in(field: DeclaredField) -> type[Table] | None:
    """Return the table that a field holds, alone or in a list. A weighing counts as a value."""
    kind = field.kind.item if isinstance(field.kind, ListKind) else field.kind
    return None if isinstance(kind, WeighingKind) else next(iter(tables_in(kind)), None)


@cache
def _fields_by_key(table: type[Table]) -> dict[str, DeclaredField]:
    return {field.key: field for field in fields_of(table)}
