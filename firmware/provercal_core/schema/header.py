"""The two keys that decide how the rest of a file is read: `format` and `method`."""

from provercal_core.errors import SheetError
from provercal_core.methods import METHODS
from provercal_core.schema.kinds import ChoiceKind, WholeNumberKind
from provercal_core.schema.table import read_alone

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Mapping

FORMAT = 1
FORMAT_NUMBER = WholeNumberKind(1, 10**6)
METHOD = ChoiceKind(*METHODS)


def check_format(top: "Mapping[str, object]", newest: int = FORMAT) -> None:
    """Call this before reading: a newer format may have keys that this version would misname."""
    if "format" not in top:
        raise SheetError("format", "is missing", f"start the file with: format = {newest}")
    version = read_alone(FORMAT_NUMBER, top["format"], "format")
    if version > newest:
        raise SheetError(
            "format", f"{version} is newer than this version reads ({newest}); update provercal"
        )
