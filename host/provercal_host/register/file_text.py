"""Changes one table in the text of a lab file, and leaves every other character as it is."""

import codecs
import copy
import json
import re
from collections.abc import Callable, Mapping
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import tomlkit
from tomlkit.exceptions import TOMLKitError
from tomlkit.items import AoT

from provercal_host.errors import Refusal
from provercal_host.parsing import parse_table
from provercal_host.parsing.encodings import decode, encoding_of

# A string of several lines, whose text is skipped; or the header of a table.
_HEADER = re.compile(
    r""""{3}[\s\S]*?"{3}|'{3}[\s\S]*?'{3}"""
    r"""|^[ \t]*\[\[?[ \t]*["']?(?P<key>[A-Za-z][\w -]*?)["']?[ \t]*(?P<inner>\.[^\]\n]*)?\]""",
    re.MULTILINE,
)
_LINE = re.compile(r"[^\r\n]*(?:\r\n|\r|\n)|[^\r\n]+")


@dataclass(frozen=True)
class TableChange:
    """A change to one table: an entry of the list `key`, or the top-level table of that name.

    `number` counts entries from 1, and one beyond the last adds an entry. It is None for a table
    that is no entry. Only a key that differs between `before` and `after` is written or removed.
    """

    key: str
    number: int | None
    before: Mapping[str, object]
    after: Mapping[str, object]

    @property
    def place(self) -> str:
        """As a SheetError gives it."""
        return f"{self.key} {self.number}" if self.number else self.key


def plain_key(key: object) -> str:
    return re.sub("[ -]", "_", str(key).strip().lower())


def with_change(
    data: bytes, written: Mapping[str, object], path: Path, change: TableChange
) -> tuple[bytes, dict[str, object], list[str]]:
    """The new file, what it parses to, and its ambiguous dates. `written` is the old one parsed.

    Raises Refusal unless the new file reads as the old one with just this change.
    """
    text = decode(data, path).lstrip("\ufeff")
    expected = {
        key: copy.deepcopy(value) if plain_key(key) == change.key else value
        for key, value in written.items()
    }
    _apply(expected, change, change.number, lambda value: value)
    ways = (_edit_json,) if text.lstrip().startswith("{") else (_edit_own_lines, _edit_whole)
    for edit in ways:
        with suppress(ValueError, LookupError, TOMLKitError, Refusal):
            new, bad_dates = encoded_like(edit(text, change), data, path), list[str]()
            parsed = parse_table(new, path, bad_dates)
            if parsed == expected:
                return new, parsed, bad_dates
    raise Refusal(f"{path}: {change.place} cannot be edited as it is typed")


def encoded_like(text: str, old: bytes, path: Path) -> bytes:
    """Encode text as the old file was. The lines before and after the change keep their ends."""
    encoding = encoding_of(old, path)
    mark = {"utf-16": 2, "utf-32": 4, "utf-8-sig": 3}.get(encoding, 0)
    order = "-le" if old.startswith(codecs.BOM_UTF16_LE) else "-be"
    encoding = "utf-8" if mark == 3 else encoding + order * bool(mark)
    old_text = old[mark:].decode(encoding)
    end = "\r\n" if 2 * old_text.count("\r\n") > old_text.count("\n") else "\n"
    old_lines, lines = _LINE.findall(old_text), _LINE.findall(text.replace("\n", end))
    for step, start in ((1, 0), (-1, -1)):
        for at in range(start, start + step * min(len(lines), len(old_lines)), step):
            was = old_lines[at]
            kept, line = was.rstrip("\r\n"), lines[at].rstrip("\r\n")
            if kept != line and len(lines) != len(old_lines):
                break
            lines[at] = line + was[len(kept) :] if was != kept else lines[at]
    with suppress(UnicodeEncodeError, Refusal):
        new = old[:mark] + "".join(lines).encode(encoding)
        if decode(new, path) == text:
            return new
    return "".join(lines).encode()  # Windows-1252 lacks a letter that was typed


def _edit_json(text: str, change: TableChange) -> str:
    document = json.loads(text)
    _apply(document, change, change.number, lambda value: value)
    return json.dumps(document, indent=1, ensure_ascii=False) + "\n"


def _edit_whole(text: str, change: TableChange) -> str:
    document = tomlkit.parse(text)
    _apply(document, change, change.number, _inline)
    return tomlkit.dumps(document)


