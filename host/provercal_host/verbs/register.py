"""Verbs for the register: starting one, what is due, and what relied on a piece of equipment."""

import sys
from pathlib import Path

from provercal_host.errors import Refusal, refusals_in
from provercal_host.files import is_file, require_absent, write_whole
from provercal_host.verbs import (
    ARCHIVE_FILE,
    CHECK_FAILED,
    DONE,
    LAB_FILE,
    Options,
    Verbs,
    lab_file,
    period,
    print_json,
    print_rows,
)
from provercal_host.verbs.probe import print_warnings


def add_to(verbs: Verbs) -> None:
    init = verbs.add("init", _init, "start a lab from a commented example", "my-lab")
    init.add_argument("folder", type=Path, nargs="?", default=Path(), help="default: this one")
    summary = "check the register, and show what is due"
    due = verbs.add("due", _due, summary, "--within 90", "lab archive json")
    due.add_argument("--within", type=int, default=60, metavar="DAYS", help="default: 60")
    due.add_argument("--all", action="store_true", help="list all the equipment")
    summary = "list the records and certificates that relied on a piece of equipment"
    trace = verbs.add(
        "trace", _trace, summary, "S-50 --since 2026-03-01", "archive since until json"
    )
    trace.add_argument("equipment", metavar="ID", help="of a standard, probe, weight or instrument")


def _init(options: Options) -> int:
    from provercal_host.archive import open_archive
    from provercal_host.lab import EXAMPLE

    register, archive = options.folder / LAB_FILE, options.folder / ARCHIVE_FILE
    with refusals_in(options.folder):
        options.folder.mkdir(parents=True, exist_ok=True)
    require_absent(register)
    with open_archive(archive, create=True):
        write_whole(register, EXAMPLE.read_bytes())
    print(f"Wrote {register} and {archive}")
    print("Put your own values in place of the made-up ones. `provercal due` checks the file.")
    return DONE


def _due(options: Options) -> int:
    from dataclasses import asdict, astuple
    from datetime import date

    from provercal_host.archive import open_archive
    from provercal_host.assurance import due
    from provercal_host.certificate.options import read_options
    from provercal_host.lab import read_register

    if not 0 <= options.within <= 36_500:
        raise Refusal("--within: must be from 0 to 36500 days")
    register = read_register(lab_file(options))
    read_options(lab_file(options))
    listed = due.calibrations(register, date.today(), options.within)
    if is_file(options.archive):
        with open_archive(options.archive) as archive:
            listed = due.checks_after_the_field(register, archive.summaries) + listed
    else:
        print(f"No archive at {options.archive}, so field use is not checked", file=sys.stderr)
    listed = [each for each in listed if each.state or options.all]
    if options.json:
        print_json({"equipment": list(map(asdict, listed)), "warnings": register.warnings})
    else:
        head = ["Kind", "Id", "Certificate", "Due", "State", "Remark"]
        nothing = f"Nothing is due within {options.within} days."
        print_rows(head, [list(astuple(each)) for each in listed], nothing)
        print_warnings(register.warnings)
    return CHECK_FAILED if {each.state for each in listed} & {due.OVERDUE, due.CHECK} else DONE


def _trace(options: Options) -> int:
    from provercal_host.archive import open_archive

    with open_archive(options.archive) as archive:
        if not archive.summaries.knows_of(options.equipment):
            raise Refusal(f'no record in {options.archive} names "{options.equipment}"')
        uses = [
            {
                "record": job.name,
                "date": job.date,
                "prover": job.prover,
                "customer": job.customer,
                "status": job.status,
                "equipment_certificate": certificate,
                "certificates": [each.number for each in archive.certificates.of_record(job.name)],
            }
            for job, certificate in archive.summaries.relying_on(
                options.equipment, *period(options)
            )
        ]
    if options.json:
        print_json({"records": uses})
        return DONE
    head = ["Record", "Date", "Prover", "Customer", "Status", "Its certificate", "Issued as"]
    rows = [[v if isinstance(v, str) else ", ".join(v) for v in use.values()] for use in uses]
    print_rows(head, rows, "Nothing relied on it in that time.")
    return DONE
