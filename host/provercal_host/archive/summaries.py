"""A summary of each record, so that lists, searches and charts need not open the records."""

import sqlite3
import unicodedata
from collections.abc import Sequence
from dataclasses import astuple, dataclass, fields

from provercal_core.models.run import DELIVERED
from provercal_core.parsing.text import folded
from provercal_core.uncertainty import series
from provercal_host.archive.record_fields import (
    UsedEquipment,
    day_of,
    sheet_import_of,
    text_at,
    value_at,
)
from provercal_host.archive.volume_basis import VolumeBasis
from provercal_host.calibration import Calibration
from provercal_host.methods import method_report
from provercal_wire.records import FINISHED, PROBE_CHECK, Record

CHECK_FAILED, AMENDED = "check failed", "amended"  # the statuses that only a summary has


@dataclass
class RecordSummary:
    """The main facts of one record. Its fields are the columns of the table `summaries`.

    The last four are of the runs since the scale was last moved, even those that were set aside.
    """

    name: str
    date: str
    job: str  # the sheet's, which all the records of a batch share
    prover: str
    customer: str
    status: str
    method: str
    place: str
    simulated: bool
    amends: str
    basis: str = ""  # a `VolumeBasis`, in its stored form
    unit: str = "L"  # that the prover is marked in
    nominal_l: float = 0.0
    as_found_l: float | None = None
    as_found_u_l: float | None = None
    as_left_l: float | None = None
    as_left_u_l: float | None = None
    runs: int = 0
    mean_l: float | None = None
    sd_l: float | None = None
    range_l: float | None = None

    @property
    def is_finished(self) -> bool:
        """Whether it has a result, even one that failed a check."""
        return self.status in (FINISHED, CHECK_FAILED)

    @property
    def volume_basis(self) -> VolumeBasis | None:
        return VolumeBasis.from_stored(self.basis)


_IS_AMENDED = """EXISTS (SELECT 1 FROM summaries AS later
    WHERE later.amends != '' AND later.amends = summaries.name)"""
_STATUS = f"CASE WHEN {_IS_AMENDED} THEN '{AMENDED}' ELSE status END"
_COLUMNS = ", ".join(
    _STATUS if each.name == "status" else each.name for each in fields(RecordSummary)
)
_HAS_CERTIFICATE = "EXISTS (SELECT 1 FROM certificates WHERE record = summaries.name)"
# One merge of two indexes is quicker than a look-up for each record. The + keeps SQLite on the
# index of dates, so that it can stop at the end of a page.
_IS_OPEN = f"""+name IN (SELECT name FROM summaries
    EXCEPT SELECT record FROM certificates ORDER BY 1) AND NOT {_IS_AMENDED}"""
TO_REVIEW, ISSUED, HELD = "review", "issued", "held"
_STAGES = {
    TO_REVIEW: f"status = '{FINISHED}' AND {_IS_OPEN}",
    ISSUED: _HAS_CERTIFICATE,
    HELD: f"status NOT IN ('{FINISHED}', '{PROBE_CHECK}') AND {_IS_OPEN}",
}


@dataclass(frozen=True)
class RecordFilter:
    """Which records to list. An empty field lets every record pass."""

    words: Sequence[str] = ()
    since: str = ""
    until: str = ""
    customer: str = ""  # exactly as `SummaryStore.customers` has it
    stage: str = ""  # TO_REVIEW, ISSUED or HELD
    check_standards: Sequence[str] = ()  # their ids. A check of one awaits no certificate.


