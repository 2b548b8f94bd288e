"""Starts a lab in a folder that has none."""

from pathlib import Path

from provercal_host.archive import open_archive
from provercal_host.errors import refusals_in
from provercal_host.files import ARCHIVE_FILE, LAB_FILE, require_absent, write_whole
from provercal_host.register import EMPTY
from provercal_host.register.editing import LabVersion


def empty_lab(path: Path) -> LabVersion:
    """A commented lab file with no entries, which is not written to `path` yet."""
    return LabVersion(path, EMPTY.read_bytes())


def start_lab(folder: Path, lab_file: bytes) -> None:
    """Write a lab file, and an archive unless there is one. Refuse a folder that has a lab file."""
    with refusals_in(folder):
        folder.mkdir(parents=True, exist_ok=True)
    require_absent(folder / LAB_FILE)
    with open_archive(folder / ARCHIVE_FILE, create=True):
        write_whole(folder / LAB_FILE, lab_file)
