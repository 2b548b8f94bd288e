"""Words the schema's refusals. A sheet without mistakes never loads this, to spare a small heap."""

from provercal_core.errors import SheetError, quoted
from provercal_core.methods import METHODS, sheet_class
from provercal_core.parsing import hints
from provercal_core.parsing.numerals import Numeral
from provercal_core.schema.header import check_format
from provercal_core.schema.table import Table


def refuse_unknown_keys(table: "type[Table]", given: "dict[str, object]", path: str) -> None:
    """Refuse a key that the table lacks, or one that belongs elsewhere."""
    known = [key for key in table.KEYS if key not in table.MISPLACED]
    hints.refuse_unknown_keys(path, set(given) - set(table.MISPLACED), known)
    for key in sorted(set(given) & set(table.MISPLACED)):
        raise SheetError(path + ", " + key if path else key, table.MISPLACED[key])


def missing(table: Table, key: str) -> SheetError:
    example = getattr(table.KINDS[key], "example", "")
    hint = f'write it like {key} = "{example}"' if example else ""
    return table.error(key, getattr(table.KINDS[key], "if_empty", "") or "is missing", hint)


def out_of_range(written: object, text: str, path: str, rule: str) -> SheetError:
    """`text` is how the quantity was read. It is shown if a separator was taken for thousands."""
    is_surprising = Numeral(str(written)).doubtful and "." not in text
    read_as = " (read as " + text + ")" if is_surprising else ""
    return SheetError(path, quoted(written) + read_as + " must be " + rule)


def without_format_or_method(top: "dict[str, object]") -> SheetError:
    """Either key may only be misspelt, so the keys of every method are tried first."""
    known: list[str] = []
    for method in METHODS:
        known += [key for key in sheet_class(method).KEYS if key not in known]
    hints.refuse_unknown_keys("", top, known)
    check_format(top)
    return SheetError("method", "is missing")
