"""Reads a filled form into a sheet, and can name the cell of a value that is refused later."""

from collections.abc import Callable
from typing import Any

from provercal_core import SheetError
from provercal_host.errors import Refusal
from provercal_host.forms.box_finder import FoundBox
from provercal_host.forms.box_values import is_quantity_with_decimal_comma, unlike_thousands
from provercal_host.forms.boxes import BoxKind
from provercal_host.forms.layout import joined
from provercal_host.spreadsheets.cells import Cell, Worksheet

# The boxes, nested as the sheet's tables are. A list's keys are its item numbers.
_BoxTree = dict[str, "_BoxTree | FoundBox"]


class FilledForm:
    """A form that was read. `sheet` is what a TOML file would give; the core has not checked it."""

    def __init__(
        self, worksheet: Worksheet, boxes: list[FoundBox], read: Callable[[FoundBox], object]
    ) -> None:
        """`read` gives the value of a box that is filled in."""
        _refuse_unpaired(worksheet, boxes)
        boxes = _without_unmade_runs(boxes)
        self._worksheet, self._read = worksheet, read
        texts = (each.cell.text for each in boxes if each.box.kind is not BoxKind.NUMBER)
        self._text_has_decimal_comma = any(map(is_quantity_with_decimal_comma, texts))
        self._by_place: dict[str, _BoxTree | FoundBox] = {}  # by the core's names for places
        self._naming_a_standard: list[dict[str, object]] = []
        self.sheet: dict[str, Any] = self._table(_nested(worksheet, boxes), "")
        self._write_what_is_implied()

    def refusal(self, error: SheetError) -> Refusal:
        """Word the core's refusal of this sheet for a form's user, with the nearest box's cell."""
        place, cause = error.place, error.cause_without_hint
        message = f"{place}: {cause}" if place else cause
        while place and place not in self._by_place:
            place = place.rpartition(", ")[0]
        if not place:
            tab = f"{self._worksheet.name}: " if self._worksheet.name else ""
            return Refusal(f"{self._worksheet.path}: {tab}{message}")
        return self._worksheet.refusal(_first_cell(self._by_place[place]), message)

    def _value(self, node: _BoxTree | FoundBox, place: str) -> object:
        """Return the value of a box, a list or a table, or None if nothing in it is filled in."""
        self._by_place[place] = node
        if isinstance(node, FoundBox):
            return self._box_value(node) if node.cell.text else None
        if all(key.isdigit() for key in node):
            return self._list(node, place) or None
        return self._table(node, place) or None

    def _box_value(self, found: FoundBox) -> object:
        value = self._read(found)
        is_at_risk = self._text_has_decimal_comma and found.box.kind is BoxKind.NUMBER
        return unlike_thousands(str(value)) if is_at_risk else value

    def _table(self, tree: _BoxTree, place: str) -> dict[str, object]:
        values = {
            key: self._value(node, f"{place}, {key}" if place else key)
            for key, node in tree.items()
        }
        table = {key: value for key, value in values.items() if value is not None}
        sections = (node.section for node in tree.values() if isinstance(node, FoundBox))
        if any(section.layout.implies_standard for section in sections):
            self._naming_a_standard.append(table)
        return table

    def _list(self, tree: _BoxTree, place: str) -> list[object]:
        filled = [tree[key] for key in sorted(tree, key=int) if _first_cell(tree[key]).text]
        # The core calls an item of `drops` "drop 1", and one of a fixed list "observations, 1".
        self._by_place |= {f"{place}, {n}": node for n, node in enumerate(filled, 1)}
        return [self._value(node, f"{place.rstrip('s')} {n}") for n, node in enumerate(filled, 1)]

    def _write_what_is_implied(self) -> None:
        """Write the format as a number, a lone temperature alone, and the only standard's id."""
        sheet = self.sheet
        if sheet.get("format", "").isdigit():
            sheet["format"] = int(sheet["format"])
        for run in sheet.get("run", []):
            if len(run.get("temperature", [])) == 1:
                run["temperature"] = run["temperature"][0]
        standards = sheet.get("standard", [])
        if len(standards) == 1 and "id" in standards[0]:
            for table in self._naming_a_standard:
                table.setdefault("standard", standards[0]["id"])


def _without_unmade_runs(boxes: list[FoundBox]) -> list[FoundBox]:
    """Leave out the standards that are prefilled in a run that has nothing else."""

    def run_of(found: FoundBox) -> tuple[str, ...]:
        return tuple(found.key.split(".")[:2])

    def names_standard(found: FoundBox) -> bool:
        return found.section.layout.implies_standard and found.box.key == "standard"

    if not any(each.cell.text and names_standard(each) for each in boxes):
        return boxes
    made = {run_of(each) for each in boxes if each.cell.text and not names_standard(each)}
    return [each for each in boxes if not names_standard(each) or run_of(each) in made]


def _refuse_unpaired(worksheet: Worksheet, boxes: list[FoundBox]) -> None:
    """Lists skip their empty boxes, so a value without its partner would pair with another."""
    filled = {found.key for found in boxes if found.cell.text}
    for found in boxes:
        partner = found.box.goes_with
        if partner and found.cell.text and joined(found.table_key, partner) not in filled:
            label = next(box.label for box in found.section.boxes if box.key == partner)
            raise worksheet.refusal(found.cell, f"{label}, which it goes with, is empty")


def _nested(worksheet: Worksheet, boxes: list[FoundBox]) -> _BoxTree:
    """Nest the boxes by their keys. Refuse a value that two boxes give."""
    tree: _BoxTree = {}
    # Filled boxes go first, so that an empty box never takes the place of a filled one.
    for found in sorted(boxes, key=lambda each: not each.cell.text):
        *outer_keys, key = found.key.split(".")
        node: _BoxTree | FoundBox = tree
        for outer in outer_keys:
            node = node.setdefault(outer, {}) if isinstance(node, dict) else node
        holder = node.setdefault(key, found) if isinstance(node, dict) else node
        if holder is not found and found.cell.text:
            raise worksheet.refusal(
                found.cell, f"is already given in {_first_cell(holder).address}"
            )
    return tree


def _first_cell(node: _BoxTree | FoundBox) -> Cell:
    """Return the first filled cell in this part of the tree, or else its first empty one."""
    if isinstance(node, FoundBox):
        return node.cell
    return min(map(_first_cell, node.values()), key=lambda c: (not c.text, c.row, c.column))