def _edit_own_lines(text: str, change: TableChange) -> str:
    """tomlkit takes seconds over thousands of entries, so it is given only this table's lines."""
    text += "" if text.endswith("\n") else "\n"
    spans, at = _spans(text, change.key), (change.number or 1) - 1
    if at < len(spans):
        start, end = spans[at]
        document = tomlkit.parse(text[start:end])
        _apply(document, change, change.number and 1, _inline)
        return text[:start] + tomlkit.dumps(document).rstrip("\n") + "\n" + text[end:]
    header = f"[[{change.key}]]" if change.number else f"[{change.key}]"
    document = tomlkit.parse(header + "\n")
    _apply(document, change, change.number and 1, _inline)
    end = spans[-1][1] if spans else _after_commented_example(text, header)
    return text[:end] + "\n" + tomlkit.dumps(document) + text[end:]


def _spans(text: str, key: str) -> list[tuple[int, int]]:
    """Where each table of this key stands, with its sub-tables but not the comments after it."""
    spans: list[tuple[int, int]] = []
    headers = [each for each in _HEADER.finditer(text) if each["key"]]
    starts = [*(each.start() for each in headers), len(text)]
    for header, end in zip(headers, starts[1:], strict=True):
        if plain_key(header["key"]) == key:
            start = spans.pop()[0] if header["inner"] and spans else header.start()
            lines = text[header.start() : end].split("\n")
            while not lines[-1].strip() or lines[-1].lstrip().startswith("#"):
                lines.pop()
            spans.append((start, header.start() + len("\n".join(lines)) + 1))
    return spans


def _after_commented_example(text: str, header: str) -> int:
    """The first table of its kind goes under the comment that shows one, or else at the end."""
    found = re.search(rf"^# ?{re.escape(header)}.*\n(#.*\n)*(?=\s*(#|\[|\Z))", text, re.MULTILINE)
    return found.end() if found else len(text)


def _apply(
    document: Any, change: TableChange, number: int | None, make: Callable[[object], object]
) -> None:
    """`document` is tomlkit's or plain JSON. `make` turns a new value into one of its items."""
    key = _as_spelt(document, change.key)
    if number is None:
        if key not in document:
            document[key] = {}
        _merge_table(document[key], change.before, change.after, make)
        return
    listed = document.get(key, [])
    entries = listed if isinstance(listed, list) else [listed]
    if number <= len(entries):
        _merge_table(entries[number - 1], change.before, change.after, make)
    elif key in document and entries is listed:
        listed.append(dict(change.after) if isinstance(listed, AoT) else make(dict(change.after)))
    else:
        document[key] = [*entries, dict(change.after)]


def _merge_table(
    table: Any,
    before: Mapping[str, object],
    after: Mapping[str, object],
    make: Callable[[object], object],
) -> None:
    if not isinstance(table, dict):
        raise Refusal("That entry is not a table of keys and values")
    for key in before.keys() - after.keys():
        if _as_spelt(table, key) in table:
            del table[_as_spelt(table, key)]
    for key, value in after.items():
        spelt = _as_spelt(table, key)
        if value != before.get(key) and not _merged(table.get(spelt), before.get(key), value, make):
            table[spelt] = make(value)


def _merged(item: Any, before: object, after: object, make: Callable[[object], object]) -> bool:
    """Change a table or a list in place, so that its comments stay. Return False for all else."""
    if isinstance(item, dict) and isinstance(before, dict) and isinstance(after, dict):
        _merge_table(item, before, after, make)
        return True
    if not (isinstance(before, list) and isinstance(after, list) and isinstance(item, list)):
        return False
    if len(item) != len(before):
        return False
    before = list(before)
    while len(before) > len(after):  # the first row that differs is the one that was removed
        at = next((n for n, row in enumerate(after) if row != before[n]), len(after))
        del item[at], before[at]
    for at, row in enumerate(after):
        new = row if isinstance(item, AoT) else make(row)
        if at >= len(before):
            item.append(new)
        elif row != before[at] and not _merged(item[at], before[at], row, make):
            item[at] = new
    return True


def _inline(value: object) -> object:
    """A value that tomlkit writes beside its key, and not under a header of its own."""
    if isinstance(value, dict):
        table = tomlkit.inline_table()
        table.update({key: _inline(each) for key, each in value.items()})
        return table
    if isinstance(value, list):
        array = tomlkit.array()
        array.extend(map(_inline, value))
        return array.multiline(len(array.as_string()) > 80)
    return value


def _as_spelt(table: Mapping[str, object], key: str) -> str:
    """The key as this table spells it, or as it is if the table lacks it."""
    return next((str(each) for each in table if plain_key(each) == key), key)
