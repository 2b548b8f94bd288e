"""Reads and writes the files that a user names."""

import os
import re
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from provercal_host.errors import Refusal, refusals_in


def is_file(path: Path | str) -> bool:
    """A name that the system will not look up, such as an overlong one, is refused."""
    with refusals_in(path):
        return Path(path).is_file()


def read_bytes(path: Path, largest_mb: int = 2) -> bytes:
    with refusals_in(path), path.open("rb") as file:
        data = file.read(largest_mb * 10**6 + 1)
    if len(data) > largest_mb * 10**6:
        raise Refusal(f"{path}: is larger than the limit of {largest_mb} MB")
    return data


def require_suffix(path: Path, *suffixes: str) -> str:
    """It also keeps a slip from overwriting a sheet, the register or the archive."""
    if path.suffix.lower() not in suffixes:
        raise Refusal(f"{path}: its name must end in {' or '.join(suffixes)}")
    return path.suffix.lower()


def require_absent(path: Path) -> None:
    with refusals_in(path):
        if path.exists():
            raise Refusal(f"{path}: is there already, and was left as it is")


@contextmanager
def replacing(path: Path) -> Iterator[Path]:
    """Gives a draft to write. A failure leaves the old file, or none."""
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
    with replacing(path) as draft:
        draft.write_bytes(data)


def fit_for_xml(text: str) -> str:
    return re.sub("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]", "\ufffd", text)
