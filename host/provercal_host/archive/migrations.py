"""The archive's tables, as a list of migrations. Never change a released one: add another."""

import sqlite3
from collections.abc import Callable
from pathlib import Path

from provercal_host.errors import Refusal

_APPLICATION_ID = 0x50724361  # "PrCa": tells an archive from any other SQLite file

_RECORDS = (
    "CREATE TABLE controllers (name TEXT PRIMARY KEY, key TEXT NOT NULL)",
    """CREATE TABLE records (
        name TEXT PRIMARY KEY COLLATE NOCASE,
        controller TEXT NOT NULL REFERENCES controllers,
        sequence INTEGER NOT NULL,
        job TEXT NOT NULL COLLATE NOCASE,
        prover TEXT NOT NULL,
        date TEXT NOT NULL,
        status TEXT NOT NULL,
        digest TEXT NOT NULL,
        signed BLOB NOT NULL,
        UNIQUE (controller, sequence))""",
    "CREATE INDEX records_by_job ON records (job, status)",
    """CREATE TABLE set_aside (
        controller TEXT NOT NULL,
        sequence INTEGER NOT NULL,
        digest TEXT NOT NULL,
        reason TEXT NOT NULL,
        received BLOB NOT NULL,
        UNIQUE (controller, sequence, digest))""",
    f"PRAGMA application_id = {_APPLICATION_ID}",
)

# `summaries` and `reliance` (the equipment that each record used) are derived from the records.
# They are made again after each migration.
_SUMMARIES_AND_CERTIFICATES = (
    """CREATE TABLE summaries (
        name TEXT PRIMARY KEY COLLATE NOCASE REFERENCES records,
        date TEXT NOT NULL,
        job TEXT NOT NULL,
        prover TEXT NOT NULL,
        customer TEXT NOT NULL,
        status TEXT NOT NULL,
        method TEXT NOT NULL,
        place TEXT NOT NULL,
        simulated INTEGER NOT NULL,
        amends TEXT NOT NULL COLLATE NOCASE,
        basis TEXT NOT NULL,
        unit TEXT NOT NULL,
        nominal_l REAL NOT NULL,
        as_found_l REAL,
        as_found_u_l REAL,
        as_left_l REAL,
        as_left_u_l REAL,
        runs INTEGER NOT NULL,
        mean_l REAL,
        sd_l REAL,
        range_l REAL,
        prover_key TEXT NOT NULL,
        words TEXT NOT NULL)""",
    "CREATE INDEX summaries_by_date ON summaries (date, name)",
    "CREATE INDEX summaries_by_prover ON summaries (prover_key, date)",
    "CREATE INDEX summaries_by_size ON summaries (nominal_l, date)",
    "CREATE INDEX summaries_by_amended ON summaries (amends) WHERE amends != ''",
    """CREATE TABLE reliance (
        equipment TEXT NOT NULL,
        date TEXT NOT NULL,
        record TEXT NOT NULL COLLATE NOCASE REFERENCES records,
        place TEXT NOT NULL,
        certificate TEXT NOT NULL,
        PRIMARY KEY (equipment, date, record)) WITHOUT ROWID""",
    "CREATE TABLE office (secret BLOB NOT NULL)",
    """CREATE TABLE certificates (
        number TEXT PRIMARY KEY COLLATE NOCASE,
        record TEXT NOT NULL COLLATE NOCASE REFERENCES records,
        issued_on TEXT NOT NULL,
        authorised_by TEXT NOT NULL,
        replaces TEXT UNIQUE COLLATE NOCASE REFERENCES certificates,
        reason TEXT NOT NULL,
        digest TEXT NOT NULL,
        contents TEXT NOT NULL,
        pdf BLOB NOT NULL)""",
    "CREATE INDEX certificates_by_record ON certificates (record)",
    *(
        f"""CREATE TRIGGER {table}_no_{change.lower()} BEFORE {change} ON {table}
        BEGIN SELECT RAISE(ABORT, 'archived {table} never change'); END"""
        for table in ("records", "certificates")
        for change in ("UPDATE", "DELETE")
    ),
)

# This changes no table. It only has the summaries made again, since their rules changed.
_NEW_SUMMARIES = ()
_CHART_NOTES = (
    """CREATE TABLE IF NOT EXISTS causes (
        point TEXT NOT NULL,
        cause TEXT NOT NULL,
        recorded_by TEXT NOT NULL,
        recorded_on TEXT NOT NULL)""",
    """CREATE TABLE IF NOT EXISTS earlier_results (
        name TEXT PRIMARY KEY,
        date TEXT NOT NULL,
        prover TEXT NOT NULL,
        method TEXT NOT NULL,
        place TEXT NOT NULL,
        unit TEXT NOT NULL,
        nominal_l REAL NOT NULL,
        runs INTEGER NOT NULL,
        mean_l REAL,
        sd_l REAL,
        range_l REAL)""",
    """CREATE TABLE IF NOT EXISTS outdated_certificates (
        number TEXT PRIMARY KEY COLLATE NOCASE REFERENCES certificates,
        outdated TEXT NOT NULL)""",
)
# The index of dates holds all that a search tests, so a search reads only the rows that it lists.
_SEARCH_INDEXES = (
    "DROP INDEX summaries_by_date",
    "CREATE INDEX summaries_by_date ON summaries (date, name, status, customer, prover_key, words)",
    "CREATE INDEX IF NOT EXISTS summaries_by_customer ON summaries (customer, date, name)",
)
MIGRATIONS = (_RECORDS, _SUMMARIES_AND_CERTIFICATES, _NEW_SUMMARIES, _CHART_NOTES, _SEARCH_INDEXES)


def bring_up_to_date(database: sqlite3.Connection, path: Path, reindex: Callable[[], None]) -> None:
    """Apply the missing migrations in one transaction, so that a crash cannot leave half of one."""
    if _version(database, path) == len(MIGRATIONS):
        return
    with database:
        database.execute("BEGIN IMMEDIATE")
        for statements in MIGRATIONS[_version(database, path) :]:  # it may have changed since
            for statement in statements:
                database.execute(statement)
        database.execute(f"PRAGMA user_version = {len(MIGRATIONS)}")
        reindex()


def _version(database: sqlite3.Connection, path: Path) -> int:
    tables, application, version = database.execute(
        "SELECT (SELECT count(*) FROM sqlite_master), * "
        "FROM pragma_application_id, pragma_user_version"
    ).fetchone()
    if tables and application != _APPLICATION_ID:
        raise Refusal(f"{path}: is a database, but not a provercal archive")
    if version > len(MIGRATIONS):
        raise Refusal(f"{path}: its format {version} is newer than this version; update provercal")
    return int(version)
