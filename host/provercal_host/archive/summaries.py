"""One line for each record, so that lists, searches and charts need open none."""

import sqlite3
import unicodedata
from dataclasses import astuple, dataclass, fields
from typing import Any

from provercal_core.legacy.table import folded
from provercal_core.uncertainty import series
from provercal_host.calibration import Calibration
from provercal_wire.records import FINISHED, Record

CHECK_FAILED, AMENDED = "check failed", "amended"  # statuses, beside a record's own


@dataclass
class RecordSummary:
    """The last four are of the runs made since the scale last moved, set aside or not."""

    name: str
    date: str
    job: str
    prover: str
    customer: str
    status: str
    method: str
    place: str
    simulated: bool
    amends: str
    basis: str = ""  # which volume is stated, at what temperature and pressure
    unit: str = "L"
    nominal_l: float = 0.0
    as_found_l: float | None = None
    as_found_u_l: float | None = None
    as_left_l: float | None = None
    as_left_u_l: float | None = None
    runs: int = 0
    mean_l: float | None = None
    sd_l: float | None = None
    range_l: float | None = None


_IS_AMENDED = """EXISTS (SELECT 1 FROM summaries AS later
    WHERE later.amends != '' AND later.amends = summaries.name)"""
_STATUS = f"CASE WHEN {_IS_AMENDED} THEN '{AMENDED}' ELSE status END"
_COLUMNS = ", ".join(
    _STATUS if each.name == "status" else each.name for each in fields(RecordSummary)
)


class SummaryStore:
    def __init__(self, database: sqlite3.Connection) -> None:
        self._database = database

    def add(self, summary: RecordSummary, equipment: list[dict[str, Any]]) -> None:
        """Within the caller's transaction."""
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
            [(match_key(each["id"]), *used, each.get("certificate", "")) for each in equipment],
        )

    def search(
        self, words: list[str], since: str = "", until: str = "9", most: int = -1
    ) -> list[RecordSummary]:
        """The latest that hold every word, oldest first."""
        tests = "date BETWEEN ? AND ?" + " AND instr(words, ?)" * len(words)
        latest_first = f"{tests} ORDER BY date DESC, name DESC LIMIT ?"
        return self._select(latest_first, since, until, *map(match_key, words), most)[::-1]

    def named(self, name: str) -> RecordSummary | None:
        return next(iter(self._select("name = ?", name)), None)

    def amendment_of(self, name: str) -> RecordSummary | None:
        return next(iter(self._select("amends != '' AND amends = ?", name)), None)

    def of_prover(self, prover: str) -> list[RecordSummary]:
        tests = f"prover_key = ? AND NOT {_IS_AMENDED} ORDER BY date, name"
        return self._select(tests, match_key(prover))

    def of_day(self, prover: str, date: str) -> list[RecordSummary]:
        """Amended ones too."""
        return self._select("prover_key = ? AND date = ? ORDER BY name", match_key(prover), date)

    def of_size(self, low_l: float, high_l: float, since: str) -> list[RecordSummary]:
        tests = f"nominal_l BETWEEN ? AND ? AND date >= ? AND runs > 1 AND NOT {_IS_AMENDED}"
        return self._select(tests + " ORDER BY date, name", low_l, high_l, since)

    def sizes(self) -> list[float]:
        query = "SELECT DISTINCT nominal_l FROM summaries WHERE nominal_l > 0 ORDER BY nominal_l"
        return [nominal for (nominal,) in self._database.execute(query)]

    def knows_of(self, equipment: str) -> bool:
        query = "SELECT 1 FROM reliance WHERE equipment = ?"
        return bool(self._database.execute(query, (match_key(equipment),)).fetchone())

    def relying_on(self, equipment: str, since: str, until: str) -> list[tuple[RecordSummary, str]]:
        """Each with the certificate that the equipment had then."""
        rows = self._database.execute(
            f"SELECT certificate, {_COLUMNS} FROM summaries JOIN (SELECT record, certificate "
            "FROM reliance WHERE equipment = ? AND (date BETWEEN ? AND ? OR date = '')) "
            "ON name = record ORDER BY date, name",
            (match_key(equipment), since, until),
        )
        return [(RecordSummary(*row), certificate) for certificate, *row in rows]

    def last_in_the_field(self, equipment: str, simulated: bool) -> str:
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
    """As text is matched: in any case, and with any kind of dash, space or accent's encoding."""
    return folded(unicodedata.normalize("NFC", text)).casefold()


