"""The lab's archive: an SQLite file with each record's signed bytes, and each certificate."""

import secrets
import sqlite3
from collections.abc import Iterator
from contextlib import closing, contextmanager, nullcontext, suppress
from pathlib import Path
from typing import Any

from provercal_host.archive import migrations, naming
from provercal_host.archive.certificates import CertificateStore
from provercal_host.archive.chart_notes import ChartNotes
from provercal_host.archive.recompute import calibration_if_any
from provercal_host.archive.record_fields import equipment_in
from provercal_host.archive.summaries import SummaryStore, summary_of
from provercal_host.calibration import Calibration
from provercal_host.errors import Refusal
from provercal_host.files import is_file
from provercal_wire import FormatError, records, signatures
from provercal_wire.records import FINISHED, Record

_WAIT_S = 60  # for another command to finish writing


class Archive:
    """An open archive. Use `open_archive` to get one."""

    def __init__(self, database: sqlite3.Connection) -> None:
        self.database = database
        self.summaries = SummaryStore(database)
        self.certificates = CertificateStore(database)
        self.chart_notes = ChartNotes(database)

    @contextmanager
    def writing(self) -> Iterator[None]:
        """Hold a transaction, during which no other command can write. It may be nested."""
        if self.database.in_transaction:
            yield
            return
        with self.database:
            self.database.execute("BEGIN IMMEDIATE")
            yield

    def public_key_of(self, controller: str) -> str | None:
        """Return a trusted controller's key, or None if the archive does not know it."""
        row = self._first_row("SELECT key FROM controllers WHERE name = ?", controller)
        return row[0] if row else None

    def add_controller(self, name: str, key: str) -> None:
        self._write("INSERT OR IGNORE INTO controllers VALUES (?, ?)", name, key)

    def controllers(self) -> list[str]:
        """Name the trusted controllers. The office has a key too, but is left out."""
        office = self._first_row("SELECT secret FROM office")
        key = signatures.Signer(office[0]).public_key if office else ""
        rows = self.database.execute("SELECT name FROM controllers WHERE key != ?", (key,))
        return sorted(name for (name,) in rows)

    def office_signer(self) -> signatures.Signer:
        """Return the office's own key, which is made on first use.

        It signs imported sheets, so that they are kept just as a controller's records are.
        """
        with self.writing():
            row = self._first_row("SELECT secret FROM office")
            secret = row[0] if row else secrets.token_bytes(signatures.SECRET_BYTES)
            signer = signatures.Signer(secret)
            if not row:
                self._write("INSERT INTO office VALUES (?)", secret)
                self.add_controller(
                    signatures.controller_name(signer.public_key), signer.public_key
                )
        return signer

    def sequences(self, controller: str) -> set[int]:
        """Return the numbers of the controller's records that are in the archive."""
        rows = self.database.execute(
            "SELECT sequence FROM records WHERE controller = ?", (controller,)
        )
        return {sequence for (sequence,) in rows}

    def last_sequence(self, controller: str) -> int:
        query = "SELECT max(sequence) FROM records WHERE controller = ?"
        return self._first_row(query, controller)[0] or 0

    def names(self) -> list[str]:
        """Name every record."""
        return [name for (name,) in self.database.execute("SELECT name FROM records ORDER BY name")]

    def digest_of(self, name: str) -> str | None:
        """Return the digest of a record's signed bytes, or None if there is no such record."""
        row = self._first_row("SELECT digest FROM records WHERE name = ?", name)
        return row[0] if row else None

    def add(self, record: Record, signed: bytes, calibration: Calibration | None) -> None:
        """Store a verified record with its summary, unless it is there already."""
        summary = summary_of(record, calibration)
        with self.writing():
            if self.digest_of(record.name) is None:  # another command may have just added it
                self._write(
                    "INSERT INTO records VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?)",
                    *(record.name, record.controller, record.sequence, record.job),
                    *(summary.prover, summary.date, record.status),
                    *(signatures.digest(signed), signed),
                )
                self.summaries.add(summary, equipment_in(record.sheet))

    def set_aside(self, controller: str, sequence: int, received: bytes, reason: str) -> None:
        """Keep bytes that failed a check: they may still hold the only copy of an observation."""
        digest = signatures.digest(received)
        self._write(
            "INSERT OR IGNORE INTO set_aside VALUES (?, ?, ?, ?, ?)",
            *(controller, sequence, digest, reason, received),
        )

    def set_aside_bytes(self) -> list[bytes]:
        return [received for (received,) in self.database.execute("SELECT received FROM set_aside")]

    def has_finished(self, job: str) -> bool:
        """Tell whether an order has a finished record. One of a batch may have come on paper."""
        query = "SELECT 1 FROM records WHERE job = ? AND status = ?"
        in_batch = naming.records_within_job(self.summaries, job)
        return bool(self._first_row(query, job, FINISHED)) or any(e.is_finished for e in in_batch)

    def record_named(self, name: str) -> str:
        """Turn a job's or a prover's id into the name of its finished record. See naming.py."""
        return naming.record_named(self.summaries, name)

    def signed_bytes(self, name: str) -> tuple[bytes, str] | None:
        """Return a record as it was signed, and the archive's key for its controller."""
        row = self._first_row(
            "SELECT signed, key FROM records JOIN controllers ON controller = controllers.name "
            "WHERE records.name = ?",
            name,
        )
        return (bytes(row[0]), row[1]) if row else None

    def record(self, name: str) -> Record:
        """Read a record, and verify its signature."""
        try:
            return records.read_verified(*self.signed_bytes(name) or (b"", ""))
        except FormatError as error:
            raise Refusal(f"record {name}: {error}; run provercal verify") from error

    def has_key(self, name: str, key: str) -> bool:
        """Tell whether a record may have this key anywhere. It is far quicker than opening it."""
        query = "SELECT 1 FROM records WHERE name = ? AND instr(signed, ?)"
        return bool(self._first_row(query, name, f'"{key}"'.encode()))

    def reindex(self) -> None:
        """Make every summary again.

        A record that no longer opens gets none, and `provercal verify` reports that.
        """
        self.database.execute("DELETE FROM summaries")
        self.database.execute("DELETE FROM reliance")
        for (signed,) in self.database.execute("SELECT signed FROM records"):
            with suppress(FormatError):
                record = records.read_verified(signed)
                self.summaries.add(
                    summary_of(record, calibration_if_any(record)), equipment_in(record.sheet)
                )

    def _first_row(self, query: str, *values: object) -> Any:
        return self.database.execute(query, values).fetchone()

    def _write(self, statement: str, *values: object) -> None:
        with self.writing():
            self.database.execute(statement, values)


@contextmanager
def open_archive_if_any(path: Path) -> Iterator[Archive | None]:
    """Open the archive, or yield None if there is no such file."""
    with open_archive(path) if is_file(path) else nullcontext() as archive:
        yield archive


@contextmanager
def open_archive(path: Path, create: bool = False) -> Iterator[Archive]:
    """Open an archive, and bring its tables up to date. An SQLite error becomes a refusal."""
    if not (create or is_file(path)):
        raise Refusal(f"{path}: there is no archive here; name one with --archive")
    try:
        with closing(sqlite3.connect(path, timeout=_WAIT_S, isolation_level=None)) as database:
            # SQLite commits by deleting its rollback journal, and only EXTRA syncs that deletion.
            # With FULL, a power cut could bring the journal back and undo a certificate's issue.
            database.execute("PRAGMA synchronous = EXTRA")
            database.execute("PRAGMA fullfsync = ON")  # macOS needs it to reach the disk
            database.execute("PRAGMA foreign_keys = ON")  # it is off in each new connection
            archive = Archive(database)
            migrations.bring_up_to_date(database, path, archive.reindex)
            yield archive
    except sqlite3.Error as error:
        raise Refusal(f"{path}: the archive cannot be used: {error}") from error
