"""From a sheet, as JSON or TOML gives it, to its result."""

from provercal_core import small_heap
from provercal_core.methods import sheet_class
from provercal_core.parsing.decimal_marks import DecimalMarks
from provercal_core.schema.header import METHOD, check_format
from provercal_core.schema.table import plain_keys

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Mapping
    from typing import Any

    from provercal_core.results.evaluation import Evaluation
    from provercal_core.results.types import Result
    from provercal_core.schema.sheet import Sheet


def compute(sheet: "Mapping[str, object]") -> "Result":
    """The result of a sheet, which is left unchanged. Raises SheetError if it is refused."""
    return small_heap.with_room_kept(lambda: evaluate(read_sheet(sheet))).result()


def resolve(sheet: "Mapping[str, object]") -> "dict[str, Any]":
    """The same sheet with each quantity in canonical form, and each default it took written in."""
    typed = read_sheet(sheet)
    evaluate(typed).result()
    return typed.to_json(with_defaults=True)


def read_sheet(written: object) -> "Sheet":
    """Read a sheet into its method's class. It may still lack its runs."""
    top = plain_keys(written, "")
    if "format" in top:
        check_format(top)
    if "format" not in top or "method" not in top:
        from provercal_core.schema import refusals

        raise refusals.without_format_or_method(top)
    marks = DecimalMarks(top)
    return sheet_class(METHOD.read(top["method"], "method", marks)).read(top, "", marks)


def evaluate(sheet: "Sheet") -> "Evaluation":
    """Run the sheet's method, and add what its neck calibration shows."""
    require_double_precision()
    if not sheet.run:
        raise sheet.error("run", "the sheet has no runs", "add a [[run]]")
    evaluation = sheet.evaluate()
    if sheet.neck or evaluation.point_corrections:
        from provercal_core.results.neck import add_neck  # only when needed, to spare a small heap

        add_neck(evaluation)
    return evaluation


def require_double_precision(one: float = 1.0) -> None:
    if one + 1e-15 == one:
        raise ArithmeticError("provercal needs double-precision floats, and this Python has none")