class SummaryStore:
    """Adds and finds summaries."""

    def __init__(self, database: sqlite3.Connection) -> None:
        self._database = database

    def add(self, summary: RecordSummary, equipment: list[UsedEquipment]) -> None:
        """Store a summary and the equipment that it used, within the caller's transaction."""
        words = (summary.name, summary.date, summary.job, summary.prover, summary.customer)
        described = (summary.status, summary.method, summary.place)
        row = (
            *astuple(summary),
            match_key(summary.prover),
            match_key("\n".join(words + described)),
        )
        self._database.execute(f"INSERT INTO summaries VALUES ({', '.join('?' * len(row))})", row)
        used = summary.date, summary.name, summary.place
        self._database.executemany(
            "INSERT OR IGNORE INTO reliance VALUES (?, ?, ?, ?, ?)",
            [(match_key(each.id), *used, each.certificate) for each in equipment],
        )

    def search(
        self, words: list[str], since: str = "", until: str = "9", most: int = -1
    ) -> list[RecordSummary]:
        """Return the latest `most` records that contain every word, oldest first."""
        return self.latest(RecordFilter(words, since, until), most)[::-1]

    def latest(self, wanted: RecordFilter, most: int, skipped: int = 0) -> list[RecordSummary]:
        """Return up to `most` records that pass a filter, newest first, after the `skipped`."""
        tests = ["date BETWEEN ? AND ?", *["instr(words, ?)"] * len(wanted.words)]
        values = [wanted.since, wanted.until or "9", *map(match_key, wanted.words)]
        if wanted.customer:
            tests.append("customer = ?")
            values.append(wanted.customer)
        if wanted.stage:
            tests.append(_STAGES[wanted.stage])
        if wanted.stage == TO_REVIEW:
            places = ", ".join("?" * len(wanted.check_standards))
            tests.append(f"(customer != '' OR prover_key NOT IN ({places}))")
            values += map(match_key, wanted.check_standards)
        order = " ORDER BY date DESC, name DESC LIMIT ? OFFSET ?"
        return self._select(" AND ".join(tests) + order, *values, most, skipped)

    def customers(self) -> list[str]:
        """Name each customer that a record names."""
        rows = self._database.execute("SELECT DISTINCT customer FROM summaries")
        return sorted((name for (name,) in rows if name), key=match_key)

    def named(self, name: str) -> RecordSummary | None:
        return next(iter(self._select("name = ?", name)), None)

    def amendment_of(self, name: str) -> RecordSummary | None:
        """Return the record that amends this one, if there is one."""
        return next(iter(self._select("amends != '' AND amends = ?", name)), None)

    def of_job(self, job: str) -> list[RecordSummary]:
        """Return a job's records without the amended ones, by day and then as they arrived."""
        tests = f"job = ? COLLATE NOCASE AND job != '' AND NOT {_IS_AMENDED}"
        found = self._select(tests + " ORDER BY date, rowid", job)
        return [each for each in found if each.status != PROBE_CHECK]

    def of_prover(self, prover: str) -> list[RecordSummary]:
        """Return a prover's records, oldest first, without the amended ones."""
        tests = f"prover_key = ? AND NOT {_IS_AMENDED} ORDER BY date, name"
        return self._select(tests, match_key(prover))

    def of_day(self, prover: str, date: str) -> list[RecordSummary]:
        """Return a prover's records of one day, with the amended ones."""
        return self._select("prover_key = ? AND date = ? ORDER BY name", match_key(prover), date)

    def of_size(self, low_l: float, high_l: float, since: str) -> list[RecordSummary]:
        """Return the records with two or more charted runs, in a range of nominal volumes."""
        tests = f"nominal_l BETWEEN ? AND ? AND date >= ? AND runs > 1 AND NOT {_IS_AMENDED}"
        return self._select(tests + " ORDER BY date, name", low_l, high_l, since)

    def newest_calibrations(self, until: str) -> list[RecordSummary]:
        """Return the newest real, valid record for each serial number, customer's name and size."""
        newest = (
            "SELECT name FROM (SELECT name, max(printf('%s %012d', date, rowid)) FROM summaries "
            f"WHERE status = ? AND NOT simulated AND +date BETWEEN '0' AND ? AND NOT {_IS_AMENDED} "
            "GROUP BY prover_key, customer, nominal_l)"  # SQLite takes `name` from the max's row
        )
        return self._select(f"name IN ({newest}) ORDER BY date, rowid", FINISHED, until)

    def sizes(self) -> list[float]:
        """Return every nominal volume in the archive, in litres."""
        query = "SELECT DISTINCT nominal_l FROM summaries WHERE nominal_l > 0 ORDER BY nominal_l"
        return [nominal for (nominal,) in self._database.execute(query)]

    def knows_of(self, equipment: str) -> bool:
        """Tell whether any record used this equipment."""
        query = "SELECT 1 FROM reliance WHERE equipment = ?"
        return bool(self._database.execute(query, (match_key(equipment),)).fetchone())

    def relying_on(self, equipment: str, since: str, until: str) -> list[tuple[RecordSummary, str]]:
        """Return the records that used some equipment, each with the certificate that it cites."""
        rows = self._database.execute(
            f"SELECT certificate, {_COLUMNS} FROM summaries JOIN (SELECT record, certificate "
            "FROM reliance WHERE equipment = ? AND (date BETWEEN ? AND ? OR date = '')) "
            "ON name = record ORDER BY date, name",
            (match_key(equipment), since, until),
        )
        return [(RecordSummary(*row), certificate) for certificate, *row in rows]

    def last_in_the_field(self, equipment: str, simulated: bool) -> str:
        """Return the last day on which some equipment was used in the field, or ""."""
        row = self._database.execute(
            "SELECT used.date FROM reliance AS used JOIN summaries ON name = record "
            f"WHERE equipment = ? AND used.place = 'field' AND simulated = ? AND NOT {_IS_AMENDED} "
            "ORDER BY used.date DESC LIMIT 1",
            (match_key(equipment), simulated),
        ).fetchone()
        return row[0] if row else ""

    def _select(self, tests: str, *values: object) -> list[RecordSummary]:
        rows = self._database.execute(f"SELECT {_COLUMNS} FROM summaries WHERE {tests}", values)
        return [RecordSummary(*row) for row in rows]


