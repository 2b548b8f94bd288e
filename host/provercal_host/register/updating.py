"""Writes new values into one standard of the lab file, and keeps the rest as it was written."""

import json
from pathlib import Path
from typing import NotRequired, TypedDict

from provercal_core.parsing.text import folded
from provercal_core.schema.quantities import UnitKind
from provercal_core.schema.vessels import Standard
from provercal_host.errors import Refusal
from provercal_host.register import Register
from provercal_host.register.editing import LabVersion, with_four_decimals
from provercal_host.register.file_text import TableChange


class StandardUpdate(TypedDict):
    """The keys of a `[[standard]]` that a new certificate changes."""

    volume: str
    expanded_uncertainty: str
    k: float
    reference_temperature: str
    expansion: str
    certificate: str
    due: NotRequired[str]


def update_standard(path: Path, name: str, update: StandardUpdate) -> None:
    """Edit the lab file in place. Nothing is written unless the new file can be read."""
    old = LabVersion.read(path)
    number = [folded(str(each["id"])) for each in old.tables("standard")].index(folded(name)) + 1
    values = {
        key: with_four_decimals(str(value)) if isinstance(Standard.KINDS[key], UnitKind) else value
        for key, value in update.items()
    }
    try:
        new = old.changed(TableChange("standard", number, {}, values))
    except Refusal as refusal:
        listed = "".join(f"\n    {key} = {json.dumps(value)}" for key, value in update.items())
        raise Refusal(f"{refusal}. Give standard {name} these by hand:{listed}") from None
    Register(new.written, path)  # which refuses a file with mistakes
    old.replace_with(new)
