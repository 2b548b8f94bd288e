"""What belongs to a typed file as a whole: its decimal mark, and the defaults that it took."""

from provercal_core import units
from provercal_core.errors import SheetError, quoted
from provercal_core.parsing.numerals import Numeral

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

_DEEPEST = 8


class Document:
    """`data` is a private copy of the file, which `rewrite` puts in canonical form."""

    def __init__(self, typed: object) -> None:
        self.data = _copy(typed, 0)
        self._typed = typed
        self._marks: list[str] | None = None
        self._rewrites: list[tuple[dict[str, Any], str, object]] = []
        self._defaults: list[tuple[dict[str, Any], str, str, str]] = []

    def digits(self, numeral: Numeral) -> str:
        """The numeral in canonical form; ValueError if the file leaves it ambiguous."""
        if not numeral.doubtful:
            return numeral.canonical()
        if self._marks is None:
            self._marks = _decimal_marks(self._typed)
        points, commas = self._marks.count("."), self._marks.count(",")
        if commas and not points:
            return numeral.canonical(",")
        if not commas and (points or numeral.doubtful == "."):
            return numeral.canonical(".")
        if numeral.doubtful == "." and points > commas:
            return numeral.canonical(".")
        raise ValueError(
            "is ambiguous: it may mean {} or {}, and {}. Write {} or {}0".format(
                numeral.canonical(),
                numeral.canonical(numeral.doubtful),
                "the file uses both decimal marks" if commas else "no other number settles it",
                numeral.canonical(),
                numeral.canonical(numeral.doubtful),
            )
        )

    def note_canonical(self, table: "dict[str, Any]", key: str, value: object) -> None:
        """Kept for later: read again in a file of decimal commas, `1.250` would be 1250."""
        if value != table[key] or type(value) is not type(table[key]):
            self._rewrites.append((table, key, value))

    def rewrite(self) -> None:
        """Call this last: nothing may be read from the document afterwards."""
        for table, key, value in self._rewrites:
            table[key] = value

    def note_default(self, table: "dict[str, Any]", key: str, path: str, value: str) -> None:
        self._defaults.append((table, key, path, value))

    def defaults(self) -> "dict[str, str]":
        return {path: value for _, _, path, value in self._defaults}

    def fill_defaults(self) -> None:
        for table, key, _, value in self._defaults:
            table[key] = value


def _copy(value: object, depth: int) -> "Any":
    if depth > _DEEPEST:
        raise SheetError("", "the tables are nested too deeply")
    if isinstance(value, (list, tuple)):
        return [_copy(item, depth + 1) for item in value]
    if not isinstance(value, dict):
        return value
    table = {}
    for key, item in value.items():
        name = str(key).strip().lower().replace(" ", "_").replace("-", "_")
        if name in table:
            raise SheetError("", "the key " + quoted(name) + " is given twice in one table")
        if item is not None:  # JSON's way to leave a key out
            table[key if key == name else name] = _copy(item, depth + 1)  # one string, not two
    return table


def _decimal_marks(value: object) -> "list[str]":
    if isinstance(value, dict):
        # These texts keep their marks when the rest is made canonical, so they get no say.
        free = ("corrections", "notes")
        value = [item for key, item in value.items() if str(key).strip().lower() not in free]
    if isinstance(value, (list, tuple)):
        return [mark for item in value for mark in _decimal_marks(item)]
    if not isinstance(value, str):
        return []
    try:
        numeral = Numeral(value)
    except ValueError:
        return []
    return [numeral.mark] if numeral.mark and units.dimension_of(numeral.unit) else []
