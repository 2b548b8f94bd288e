"""How a table is declared, read and written.

    @declare
    class Drop(Table):
        temperature: Quantity = field(WATER_TEMPERATURE)
        '''Water temperature: Of the water in the standard.'''

The string under a field is its label, a colon, and its help. MicroPython drops such strings, so
they cost it nothing. The host reads them from the source, for forms, JSON Schema and the manual.
"""

from provercal_core.errors import SheetError, quoted
from provercal_core.parsing.decimal_marks import DecimalMarks

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable
    from typing import Any, ClassVar, Protocol, Self, TypeVar, dataclass_transform

    T = TypeVar("T")
    T_co = TypeVar("T_co", covariant=True)

    class Kind(Protocol[T_co]):
        """What a field holds: one of `kinds.py` or `quantities.py`, or a Table's class."""

        def read(self, written: object, path: str, marks: DecimalMarks) -> T_co:
            """The typed value. Raises SheetError, with `path` as its place."""

else:

    def dataclass_transform(**_):
        return lambda function: function


REQUIRED: "Any" = object()  # in place of a default
_EMPTY_TABLE = object()  # the default of a table that is there even if the file leaves it out
_declared = 0


class _Field:
    """A key as it is declared. `declare` takes it apart, which spares a small heap."""

    def __init__(self, kind: "Kind[object]", default: object) -> None:
        global _declared
        _declared += 1
        self.kind = kind
        self.default = default
        self.order = _declared  # MicroPython keeps no order of a class's attributes


class ReportedDefault:
    """A default as a sheet would write it. Reading the attribute notes that it was used."""

    def __init__(self, text: str) -> None:
        self.text = text
        self.key = ""

    def __get__(self, table: "Table | None", _: object) -> object:
        return self if table is None else table.take_default(self.key, self.text)


def field(
    kind: "Kind[T]", *, default: "T" = REQUIRED, default_factory: "Callable[[], T] | None" = None
) -> "T":
    """Declare a key. `default_factory` is for a table whose keys are all optional."""
    return _Field(kind, _EMPTY_TABLE if default_factory else default)  # type: ignore[return-value]


def reported_field(kind: "Kind[T]", *, default: str) -> "T":
    """Declare a key whose default is named in the result, if the calculation uses it."""
    return _Field(kind, ReportedDefault(default))  # type: ignore[return-value]


