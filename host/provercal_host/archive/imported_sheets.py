"""Archives a data sheet, as a record that the office signs."""

import json
from datetime import datetime
from pathlib import Path

from provercal_core import VERSION, SheetError, resolve
from provercal_core.schema.job import JobDetails
from provercal_host.archive import Archive
from provercal_host.archive.record_fields import SheetImport, sheet_import_of
from provercal_host.archive.summaries import AMENDED, RecordSummary, match_key
from provercal_host.calibration import Calibration
from provercal_host.errors import Refusal
from provercal_host.parsing.decimal_marks import with_decimal_points
from provercal_host.register import Register
from provercal_host.sheet_completion import read_completed
from provercal_wire import records, signatures


def archive_sheet(
    archive: Archive, data: bytes, path: Path, lab: Register | None, amends: str
) -> tuple[records.Record, bool]:
    """Archive a sheet unless it is there already. Return its record, and whether that is new.

    The record keeps what the register filled in, so a later change to the register cannot alter it.
    """
    file, completed = read_completed(data, path, lab, archive)
    with file.refusals():
        calibration = Calibration.from_json(completed.sheet)
        sheet, job = calibration.resolved_sheet(), calibration.sheet.job
        as_typed = _canonical(file.written) if completed.taken else sheet
    sheet_digest = signatures.digest(json.dumps(as_typed, sort_keys=True, default=str).encode())
    with archive.writing():
        amended = _record_to_amend(archive, amends, job) if amends else ""
        # A sheet that is imported again, as it was or edited, must not count twice on the charts.
        same_day = archive.summaries.of_day(calibration.sheet.prover.id, job.date[:10])
        held = [(each, archive.record(each.name)) for each in same_day]
        for summary, record in held:
            if not amended and (
                record.sheet == sheet or _holds_the_same_sheet(record, as_typed, sheet_digest)
            ):
                return record, False
            if amended and record.sheet in (sheet, as_typed) and summary.status != AMENDED:
                raise Refusal(f"{path}: is the sheet of record {record.name}; nothing differs")
        for summary, record in held:
            if not amended and record.status == records.FINISHED and _is_same_job(summary, job):
                raise Refusal(
                    f"{path}: record {record.name} already holds this job, prover and day. To "
                    f"correct it, add --amends {record.name}; if this is another calibration, "
                    "give it its own job number"
                )
        signer = archive.office_signer()
        office = signatures.controller_name(signer.public_key)
        last = archive.last_sequence(office)
        imported = SheetImport(
            time=datetime.now().astimezone().isoformat(timespec="seconds"),
            file=path.name.encode(errors="replace").decode(),
            digest=signatures.digest(data),
            amends=amended,
            sheet_digest=sheet_digest,
            taken=completed.taken,
        )
        record = records.Record(
            controller=office,
            sequence=last + 1,
            previous=archive.digest_of(records.record_name(office, last)) or "",
            job=job.id,
            status=records.FINISHED,
            reason="",
            core_version=VERSION,
            sheet=sheet,
            # The stored sheet has its defaults written in, so its result names none. The
            # advice on a verdict is no part of a record.
            result={**calibration.evaluation.result(), "defaults": {}},
            journal=[imported.journal_entry()],
        )
        archive.add(record, records.sign(record, signer), calibration)
    return record, True


def _canonical(typed: dict[str, object]) -> dict[str, object]:
    """Put a sheet in canonical form, as far as it can be read without the register."""
    try:
        return resolve(typed)
    except SheetError:
        return with_decimal_points(typed)


def _holds_the_same_sheet(
    record: records.Record, as_typed: dict[str, object], sheet_digest: str
) -> bool:
    """Compare sheets as they were typed, since the register may have changed since the import."""
    imported = sheet_import_of(record)
    if imported and imported.sheet_digest == sheet_digest:
        return True
    # A record without that digest may have taken only the lab's name and address.
    return (record.sheet if as_typed.get("lab") else record.sheet | {"lab": {}}) == as_typed


def _record_to_amend(archive: Archive, name: str, job: JobDetails) -> str:
    old = archive.summaries.named(archive.record_named(name))
    if old is None:
        raise Refusal(f"--amends: there is no record or finished job {name}")
    if later := archive.summaries.amendment_of(old.name):
        raise Refusal(f"--amends: {old.name} was amended by {later.name}; amend that one")
    if old.simulated and not job.simulated:
        raise Refusal(f"--amends: {old.name} is simulated, so its amendment must say so too")
    return old.name


def _is_same_job(summary: RecordSummary, job: JobDetails) -> bool:
    if not summary.job or summary.status == AMENDED:
        return False
    return match_key(summary.job) == match_key(job.id)
