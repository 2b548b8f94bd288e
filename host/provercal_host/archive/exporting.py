"""Exports the archive in forms that can be read without provercal."""

import json
import re
import tempfile
import zipfile
from collections.abc import Callable, Iterable, Iterator
from contextlib import suppress
from datetime import date
from pathlib import Path

from provercal_core import SheetError, units
from provercal_core.schema.table import read_alone
from provercal_core.schema.vessels import Prover
from provercal_host.archive import Archive
from provercal_host.archive.record_fields import text_at
from provercal_host.archive.summaries import RecordSummary
from provercal_host.errors import Refusal
from provercal_host.files import is_file, read_bytes, replacing, require_absent, write_whole
from provercal_host.spreadsheets.writing import CellValue, Rows, write_tables
from provercal_wire.records import Record

_RESULT_COLUMNS: dict[str, Callable[[RecordSummary], CellValue]] = {
    "Record": lambda job: job.name,
    "Date": lambda job: _as_date(job.date),
    "Job": lambda job: job.job,
    "Prover": lambda job: job.prover,
    "Customer": lambda job: job.customer,
    "Status": lambda job: job.status,
    "Method": lambda job: job.method,
    "Place": lambda job: job.place,
    "Amends": lambda job: job.amends,
    "Volume stated": lambda job: job.basis,
    "Nominal (L)": lambda job: job.nominal_l,
    "As found (L)": lambda job: job.as_found_l,
    "U as found (L)": lambda job: job.as_found_u_l,
    "As left (L)": lambda job: job.as_left_l,
    "U as left (L)": lambda job: job.as_left_u_l,
    "Runs charted": lambda job: job.runs,
    "s (L)": lambda job: job.sd_l,
    "Range (L)": lambda job: job.range_l,
}
_PROVER_UNIT_COLUMNS = (
    "Unit",
    "Nominal",
    "As found",
    "Error as found",
    "U as found",
    "As left",
    "Error as left",
    "U as left",
    "Tolerance",
)


def tables_of(archive: Archive, jobs: Iterable[RecordSummary]) -> dict[str, Rows]:
    """Return the tables of results, observations and certificates, by their names."""
    results: Rows = [[*_RESULT_COLUMNS, "Simulated", *_PROVER_UNIT_COLUMNS]]
    results[0] += ["Conformity as found", "Conformity", "Certificate"]
    observed: Rows = [["Record", "Place", "Key", "Value", "Unit"]]
    issued: Rows = [["Number", "Record", "Issued", "Authorised by", "Replaced by"]]
    for job in jobs:
        record, certificates = archive.record(job.name), archive.certificates.of_record(job.name)
        results.append(
            [
                *(cell(job) for cell in _RESULT_COLUMNS.values()),
                bool(job.simulated),
                *_in_provers_unit(job, record),
                *_conformity(job, record),
                ", ".join(each.number for each in certificates if not each.replaced_by),
            ]
        )
        observed += [[job.name, *row] for row in _flattened(record.sheet, "", "")]
        issued += [
            [
                each.number,
                each.record,
                _as_date(each.issued_on),
                each.authorised_by,
                each.replaced_by,
            ]
            for each in certificates
        ]
    return {"results": results, "observations": observed, "certificates": issued}


def _as_date(text: str) -> CellValue:
    """Turn an ISO date into a date cell. Keep as text what has a time, or is before March 1900."""
    with suppress(ValueError):
        if re.fullmatch(r"\d{4}-\d\d-\d\d", text) and text >= "1900-03":
            return date.fromisoformat(text)
    return text


def _in_provers_unit(job: RecordSummary, record: Record) -> list[CellValue]:
    """Return the cells of `_PROVER_UNIT_COLUMNS`."""
    if not job.nominal_l:  # its sheet cannot be computed
        return [None] * len(_PROVER_UNIT_COLUMNS)
    litres: list[float | None] = [job.nominal_l]
    for volume, expanded in ((job.as_found_l, job.as_found_u_l), (job.as_left_l, job.as_left_u_l)):
        litres += [volume, None if volume is None else volume - job.nominal_l, expanded]
    litres.append(_tolerance(record))
    unit = units.VOLUME.named(job.unit)
    # Round to a spreadsheet's 15 digits, so that 100 gal is not 99.99999999999999.
    shown = (None if each is None else float(f"{unit.from_base(each):.15g}") for each in litres)
    return [unit.name, *shown]


