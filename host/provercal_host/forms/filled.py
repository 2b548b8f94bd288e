"""Reads a filled form as a sheet, and names the cell of whatever is refused."""

import re
from pathlib import Path
from typing import Any

from provercal_core import SheetError, compute
from provercal_host.errors import Refusal
from provercal_host.files import read_bytes
from provercal_host.forms import layout, scanning
from provercal_host.forms.scanning import Entry
from provercal_host.forms.values import Values
from provercal_host.parsing.sheets import Completer
from provercal_host.spreadsheets.cells import Worksheet
from provercal_host.spreadsheets.reading import read_worksheets

Tree = dict[str, "Tree | Entry"]


def read_form(data: bytes, path: Path, complete: Completer) -> dict[str, Any]:
    """It also computes the sheet, since only here can the core's refusals be given a cell."""
    page, entries = _entries(data, path)
    _require_paired_temperatures(page, entries)
    assembly = _Assembly(Values(page, entries))
    sheet: dict[str, Any] = assembly.value(_tree(page, entries), "") or {}
    _fill_in_what_is_implied(sheet)
    try:
        compute(complete(sheet))
    except SheetError as error:
        cause = re.sub(r"; (write it like \w+ =|add a \[\[|start the file).*", "", error.cause)
        message = f"{error.place}: {cause}" if error.place else cause
        entry = assembly.nearest(error.place)
        if entry is None:
            raise Refusal(f"{path}: {message}") from error
        raise page.refusal(entry.cell, message) from error
    return sheet


def is_form(path: Path) -> bool:
    try:
        return any(
            map(scanning.title_of, read_worksheets(read_bytes(path), path, scanning.is_label))
        )
    except Refusal:
        return False


def _entries(data: bytes, path: Path) -> tuple[Worksheet, list[Entry]]:
    pages = read_worksheets(data, path, scanning.is_label)
    forms = [(page, title) for page in pages if (title := scanning.title_of(page))]
    if not forms:
        raise Refusal(
            f'{path}: has no cell that says "{layout.TITLE}"; `provercal blank` writes a form'
        )
    if len(forms) > 1:
        names = ", ".join(page.name for page, _ in forms)
        raise Refusal(f"{path}: holds several forms ({names}); save each in a file of its own")
    page, title = forms[0]
    if page.text_outside_cells:
        raise Refusal(
            f"{path}: has {page.text_outside_cells}, which would be lost; move its text to Remarks"
        )
    return page, scanning.Scan(page, title).entries


def _require_paired_temperatures(page: Worksheet, entries: list[Entry]) -> None:
    """Empty boxes are skipped, so a temperature in the wrong row would join another reading."""
    filled = {entry.key: entry.cell for entry in entries if entry.cell.text}
    for key, cell in filled.items():
        if key.replace("as_found_temperatures", "as_found_readings") not in filled:
            raise page.refusal(cell, f"As-found reading {key[-1]}, which it goes with, is empty")


def _tree(page: Worksheet, entries: list[Entry]) -> Tree:
    """Filled boxes come first, so that an empty one never takes the place of one."""
    tree: Tree = {}
    for entry in sorted(entries, key=lambda each: not each.cell.text):
        *steps, last = entry.key.split(".")
        node: Tree | Entry = tree
        for step in steps:
            node = node.setdefault(step, {}) if isinstance(node, dict) else node
        holder = node.setdefault(last, entry) if isinstance(node, dict) else node
        if holder is not entry and entry.cell.text:
            raise page.refusal(entry.cell, f"is already given in {_first(holder).cell.address}")
    return tree


def _boxes(node: Tree | Entry) -> list[Entry]:
    return [node] if isinstance(node, Entry) else [e for sub in node.values() for e in _boxes(sub)]


def _first(node: Tree | Entry) -> Entry:
    return min(_boxes(node), key=lambda e: (not e.cell.text, e.cell.row, e.cell.column))


class _Assembly:
    """Leaves out what is empty, and notes each box by the name that the core gives its place."""

    def __init__(self, values: Values) -> None:
        self._values = values
        self._places: dict[str, Tree | Entry] = {}

    def value(self, node: Tree | Entry, place: str) -> Any:
        self._places[place] = node
        if isinstance(node, Entry):
            return self._values.of(node) if node.cell.text else None
        if not (node and all(key.isdigit() for key in node)):
            table = {
                key: self.value(sub, f"{place}, {key}".lstrip(", ")) for key, sub in node.items()
            }
            return {key: value for key, value in table.items() if value is not None} or None
        used = [node[key] for key in sorted(node, key=int) if _first(node[key]).cell.text]
        items = [self.value(item, f"{place.rstrip('s')} {n}") for n, item in enumerate(used, 1)]
        self._places |= {f"{place}, {n}": item for n, item in enumerate(used, 1)}
        return items or None

    def nearest(self, place: str) -> Entry | None:
        while place and place not in self._places:
            place = place.rpartition(", ")[0]
        return _first(self._places[place]) if place else None


def _fill_in_what_is_implied(sheet: dict[str, Any]) -> None:
    if sheet.get("format", "").isdigit():
        sheet["format"] = int(sheet["format"])
    standards = sheet.get("standard", [])
    for run in sheet.get("run", []):
        if len(run.get("temperature", [])) == 1:
            run["temperature"] = run["temperature"][0]
        if len(standards) == 1 and "id" in standards[0]:
            for drop in run.get("drops", [run["received"]] if "received" in run else []):
                drop.setdefault("standard", standards[0]["id"])
