"""Copies the archive, even while another command is using it, and notes when that was done."""

import json
import os
import sqlite3
from contextlib import closing, suppress
from dataclasses import dataclass
from datetime import date
from pathlib import Path

from provercal_host.archive import Archive
from provercal_host.errors import Refusal
from provercal_host.files import read_bytes, replacing, require_absent, write_whole

_OLD_BACKUP_DAYS = 7


@dataclass(frozen=True)
class Backup:
    """A backup that was made: its day, its file, and how much it holds."""

    day: date
    path: Path
    records: int
    certificates: int


@dataclass(frozen=True)
class BackupState:
    """The last backup, and what the archive has gained since."""

    last: Backup | None
    days_old: int
    records: int
    certificates: int

    @staticmethod
    def of(archive: Archive, today: date) -> "BackupState":
        last, (records, certificates) = _last_backup(archive), _counts(archive.database)
        if last is None:
            return BackupState(None, 0, records, certificates)
        gained = max(records - last.records, 0), max(certificates - last.certificates, 0)
        return BackupState(last, (today - last.day).days, *gained)

    @property
    def is_due(self) -> bool:
        is_old = self.last is None or self.days_old > _OLD_BACKUP_DAYS
        return is_old and bool(self.records or self.certificates)


def back_up(archive: Archive, path: Path) -> int:
    """Write a copy, and check it. Return the number of records in it."""
    backup = copy_archive(archive, path)
    note_backup(archive, backup)
    return backup.records


def copy_archive(archive: Archive, path: Path) -> Backup:
    require_absent(path)
    with replacing(path) as draft, closing(sqlite3.connect(draft)) as copy:
        archive.database.backup(copy)
        (verdict,) = copy.execute("PRAGMA integrity_check(1)").fetchone()
        if verdict != "ok":
            raise Refusal(f"{path}: not written, because the archive is damaged: {verdict}")
        return Backup(date.today(), path.absolute(), *_counts(copy))


def note_backup(archive: Archive, backup: Backup) -> None:
    """Keep the note beside the archive. A folder that cannot be written costs only the note."""
    note = vars(backup) | {"day": backup.day.isoformat(), "path": str(backup.path)}
    with suppress(Refusal):
        write_whole(_note_file(archive), json.dumps(note, indent=1).encode())


def _last_backup(archive: Archive) -> Backup | None:
    """The latest backup, or None if there was none or its note cannot be read."""
    try:
        note = json.loads(read_bytes(_note_file(archive)))
        counts = int(note["records"]), int(note["certificates"])
        return Backup(date.fromisoformat(note["day"]), Path(note["path"]), *counts)
    except (Refusal, ValueError, LookupError, TypeError, OverflowError):
        return None


def _counts(database: sqlite3.Connection) -> tuple[int, int]:
    query = "SELECT (SELECT count(*) FROM records), (SELECT count(*) FROM certificates)"
    records, certificates = database.execute(query).fetchone()
    return records, certificates


def _note_file(archive: Archive) -> Path:
    query = "SELECT CAST(file AS BLOB) FROM pragma_database_list WHERE name = 'main'"
    return Path(os.fsdecode(archive.database.execute(query).fetchone()[0]) + ".last-backup")
