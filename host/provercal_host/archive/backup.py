"""Copies the archive, even while another command is using it."""

import sqlite3
from contextlib import closing
from pathlib import Path

from provercal_host.archive import Archive
from provercal_host.errors import Refusal
from provercal_host.files import replacing, require_absent


def back_up(archive: Archive, path: Path) -> int:
    """Write a copy, and check it. Return the number of records in it."""
    require_absent(path)
    with replacing(path) as draft, closing(sqlite3.connect(draft)) as copy:
        archive.database.backup(copy)
        (verdict,) = copy.execute("PRAGMA integrity_check(1)").fetchone()
        if verdict != "ok":
            raise Refusal(f"{path}: not written, because the archive is damaged: {verdict}")
        return int(copy.execute("SELECT count(*) FROM records").fetchone()[0])
