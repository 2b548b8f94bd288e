"""Reads and writes the files that a user names."""

import os
import re
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import IO

from provercal_host.errors import Refusal, refusals_in

LAB_FILE, ARCHIVE_FILE = Path("lab.toml"), Path("archive.sqlite")  # their usual names
EXAMPLE_MARKER = Path("SIMULATED.txt")  # a folder with this file holds the simulated example lab


def is_file(path: Path | str) -> bool:
    """Tell whether a file exists. Refuse a name that the system rejects, as for its length."""
    with refusals_in(path):
        return Path(path).is_file()


def read_bytes(path: Path, largest_mb: int = 2) -> bytes:
    """Read a whole file. Refuse one that is too large, or cannot be read."""
    with refusals_in(path), path.open("rb") as file:
        return read_limited(file, path, largest_mb)


def read_limited(file: IO[bytes], path: Path, largest_mb: int = 2) -> bytes:
    """Read an open file, such as an upload. Refuse one that is too large."""
    data = file.read(largest_mb * 10**6 + 1)
    if len(data) > largest_mb * 10**6:
        raise Refusal(f"{path}: is larger than the limit of {largest_mb} MB")
    return data


def require_suffix(path: Path, *suffixes: str) -> str:
    """Return the path's suffix in lower case, and refuse any other than these.

    This also keeps a mistyped `-o` from overwriting a sheet, the register or the archive.
    """
    if path.suffix.lower() not in suffixes:
        raise Refusal(f"{path}: its name must end in {' or '.join(suffixes)}")
    return path.suffix.lower()


def require_absent(path: Path) -> None:
    """Refuse a path that already exists."""
    with refusals_in(path):
        if path.exists():
            raise Refusal(f"{path}: is there already, and was left as it is")


@contextmanager
def replacing(path: Path) -> Iterator[Path]:
    """Yield a temporary path to write, which then takes the place of `path`.

    After a failure, `path` is as it was before.
    """
    draft = path.parent / f".provercal-{os.urandom(6).hex()}"
    with refusals_in(path):
        try:
            yield draft
            with draft.open("r+b") as file:  # or a power cut could leave the name with no content
                os.fsync(file.fileno())
            draft.replace(path)
        finally:
            draft.unlink(missing_ok=True)


def write_whole(path: Path, data: bytes) -> None:
    """Write a file completely, or not at all."""
    with replacing(path) as draft:
        draft.write_bytes(data)


def safe_file_name(text: str) -> str:
    """Make a user's text into the stem of a file's name, which Windows takes too."""
    name = re.sub(r'[\x00-\x1f<>:"/\\|?*]', "_", text)[:60].strip(" .") or "_"
    is_device = re.match(r"(?i)(con|prn|aux|nul|(com|lpt)[0-9¹²³]) *(\.|$)", name)
    return "_" + name if is_device else name


def fit_for_xml(text: str) -> str:
    """Replace each character that XML forbids with U+FFFD."""
    return re.sub("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]", "\ufffd", text)
