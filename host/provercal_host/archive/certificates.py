"""The archive's table of issued certificates. A row is added once, and never changes."""

import sqlite3
from dataclasses import dataclass

from provercal_host.errors import Refusal
from provercal_wire import signatures


@dataclass
class IssuedCertificate:
    """The archive's entry for one certificate."""

    number: str
    record: str
    issued_on: str
    authorised_by: str
    replaces: str = ""  # the number of the one that it corrects
    reason: str = ""  # for that correction
    digest: str = ""  # of its PDF
    replaced_by: str = ""  # empty until a correction replaces it


_SELECT = """SELECT this.number, this.record, this.issued_on, this.authorised_by,
    coalesce(this.replaces, ''), this.reason, this.digest, coalesce(later.number, '')
    FROM certificates AS this LEFT JOIN certificates AS later ON later.replaces = this.number"""


class CertificateStore:
    """Adds and finds issued certificates. Every list is in the order of issue."""

    def __init__(self, database: sqlite3.Connection) -> None:
        self._database = database

    def add(self, issued: IssuedCertificate, stored_text: str, pdf: bytes) -> None:
        """Store a certificate, within the caller's transaction, and set its digest."""
        issued.digest = signatures.digest(pdf)
        self._database.execute(
            "INSERT INTO certificates VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?)",
            (
                *(issued.number, issued.record, issued.issued_on, issued.authorised_by),
                *(issued.replaces or None, issued.reason, issued.digest, stored_text, pdf),
            ),
        )

    def note_outdated(self, number: str, outdated: str) -> None:
        """Note that a new certificate of one of the lab's standards supersedes the register's."""
        self._database.execute(
            "INSERT INTO outdated_certificates VALUES (?, ?)", (number, outdated)
        )

    def outdated_by(self, number: str) -> str | None:
        """Return what `note_outdated` stored for this certificate, or None."""
        query = "SELECT outdated FROM outdated_certificates WHERE number = ?"
        return next((str(each) for (each,) in self._database.execute(query, (number,))), None)

    def all(self) -> list[IssuedCertificate]:
        return self._select("1")

    def of_record(self, name: str) -> list[IssuedCertificate]:
        return self._select("this.record = ?", name)

    def numbered(self, number: str) -> IssuedCertificate | None:
        """Find a certificate by its number, in any letter case."""
        return next(iter(self._select("this.number = ?", number)), None)

    def numbers_from(self, start: str) -> list[str]:
        """Return the numbers that begin with `start`."""
        query = "SELECT number FROM certificates WHERE number BETWEEN ? AND ?"
        return [number for (number,) in self._database.execute(query, (start, start + "\x7f"))]

    def pdf(self, number: str) -> bytes:
        query = "SELECT CAST(pdf AS BLOB) FROM certificates WHERE number = ?"
        return bytes(self._database.execute(query, (number,)).fetchone()[0])

    def intact_pdf(self, issued: IssuedCertificate) -> bytes:
        """Return a certificate's file. Refuse one that no longer has its digest."""
        pdf = self.pdf(issued.number)
        if signatures.digest(pdf) != issued.digest:
            raise Refusal(f"{issued.number}: the archive's copy is damaged; take it from a backup")
        return pdf

    def stored_text(self, number: str) -> str:
        """Return what a certificate said, for a correction to be compared with."""
        query = "SELECT contents FROM certificates WHERE number = ?"
        return str(self._database.execute(query, (number,)).fetchone()[0])

    def _select(self, test: str, *values: object) -> list[IssuedCertificate]:
        rows = self._database.execute(f"{_SELECT} WHERE {test} ORDER BY this.rowid", values)
        return [IssuedCertificate(*row) for row in rows]
