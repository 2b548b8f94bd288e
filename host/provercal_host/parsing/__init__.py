"""Reads a TOML or JSON file as people save, type and paste it."""

import datetime
import json
import re
import tomllib
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from provercal_host.errors import Refusal, refusal_of
from provercal_host.files import read_bytes
from provercal_host.parsing.dates import DateReader
from provercal_host.parsing.encodings import decode

_DATE_KEYS = ("date", "due", "since", "time")

# A quoted string or a comment, which must stay as typed; else what a word processor leaves behind.
_PASTED = re.compile(
    r"""(?P<kept>"{3}[\s\S]*?"{3}|"(?:[^"\\\n]|\\.)*"|'[^'\n]*'|\#[^\n]*)"""
    r"""|[“”„](?P<curly>[^“”"\n]*)[“”"]"""
    r"|(?P<space>[\xa0\u2000-\u200b\u202f\u205f\u3000\ufeff])"
    r"|(?P<minus>[−–])"
)


def read_table(path: Path) -> dict[str, Any]:
    """Read a TOML or JSON file. Raises Refusal if it is neither."""
    return parse_table(read_bytes(path), path)


def parse_table(data: bytes, path: Path, bad_dates: list[str] | None = None) -> dict[str, Any]:
    """Parse TOML or JSON, and put its dates in ISO form.

    If `bad_dates` is given, an ambiguous date is noted there and left out, in place of a refusal.
    """
    text = decode(data, path)
    if not text.strip():
        raise Refusal(f"{path}: is empty")
    text = _PASTED.sub(_undo_word_processor, text)
    try:
        table: dict[str, Any] = _with_iso_dates(
            json.loads(text, object_pairs_hook=_without_repeats)
            if text.lstrip().startswith("{")
            else tomllib.loads(text)
        )
        dates = list(_dates_in(table, ""))
    except RecursionError:
        raise Refusal(f"{path}: the tables are nested too deeply") from None
    except tomllib.TOMLDecodeError:
        from provercal_host.parsing import toml_errors

        raise refusal_of(path, toml_errors.mistakes_in(text), toml_errors.MOST_MISTAKES) from None
    except json.JSONDecodeError as error:
        line = text.split("\n")[error.lineno - 1].strip()
        raise Refusal(f"{path}: {error}:\n    {line[:200]}") from None
    except ValueError as error:
        raise Refusal(f"{path}: {error}") from None
    table.pop("$schema", None)  # it tells an editor where the JSON Schema is
    date_reader = DateReader(owner[key] for owner, key, _ in dates)
    for owner, key, place in dates:
        try:
            owner[key] = date_reader.iso(owner[key])
        except ValueError as error:
            if bad_dates is None:
                raise Refusal(f"{path}: {place}: {error}") from None
            bad_dates.append(f"{place}: {error}")
            del owner[key]
    return table


def _undo_word_processor(match: re.Match[str]) -> str:
    if match["curly"] is not None:
        return f'"{match["curly"]}"'
    return match["kept"] or (" " if match["space"] else "-")


def _without_repeats(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    table: dict[str, Any] = {}
    for key, value in pairs:
        if key in table:
            raise ValueError(f'the key "{key}" is given twice in one table')
        table[key] = value
    return table


def _with_iso_dates(value: Any) -> Any:
    if isinstance(value, dict):
        return {key: _with_iso_dates(item) for key, item in value.items()}
    if isinstance(value, list):
        return [_with_iso_dates(item) for item in value]
    return value.isoformat() if isinstance(value, datetime.date | datetime.time) else value


def _dates_in(table: dict[str, Any], place: str) -> Iterator[tuple[dict[str, Any], str, str]]:
    """Yield each date's table, its key, and its place for a message."""
    for key, value in table.items():
        if isinstance(value, str) and key.strip().lower() in _DATE_KEYS:
            yield table, key, place + key
        elif isinstance(value, dict):
            yield from _dates_in(value, f"{place}{key}, ")
        elif isinstance(value, list):
            for number, item in enumerate(value, 1):
                if isinstance(item, dict):
                    yield from _dates_in(item, f"{place}{key.rstrip('s')} {number}, ")
