"""A file with a line for each record, so that the controller can start without reading any."""

from typing import TypedDict, cast

from provercal_firmware.storage import Storage
from provercal_firmware.storage.journal import line_of, read_lines
from provercal_wire import json_bytes, records

REMEMBERED = 50
_FILE = "records.log"


class IndexDetails(TypedDict, total=False):
    """What only some records have in the index."""

    prover: str  # of a job: its prover's id
    batch: str  # of a prover in a batch: its job's id
    probes: dict[str, bool]  # of a probe check: whether each passed, by its calibration_id


class IndexLine(IndexDetails):
    """What the index says of one record."""

    sequence: int
    job: str
    status: str
    digest: str  # of the record's file


class RecordIndex:
    """Keeps only the latest lines in memory, so that memory does not grow with the years."""

    def __init__(self, storage: Storage) -> None:
        self._storage = storage
        self.latest: dict[int, IndexLine] = {}  # by the record's sequence
        self.finished_jobs: set[str] = set()
        self.batches: dict[str, dict[str, str]] = {}  # by job and prover: its record's status
        self.probe_passed: dict[str, bool] = {}  # at its last check, by its calibration_id
        self._count = 0  # the number of the last line
        for line in read_lines(storage, _FILE):
            if isinstance(line, dict):
                self._count = json_bytes.take(line, "n", int)
                self._remember(cast(IndexLine, line))

    def add(self, line: IndexLine) -> None:
        self._storage.append(_FILE, line_of({"n": self._count + 1, **line}))
        self._count += 1
        self._remember(line)

    def digest_of(self, sequence: int) -> str:
        """Return the digest of one of the latest records, or "" for any other."""
        return self.latest[sequence]["digest"] if sequence in self.latest else ""

    def _remember(self, line: IndexLine) -> None:
        self.latest[line["sequence"]] = line
        self.latest.pop(line["sequence"] - REMEMBERED, None)
        self.probe_passed |= line.get("probes", {})
        if "batch" in line:
            self.batches.setdefault(line["batch"], {})[line.get("prover", "")] = line["status"]
        if line["status"] == records.FINISHED:
            self.finished_jobs.add(line["job"])