def match_key(text: str) -> str:
    """Fold text for matching: letter case, kinds of dash and space, and encodings of accents."""
    return folded(unicodedata.normalize("NFC", text)).casefold()


def summary_of(record: Record, calibration: Calibration | None) -> RecordSummary:
    """Summarize a record. `calibration` is None if the record's sheet cannot be computed."""
    sheet, imported = record.sheet, sheet_import_of(record)
    summary = RecordSummary(
        name=record.name,
        date=day_of(record),
        job=text_at(sheet, "job", "id") or record.job,
        prover=text_at(sheet, "prover", "id"),
        customer=text_at(sheet, "job", "customer"),
        status=record.status,
        method=text_at(sheet, "method"),
        place=text_at(sheet, "job", "place"),
        simulated=bool(value_at(sheet, "job", "simulated")),
        amends=imported.amends if imported else "",
    )
    if calibration:
        summary.unit, summary.nominal_l = calibration.sheet.prover.unit.name, calibration.nominal_l
        summary.basis = VolumeBasis.of(calibration).stored()
        _add_run_statistics(summary, calibration)
    if calibration and record.status == FINISHED:
        summary.status = CHECK_FAILED if calibration.failed_checks else FINISHED
        left = calibration.main_volume
        found = calibration.result.get("as_found", left)
        summary.as_left_l, summary.as_left_u_l = left["volume_L"], left["expanded_uncertainty_L"]
        summary.as_found_l = found["volume_L"]
        summary.as_found_u_l = found["expanded_uncertainty_L"]
    return summary


def _add_run_statistics(summary: RecordSummary, calibration: Calibration) -> None:
    """Add the figures for the control charts, from the runs since the scale was last moved.

    Runs that were set aside count too (SOP 19 3.6). Runs from before the move never do (4.2).
    """
    states_delivered = "delivered" in calibration.result
    volumes: list[float] = []
    for model, found in zip(calibration.evaluation.runs, calibration.result["runs"], strict=True):
        if model.run.adjusted_reading:
            volumes.clear()
        if model.run.adjusted_excluded:  # it has no reading on the scale as left
            continue
        # A dry prover takes more water than a wetted one, so the two kinds of run never mix.
        if (DELIVERED in model.bases) == states_delivered:
            volumes.append(found.get("adjusted_volume_L", found["volume_L"]))
    summary.runs = len(volumes)
    summary.mean_l = method_report(calibration).charted_volume(volumes)
    if len(volumes) > 1:
        summary.sd_l, summary.range_l = series.standard_deviation(volumes), series.spread(volumes)
