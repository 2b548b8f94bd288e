"""Lays the recall list out, for a terminal and for a spreadsheet."""

from collections.abc import Iterator, Sequence
from datetime import date
from itertools import groupby
from pathlib import Path

from provercal_host.errors import Refusal
from provercal_host.files import require_suffix
from provercal_host.recall import Recall
from provercal_host.report.blocks import Grid
from provercal_host.spreadsheets.writing import Rows, write_tables

_OF_THE_PROVER = [
    *("Trailer", "Compartment", "Prover", "Nominal"),
    *("Last calibrated", "Certificate", "Due", "State"),
]


def grids_by_customer(recalls: Sequence[Recall]) -> Iterator[tuple[str, Grid]]:
    """For each customer, a line that says whom to contact, and a table of its provers."""
    for customer, group in groupby(recalls, lambda each: each.customer):
        own = list(group)
        contact = ", ".join(filter(None, (own[0].contact, own[0].phone, own[0].email)))
        heading = (customer or "no customer") + (f" ({contact})" if contact else "")
        rows = [[*_named(e), e.last_calibrated, e.certificate, e.due, e.state] for e in own]
        grid = Grid(_OF_THE_PROVER, rows, "l" * len(_OF_THE_PROVER))
        yield " ".join(heading.split()), grid.without_empty_columns()


def write_recall_list(path: Path, recalls: Sequence[Recall]) -> None:
    """Write an .xlsx or a .csv file with a row for each prover. It never replaces a data sheet."""
    from provercal_host.forms.reading import is_form  # here, since it is slow to load

    require_suffix(path, ".xlsx", ".csv")
    if is_form(path):
        raise Refusal(f"{path}: is a data sheet, and was left as it is")
    of_the_customer = "Contact", "Phone", "Email", "Address"
    rows: Rows = [
        ["Customer", *_OF_THE_PROVER, "Interval", *of_the_customer, "Record", "In the register"]
    ]
    rows += [
        [
            *(each.customer, *_named(each), _day(each.last_calibrated), each.certificate),
            *(_day(each.due), each.state, each.interval),
            *(each.contact, each.phone, each.email, each.address, each.record, each.in_register),
        ]
        for each in recalls
    ]
    write_tables(path, {"recall": rows})


def _named(recall: Recall) -> tuple[str, ...]:
    return recall.trailer, recall.compartment, recall.prover, recall.nominal


def _day(text: str) -> date | str:
    """Excel has no dates before March 1900."""
    return date.fromisoformat(text) if text >= "1900-03" else text
