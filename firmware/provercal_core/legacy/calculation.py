"""The one function from a sheet to a result."""

from provercal_core.legacy import table
from provercal_core.legacy.evaluation import Evaluation
from provercal_core.legacy.sheet import KEYS, Sheet, check_format

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

# Each method, and the top-level keys that it adds to a sheet.
METHODS = {
    "transfer": "",
    "lpg": "lpg",
    "reverse-transfer": "",
    "weighing": "scale weight",
    "weighed-fills": "scale weight",
    "weigh-tank": "scale weight",
}


def compute(sheet: "dict[str, Any]") -> "dict[str, Any]":
    """The result of a sheet, which is left unchanged. Raises SheetError if it is refused."""
    return evaluate(sheet).result()


def resolve(sheet: "dict[str, Any]") -> "dict[str, Any]":
    """The same sheet with each quantity in canonical form, and each default it took written in."""
    evaluation = evaluate(sheet)
    evaluation.result()
    return evaluation.sheet.resolved()


def evaluate(typed: "dict[str, Any]") -> Evaluation:
    require_double_precision()
    top = table.root(typed)
    if top.has("format"):
        check_format(top)
    if not (top.has("format") and top.has("method")):  # either may only be misspelt
        top.allow(" ".join([KEYS] + list(METHODS.values())))
        check_format(top)
    method = top.choice("method", list(METHODS))
    # Only the sheet's own method is loaded, which saves a sixth of a small heap.
    module = __import__(
        "provercal_core.legacy.methods." + method.replace("-", "_"), None, None, ["evaluate"]
    )
    evaluation: Evaluation = module.evaluate(Sheet(top.allow(KEYS + " " + METHODS[method])))
    if top.has("neck") or evaluation.point_corrections:
        from provercal_core.legacy.neck import add_neck  # likewise, only for a sheet that needs it

        add_neck(evaluation)
    return evaluation


def require_double_precision(one: float = 1.0) -> None:
    if one + 1e-15 == one:
        raise ArithmeticError("provercal needs double-precision floats, and this Python has none")
