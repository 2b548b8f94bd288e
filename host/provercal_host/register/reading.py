"""Reads a lab file's tables into a `LabFile`, and notes every mistake in them.

A table's own `read` stops at its first mistake. When it does, this module reads that table's keys
one by one. An entry whose mistakes could mislead a later check is left out of the `LabFile`, so
that one mistake is not reported as several.
"""

from collections.abc import Mapping
from typing import TYPE_CHECKING

from provercal_core import SheetError
from provercal_core.errors import quoted
from provercal_core.parsing import hints
from provercal_core.parsing.decimal_marks import DecimalMarks
from provercal_core.schema.header import check_format
from provercal_core.schema.kinds import TEXT, ListKind, NumberKind
from provercal_core.schema.quantities import UnitKind
from provercal_core.schema.table import REQUIRED, Table, plain_keys
from provercal_host.archive.summaries import match_key
from provercal_host.lab_file.kinds import IdOrTableKind, VariantKind
from provercal_host.lab_file.people_and_provers import INDIVIDUAL_KEYS, ListedProver
from provercal_host.lab_file.probes import ListedProbe
from provercal_host.lab_file.top_level import FORMAT, LabFile
from provercal_host.register.mistakes import AlreadyReportedError, Mistakes

if TYPE_CHECKING:
    from provercal_core.schema.table import Kind

# No check between entries depends on these keys. An entry stays in use despite a mistake in one.
_HARMLESS_KEYS = frozenset(
    (
        *("expansion", "reference_temperature", "emptying", "drain_time", "tolerance", "drift"),
        *("expanded_uncertainty", "k", "uncertainty", "span_uncertainty", "serial"),
        *("material", "certificate", "due", "received", "remarks", "place", "runs"),
        *("interval", "decision_rule"),
    )
)


