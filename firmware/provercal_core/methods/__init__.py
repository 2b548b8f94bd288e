"""One file for each way to calibrate a prover: its own tables, its model and its checks.

The file is named as the method, and its `SHEET` is the method's subclass of `Sheet`.
"""

TYPE_CHECKING = False
if TYPE_CHECKING:
    from provercal_core.schema.sheet import Sheet

METHODS = (
    "transfer",
    "lpg",
    "reverse-transfer",
    "weighing",
    "weighed-fills",
    "weigh-tank",
)


def sheet_class(method: str) -> "type[Sheet]":
    """Only the method that is asked for is loaded, to spare a small heap."""
    name = "provercal_core.methods." + method.replace("-", "_")
    found: type[Sheet] = __import__(name, None, None, ["SHEET"]).SHEET
    return found
