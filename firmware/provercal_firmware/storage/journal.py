"""An append-only file of numbered, checksummed entries.

Each entry starts with a newline, so that one torn by a power cut cannot spoil the next. A cut may
also leave zeros in place of that newline, so zeros end a line too.
"""

import re
import zlib
from collections.abc import Iterator
from typing import Any

from provercal_firmware.storage import Storage
from provercal_wire import FormatError, json_bytes

Entry = dict[str, Any]


class Journal:
    def __init__(self, storage: Storage, name: str) -> None:
        self._storage = storage
        self.name = name
        by_number: dict[int, Entry] = {}
        self.unreadable: list[str] = []
        for entry in entries_in(storage, name):
            if isinstance(entry, str):
                self.unreadable.append(entry)
            else:
                by_number[entry["n"]] = entry  # written twice if its first sync failed
        self.entries = [by_number[number] for number in sorted(by_number)]

    @property
    def has_gap(self) -> bool:
        """A torn last entry leaves no gap: it was never confirmed, and its number is reused.

        A last entry that is whole but fails its checksum was confirmed, and has decayed since.
        """
        count = len(self.entries)
        has_decayed = any(_number_if_whole(text) > count for text in self.unreadable)
        return bool(self.entries) and (has_decayed or self.entries[-1]["n"] != count)

    def up_to(self, event: str) -> list[Entry]:
        """The entries up to and including the first of this kind; none if there is no such."""
        events = [entry.get("event") for entry in self.entries]
        return self.entries[: events.index(event) + 1] if event in events else []

    def reread(self) -> "Journal":
        return Journal(self._storage, self.name)

    def append(self, entry: Entry) -> Entry:
        """Returns the entry as a restart would read it."""
        number = self.entries[-1]["n"] + 1 if self.entries else 1
        line = line_of({"n": number, **entry})
        self._storage.append(self.name, line)
        self.entries.append(json_bytes.load(line.partition(b" ")[2]))
        return self.entries[-1]


def entries_in(storage: Storage, name: str) -> Iterator[Entry | str]:
    """A line that is no sound entry comes as its text."""
    try:
        data = storage.read(name) or b""
    except OSError as error:
        data = f"this file cannot be read:\n{error}".encode()
    for line in re.finditer(rb"[^\n\0]+", data):
        yield _parse(line[0]) or line[0].decode("ascii", "backslashreplace")


def line_of(entry: Entry) -> bytes:
    text = json_bytes.dump(entry)
    return b"\n%08x %s" % (zlib.crc32(text), text)


def _number_if_whole(text: str) -> int:
    checksum, _, rest = text.partition(" ")
    try:
        return json_bytes.take(json_bytes.load(rest.encode()), "n", int) * (len(checksum) == 8)
    except FormatError:
        return 0


def _parse(line: bytes) -> Entry | None:
    checksum, _, text = line.partition(b" ")
    if not text or checksum != b"%08x" % zlib.crc32(text):
        return None
    try:
        entry = json_bytes.load(text)
        json_bytes.take(entry, "n", int)
    except FormatError:
        return None
    return entry