def _tolerance(record: Record) -> float | None:
    try:
        return read_alone(Prover, record.sheet["prover"]).tolerance_l
    except SheetError:
        return None


def _conformity(job: RecordSummary, record: Record) -> list[CellValue]:
    """Return the conformity as found and as left."""
    if job.as_left_l is None:
        return [None, None]
    as_found = record.result.get("as_found", record.result)
    return [text_at(each, "conformity") or None for each in (as_found, record.result)]


def write_sheet(archive: Archive, name: str, path: Path) -> list[Path]:
    """Write one record's sheet as JSON. That of an unfinished job can then be completed by hand."""
    summary = archive.summaries.named(archive.record_named(name))
    if summary is None:
        raise Refusal(f"there is no record or finished job {name}; `provercal records` lists them")
    sheet = archive.record(summary.name).sheet
    data = json.dumps(sheet, indent=2, ensure_ascii=False).encode() + b"\n"
    if is_file(path) and read_bytes(path) != data:  # it may hold a person's edits
        require_absent(path)
    write_whole(path, data)
    return [path]


def write_export(
    archive: Archive,
    jobs: list[RecordSummary],
    tables: dict[str, Rows],
    lab: Path | None,
    path: Path,
) -> list[Path]:
    """Write the tables, or everything if the path ends in .zip. Return the files written."""
    if path.suffix.lower() == ".zip":
        return _write_everything(archive, jobs, tables, lab, path)
    return write_tables(path, tables)


def _write_everything(
    archive: Archive,
    jobs: list[RecordSummary],
    tables: dict[str, Rows],
    lab: Path | None,
    path: Path,
) -> list[Path]:
    """Write a ZIP file of the tables, the lab file, the records and the certificates."""
    with (
        replacing(path) as draft,
        tempfile.TemporaryDirectory(prefix="provercal-") as folder,
        zipfile.ZipFile(draft, "w", zipfile.ZIP_DEFLATED, strict_timestamps=False) as bundle,
    ):
        for table in write_tables(Path(folder, "results.csv"), tables):
            bundle.write(table, table.name)
        if lab:
            bundle.write(lab, "lab.toml")
        for job in jobs:
            signed, _ = archive.signed_bytes(job.name) or (b"", "")
            bundle.writestr(f"records/{job.name}.record", signed)
            for each in archive.certificates.of_record(job.name):
                name = re.sub(r"[^\w-]", "_", each.number)
                bundle.writestr(f"certificates/{name}.pdf", archive.certificates.pdf(each.number))
        for number, received in enumerate(archive.set_aside_bytes(), 1):
            bundle.writestr(f"set-aside/{number}.record", received)
    return [path]


def _flattened(value: object, place: str, key: str) -> Iterator[list[CellValue]]:
    """Give a row for each value in a sheet's JSON, with a place such as "run 2, drops 1"."""
    if isinstance(value, dict):
        for name, item in value.items():
            yield from _flattened(item, f"{place}, {key}".strip(", "), name)
    elif isinstance(value, list):
        for number, item in enumerate(value, 1):
            yield from _flattened(item, place, f"{key} {number}")
    elif (found := re.fullmatch(r"([-+]?\d+\.?\d*(?:e[-+]?\d+)?) (\S+|imp gal)", str(value))) and (
        units.dimension_of(found[2])
    ):
        yield [place, key, float(found[1]), found[2]]
    elif isinstance(value, str):
        yield [place, key, _as_date(value) if key in ("date", "due") else value, None]
    else:
        yield [place, key, value if isinstance(value, int | float) else None, None]
