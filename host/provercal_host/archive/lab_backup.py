"""Backs up a whole lab into a new folder, which can later be opened as a lab itself."""

import shutil
from collections.abc import Iterator
from datetime import datetime
from itertools import count
from pathlib import Path

from provercal_host.archive import Archive
from provercal_host.archive.backup import Backup, copy_archive, note_backup
from provercal_host.certificate.options import certificate_options_of
from provercal_host.errors import Refusal, refusals_in
from provercal_host.files import ARCHIVE_FILE, EXAMPLE_MARKER, is_file, replacing
from provercal_host.register import read_register

_FOLDER_PREFIX = "provercal-backup-"


def back_up_lab(archive: Archive, lab_file: Path, place: Path, now: datetime) -> Backup:
    """Copy the archive, the lab file and its logo and fonts into a new folder within `place`.

    After a failure nothing is left there, so that half a backup cannot be taken for a whole one.
    """
    stem = f"{_FOLDER_PREFIX}{now:%Y-%m-%d-%H%M}"
    with refusals_in(place):
        names = (place / (stem + f"-{number}" * (number > 1)) for number in count(1))
        folder = next(each for each in names if not each.exists())
        folder.mkdir()
    try:
        for source in _files_of(lab_file.resolve()):
            target = folder / source.relative_to(lab_file.resolve().parent)
            with replacing(target) as draft:
                target.parent.mkdir(parents=True, exist_ok=True)
                shutil.copyfile(source, draft)
        backup = copy_archive(archive, folder / ARCHIVE_FILE)
    except BaseException:
        shutil.rmtree(folder, ignore_errors=True)
        raise
    note_backup(archive, backup)
    return backup


def place_of(backup: Backup) -> Path:
    """The folder that was chosen for a backup, whether of a whole lab or of the archive alone."""
    folder = backup.path.parent
    return folder.parent if folder.name.startswith(_FOLDER_PREFIX) else folder


def _files_of(lab_file: Path) -> Iterator[Path]:
    """The lab's own files. A lab file with mistakes is still copied, though it names no others."""
    folder = lab_file.parent
    yield from filter(is_file, (lab_file, folder / EXAMPLE_MARKER))
    try:
        style = certificate_options_of(read_register(lab_file))
    except Refusal:
        return
    named = (path.resolve() for path in (style.logo, *style.fonts) if path)
    yield from (path for path in named if path.is_relative_to(folder))
