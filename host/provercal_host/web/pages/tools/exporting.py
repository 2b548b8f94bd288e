"""The tools that export: the archive's records, and the recall list."""

from datetime import date
from pathlib import Path

import flask
from flask.typing import ResponseReturnValue

from provercal_host.archive import exporting
from provercal_host.errors import Refusal
from provercal_host.lab_file.retired import in_use
from provercal_host.recall import Recall, recall_list, tables
from provercal_host.web.lab_folder import current_lab
from provercal_host.web.pages.records.common import TypedBoxes, register_or_mistakes
from provercal_host.web.pages.tools.downloads import download

_MOST_WORDS = 20
_MOST_SHOWN = 500  # provers; the workbook has them all
_WITHIN = {
    "30": "Due within 30 days",
    "60": "Due within 60 days",
    "90": "Due within 90 days",
    "365": "Due within a year",
    "all": "All, also those not yet due",
}


def export_page(boxes: TypedBoxes | None = None) -> str:
    return flask.render_template("tools/export.html", boxes=boxes or TypedBoxes())


def export_file() -> ResponseReturnValue:
    lab, boxes = current_lab(), TypedBoxes()
    words, days = boxes.typed("q").split()[:_MOST_WORDS], boxes.days()
    suffix = ".zip" if boxes.typed("as") == "zip" else ".xlsx"
    with lab.archive() as archive:
        jobs = [] if boxes.errors else archive.summaries.search(words, *days)
        if not jobs:
            boxes.errors = boxes.errors or {"q": "No record matches."}
            return export_page(boxes), 422

        def write(path: Path) -> None:
            tables = exporting.tables_of(archive, jobs)
            lab_file = lab.lab_file if lab.is_started else None
            exporting.write_export(archive, jobs, tables, lab_file, path)

        try:
            return download(f"records-{date.today()}{suffix}", write)
        except Refusal as refusal:
            boxes.errors["as"] = str(refusal)
            return export_page(boxes), 422


def recall_page() -> ResponseReturnValue:
    """Show the recall list. With `file` in the address, send it as a workbook."""
    boxes, (register, has_mistakes) = TypedBoxes(), register_or_mistakes()
    within = boxes.typed("within") if boxes.typed("within") in _WITHIN else "60"
    recalls: list[Recall] = []
    if register:
        with current_lab().archive() as archive:
            recalls = recall_list(
                register,
                archive,
                date.today(),
                int(within) if within.isdecimal() else 60,
                customer=boxes.typed("customer"),
                with_those_not_due=within == "all",
            )
    if "file" in flask.request.args:
        name = f"recall-list-{date.today()}.xlsx"
        return download(name, lambda path: tables.write_recall_list(path, recalls))
    customers = in_use(register.lab_file.customer) if register else []
    return flask.render_template(
        "tools/recall.html",
        has_mistakes=has_mistakes,
        count=len(recalls),
        most_shown=_MOST_SHOWN,
        grids=list(tables.grids_by_customer(recalls[:_MOST_SHOWN])),
        within=within,
        spans=_WITHIN.items(),
        customer=boxes.typed("customer"),
        customers=[("", "All"), *((each.id, each.name) for each in customers)],
    )
