"""Archives a data sheet, as a record that the office signs."""

import json
from dataclasses import dataclass
from datetime import datetime

from provercal_core import VERSION, SheetError, resolve
from provercal_core.schema.job import JobDetails
from provercal_host.archive import Archive
from provercal_host.archive.record_fields import SheetImport, sheet_import_of
from provercal_host.archive.summaries import AMENDED, RecordSummary, match_key
from provercal_host.computed_sheets import ComputedSheet
from provercal_host.errors import Refusal
from provercal_host.parsing.decimal_marks import with_decimal_points
from provercal_wire import records, signatures

HeldRecords = list[tuple[RecordSummary, records.Record]]


class HeldByAnotherRecord(Refusal):
    """A sheet would count a calibration twice. `record` is the one that it could amend."""

    def __init__(self, computed: ComputedSheet, record: str, cause: str) -> None:
        super().__init__(*_refusal(computed, cause).args)
        self.record = record


@dataclass(frozen=True)
class _Versions:
    """A sheet as it is stored, and as it was typed. The register may change between imports."""

    stored: dict[str, object]
    typed: dict[str, object]

    @staticmethod
    def of(computed: ComputedSheet) -> "_Versions":
        calibration, completed = computed.calibration, computed.completed
        stored = calibration.resolved_sheet() if calibration else completed.sheet
        return _Versions(stored, _canonical(computed.file.written) if completed.taken else stored)

    @property
    def digest(self) -> str:
        return signatures.digest(json.dumps(self.typed, sort_keys=True, default=str).encode())

    def is_in(self, record: records.Record) -> bool:
        imported = sheet_import_of(record)
        if record.sheet == self.stored or (imported and imported.sheet_digest == self.digest):
            return True
        # A record without that digest may have taken only the lab's name and address.
        return (record.sheet if self.typed.get("lab") else record.sheet | {"lab": {}}) == self.typed


def archive_sheet(
    archive: Archive,
    computed: ComputedSheet,
    file_digest: str,
    amends: str,
    renamed: HeldRecords | None = None,
) -> tuple[records.Record, bool]:
    """Archive a sheet unless it is there already. Return its record, and whether that is new.

    The record keeps what the register filled in, so a later change to the register cannot alter it.
    `renamed` is given for a whole batch: the records whose serial numbers have left its file.
    """
    file, calibration = computed.file, computed.calibration
    with file.refusals():
        versions = _Versions.of(computed)
        if file.measure and file.measure.row and not computed.sheet.job.id:
            raise SheetError("job, id", "is missing; a batch is archived under its job number")
    with archive.writing():
        amended = _record_to_amend(archive, amends, computed.sheet.job) if amends else ""
        # A sheet that is imported again, as it was or edited, must not count twice on the charts.
        held = _records_of_the_same_work(archive, computed)
        for summary, record in held:
            if not amended and versions.is_in(record):
                return record, False
            if amended and record.sheet == versions.stored and summary.status != AMENDED:
                raise _refusal(computed, f"is the sheet of record {record.name}; nothing differs")
        if not amended:
            _refuse_edited_copy(computed, held)
        if not amended and renamed is not None:
            _refuse_relabelled_copy(computed, held + renamed)
        signer = archive.office_signer()
        office = signatures.controller_name(signer.public_key)
        last = archive.last_sequence(office)
        imported = SheetImport(
            time=datetime.now().astimezone().isoformat(timespec="seconds"),
            file=file.path.name.encode(errors="replace").decode(),
            digest=file_digest,
            amends=amended,
            sheet_digest=versions.digest,
            taken=computed.completed.taken,
        )
        record = records.Record(
            controller=office,
            sequence=last + 1,
            previous=archive.digest_of(records.record_name(office, last)) or "",
            job=computed.sheet.job.id,
            status=records.FINISHED if calibration else records.ABANDONED,
            reason=file.measure.rejected_because if file.measure else "",
            core_version=VERSION,
            sheet=versions.stored,
            # The stored sheet has its defaults written in, so its result names none. The
            # advice on a verdict is no part of a record.
            result={**calibration.evaluation.result(), "defaults": {}} if calibration else {},
            journal=[imported.journal_entry()],
        )
        archive.add(record, records.sign(record, signer), calibration)
    return record, True