def equipment_in(sheet: dict[str, Any]) -> list[dict[str, Any]]:
    listed = [
        *(each for key in ("standard", "weight", "instrument") for each in sheet.get(key, [])),
        sheet.get("scale", {}),
    ]
    return [each for each in listed if "id" in each]


def typing_of(record: Record) -> dict[str, Any]:
    """The journal's one entry, if the record is of a typed sheet; else nothing."""
    first = _first_entry(record)
    return first if first.get("event") == "typed" else {}


def summary_of(record: Record, calibration: Calibration | None) -> RecordSummary:
    """`calibration` is this version's, of the record's sheet, if that has a whole run."""
    sheet: dict[str, Any] = record.sheet
    job, typing = sheet.get("job", {}), typing_of(record)
    observed = "" if typing else _first_entry(record).get("time", "")
    summary = RecordSummary(
        record.name,
        str(job.get("date") or observed)[:10],
        record.job,
        str(sheet.get("prover", {}).get("id", "")),
        job.get("customer", ""),
        record.status,
        sheet.get("method", ""),
        job.get("place", ""),
        bool(job.get("simulated")),
        typing.get("amends", ""),
    )
    if calibration:
        prover = calibration.legacy.sheet.prover
        summary.unit, summary.nominal_l = prover.unit.name, prover.nominal
        summary.basis = _basis(calibration)
        _add_scatter(summary, calibration)
    if calibration and record.status == FINISHED:
        summary.status = CHECK_FAILED if calibration.failed_checks else FINISHED
        left = calibration.legacy.main_volume
        found = calibration.legacy.result.get("as_found", left)
        summary.as_left_l, summary.as_left_u_l = left["volume_L"], left["expanded_uncertainty_L"]
        summary.as_found_l = found["volume_L"]
        summary.as_found_u_l = found["expanded_uncertainty_L"]
    return summary


def _first_entry(record: Record) -> dict[str, Any]:
    return record.journal[0] if record.journal and isinstance(record.journal[0], dict) else {}


def _basis(calibration: Calibration) -> str:
    kind = "delivered" if "delivered" in calibration.legacy.result else "contained"
    t, kpa = calibration.legacy.sheet.prover.reference_temperature, calibration.reference_pressure
    return f"{kind} at {t:.1f} °C" + (f", {kpa:.0f} kPa" if kpa else "")


def _add_scatter(summary: RecordSummary, calibration: Calibration) -> None:
    """SOP 19 3.6 charts failed runs too, and 4.2 never mixes as found with as left."""
    delivering = "delivered" in calibration.legacy.result
    volumes: list[float] = []
    for run, found in zip(calibration.legacy.runs, calibration.legacy.result["runs"], strict=True):
        if run.adjusted_reading is not None:
            volumes.clear()
        if run.adjusted_excluded:  # it has no reading on the scale as left
            continue
        if bool(run.delivered_by(run.reading)) == delivering:  # a dry run holds the film as well
            volumes.append(found.get("adjusted_volume_L", found["volume_L"]))
    summary.runs = len(volumes)
    if calibration.reference_pressure:  # the runs are read at none
        summary.mean_l = calibration.legacy.main_volume["volume_L"]
    elif volumes:
        summary.mean_l = series.mean(volumes)
    if len(volumes) > 1:
        summary.sd_l, summary.range_l = series.standard_deviation(volumes), series.spread(volumes)
