"""Everything that the controller stores: its key, the office's pack, journals and records."""

import contextlib
import errno
import itertools
import logging
from collections.abc import Mapping, Sequence
from dataclasses import replace

from provercal_core import VERSION, compute, resolve
from provercal_firmware.procedures import job_class
from provercal_firmware.session import JobSession
from provercal_firmware.storage import Storage
from provercal_firmware.storage.journal import Journal
from provercal_firmware.storage.journal_entries import SealEntry, UnreadableEntry
from provercal_firmware.storage.record_index import IndexDetails, IndexLine, RecordIndex
from provercal_firmware.storage.signing_key import load_or_create_signer
from provercal_wire import FormatError, json_bytes, records, signatures
from provercal_wire.packs import Order, Pack, Probe
from provercal_wire.records import Record

ROOM_FOR_A_JOB = 1_000_000  # bytes: many times what the longest job writes
_PACK_FILE = "pack.json"
_FAHRENHEIT_FILE = "show-fahrenheit"  # a setting that is on while this file exists
_BATCH_FILE = "open-batch"  # holds the id of the batch that the crew is working through
_OPERATOR_FILE = "new-operator"  # holds the number of the first record that is another's work
_JOURNAL, _RECORD = ".journal", ".record"

_log = logging.getLogger(__name__)


