"""Finds all the mistakes of a lab file, with a reader that stops at the first.

Each mistake is patched in a copy, which is then read again. An entry that cannot be patched is
taken out, with the jobs that name it, so that one mistake is not reported as several.
"""

import re
from collections.abc import Callable, Iterator
from typing import Any

from provercal_core import SheetError
from provercal_core.legacy import hints
from provercal_core.legacy.table import folded, root

MOST_MISTAKES = 30

Entries = dict[str, Any]

# For a required key, so that the rest of its entry can be checked. Whole numbers only, since a
# decimal mark here would settle how the file's own numbers are read.
_STAND_INS: Entries = {
    "format": 1, "id": "?", "name": "?", "k": 2, "nominal": "1 L", "volume": "1 L",
    "expansion": "stainless", "reference_temperature": "20 degC", "channel": 1, "place": "top",
    "r0": "100 ohm", "range": "300 psig", "current_at_zero": "4 mA", "current_at_range": "20 mA",
    "capacity": "1 kg", "division": "1 g", "uncertainty": "1 g", "span_uncertainty": "1 ppm",
    "mass": "1 kg", "density": "8000 kg/m3",
}  # fmt: skip
_UNCERTAINTIES = {"standard": "1 mL", "probe": "1e-2 degC", "transducer": "1 kPa", "weight": "1 mg"}
# Other entries are checked against these, so a patched one must not stay.
_RELIED_ON = (
    "id", "name", "nominal", "volume", "division", "channel", "place", "controller", "range",
    "capacity", "mass", "density",
)  # fmt: skip
_DECIDE_THE_REST = ("kind", "method", "count", "weighings", "reference_pressure", "points", "its90")
_REFERRING = ("job", "check_standard", "scale", "prover")


def all_mistakes(typed: Entries, read: Callable[[Entries], object]) -> list[str]:
    """In the order in which `read` meets them."""
    try:
        draft = _Draft(root(typed).data)
    except SheetError as error:
        return [str(error)]
    for _ in range(4 * MOST_MISTAKES):
        try:
            read(draft.top)
        except SheetError as error:
            if draft.patch(error) and len(draft.found) < MOST_MISTAKES:
                continue
        break
    return draft.found


class _Draft:
    def __init__(self, top: Entries) -> None:
        self.top = top
        self.found: list[str] = []
        for listing in (*_REFERRING, *_UNCERTAINTIES, "customer", "operator", "instrument"):
            if isinstance(top.get(listing), dict):
                top[listing] = [top[listing]]
        self._as_typed = {key: list(each) for key, each in top.items() if isinstance(each, list)}
        self._patches: list[tuple[Entries, str]] = []
        self._unreliable: tuple[str, Entries] | None = None

    def patch(self, error: SheetError) -> bool:
        """Notes the mistake, unless a patch caused it. Returns whether reading can go on."""
        steps = error.place.split(", ") if error.place else []
        listing, entry = self._entry_at(steps[0] if steps else "")
        if self._unreliable and self._unreliable[1] is not entry:
            return self._take_out(*self._unreliable)
        key = "" if error.unknown or not steps else steps.pop()
        table = _table_at(self.top, steps)
        tries = sum(each is table and name == key for each, name in self._patches)
        if not tries:
            self.found.append(self._numbered_as_typed(error))
        if error.unknown and table is not None:
            return self._rename(table, *error.unknown)
        if table is None or key in _DECIDE_THE_REST or (table is self.top and entry is not None):
            return self._take_out(listing, entry)
        if listing == "job" and key == "division":
            return self._take_out(listing, entry)
        self._patches.append((table, key))
        if table is entry and key in _RELIED_ON:
            self._unreliable = listing, entry
        if table is self.top and key != "format":  # what refers to it could not be checked
            return False
        if key in table and not tries:
            del table[key]
            return True
        stand_in = (_STAND_INS | {"expanded_uncertainty": _UNCERTAINTIES.get(listing)}).get(key)
        if key in table or stand_in is None or listing == "job":
            return self._take_out(listing, entry)
        table[key] = stand_in
        return True

    def _entry_at(self, step: str) -> tuple[str, Any]:
        listing, _, number = step.partition(" ")
        entries = self.top.get(listing)
        if number.isdigit() and isinstance(entries, list):
            return listing, entries[int(number) - 1]
        return listing, None

    def _rename(self, table: Entries, key: str, known: list[str]) -> bool:
        value, meant = table.pop(key), hints.nearest(key, known)
        if meant and meant not in table:
            table[meant] = value
            self._patches.append((table, meant))  # if the guess is wrong, that is not the file's
            if table is self.top and isinstance(value, list):
                self._as_typed[meant] = list(value)
        return True

    def _take_out(self, listing: str, entry: Any) -> bool:
        self._unreliable = None
        if entry is None:
            return self.top.pop(listing, None) is not None
        self.top[listing] = [each for each in self.top[listing] if each is not entry]
        if listing != "job" and isinstance(entry, dict):
            names = {folded(str(entry[key])) for key in ("id", "name") if key in entry}
            for other in _REFERRING:
                listed = self.top.get(other)
                for each in listed if isinstance(listed, list) and other != listing else []:
                    if not names.isdisjoint(_texts_in(each)):
                        self._take_out(other, each)
        return True

    def _numbered_as_typed(self, error: SheetError) -> str:
        def as_typed(found: re.Match[str]) -> str:
            listing, entry = self._entry_at(found[0])
            numbers = (n for n, e in enumerate(self._as_typed.get(listing, []), 1) if e is entry)
            return f"{listing} {next(numbers, found[1])}"

        return re.sub(r"(?:^|(?<=that of ))\w+ (\d+)\b", as_typed, str(error))


def _table_at(top: Entries, steps: list[str]) -> Entries | None:
    """The core names an item of `drops` "drop 1"."""
    table: Any = top
    for step in steps:
        name, _, number = step.partition(" ")
        table = table.get(name, table.get(name + "s"))
        if number.isdigit() and isinstance(table, list):
            table = table[int(number) - 1]
        if not isinstance(table, dict):
            return None
    return table if isinstance(table, dict) else None


def _texts_in(value: object) -> Iterator[str]:
    if isinstance(value, dict | list):
        for item in value.values() if isinstance(value, dict) else value:
            yield from _texts_in(item)
    else:
        yield folded(str(value))
