"""Finds the calibration that a command line names: a sheet, a record file or an archived record."""

from contextlib import nullcontext
from pathlib import Path

from provercal_host.archive import Archive, open_archive, open_archive_if_any
from provercal_host.archive.naming import records_of_prover
from provercal_host.archive.recompute import recompute
from provercal_host.archive.record_fields import sheet_import_of
from provercal_host.calibration import Calibration
from provercal_host.computed_sheets import calibration_from_file
from provercal_host.errors import Refusal
from provercal_host.files import is_file, read_bytes
from provercal_host.parsing.sheets import parse_sheet, split_pick
from provercal_host.register import Register
from provercal_wire import FormatError, records


def load(source: str, archive_path: Path, lab: Register | None = None) -> Calibration:
    """Load a sheet or a record file, or else the archived record that `source` names."""
    path = Path(source)
    file, _ = split_pick(path)
    if not is_file(file):
        return archived(source, archive_path)
    data = read_bytes(file)
    if records.is_record(data):
        return _from_record(data, None, source)
    with open_archive_if_any(archive_path) if lab else nullcontext() as archive:
        calibration = calibration_from_file(parse_sheet(data, path), lab, archive)
    calibration.provenance.append("The observations come from a typed data sheet.")
    return calibration


def archived(name: str, archive_path: Path) -> Calibration:
    """Open the archive, and load the record that `name` means."""
    if not is_file(archive_path):
        raise Refusal(f"{name}: no such file, and no archive at {archive_path} to look in")
    with open_archive(archive_path) as archive:
        return in_archive(name, archive)


def in_archive(name: str, archive: Archive) -> Calibration:
    """Load an archived record, by its own name, its job, its prover, or JOB/PROVER."""
    if stored := archive.signed_bytes(archive.record_named(name)):
        return _from_record(*stored, name)
    summaries = archive.summaries
    if attempts := summaries.of_job(name) or records_of_prover(summaries, name):
        listed = ", ".join(f"{each.name} ({each.status})" for each in attempts)
        raise Refusal(f"{name}: has no finished record, only {listed}")
    raise Refusal(
        f"{name}: no such file, and no such record, finished job or prover in the archive; "
        "`provercal records` lists them"
    )


def _from_record(data: bytes, known_key: str | None, place: str) -> Calibration:
    """Verify a record and compute it again. `place` names it in a refusal."""
    try:
        record = records.read_verified(data, known_key)
        if record.status != records.FINISHED:
            raise Refusal(
                f"{place}: the job is {record.status} ({record.reason}); it has no result"
            )
        calibration, correction = recompute(record)
    except FormatError as error:
        raise Refusal(f"{place}: this record cannot be used: {error}") from error
    key = "the key in the lab's archive" if known_key else "the key that the record file carries"
    calibration.signed_record = data
    if imported := sheet_import_of(record):
        calibration.taken_from_register = imported.taken
    calibration.provenance.append(f"{_origin(record)} Its signature was checked against {key}.")
    if correction:
        calibration.provenance.append(correction)
    return calibration


def _origin(record: records.Record) -> str:
    imported = sheet_import_of(record)
    if not imported:
        return (
            f"The observations come from record {record.name}, signed by controller "
            f"{record.controller}."
        )
    amends = f", which amends record {imported.amends}" if imported.amends else ""
    return (
        f"The observations come from a typed data sheet{amends}. The office signed it as "
        f"record {record.name}."
    )