class DataStore:
    """Knows which files the controller's storage holds, and what each means."""

    def __init__(self, storage: Storage) -> None:
        self._storage = storage
        self.signer = load_or_create_signer(storage)
        self.name = signatures.controller_name(self.signer.public_key)  # the controller's
        self.sequences = self._file_numbers(_RECORD)  # of the stored records, in order
        self.index = RecordIndex(storage)
        self.pack, self.pack_digest = Pack(), ""
        self.open_batch, self._new_operator_from = "", b""
        with contextlib.suppress(OSError):
            self._new_operator_from = storage.read(_OPERATOR_FILE) or b""
            self.open_batch = (storage.read(_BATCH_FILE) or b"").decode(errors="replace")
        try:
            if data := storage.read(_PACK_FILE):
                self.pack, self.pack_digest = _parse_pack(data), signatures.digest(data)
        except (FormatError, OSError) as error:
            _log.warning("the stored pack is unusable, and the next sync replaces it: %s", error)

    @property
    def next_sequence(self) -> int:
        return max([0, *self.sequences[-1:], *self.index.latest]) + 1

    @property
    def shows_fahrenheit(self) -> bool:
        return _FAHRENHEIT_FILE in self._storage.names()

    def show_fahrenheit(self, wanted: bool) -> None:
        if wanted:
            self._storage.replace(_FAHRENHEIT_FILE, b"")
        else:
            self._storage.remove(_FAHRENHEIT_FILE)

    def set_open_batch(self, job: str) -> None:
        """Name the batch whose next prover is offered, even after a power cut. "" is none."""
        if job == self.open_batch:
            return
        self.open_batch = job
        with contextlib.suppress(OSError):  # the job list still leads to the batch
            if job:
                self._storage.replace(_BATCH_FILE, job.encode())
            else:
                self._storage.remove(_BATCH_FILE)

    @property
    def has_new_operator(self) -> bool:
        """Whether the crew has changed the operator since the last record."""
        return self._new_operator_from == str(self.next_sequence).encode()

    def change_operator(self) -> None:
        """Have the operator asked again for the next prover, even after a power cut."""
        self._new_operator_from = str(self.next_sequence).encode()
        with contextlib.suppress(OSError):  # it still holds until the power is cut
            self._storage.replace(_OPERATOR_FILE, self._new_operator_from)

    def open_jobs(self) -> list[Order]:
        """Return the pack's jobs that have no finished record yet."""
        return [job for job in self.pack.jobs if job.id not in self.index.finished_jobs]

    def usable_probes(self) -> list[Probe]:
        """Leave out each probe that failed its last check, until it is calibrated again."""
        passed = self.index.probe_passed
        return [probe for probe in self.pack.probes if passed.get(probe.calibration_id, True)]

    def install_pack(self, data: bytes) -> None:
        """Replace the pack, wholly or not at all. A job in progress keeps its own copy."""
        pack = _parse_pack(data)
        self._storage.replace(_PACK_FILE, data)
        self.pack, self.pack_digest = pack, signatures.digest(data)

    def new_journal(self) -> Journal:
        """Return an empty journal. Raise OSError if the disk has too little room for a job."""
        if self._storage.free_bytes() < ROOM_FOR_A_JOB:
            raise OSError(errno.ENOSPC, "Too little room for a job")
        taken = {int(journal.name.removesuffix(_JOURNAL)) for journal in self.journals()}
        number = next(number for number in itertools.count(1) if number not in taken)
        return Journal(self._storage, _file(number, _JOURNAL))

    def journals(self) -> list[Journal]:
        """Return the journal of each job that is paused, in progress, or cut off by a stop."""
        found = (Journal(self._storage, _file(n, _JOURNAL)) for n in self._file_numbers(_JOURNAL))
        # One unreadable line alone is a start that was torn before anything was asked.
        return [each for each in found if each.entries or len(each.unreadable) > 1]

    def record_bytes(self, sequence: int) -> bytes | None:
        return self._storage.read(_file(sequence, _RECORD))

    def read_record(self, sequence: int) -> Record | None:
        """Return a stored record, or None if it is missing or damaged."""
        try:
            return records.read_verified(self.record_bytes(sequence) or b"")
        except (FormatError, OSError):
            return None

    def store_job_record(self, session: JobSession) -> Record:
        """Sign and store the record of a job that is signed or has ended.

        This is safe to repeat after a power cut at any point. The journal is deleted after the
        job's last step, which may come after the signing.
        """
        journal, job = session.journal, session.job
        if not journal.signed_entries():
            journal.append(SealEntry(event="seal", sequence=self.next_sequence))
        entries = journal.signed_entries()
        last = entries[-1]
        assert last["event"] == "seal"
        sheet, result = job.sheet_as_json() if job else {}, {}
        if session.status == records.FINISHED:
            sheet = resolve(sheet)
            result = dict(compute(sheet))
        unreadable = [UnreadableEntry(event="unreadable", text=text) for text in journal.unreadable]
        record = replace(
            self._blank_record(last["sequence"], session.status, session.reason),
            job=job.id if job else "",
            sheet=sheet,
            result=result,
            journal=[*entries, *unreadable],
        )
        details = IndexDetails(prover=job.prover.id if job else "")
        if job and job.batch:
            details["batch"] = job.batch
        self._save_record(record, details)
        if session.step is None:
            self._storage.remove(journal.name)
        return record

    def store_probe_check(
        self, summary: str, entries: Sequence[Mapping[str, object]], passed: dict[str, bool]
    ) -> None:
        """Sign and store the record of a probe check. `passed` is by each calibration_id."""
        record = self._blank_record(self.next_sequence, records.PROBE_CHECK, summary)
        self._save_record(replace(record, journal=list(entries)), {"probes": passed})

    def _blank_record(self, sequence: int, status: str, reason: str) -> Record:
        previous = self.index.digest_of(sequence - 1)
        return Record(self.name, sequence, previous, "", status, reason, VERSION, {}, {}, [])

    def _save_record(self, record: Record, details: IndexDetails) -> None:
        sequence, data = record.sequence, records.sign(record, self.signer)
        if sequence in self.sequences:  # keep the stored one, which the office may already have
            data = self.record_bytes(sequence) or data
        else:
            self._storage.replace(_file(sequence, _RECORD), data)
            self.sequences = sorted([*self.sequences, sequence])
        if sequence not in self.index.latest:
            self.index.add(
                IndexLine(
                    sequence=sequence,
                    job=record.job,
                    status=record.status,
                    **details,
                    digest=signatures.digest(data),
                )
            )

    def _file_numbers(self, suffix: str) -> list[int]:
        stems = (
            name.removesuffix(suffix) for name in self._storage.names() if name.endswith(suffix)
        )
        return sorted(int(stem) for stem in stems if stem.isdecimal())


def _file(number: int, suffix: str) -> str:
    return f"{number:06d}{suffix}"


def _parse_pack(data: bytes) -> Pack:
    pack = Pack.from_json(json_bytes.load(data))
    for order in pack.jobs:
        try:
            job_class(order)
        except KeyError:
            raise FormatError(f"job {order.id} needs a newer controller for its method") from None
    return pack