class Table:
    """A table of a file, with an attribute for each key. The class holds each key's default."""

    KEYS: "ClassVar[tuple[str, ...]]" = ()  # in order, the required ones first
    KINDS: "ClassVar[dict[str, Kind[Any]]]" = {}
    # Keys that belong elsewhere, each with the cause for refusing it here.
    MISPLACED: "ClassVar[dict[str, str]]" = {}
    _NEEDED: "ClassVar[tuple[str, ...]]" = ()  # the keys that every instance has
    path = ""  # its place in the file, for messages
    defaults_taken: "tuple[tuple[str, str], ...]" = ()  # each a key, and its default as text

    def __init__(self, **values: object) -> None:
        """Build a table in code. Its limits are checked only when it is written and read."""
        for key, value in values.items():
            if key not in self.KINDS:
                raise TypeError(type(self).__name__ + " has no " + key)
            if value != getattr(type(self), key):  # a plain default is left out
                setattr(self, key, value)
        self._require_all()

    @classmethod
    def read(cls, written: object, path: str, marks: DecimalMarks) -> "Self":
        """Read and check a table. Unknown keys come first, so a misspelt key is named as that."""
        given, kinds = cls._with_known_keys(written, path), cls.KINDS
        table = object.__new__(cls)
        table.path = path
        prefix = path + ", " if path else ""
        for key in cls.KEYS:
            if key in given and given[key] is not None:
                value = kinds[key].read(given[key], prefix + key, marks)
                if value is not None:
                    setattr(table, key, value)
        table._require_all()
        table.validate()
        return table

    def validate(self) -> None:
        """Check the rules that join several keys. It runs at the end of `read`."""

    def is_given(self, key: str) -> bool:
        """Whether the file, or the code that built this table, gave this key a value."""
        assert key in self.KINDS, key
        return self.__dict__.get(key) is not None

    def take_default(self, key: str, text: str) -> "Any":
        """The value of a default, which is noted for the result's `defaults`."""
        if (key, text) not in self.defaults_taken:
            self.defaults_taken += ((key, text),)
        return read_alone(self.KINDS[key], text)

    def to_json(self, with_defaults: bool = False) -> "dict[str, Any]":
        """The given keys in canonical form; if asked, also the defaults that were taken."""
        keys = [key for key in self.KEYS if self.is_given(key)]
        written = {key: _to_json(getattr(self, key), with_defaults) for key in keys}
        for key, text in self.defaults_taken if with_defaults else ():
            written.setdefault(key, text)
        return written

    def error(self, key: str, cause: str, toml_hint: str = "") -> SheetError:
        return SheetError(self.path + ", " + key if self.path else key, cause, toml_hint)

    def missing(self, key: str) -> SheetError:
        """The refusal for a key that is needed and absent."""
        from provercal_core.schema import refusals

        return refusals.missing(self, key)

    def _require_all(self) -> None:
        for key in self._NEEDED:
            value = getattr(self, key)
            if value is REQUIRED:
                raise self.missing(key)
            if value is _EMPTY_TABLE:
                setattr(self, key, read_alone(self.KINDS[key], {}, self.error(key, "").place))

    @classmethod
    def _with_known_keys(cls, written: object, path: str) -> "dict[str, object]":
        if isinstance(written, dict):
            for key in written:
                if key not in cls.KINDS or key in cls.MISPLACED:
                    break
            else:
                return written
        from provercal_core.schema import refusals

        given = plain_keys(written, path)
        refusals.refuse_unknown_keys(cls, given, path)
        return given


@dataclass_transform(
    kw_only_default=True, eq_default=False, field_specifiers=(field, reported_field)
)
def declare(cls: "type[T]") -> "type[T]":
    """Collect a Table's fields, with those that it inherits. mypy then checks it as a dataclass."""
    assert issubclass(cls, Table)
    keys, cls.KINDS = list(cls.KEYS), cls.KINDS.copy()
    own = [
        (value.order, key, value) for key, value in cls.__dict__.items() if type(value) is _Field
    ]
    for _, key, declared in sorted(own):
        keys += [] if key in keys else [key]
        cls.KINDS[key] = declared.kind
        setattr(cls, key, declared.default)
        if isinstance(declared.default, ReportedDefault):
            declared.default.key = key
    required = [key for key in keys if getattr(cls, key) is REQUIRED]
    cls.KEYS = tuple(required + [key for key in keys if key not in required])
    cls._NEEDED = tuple(required + [key for key in keys if getattr(cls, key) is _EMPTY_TABLE])
    return cls


def read_alone(kind: "Kind[T]", written: object, path: str = "") -> "T":
    """Read a whole file, or a lone value, with no other numbers to settle its decimal mark."""
    return kind.read(written, path, DecimalMarks(written))


def plain_keys(written: object, path: str) -> "dict[str, object]":
    """A table with its keys in lower case and with underscores, and without JSON's nulls."""
    if not isinstance(written, dict):
        raise SheetError(path, "must be a table of keys and values, not " + quoted(written))
    table = {}
    for key, value in written.items():
        name = str(key).strip().lower().replace(" ", "_").replace("-", "_")
        if name in table:
            raise SheetError("", "the key " + quoted(name) + " is given twice in one table")
        if value is not None:
            table[key if key == name else name] = value  # one string on the heap, not two
    return table


def _to_json(value: "Any", with_defaults: bool) -> object:
    if isinstance(value, Table):
        return value.to_json(with_defaults)
    if isinstance(value, (list, tuple)):
        return [_to_json(item, with_defaults) for item in value]
    return value if isinstance(value, (str, int, float)) else value.text