class LabFileReader:
    """Reads one file. `written` keeps each table as the file has it, by the table's `path`."""

    def __init__(self, whole_file: Mapping[str, object]) -> None:
        self.marks = DecimalMarks(whole_file)
        self.mistakes = Mistakes()
        # These are kept apart, since they hold up certificates only.
        self.certificate_mistakes = Mistakes()
        self.written: dict[str, object] = {}
        self._provers_above: dict[str, list[ListedProver]] = {}  # by the `match_key` of their id

    def read(self, top: dict[str, object]) -> LabFile:
        """`top` has plain keys. Raises SheetError only if the file's format cannot be read."""
        if "format" in top:
            check_format(top, FORMAT)
        given, guessed = self._with_known_keys(LabFile, top, "", self.mistakes)
        if "format" not in given:
            with self.mistakes.collecting():
                check_format(given, FORMAT)
        for key in guessed & top.keys():  # the entries under the misspelt key are not read
            self.mistakes.mark_unusable(key)
        lab = LabFile(format=FORMAT)
        for key, written in given.items():
            kind = LabFile.KINDS[key]
            mistakes = self.certificate_mistakes if key == "certificate" else self.mistakes
            if isinstance(kind, ListKind):
                setattr(lab, key, self._entries(kind, written, key))
            elif (value := self._value(kind, written, key, mistakes)) is not None:
                setattr(lab, key, value)
        return lab

    def _entries(self, kind: ListKind, written: object, key: str) -> list[object]:
        """The usable entries of a top-level list."""
        items = written if isinstance(written, list) else [written]
        if len(items) > kind.most:
            with self.mistakes.collecting():
                kind.read(items, key, self.marks)
            self.mistakes.mark_unusable(key)
            return []
        entries = []
        for number, item in enumerate(items, 1):
            entry, path = None, f"{key} {number}"
            with self.mistakes.collecting():
                whole = self._with_keys_of_its_like(item, path) if key == "prover" else item
                entry = self._value(kind.item, whole, path, self.mistakes)
            if isinstance(entry, ListedProver):
                self._provers_above.setdefault(match_key(entry.id), []).append(entry)
            if entry is not None:
                entries.append(entry)
                continue
            given = item if isinstance(item, dict) else {}
            self.mistakes.mark_unusable(key, str(given.get("id", "")))
            if "name" in given:  # a customer may be referred to by either
                self.mistakes.mark_unusable(key, str(given["name"]))
        return entries

    def _with_keys_of_its_like(self, prover: object, path: str) -> object:
        """A `[[prover]]` as written, and what it leaves to the one that its `like` names."""
        given = plain_keys(prover, path)
        if not (name := TEXT.read(given.get("like", ""), path + ", like", self.marks)):
            return prover
        found = self._provers_above.get(match_key(name), [])
        self.mistakes.skip_if_unusable("prover", name, bool(found))
        if not found:
            raise SheetError(path + ", like", f"{quoted(name)} is not a [[prover]] listed above")
        owner = match_key(str(given.get("customer", "")))
        own = (each for each in found if match_key(each.customer) == owner)
        if (model := next(own, None) if found[1:] else found[0]) is None:
            cause = f"several customers have a {quoted(name)}; give this prover one's customer"
            raise SheetError(path + ", like", cause)
        if self.mistakes.is_any_in(model.path):  # it would be copied, and reported again
            raise AlreadyReportedError
        written = plain_keys(self.written[model.path], model.path)
        return {key: value for key, value in written.items() if key not in INDIVIDUAL_KEYS} | given

    def _value(self, kind: "Kind[object]", written: object, path: str, found: Mistakes) -> object:
        """The typed value, or None if its mistakes make it unusable."""
        self.written[path] = written
        try:
            return kind.read(written, path, self.marks)
        except SheetError:
            usable = self._usable_part(kind, written, path, found)
            return None if usable is None else kind.read(usable, path, self.marks)

    def _usable_part(
        self, kind: "Kind[object]", written: object, path: str, found: Mistakes
    ) -> object:
        """Note each mistake in a value. Return the value without them, or None if it needs them."""
        try:
            kind.read(written, path, self.marks)
        except SheetError as error:
            first_mistake = error
        else:
            return written
        if isinstance(kind, ListKind) and isinstance(written, dict):
            written = [written]
        with found.collecting():
            if isinstance(kind, ListKind) and isinstance(written, list) and written:
                if len(written) > kind.most:
                    raise first_mistake
                items = [
                    self._usable_part(kind.item, item, f"{path.rstrip('s')} {number}", found)
                    for number, item in enumerate(written, 1)
                ]
                return None if None in items else items
            if table := self._table_class(kind, written, path):
                return self._usable_table(table, plain_keys(written, path), path, found)
            raise first_mistake
        return None

    def _usable_table(
        self, table: type[Table], written: dict[str, object], path: str, found: Mistakes
    ) -> dict[str, object] | None:
        for key in sorted(written.keys() & table.MISPLACED.keys()):
            raise SheetError(f"{path}, {key}", table.MISPLACED[key])
        given, guessed = self._with_known_keys(table, written, path, found)
        of_keys = (
            list(table.mistakes_in_keys(given, path)) if issubclass(table, ListedProbe) else []
        )
        for mistake in of_keys:
            found.add(mistake)
        reported, is_usable = {mistake.place for mistake in of_keys}, not of_keys
        for key in table.KEYS:
            kind, place = table.KINDS[key], f"{path}, {key}"
            is_required = getattr(table, key) is REQUIRED
            if key in given:
                # If a guess at a misspelt key was wrong, its value is no mistake of the file's.
                notes = Mistakes() if key in guessed else found
                given[key] = self._usable_part(kind, given[key], place, notes)
            elif not is_required:
                continue
            elif place not in reported:
                found.add(_missing(table, key, path))
            if given.get(key) is None:
                given[key] = _stand_in(kind) if is_required else None
                is_usable &= key in _HARMLESS_KEYS and not (is_required and given[key] is None)
        if is_usable:
            table.read(given, path, self.marks)  # for the rules that join several keys
        return given if is_usable else None

    def _table_class(self, kind: object, written: object, path: str) -> type[Table] | None:
        if isinstance(kind, VariantKind):
            return kind.table_for(written, path, self.marks)
        if isinstance(kind, IdOrTableKind):
            return kind.table if isinstance(written, dict) else None
        return kind if isinstance(kind, type) and issubclass(kind, Table) else None

    @staticmethod
    def _with_known_keys(
        table: type[Table], written: dict[str, object], path: str, found: Mistakes
    ) -> tuple[dict[str, object], set[str]]:
        """Note each unknown key, and move its value to the key that was probably meant.

        Return the table with known keys only, and the keys that were guessed.
        """
        known = [key for key in table.KEYS if key not in table.MISPLACED]
        given = {key: value for key, value in written.items() if key in known}
        guessed = set()
        for key in sorted(written.keys() - given.keys()):
            with found.collecting():
                hints.refuse_unknown_keys(path, [key], known)
            if meant := hints.nearest(key, known):
                if meant not in given or table is LabFile:
                    guessed.add(meant)
                given.setdefault(meant, written[key])
        return given, guessed


def _missing(table: type[Table], key: str, path: str) -> SheetError:
    empty = object.__new__(table)
    empty.path = path
    return empty.missing(key)


def _stand_in(kind: object) -> object:
    """A valid value for a required key that has a mistake, so that its entry can be read."""
    if isinstance(kind, UnitKind):
        return kind.example
    return kind.high if isinstance(kind, NumberKind) else None
