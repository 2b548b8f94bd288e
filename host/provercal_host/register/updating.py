"""Writes new values into one standard of the lab file, and keeps the rest as it was typed."""

import json
import re
from pathlib import Path
from typing import Any

import tomlkit
from tomlkit.exceptions import TOMLKitError

from provercal_core.legacy.table import folded
from provercal_host.errors import Refusal, refusals_in
from provercal_host.files import read_bytes, write_whole
from provercal_host.parsing import parse_table
from provercal_host.parsing.encodings import decode
from provercal_host.register import register_from

_DECIMAL_COMMA = re.compile(r'"[^"\n]*\d,(\d{1,2}|\d{4,})[^"\d\n][^"\n]*"')


def update_standard(path: Path, name: str, values: dict[str, Any]) -> None:
    """Nothing is written unless the new file reads."""
    text = decode(read_bytes(path), path).lstrip("\ufeff")
    is_json = text.lstrip().startswith("{")
    try:
        document: Any = json.loads(text) if is_json else tomlkit.parse(text)
    except (ValueError, TOMLKitError) as error:
        listed = "".join(f"\n    {key} = {json.dumps(value)}" for key, value in values.items())
        raise Refusal(
            f"{path}: cannot be edited as it is typed ({error}). Give standard {name} these by "
            f"hand:{listed}"
        ) from None
    standards = document[_key_in(document, "standard")]
    tables = standards if isinstance(standards, list) else [standards]
    (table,) = (each for each in tables if folded(str(each[_key_in(each, "id")])) == folded(name))
    has_commas = bool(_DECIMAL_COMMA.search(str(table[_key_in(table, "volume")]).join('""')))
    for key, value in values.items():
        is_quantity = isinstance(value, str) and key not in ("certificate", "due")
        table[_key_in(table, key)] = _in_files_marks(value, has_commas) if is_quantity else value
    new = json.dumps(document, indent=1, ensure_ascii=False) if is_json else tomlkit.dumps(document)
    with refusals_in(path):
        register_from(parse_table(new.encode(), path))
    write_whole(path, new.encode())


def _key_in(table: Any, key: str) -> str:
    """The key as this table spells it."""
    return next((str(k) for k in table if re.sub("[ -]", "_", k.strip().lower()) == key), key)


def _in_files_marks(quantity: str, has_commas: bool) -> str:
    """Three decimals could be taken for a thousands separator, so they get a fourth."""
    quantity = re.sub(r"^([1-9]\d{0,2}\.\d{3})(?= )", r"\g<1>0", quantity)
    return quantity.replace(".", ",") if has_commas else quantity
