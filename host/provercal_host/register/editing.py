"""Edits the lab file, also one with mistakes, and never loses an edit that was made meanwhile."""

import os
import re
import threading
from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from functools import cached_property
from pathlib import Path

from provercal_core import SheetError
from provercal_core.parsing.decimal_marks import DecimalMarks
from provercal_core.parsing.numerals import Numeral
from provercal_core.schema.kinds import ListKind
from provercal_core.schema.quantities import UnitKind
from provercal_host.errors import Refusal, refusals_in
from provercal_host.files import read_bytes, replacing
from provercal_host.lab_file.top_level import LabFile
from provercal_host.parsing import parse_table
from provercal_host.parsing.decimal_marks import with_decimal_points
from provercal_host.register import Register
from provercal_host.register.file_text import TableChange, plain_key, with_change
from provercal_host.schema.fields import tables_in

_THREE_DECIMALS = re.compile(r"^(-?[1-9]\d{0,2}\.\d{3})(?= )")
_writing = threading.Lock()
_newest: "dict[Path, LabVersion]" = {}  # holds one file, since a large one is slow to check


class ChangedMeanwhile(Refusal):
    """The lab file is no longer the one that an edit started from."""


class LabVersion:
    """The lab file's contents at one moment. Raises Refusal only if they are not TOML or JSON."""

    def __init__(
        self,
        path: Path,
        data: bytes,
        parsed: tuple[Mapping[str, object], Sequence[str]] | None = None,
    ) -> None:
        self.path, self.data = path, data
        bad_dates: list[str] = []
        self.written: Mapping[str, object] = (
            parsed[0] if parsed else parse_table(data, path, bad_dates)
        )
        self._bad_dates = parsed[1] if parsed else bad_dates
        self.marks = DecimalMarks(self.written)
        self._tables: dict[str, list[dict[str, object]]] = {}

    @staticmethod
    def read(path: Path) -> "LabVersion":
        data, last = read_bytes(path), _newest.get(path)
        return last if last and last.data == data else _remembered(LabVersion(path, data))

    @cached_property
    def register(self) -> Register:
        """Its `lab_file` lacks each entry that a mistake makes unusable."""
        return Register(self.written, self.path, may_have_mistakes=True)

    def mistakes(self) -> list[SheetError]:
        dates = [SheetError(*each.split(": ", 1)) for each in self._bad_dates]
        return dates + self.register.mistakes()

    def tables(self, key: str) -> list[dict[str, object]]:
        """The entries of a list, or a lone top-level table, with plain keys. They may be wrong."""
        if key not in self._tables:
            found = next((v for k, v in self.written.items() if plain_key(k) == key), [])
            self._tables[key] = [
                {plain_key(k): v for k, v in each.items()} if isinstance(each, dict) else {}
                for each in (found if isinstance(found, list) else [found])
            ]
        return self._tables[key]

    def with_points(self, table: Mapping[str, object]) -> dict[str, object]:
        """One of its tables with decimal points. An ambiguous number stays as it is written."""
        shown = dict(table)
        for key, value in table.items():
            with suppress(SheetError):
                shown |= with_decimal_points({key: value}, self.marks)
        return shown

    def changed(self, change: TableChange) -> "LabVersion":
        """The version after a change whose numbers have decimal points. Nothing is written."""
        if change.before == change.after:
            return self
        kind = LabFile.KINDS[change.key]
        kind = kind.item if isinstance(kind, ListKind) else kind
        before, after = (self._as_typed([kind], each) for each in (change.before, change.after))
        assert isinstance(before, dict) and isinstance(after, dict)
        # An instrument's uncertainty is text, but its comma would unsettle a file of points.
        if isinstance(text := after.get("uncertainty"), str) and not self.marks.commas():
            after["uncertainty"] = text.replace(",", ".") if DecimalMarks(text).commas() else text
        change = replace(change, before=before, after=after)
        data, written, bad_dates = with_change(self.data, self.written, self.path, change)
        new = LabVersion(self.path, data, (written, bad_dates))
        if bool(new.marks.commas()) != bool(self.marks.commas()):
            with refusals_in(self.path):
                if with_decimal_points(written, self.marks) != with_decimal_points(written):
                    cause = "this would change how a number like 1.250 is read elsewhere in it"
                    raise SheetError("", cause)
        return new

    def mistakes_added_by(self, new: "LabVersion", place: str) -> list[SheetError]:
        """The mistakes that `new` has and this version lacks. `place` is the table that changed.

        An entry with a mistake hides those of the entries that name it. Mending it adds none.
        """
        old, now = self.mistakes(), new.mistakes()
        known = {(each.place, each.cause) for each in old}
        added = [each for each in now if (each.place, each.cause) not in known]
        was_wrong, is_wrong = (place in map(table_of, each) for each in (old, now))
        if was_wrong and not is_wrong:
            checked = self.register.references.entries_used.keys()
            jobs = {job.path for job in new.register.lab_file.job if job.path not in checked}
            return [each for each in added if table_of(each) not in jobs]
        return added

    def replace_with(self, new: "LabVersion") -> None:
        """Write `new` in one step. Raises ChangedMeanwhile if the file is another version."""
        write_if_unchanged(self.path, self.data, new.data)
        _remembered(new)

    def _as_typed(self, kinds: Sequence[object], value: object) -> object:
        """A value with this file's decimal mark."""
        kinds = [each.item if isinstance(each, ListKind) else each for each in kinds]
        if isinstance(value, Mapping):
            tables = [table for kind in kinds for table in tables_in(kind)]
            return {
                key: self._as_typed([each.KINDS[key] for each in tables if key in each.KINDS], item)
                for key, item in value.items()
            }
        if isinstance(value, list):
            return [self._as_typed(kinds, item) for item in value]
        is_quantity = isinstance(value, str) and any(isinstance(k, UnitKind) for k in kinds)
        if not (is_quantity and self.marks.commas()):
            return value
        text = with_four_decimals(str(value))
        with suppress(ValueError):  # a file that uses both marks gets points
            if self.marks.digits(Numeral("1,000")) == "1.000":
                return text.replace(".", ",")
        return text


def table_of(mistake: SheetError) -> str:
    """The place of the entry or top-level table that a mistake is in, such as "job 3"."""
    return mistake.place.partition(",")[0]


def with_four_decimals(quantity: str) -> str:
    """Three decimals could be taken for a thousands separator, so they get a fourth."""
    return _THREE_DECIMALS.sub(r"\g<1>0", quantity)


def write_if_unchanged(path: Path, old: bytes, new: bytes) -> None:
    """Replace a file in one step. Raises ChangedMeanwhile unless it still holds `old`."""
    if len(new) > 2 * 10**6:
        raise Refusal(f"{path}: would be larger than the limit of 2 MB")
    with _writing, replacing(path.resolve()) as draft:
        with draft.open("wb") as file:  # the slow part comes before the comparison
            file.write(new)
            file.flush()
            os.fsync(file.fileno())
        draft.chmod(path.stat().st_mode | 0o200)
        if read_bytes(path) != old:
            raise ChangedMeanwhile(f"{path}: was changed by someone else just now; try again")


def _remembered(version: LabVersion) -> LabVersion:
    _newest.clear()
    _newest[version.path] = version
    return version
