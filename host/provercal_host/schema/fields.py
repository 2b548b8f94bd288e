"""A table's fields with their labels and help, which stand under each declaration in the source."""

import ast
import inspect
import sys
from dataclasses import dataclass
from functools import cache
from itertools import pairwise

from provercal_core.schema.kinds import ListKind
from provercal_core.schema.table import REQUIRED, ReportedDefault, Table


@dataclass(frozen=True)
class DeclaredField:
    """One key of a table. `default` is as a file would write it, or None if it has no value."""

    key: str
    kind: object
    label: str
    help: str
    required: bool
    default: str | float | None


_fields_by_table: dict[type[Table], tuple[DeclaredField, ...]] = {}


def fields_of(table: type[Table]) -> tuple[DeclaredField, ...]:
    """The keys that a file may give in this table, the required ones first."""
    if table not in _fields_by_table:
        keys = (key for key in table.KEYS if key not in table.MISPLACED)
        _fields_by_table[table] = tuple(_field(table, key) for key in keys)
    return _fields_by_table[table]


def description_of(table: type[Table]) -> str:
    """The class's docstring, on one line."""
    return " ".join((table.__doc__ or "").split())


def tables_in(kind: object) -> list[type[Table]]:
    """The tables that a field of this kind can hold, alone or in a list."""
    if isinstance(kind, type) and issubclass(kind, Table):
        return [kind]
    inner = [kind.item] if isinstance(kind, ListKind) else getattr(kind, "alternatives", ())
    return [table for each in inner for table in tables_in(each)]


def _field(table: type[Table], key: str) -> DeclaredField:
    declaring = next(each for each in table.__mro__ if key in vars(each))
    text = _texts_under_fields(declaring.__module__).get((declaring.__name__, key), "")
    label, _, help_text = text.partition(": ")
    if not help_text:
        raise TypeError(f'{declaring.__name__}.{key} needs """Label: Help.""" under it')
    default = getattr(table, key)
    required = default is REQUIRED
    default = default.text if isinstance(default, ReportedDefault) else default
    shown = default if isinstance(default, str | int | float) and default else None
    return DeclaredField(key, table.KINDS[key], label, help_text, required, shown)


@cache
def _texts_under_fields(module: str) -> dict[tuple[str, str], str]:
    """By class and key. Python keeps no string under an assignment, so the source is read."""
    texts = {}
    for node in ast.walk(ast.parse(inspect.getsource(sys.modules[module]))):
        for declaration, below in pairwise(node.body) if isinstance(node, ast.ClassDef) else ():
            match declaration, below:
                case ast.AnnAssign(target=ast.Name(id=key)), ast.Expr(ast.Constant(str(text))):
                    texts[getattr(node, "name", ""), key] = " ".join(text.split())
    return texts
