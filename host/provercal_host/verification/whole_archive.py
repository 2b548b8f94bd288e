"""Checks everything that an archive holds. It goes on after each problem, to report them all."""

import sqlite3
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field

from provercal_host.archive import Archive
from provercal_host.archive.recompute import recompute
from provercal_host.verification.checklist import Checklist
from provercal_wire import FormatError, records, signatures

Progress = Callable[[Sequence[str], str], Iterator[str]]

_RECORD = """SELECT controller, sequence, job, status, digest, CAST(signed AS BLOB), key
    FROM records LEFT JOIN controllers ON controller = controllers.name WHERE records.name = ?"""


@dataclass
class ArchiveVerdict:
    """What `provercal verify` found. Its fields are the keys of the JSON."""

    records: int = 0
    certificates: int = 0
    checklist: Checklist = field(default_factory=Checklist)

    @property
    def passed(self) -> bool:
        return not self.checklist.problems

    @property
    def summary(self) -> str:
        counts = f"Records: {self.records}. Certificates: {self.certificates}."
        return f"{'SOUND' if self.passed else 'NOT SOUND'}. {counts}"


def verify_archive(archive: Archive, progress: Progress) -> ArchiveVerdict:
    verdict = ArchiveVerdict()
    checklist = verdict.checklist
    for part, problems, when_sound in (
        (
            "The database",
            _database_problems(archive),
            "The database passes SQLite's integrity check.",
        ),
        (
            "The records",
            _record_problems(archive, progress, verdict),
            "Every record is signed by a trusted key, in its chain, and gives its result again.",
        ),
        (
            "The chains",
            _chain_gaps(archive),
            "No record is missing from the start or middle of a chain.",
        ),
        (
            "The certificates",
            _certificate_problems(archive, progress, verdict),
            "Every certificate has the digest that it was issued with.",
        ),
    ):
        before = len(checklist.problems)
        try:
            for problem in problems:
                checklist.problems.append(problem)
        except sqlite3.DatabaseError as error:
            checklist.problems.append(f"{part} cannot be read to the end: {error}.")
        if len(checklist.problems) == before:
            checklist.confirmed.append(when_sound)
    return verdict


def _database_problems(archive: Archive) -> Iterator[str]:
    for (message,) in archive.database.execute("PRAGMA integrity_check"):
        if message != "ok":
            yield f"The database is damaged: {' '.join(message.split())}."


def _record_problems(
    archive: Archive, progress: Progress, verdict: ArchiveVerdict
) -> Iterator[str]:
    for name in progress(archive.names(), "Checking record"):
        verdict.records += 1
        try:
            for problem in _problems_of_record(archive, name, verdict.checklist.notes):
                yield f"Record {name}: {problem}."
        except (FormatError, sqlite3.DatabaseError) as error:
            yield f"Record {name}: {error}."
    (set_aside,) = archive.database.execute("SELECT count(*) FROM set_aside").fetchone()
    if set_aside:
        verdict.checklist.notes.append(f"Set aside on arrival, and not checked here: {set_aside}.")


def _problems_of_record(archive: Archive, name: str, notes: list[str]) -> Iterator[str]:
    row = archive.database.execute(_RECORD, (name,)).fetchone()
    if row is None:
        raise FormatError("it is listed, but cannot be found")
    *filed, digest, signed, key = row
    if archive.summaries.named(name) is None:
        yield "it has no summary, so lists and charts leave it out"
    if key is None:
        yield "the archive holds no key for its controller"
    record = records.read_verified(signed, key)
    if signatures.digest(signed) != digest:
        yield "its bytes are not those that were archived"
    if [name, *filed] != [
        record.name,
        record.controller,
        record.sequence,
        record.job,
        record.status,
    ]:
        yield f"it is filed wrongly: it was signed as {record.name}, {record.job}, {record.status}"
    earlier = records.record_name(record.controller, record.sequence - 1)
    before = archive.digest_of(earlier)
    if before and not record.previous:
        notes.append(f"Record {name} names no record before it: its chain starts afresh.")
    elif before and record.previous != before:
        yield f"it does not follow the archived record {earlier}"
    if record.status == records.FINISHED and (correction := recompute(record)[1]):
        notes.append(f"Record {name}: {correction}")


def _chain_gaps(archive: Archive) -> Iterator[str]:
    """Find the records that are missing from each controller's numbered sequence."""
    query = "SELECT controller, sequence FROM records ORDER BY controller, sequence"
    latest: dict[str, int] = {}
    for controller, sequence in archive.database.execute(query).fetchall():
        due = latest.get(controller, 0) + 1
        latest[controller] = sequence
        if sequence > due:
            ends = dict.fromkeys(records.record_name(controller, n) for n in (due, sequence - 1))
            yield f"Missing from controller {controller}'s chain: {' to '.join(ends)}."


def _certificate_problems(
    archive: Archive, progress: Progress, verdict: ArchiveVerdict
) -> Iterator[str]:
    certificates = archive.certificates
    by_number = {issued.number: issued for issued in certificates.all()}
    for number in progress(list(by_number), "Checking certificate"):
        verdict.certificates += 1
        issued = by_number[number]
        if signatures.digest(certificates.pdf(number)) != issued.digest:
            yield f"Certificate {number}: its stored file is not the one that was issued."
        if archive.digest_of(issued.record) is None:
            yield f"Certificate {number}: its record {issued.record} is missing."
        if issued.replaces and certificates.numbered(issued.replaces) is None:
            yield f"Certificate {number}: {issued.replaces}, which it replaces, is missing."
        if not issued.replaced_by and (later := archive.summaries.amendment_of(issued.record)):
            verdict.checklist.notes.append(
                f"Certificate {number} awaits a correction: record {later.name} amends its record."
            )
