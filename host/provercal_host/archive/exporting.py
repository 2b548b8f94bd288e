"""The archive's contents in forms that need no provercal to read."""

import json
import re
import tempfile
import zipfile
from collections.abc import Iterable, Iterator
from contextlib import suppress
from datetime import date
from pathlib import Path
from typing import Any

from provercal_core import SheetError, units
from provercal_core.legacy.table import root
from provercal_core.legacy.vessels import Prover
from provercal_host.archive import Archive
from provercal_host.archive.summaries import RecordSummary
from provercal_host.errors import Refusal
from provercal_host.files import is_file, read_bytes, replacing, require_absent, write_whole
from provercal_host.spreadsheets.writing import CellValue, Rows, write_tables
from provercal_wire.records import Record

_RESULT_COLUMNS = {
    "Record": "name",
    "Date": "date",
    "Job": "job",
    "Prover": "prover",
    "Customer": "customer",
    "Status": "status",
    "Method": "method",
    "Place": "place",
    "Amends": "amends",
    "Volume stated": "basis",
    "Nominal (L)": "nominal_l",
    "As found (L)": "as_found_l",
    "U as found (L)": "as_found_u_l",
    "As left (L)": "as_left_l",
    "U as left (L)": "as_left_u_l",
    "Runs charted": "runs",
    "s (L)": "sd_l",
    "Range (L)": "range_l",
}
_IN_ITS_UNIT = (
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
    results: Rows = [[*_RESULT_COLUMNS, "Simulated", *_IN_ITS_UNIT]]
    results[0] += ["Conformity as found", "Conformity", "Certificate"]
    observed: Rows = [["Record", "Place", "Key", "Value", "Unit"]]
    issued: Rows = [["Number", "Record", "Issued", "Authorised by", "Replaced by"]]
    for job in jobs:
        record, certificates = archive.record(job.name), archive.certificates.of_record(job.name)
        summary = vars(job) | {"date": _as_date(job.date)}
        results.append(
            [
                *(summary[key] for key in _RESULT_COLUMNS.values()),
                bool(job.simulated),
                *_in_its_unit(job, record),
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
    """A spreadsheet's calendar starts in 1900, and has no time zones."""
    with suppress(ValueError):
        if re.fullmatch(r"\d{4}-\d\d-\d\d", text) and text >= "1900-03":
            return date.fromisoformat(text)
    return text


def _in_its_unit(job: RecordSummary, record: Record) -> list[CellValue]:
    if not job.nominal_l:  # its sheet cannot be computed
        return [None] * len(_IN_ITS_UNIT)
    litres: list[float | None] = [job.nominal_l]
    for volume, expanded in ((job.as_found_l, job.as_found_u_l), (job.as_left_l, job.as_left_u_l)):
        litres += [volume, None if volume is None else volume - job.nominal_l, expanded]
    litres.append(_tolerance(record))
    unit = units.VOLUME.named(job.unit)
    # To a spreadsheet's 15 digits, so that 100 gal does not come back as 99.99999999999999.
    shown = (None if each is None else float(f"{unit.from_base(each):.15g}") for each in litres)
    return [unit.name, *shown]


def _tolerance(record: Record) -> float | None:
    try:
        return Prover(root(record.sheet["prover"])).tolerance
    except SheetError:
        return None


def _conformity(job: RecordSummary, record: Record) -> list[CellValue]:
    """As found, and as left."""
    if job.as_left_l is None:
        return [None, None]
    result: dict[str, Any] = record.result
    return [each.get("conformity") for each in (result.get("as_found", result), result)]


def write_sheet(archive: Archive, name: str, path: Path) -> list[Path]:
    """Also of a job that was not finished, whose sheet a person can then complete."""
    summary = archive.summaries.named(archive.record_named(name))
    if summary is None:
        raise Refusal(f"there is no record or finished job {name}; `provercal records` lists them")
    sheet = archive.record(summary.name).sheet
    data = json.dumps(sheet, indent=2, ensure_ascii=False).encode() + b"\n"
    if is_file(path) and read_bytes(path) != data:  # it may hold a person's edits
        require_absent(path)
    write_whole(path, data)
    return [path]


def write_everything(
    archive: Archive,
    jobs: list[RecordSummary],
    tables: dict[str, Rows],
    lab: Path | None,
    path: Path,
) -> list[Path]:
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


def _flattened(value: Any, place: str, key: str) -> Iterator[list[CellValue]]:
    """A row for each value of a sheet, at a place such as "run 2, drops 1"."""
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
    else:
        yield [place, key, _as_date(value) if key in ("date", "due") else value, None]
