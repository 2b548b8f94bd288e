"""A job's journal: a file of numbered, checksummed lines of JSON, which is only ever appended to.

Each line starts with a newline, so that a line torn by a power cut cannot spoil the next. A cut may
also leave zeros in place of that newline, so zeros end a line too.
"""

import re
import zlib
from collections.abc import Iterator, Mapping
from typing import cast

from provercal_firmware.storage import Storage
from provercal_firmware.storage.journal_entries import JournalEntry
from provercal_wire import FormatError, json_bytes


class Journal:
    """Reads the file once, and keeps `entries` in step with it."""

    def __init__(self, storage: Storage, name: str) -> None:
        self._storage = storage
        self.name = name
        by_number: dict[int, JournalEntry] = {}
        self.unreadable: list[str] = []  # the text of each damaged line
        for line in read_lines(storage, name):
            if isinstance(line, str):
                self.unreadable.append(line)
            else:
                entry = cast(JournalEntry, line)
                by_number[entry["n"]] = entry  # it was written twice if its first sync failed
        self.entries = [by_number[number] for number in sorted(by_number)]

    @property
    def has_gap(self) -> bool:
        """Whether an entry that was once safely written has been lost.

        A torn last entry is no gap: it was never confirmed, and its number is used again. A last
        entry that is whole but fails its checksum was confirmed, and has decayed since.
        """
        count = len(self.entries)
        has_decayed = any(_number_if_whole(text) > count for text in self.unreadable)
        return bool(self.entries) and (has_decayed or self.entries[-1]["n"] != count)

    def signed_entries(self) -> list[JournalEntry]:
        """Return the entries that the job's record holds, or none if it is not signed yet."""
        events = [entry.get("event") for entry in self.entries]
        return self.entries[: events.index("seal") + 1] if "seal" in events else []

    def reread(self) -> "Journal":
        return Journal(self._storage, self.name)

    def append(self, entry: JournalEntry) -> JournalEntry:
        """Number the entry and write it. Return it as it would be read after a restart."""
        number = self.entries[-1]["n"] + 1 if self.entries else 1
        line = line_of({"n": number, **entry})
        self._storage.append(self.name, line)
        self.entries.append(cast(JournalEntry, json_bytes.load(line.partition(b" ")[2])))
        return self.entries[-1]


def read_lines(storage: Storage, name: str) -> Iterator[dict[str, object] | str]:
    """Yield each sound line of a file as its JSON object, and each damaged one as its text."""
    try:
        data = storage.read(name) or b""
    except OSError as error:
        data = f"this file cannot be read:\n{error}".encode()
    for line in re.finditer(rb"[^\n\0]+", data):
        yield _parse(line[0]) or line[0].decode("ascii", "backslashreplace")


def line_of(entry: Mapping[str, object]) -> bytes:
    """Return the bytes to append for an entry: a newline, a checksum, and its JSON."""
    text = json_bytes.dump(entry)
    return b"\n%08x %s" % (zlib.crc32(text), text)


def _number_if_whole(text: str) -> int:
    """Return the number of a line that is complete, whatever its checksum, or else 0."""
    checksum, _, rest = text.partition(" ")
    try:
        number = json_bytes.take(json_bytes.load(rest.encode()), "n", int)
    except FormatError:
        return 0
    return number if len(checksum) == 8 else 0


def _parse(line: bytes) -> dict[str, object] | None:
    checksum, _, text = line.partition(b" ")
    if not text or checksum != b"%08x" % zlib.crc32(text):
        return None
    try:
        entry = json_bytes.load(text)
        json_bytes.take(entry, "n", int)
    except FormatError:
        return None
    return entry
