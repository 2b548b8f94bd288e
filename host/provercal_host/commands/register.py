"""The commands for the register: `init`, `due`, `trace` and `update-standard`."""

import sys
from pathlib import Path

from provercal_host.commands import (
    CHECK_FAILED,
    DONE,
    Options,
    Subcommands,
    date_range,
    lab_file,
    print_json,
    print_rows,
)
from provercal_host.commands.probe import print_warnings
from provercal_host.errors import Refusal, refusals_in
from provercal_host.files import ARCHIVE_FILE, LAB_FILE, is_file, require_absent, write_whole


def add_to(subcommands: Subcommands) -> None:
    init = subcommands.add("init", _init, "start a lab from a commented example", "my-lab")
    init.add_argument("folder", type=Path, nargs="?", default=Path(), help="default: this one")
    summary = "check the register, and show what is due"
    due = subcommands.add("due", _due, summary, "--within 90", "lab archive json")
    due.add_argument("--within", type=int, default=60, metavar="DAYS", help="default: 60")
    due.add_argument("--all", action="store_true", help="list all the equipment")
    summary = "list the records and certificates that relied on a piece of equipment"
    trace = subcommands.add(
        "trace", _trace, summary, "S-50 --since 2026-03-01", "archive since until json"
    )
    trace.add_argument("equipment", metavar="ID", help="of a standard, probe, weight or instrument")
    summary = "put the lab's own certificate of one of its standards into the register"
    update = subcommands.add(
        "update-standard", _update_standard, summary, "S-5 --due 2031-03-04", "lab archive"
    )
    update.add_argument("standard", metavar="ID")
    update.add_argument("--due", metavar="DATE", help="its next calibration; default: as it was")


def _init(options: Options) -> int:
    from provercal_host.archive import open_archive
    from provercal_host.register import EXAMPLE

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
    from provercal_host.control_charts import due
    from provercal_host.register import read_register

    if not 0 <= options.within <= 36_500:
        raise Refusal("--within: must be from 0 to 36500 days")
    register = read_register(lab_file(options))
    register.certificate_settings()  # so that a mistake there is refused too
    listed = due.calibrations(register, date.today(), options.within)
    if is_file(options.archive):
        with open_archive(options.archive) as archive:
            listed = due.checks_after_the_field(register, archive) + listed
            listed = due.outdated_standards(register, archive) + listed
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
    return CHECK_FAILED if any(each.is_urgent for each in listed) else DONE


def _update_standard(options: Options) -> int:
    from provercal_core.schema.kinds import DATE
    from provercal_core.schema.table import read_alone
    from provercal_host import find_calibration
    from provercal_host.archive import open_archive
    from provercal_host.control_charts import own_standards
    from provercal_host.register import find_by_id, read_register
    from provercal_host.register.updating import update_standard

    register = read_register(lab_file(options))
    if (standard := find_by_id(register.lab_file.standard, options.standard)) is None:
        raise Refusal(f'{register.path}: lists no standard "{options.standard}"')
    with refusals_in("--due"):
        due = read_alone(DATE, options.due or "", "date")[:10]
    with open_archive(options.archive) as archive:
        outdated = own_standards.outdated(register, archive)
        newer = next((each for each in outdated if each.standard is standard), None)
    if newer is None:
        raise Refusal(
            f"{options.archive}: has no newer certificate of standard {standard.id}. "
            f"Make any other change in {register.path} itself"
        )
    update = newer.update_from(find_calibration.archived(newer.job.name, options.archive))
    if due:
        update["due"] = due
    update_standard(register.path, standard.id, update)
    print(f"Updated standard {standard.id} in {register.path}")
    before = register.as_written(standard)
    rows = [[key, str(before.get(key, "")), str(value)] for key, value in update.items()]
    print_rows(["Key", "Was", "Now"], rows, "")
    if not due:
        print(f"Its due date stays as it was: {standard.due or 'none'}. Set it in that file.")
    return DONE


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
                options.equipment, *date_range(options)
            )
        ]
    if options.json:
        print_json({"records": uses})
        return DONE
    head = ["Record", "Date", "Prover", "Customer", "Status", "Its certificate", "Issued as"]
    rows = [[v if isinstance(v, str) else ", ".join(v) for v in use.values()] for use in uses]
    print_rows(head, rows, "Nothing relied on it in that time.")
    return DONE
