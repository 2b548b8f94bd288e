"""The commands for the register: `init`, `due`, `trace` and `update-standard`."""

import sys
from pathlib import Path
from typing import TYPE_CHECKING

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
from provercal_host.files import ARCHIVE_FILE, LAB_FILE

if TYPE_CHECKING:
    from provercal_host.recall import Recall


def add_to(subcommands: Subcommands) -> None:
    init = subcommands.add(
        "init", _init, "start a lab, with its register and archive", "--empty my-lab"
    )
    init.add_argument(
        "--empty",
        action="store_true",
        help="a short register to fill in, in place of the example lab's",
    )
    init.add_argument("folder", type=Path, nargs="?", default=Path(), help="default: this one")
    summary = "check the register, and show what is due"
    due = subcommands.add("due", _due, summary, "--within 90", "lab archive json")
    due.add_argument("--within", type=int, default=60, metavar="DAYS", help="default: 60")
    due.add_argument("--all", action="store_true", help="also list what is not due yet")
    due.add_argument("--recall", action="store_true", help="list only customers' provers")
    due.add_argument("--customer", default="", metavar="NAME", help="only this one's provers")
    due.add_argument(
        "-o", "--output", type=Path, metavar="FILE", help="write the recall list as .xlsx or .csv"
    )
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
    from provercal_host.register import EMPTY, EXAMPLE
    from provercal_host.register.starting import start_lab

    start_lab(options.folder, (EMPTY if options.empty else EXAMPLE).read_bytes())
    print(f"Wrote {options.folder / LAB_FILE} and {options.folder / ARCHIVE_FILE}")
    if options.empty:
        print(f"Open {LAB_FILE} in a text editor, and fill it in. `provercal due` checks the file.")
    else:
        print("Put your own values in place of the made-up ones. `provercal due` checks the file.")
    return DONE


def _due(options: Options) -> int:
    from dataclasses import asdict, astuple
    from datetime import date

    from provercal_host.archive import open_archive_if_any
    from provercal_host.control_charts import due
    from provercal_host.recall import recall_list, tables
    from provercal_host.register import read_register

    if not 0 <= options.within <= 36_500:
        raise Refusal("--within: must be from 0 to 36500 days")
    register, today = read_register(lab_file(options)), date.today()
    register.certificate_settings()  # so that a mistake there is refused too
    provers_only = bool(options.recall or options.customer or options.output)
    urgent: list[due.DueItem] = []
    with open_archive_if_any(options.archive) as archive:
        if archive is None:
            unknown = "field use is not checked, and no calibration is known"
            print(f"No archive at {options.archive}, so {unknown}", file=sys.stderr)
        elif not provers_only:
            urgent += due.outdated_standards(register, archive)
            urgent += due.checks_after_the_field(register, archive)
        recalls = recall_list(
            register,
            archive,
            today,
            options.within,
            customer=options.customer,
            with_those_not_due=options.all,
        )
    equipment = [] if provers_only else due.equipment_items(register, today, options.within)
    equipment = [each for each in equipment if each.state or options.all]
    if options.output:
        tables.write_recall_list(options.output, recalls)
    if options.json:
        listed = urgent + due.by_date(equipment + due.prover_items(recalls))
        lists = {"equipment": list(map(asdict, listed)), "recall": list(map(asdict, recalls))}
        print_json(lists | {"warnings": register.warnings})
    else:
        if urgent or equipment:
            head = ["Kind", "Id", "Certificate", "Due", "State", "Remark"]
            print_rows(head, [list(astuple(each)) for each in urgent + equipment], "")
        if options.output:
            print(_recall_file_text(options, len(recalls)))
        elif recalls:
            print("\n" * bool(urgent or equipment) + _recall_text(recalls))
        elif not (urgent or equipment):
            print(
                f"{'No prover' if provers_only else 'Nothing'} is due within {options.within} days."
            )
        print_warnings(register.warnings)
    return CHECK_FAILED if any(each.is_urgent for each in urgent + equipment) else DONE


def _recall_file_text(options: Options, count: int) -> str:
    """Say that the recall list was written, and why it is empty if it is."""
    text = f"Wrote {options.output}. Provers: {count}"
    if count or options.all:
        return text
    return f"{text}. None is due within {options.within} days; --all lists every prover."


def _recall_text(recalls: "list[Recall]") -> str:
    from provercal_host.recall.tables import grids_by_customer
    from provercal_host.report.terminal import grid_lines

    return "\n\n".join(
        "\n".join([f"Provers of {heading}", *grid_lines(grid)])
        for heading, grid in grids_by_customer(recalls)
    )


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
