"""The commands `records`, `export` and `backup`, which work on the whole archive."""

from pathlib import Path
from typing import TypedDict

from provercal_host.commands import (
    DONE,
    Options,
    Subcommands,
    date_range,
    lab_file_if_any,
    print_json,
    print_rows,
    with_progress,
)
from provercal_host.errors import Refusal
from provercal_host.files import require_suffix

_LISTED = 50


class _RecordOutput(TypedDict):
    """One record in `records --json`. The printed table has the same columns, in this order."""

    record: str
    date: str
    job: str
    prover: str
    status: str
    customer: str
    certificate: str  # the number of the latest that was issued for it


def add_to(subcommands: Subcommands) -> None:
    flags = "archive since until"
    summary = "list or search the archive's records"
    records = subcommands.add(
        "records", _records, summary, "fuel --since 2026-01-01", flags + " json"
    )
    records.add_argument("--all", action="store_true", help=f"not only the latest {_LISTED}")
    summary = "write results and observations as tables, one record's sheet, or everything"
    export = subcommands.add("export", _export, summary, "P-100 -o P-100.xlsx", flags + " lab")
    export.add_argument(
        "-o",
        "--output",
        type=Path,
        required=True,
        metavar="FILE",
        help=".xlsx or .csv: tables; .json: one record's sheet; .zip: all, with the certificates",
    )
    for command in (records, export):
        command.add_argument(
            "words",
            nargs="*",
            metavar="WORD",
            help="found in a record's name, date, job, prover, customer, status, method or place",
        )
    summary = "copy the archive, even while it is in use"
    backup = subcommands.add("backup", _backup, summary, "-o E:\\archive-2026.sqlite", "archive")
    backup.add_argument("-o", "--output", type=Path, required=True, metavar="FILE.sqlite")


def _records(options: Options) -> int:
    from provercal_host.archive import open_archive

    most = -1 if options.all or options.json else _LISTED + 1
    with open_archive(options.archive) as archive:
        found = archive.summaries.search(options.words, *date_range(options), most)
        issued = {
            job.name: c.number for job in found for c in archive.certificates.of_record(job.name)
        }
    is_cut_short = len(found) == most
    listed: list[_RecordOutput] = [
        {
            "record": job.name,
            "date": job.date,
            "job": job.job,
            "prover": job.prover,
            "status": job.status,
            "customer": job.customer,
            "certificate": issued.get(job.name, ""),
        }
        for job in found[is_cut_short:]
    ]
    if options.json:
        print_json({"records": listed})
        return DONE
    head = ["Record", "Date", "Job", "Prover", "Status", "Customer", "Certificate"]
    print_rows(head, [list(map(str, each.values())) for each in listed], "No records.")
    if is_cut_short:
        print(f"These are the latest {_LISTED}; --all lists the rest.")
    return DONE


def _export(options: Options) -> int:
    from provercal_host.archive import exporting, open_archive
    from provercal_host.forms.reading import is_form

    suffix = require_suffix(options.output, ".xlsx", ".csv", ".json", ".zip")
    if suffix == ".json" and len(options.words) != 1:
        raise Refusal("a .json file holds one sheet: name one record or job")
    if suffix in (".xlsx", ".csv") and is_form(options.output):
        raise Refusal(f"{options.output}: is a data sheet, and was left as it is")
    with open_archive(options.archive) as archive:
        if suffix == ".json":
            written = exporting.write_sheet(archive, options.words[0], options.output)
        elif not (jobs := archive.summaries.search(options.words, *date_range(options))):
            raise Refusal(f"{options.archive}: has no such records")
        else:
            tables = exporting.tables_of(archive, with_progress(jobs, "Record"))
            lab = lab_file_if_any(options)
            written = exporting.write_export(archive, jobs, tables, lab, options.output)
    print("\n".join(f"Wrote {path}" for path in written))
    return DONE


def _backup(options: Options) -> int:
    from provercal_host.archive import open_archive
    from provercal_host.archive.backup import back_up

    with open_archive(options.archive) as archive:
        count = back_up(archive, options.output)
    print(f"Wrote {options.output}, and checked it. Records: {count}")
    return DONE
