"""Decides what `1,250` or `1.250` means, from the other numbers of the same file."""

from provercal_core import units
from provercal_core.errors import SheetError

TYPE_CHECKING = False
if TYPE_CHECKING:
    from provercal_core.parsing.numerals import Numeral

_DEEPEST = 8
# These texts keep their marks when the rest is made canonical, so they get no say.
_FREE_TEXT = ("corrections", "notes")


class DecimalMarks:
    """The decimal marks that a file uses. The file is searched only when a number needs it."""

    def __init__(self, whole_file: object) -> None:
        self._file = whole_file
        self._commas: int | None = None
        self._points: int | None = None

    def commas(self) -> int:
        """How many of the file's quantities surely have a decimal comma."""
        if self._commas is None:
            self._commas = _count(",", self._file, 0)
        return self._commas

    def digits(self, numeral: "Numeral") -> str:
        """The numeral as Python reads it. Raises ValueError if the file leaves it ambiguous."""
        if not numeral.doubtful:
            return numeral.canonical()
        if self._points is None:
            self._points = _count(".", self._file, 0)
        return numeral.settled_by(self._points, self.commas())


def _count(mark: str, value: object, depth: int) -> int:
    if isinstance(value, str):
        # `1.000.000` proves the comma without holding one.
        if mark not in value and value.count("." if mark == "," else ",") < 2:
            return 0
        from provercal_core.parsing.numerals import Numeral

        try:
            numeral = Numeral(value)
        except ValueError:
            return 0
        return int(numeral.mark == mark and units.dimension_of(numeral.unit) is not None)
    if depth > _DEEPEST:
        raise SheetError("", "the tables are nested too deeply")
    if isinstance(value, dict):
        value = [item for key, item in value.items() if str(key).strip().lower() not in _FREE_TEXT]
    if isinstance(value, (list, tuple)):
        return sum([_count(mark, item, depth + 1) for item in value])
    return 0
