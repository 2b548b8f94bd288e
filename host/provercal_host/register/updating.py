"""Writes new values into one standard of the lab file, and keeps the rest as it was written."""

import json
import re
from collections.abc import Mapping
from pathlib import Path
from typing import NotRequired, TypedDict

import tomlkit
from tomlkit.exceptions import TOMLKitError

from provercal_core.parsing.text import folded
from provercal_core.schema.kinds import as_list
from provercal_core.schema.quantities import UnitKind
from provercal_core.schema.vessels import Standard
from provercal_host.errors import Refusal
from provercal_host.files import read_bytes, write_whole
from provercal_host.parsing import parse_table
from provercal_host.parsing.encodings import decode
from provercal_host.register import Register

# A quantity whose comma cannot be a thousands separator, since it has other than three decimals.
_DECIMAL_COMMA = re.compile(r"\d,(\d{1,2}|\d{4,})\D")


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
    text = decode(read_bytes(path), path).lstrip("\ufeff")
    is_json = text.lstrip().startswith("{")
    try:
        document = json.loads(text) if is_json else tomlkit.parse(text)
    except (ValueError, TOMLKitError) as error:
        listed = "".join(f"\n    {key} = {json.dumps(value)}" for key, value in update.items())
        raise Refusal(
            f"{path}: cannot be edited as it is typed ({error}). Give standard {name} these by "
            f"hand:{listed}"
        ) from None
    (table,) = (
        each
        for each in as_list(document[_key_as_spelt(document, "standard")])
        if isinstance(each, dict) and folded(str(each[_key_as_spelt(each, "id")])) == folded(name)
    )
    has_commas = bool(_DECIMAL_COMMA.search(str(table[_key_as_spelt(table, "volume")])))
    for key, value in update.items():
        is_quantity = isinstance(Standard.KINDS[key], UnitKind)
        written = _with_decimal_mark(str(value), has_commas) if is_quantity else value
        table[_key_as_spelt(table, key)] = written
    new = json.dumps(document, indent=1, ensure_ascii=False) if is_json else tomlkit.dumps(document)
    Register(parse_table(new.encode(), path), path)  # which refuses a file with mistakes
    write_whole(path, new.encode())


def _key_as_spelt(table: Mapping[str, object], key: str) -> str:
    """The key as this table spells it, or as it is if the table lacks it."""
    return next((str(k) for k in table if re.sub("[ -]", "_", k.strip().lower()) == key), key)


def _with_decimal_mark(quantity: str, has_commas: bool) -> str:
    """Three decimals could be taken for a thousands separator, so they get a fourth."""
    quantity = re.sub(r"^([1-9]\d{0,2}\.\d{3})(?= )", r"\g<1>0", quantity)
    return quantity.replace(".", ",") if has_commas else quantity
