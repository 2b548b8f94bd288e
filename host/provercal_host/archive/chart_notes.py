"""What the control charts use besides records: causes of outliers, and the lab's old results."""

import sqlite3
from dataclasses import astuple, dataclass

from provercal_host.archive.summaries import RecordSummary, match_key
from provercal_wire.records import FINISHED


@dataclass(frozen=True)
class RecordedCause:
    """Why a point on a chart is past its action limit."""

    text: str
    recorded_by: str
    recorded_on: str


@dataclass(frozen=True)
class EarlierResult:
    """The result of a job from before the lab had an archive. Volumes are in litres."""

    name: str
    date: str
    prover: str
    method: str
    place: str
    unit: str
    nominal_l: float
    runs: int
    mean_l: float | None
    sd_l: float | None
    range_l: float | None

    def as_summary(self) -> RecordSummary:
        summary = RecordSummary(
            self.name, self.date, "", self.prover, "", FINISHED, self.method, self.place, False, ""
        )
        summary.unit, summary.nominal_l, summary.runs = self.unit, self.nominal_l, self.runs
        summary.mean_l, summary.sd_l, summary.range_l = self.mean_l, self.sd_l, self.range_l
        return summary


class ChartNotes:
    """Stores causes and earlier results. Changes are made within the caller's transaction."""

    def __init__(self, database: sqlite3.Connection) -> None:
        self._database = database

    def causes(self) -> dict[str, RecordedCause]:
        """Return the latest cause of each point, by the point's name."""
        query = "SELECT point, cause, recorded_by, recorded_on FROM causes ORDER BY rowid"
        return {point: RecordedCause(*rest) for point, *rest in self._database.execute(query)}

    def add_cause(self, point: str, cause: RecordedCause) -> None:
        self._database.execute("INSERT INTO causes VALUES (?, ?, ?, ?)", (point, *astuple(cause)))

    def earlier_results(self) -> list[EarlierResult]:
        rows = self._database.execute("SELECT * FROM earlier_results ORDER BY date, name")
        return [EarlierResult(*row) for row in rows]

    def add_earlier_results(self, results: list[EarlierResult], replace_all: bool) -> int:
        """Add results, and return how many old ones they replace.

        A result replaces those of the same prover and day. With `replace_all`, it replaces all of
        that prover's.
        """

        def key(result: EarlierResult) -> tuple[str, str]:
            return match_key(result.prover), "" if replace_all else result.date

        new = set(map(key, results))
        old = [(each.name,) for each in self.earlier_results() if key(each) in new]
        self._database.executemany("DELETE FROM earlier_results WHERE name = ?", old)
        insert = f"INSERT INTO earlier_results VALUES ({', '.join('?' * 11)})"
        self._database.executemany(insert, map(astuple, results))
        return len(old)