def is_archived_as(record: records.Record, computed: ComputedSheet) -> bool:
    """Whether the record holds this very sheet, and what the register now says of its verdict.

    The charts' figures move with every job, so they alone are no reason to amend a record.
    """
    versions = _Versions.of(computed)
    return versions.is_in(record) and _verdict_keys(record.sheet) == _verdict_keys(versions.stored)


def _verdict_keys(sheet: dict[str, object]) -> list[object]:
    """The two values by which a lab settles an undecided verdict."""
    places = (
        (sheet.get("job"), "decision_rule"),
        (sheet.get("uncertainty"), "reading_per_division"),
    )
    return [table.get(key) if isinstance(table, dict) else None for table, key in places]


def has_the_same_runs(record: records.Record, computed: ComputedSheet) -> bool:
    calibration = computed.calibration
    runs = (calibration.resolved_sheet() if calibration else computed.completed.sheet).get("run")
    return bool(runs) and record.sheet.get("run") == runs


def records_in_job(archive: Archive, job: str, prover: str) -> list[RecordSummary]:
    """Return a prover's records of one job, oldest first, without the amended ones."""
    return [s for s in archive.summaries.of_prover(prover) if match_key(s.job) == match_key(job)]


def _records_of_the_same_work(archive: Archive, computed: ComputedSheet) -> HeldRecords:
    """The prover's records of that day. A batch's date may be mended, so also those of its job."""
    job, prover, measure = computed.sheet.job, computed.sheet.prover.id, computed.file.measure
    found = {each.name: each for each in archive.summaries.of_day(prover, job.date[:10])}
    if measure and measure.row:
        found |= {each.name: each for each in records_in_job(archive, job.id, prover)}
    return [(each, archive.record(each.name)) for each in found.values()]


def _refuse_edited_copy(computed: ComputedSheet, held: HeldRecords) -> None:
    """Refuse a sheet that differs from the archived one of its job and prover."""
    job = computed.sheet.job.id
    for summary, record in held:
        is_same_job = job and match_key(summary.job) == match_key(job)
        # A prover that was rejected may be repaired, and calibrated under the same job.
        counts = record.status == records.FINISHED or computed.calibration is None
        if is_same_job and counts and summary.status != AMENDED:
            what = "job and prover" if computed.file.measure else "job, prover and day"
            raise HeldByAnotherRecord(
                computed,
                record.name,
                f"record {record.name} already holds this {what}. To correct it, add --amends "
                f"{record.name}; if this is another calibration, give it its own job number",
            )


def _refuse_relabelled_copy(computed: ComputedSheet, held: HeldRecords) -> None:
    """Refuse a measure that is archived already, under another serial number or job number."""
    for summary, record in held:
        if summary.status != AMENDED and has_the_same_runs(record, computed):
            whose = "/".join(filter(None, (summary.job, summary.prover)))
            pick = f"{computed.file.path}#{computed.sheet.prover.id}"
            raise HeldByAnotherRecord(
                computed,
                record.name,
                f"record {record.name}, of {whose}, has the same "
                f"observations. To correct it, add --amends {record.name}; if this is another "
                f'calibration, import "{pick}" alone',
            )


def _refusal(computed: ComputedSheet, cause: str) -> Refusal:
    file = computed.file
    return Refusal(f"{file.path}: {f'{file.measure.place}: ' if file.measure else ''}{cause}")


def _canonical(typed: dict[str, object]) -> dict[str, object]:
    """Put a sheet in canonical form, as far as it can be read without the register."""
    try:
        return resolve(typed)
    except SheetError:
        return with_decimal_points(typed)


def _record_to_amend(archive: Archive, name: str, job: JobDetails) -> str:
    old = archive.summaries.named(archive.record_named(name))
    if old is None:
        raise Refusal(f"--amends: there is no record or finished job {name}")
    if later := archive.summaries.amendment_of(old.name):
        raise Refusal(f"--amends: {old.name} was amended by {later.name}; amend that one")
    if old.simulated and not job.simulated:
        raise Refusal(f"--amends: {old.name} is simulated, so its amendment must say so too")
    return old.name
