"""Collects the mistakes of a lab file, so that one refusal can list them all."""

from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager

from provercal_core import SheetError
from provercal_core.errors import quoted
from provercal_core.parsing.text import folded
from provercal_core.schema.table import Table
from provercal_host.archive.summaries import match_key

MOST_MISTAKES = 30


class AlreadyReportedError(Exception):
    """A check cannot go on, because it needs an entry whose own mistake is already noted."""


class Mistakes:
    """The mistakes found so far, and the entries that they made unusable."""

    def __init__(self) -> None:
        self._found: dict[tuple[str, str], SheetError] = {}
        self._unusable: set[tuple[str, str]] = set()  # each a list's key, and a folded name

    def __bool__(self) -> bool:
        return bool(self._found)

    def add(self, mistake: SheetError) -> None:
        """A mistake that is met twice, as by two jobs on one scale, is kept once."""
        self._found.setdefault((mistake.place, mistake.cause), mistake)

    @contextmanager
    def collecting(self) -> Iterator[None]:
        """Note the mistake that the block raises, and carry on after the block."""
        try:
            yield
        except SheetError as mistake:
            self.add(mistake)
        except AlreadyReportedError:
            pass

    def is_any_in(self, entry_path: str) -> bool:
        return any(place.partition(",")[0] == entry_path for place, _ in self._found)

    def mark_unusable(self, list_key: str, name: str = "") -> None:
        """Without a name, any entry that the list seems to lack may be the unusable one."""
        self._unusable.add((list_key, folded(name)))

    def skip_if_unusable(self, list_key: str, name: str, is_listed: bool) -> None:
        """Raise AlreadyReportedError if `name` may stand for an unusable entry of this list."""
        is_named = bool(name) and (list_key, folded(name)) in self._unusable
        if is_named or (not is_listed and (list_key, "") in self._unusable):
            raise AlreadyReportedError

    def skip_if_any_unusable(self, list_key: str) -> None:
        """Raise AlreadyReportedError if any entry of this list is unusable."""
        if any(key == list_key for key, _ in self._unusable):
            raise AlreadyReportedError

    def note_repeats(self, entries: Iterable[Table], key: str, list_key: str = "") -> None:
        """Note each entry that repeats an earlier one's value of `key`.

        With `list_key`, the value is an id in that list. Nothing is then checked against that id.
        """
        first_with: dict[str, Table] = {}
        for entry in entries:
            value = str(getattr(entry, key))
            if (first := first_with.setdefault(match_key(value), entry)) is not entry:
                self.add(entry.error(key, f"{quoted(value)} is already that of {first.path}"))
                if list_key:
                    self.mark_unusable(list_key, value)

    def in_order(self, top_keys: Sequence[str]) -> list[SheetError]:
        """The mistakes by the file's top-level key, and then by the number of the entry."""

        def position(mistake: SheetError) -> tuple[int, int]:
            key, _, number = mistake.place.partition(",")[0].partition(" ")
            return top_keys.index(key) if key in top_keys else -1, int(number or 0)

        return sorted(self._found.values(), key=position)
