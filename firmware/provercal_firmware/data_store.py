"""What the controller keeps: its key, the office's pack, open journals and signed records."""

import errno
import itertools
import logging
from dataclasses import replace
from typing import Any

from provercal_core import VERSION, compute, resolve
from provercal_firmware.procedures import PROCEDURES
from provercal_firmware.session import Session
from provercal_firmware.storage import Storage
from provercal_firmware.storage.journal import Journal
from provercal_firmware.storage.record_index import RecordIndex
from provercal_firmware.storage.signing_key import signer_of
from provercal_wire import FormatError, json_bytes, records, signatures
from provercal_wire.packs import Order, Pack, Probe
from provercal_wire.records import Record

ROOM_FOR_A_JOB = 1_000_000  # bytes: many times what the longest job writes
_PACK_FILE = "pack.json"
_FAHRENHEIT_FILE = "show-fahrenheit"  # a setting that is on while this file exists
_JOURNAL, _RECORD = ".journal", ".record"

_log = logging.getLogger(__name__)


class Vault:
    def __init__(self, storage: Storage) -> None:
        self._storage = storage
        self.signer = signer_of(storage)
        self.name = signatures.controller_name(self.signer.public_key)
        self.sequences = self._numbered(_RECORD)
        self._index = RecordIndex(storage)
        self.indexed = self._index.latest
        self.pack, self.pack_digest = Pack(), ""
        try:
            if data := storage.read(_PACK_FILE):
                self.pack, self.pack_digest = _parse_pack(data), signatures.digest(data)
        except (FormatError, OSError) as error:
            _log.warning("the stored pack is unusable, and the next sync replaces it: %s", error)

    @property
    def next_sequence(self) -> int:
        return max([0, *self.sequences[-1:], *self.indexed]) + 1

    @property
    def shows_fahrenheit(self) -> bool:
        return _FAHRENHEIT_FILE in self._storage.names()

    def show_fahrenheit(self, wanted: bool) -> None:
        if wanted:
            self._storage.replace(_FAHRENHEIT_FILE, b"")
        else:
            self._storage.remove(_FAHRENHEIT_FILE)

    def open_jobs(self) -> list[Order]:
        return [job for job in self.pack.jobs if job.id not in self._index.finished_jobs]

    def sound_probes(self) -> list[Probe]:
        """All but those whose last check failed, until they pass or get a new calibration."""
        passed = self._index.probe_passed
        return [probe for probe in self.pack.probes if passed.get(probe.calibration_id, True)]

    def install(self, data: bytes) -> None:
        """Whole or not at all. A job under way has its own copy of what it needs."""
        pack = _parse_pack(data)
        self._storage.replace(_PACK_FILE, data)
        self.pack, self.pack_digest = pack, signatures.digest(data)

    def new_journal(self) -> Journal:
        if self._storage.free_bytes() < ROOM_FOR_A_JOB:
            raise OSError(errno.ENOSPC, "Too little room for a job")
        taken = {int(journal.name.removesuffix(_JOURNAL)) for journal in self.journals()}
        number = next(number for number in itertools.count(1) if number not in taken)
        return Journal(self._storage, _file(number, _JOURNAL))

    def journals(self) -> list[Journal]:
        """Those of paused jobs, and of one that was under way when the controller last stopped."""
        found = (Journal(self._storage, _file(n, _JOURNAL)) for n in self._numbered(_JOURNAL))
        # One unreadable line alone is a start that was torn before anything was asked.
        return [each for each in found if each.entries or len(each.unreadable) > 1]

    def record_bytes(self, sequence: int) -> bytes | None:
        return self._storage.read(_file(sequence, _RECORD))

    def seal(self, session: Session) -> Record:
        """Turn a signed or ended job into a record. Safe to repeat after a cut at any point.

        The journal stays until the job's last step, which may come after the signing.
        """
        journal, finished = session.journal, session.status == records.FINISHED
        if not (sealed := journal.up_to("seal")):
            journal.append({"event": "seal", "sequence": self.next_sequence})
            sealed = journal.entries
        sheet = session.job.sheet if session.job else {}
        sheet = resolve(sheet) if finished else sheet
        unreadable = [{"event": "unreadable", "text": text} for text in journal.unreadable]
        record = replace(
            self._blank(sealed[-1]["sequence"], session.status, session.reason),
            job=session.job.id if session.job else "",
            sheet=sheet,
            result=dict(compute(sheet)) if finished else {},
            journal=[*sealed, *unreadable],
        )
        self._store(record, prover=sheet.get("prover", {}).get("id", ""))
        if session.step is None:
            self._storage.remove(journal.name)
        return record

    def store_probe_check(self, summary: str, observed: list[Any], passed: dict[str, bool]) -> None:
        record = self._blank(self.next_sequence, records.PROBE_CHECK, summary)
        self._store(replace(record, journal=observed), probes=passed)

    def _blank(self, sequence: int, status: str, reason: str) -> Record:
        previous = self.indexed.get(sequence - 1, {}).get("digest", "")
        return Record(self.name, sequence, previous, "", status, reason, VERSION, {}, {}, [])

    def _store(self, record: Record, **details: Any) -> None:
        sequence, data = record.sequence, records.sign(record, self.signer)
        if sequence in self.sequences:  # it may already have gone to the office
            data = self.record_bytes(sequence) or data
        else:
            self._storage.replace(_file(sequence, _RECORD), data)
            self.sequences = sorted([*self.sequences, sequence])
        if sequence not in self.indexed:
            line = {"sequence": sequence, "job": record.job, "status": record.status, **details}
            self._index.add(line | {"digest": signatures.digest(data)})

    def _numbered(self, suffix: str) -> list[int]:
        stems = (
            name.removesuffix(suffix) for name in self._storage.names() if name.endswith(suffix)
        )
        return sorted(int(stem) for stem in stems if stem.isdecimal())


def _file(number: int, suffix: str) -> str:
    return f"{number:06d}{suffix}"


def _parse_pack(data: bytes) -> Pack:
    pack = Pack.from_json(json_bytes.load(data))
    for job in pack.jobs:
        if json_bytes.take(job.sheet, "method", str) not in PROCEDURES:
            raise FormatError(f"job {job.id} needs a newer controller for its method")
    return pack
