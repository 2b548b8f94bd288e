"""The lab file's lists: what belongs to which controller, and what jobs refer to by id."""

import copy
import re
from dataclasses import dataclass

from provercal_core.legacy.table import Table, folded
from provercal_core.legacy.vessels import PROVER_KEYS, Prover

MOST_ENTRIES = 5000
SHEETLESS_PROVER_KEYS = ("customer", "due")
_MOST_OPERATORS = 100
_CUSTOMER_DETAILS = "address contact phone email notes"
_EQUIPMENT = ("standard", "probe", "transducer", "scale", "weight", "instrument")
_OF_A_CONTROLLER = ("probe", "transducer", "instrument", "job")


@dataclass(frozen=True)
class Equipment:
    kind: str
    id: str
    certificate: str
    due: str
    controller: str


def equipment(top: Table, kinds: tuple[str, ...] = _EQUIPMENT) -> list[Equipment]:
    return [
        Equipment(
            kind,
            table.text("id"),
            table.optional_text("certificate"),
            table.date("due")[:10],
            _controller_of(table),
        )
        for kind in kinds
        for table in top.tables(kind, MOST_ENTRIES)
    ]


def controllers(top: Table) -> set[str]:
    tables = (table for key in _OF_A_CONTROLLER for table in top.tables(key, MOST_ENTRIES))
    return set(map(_controller_of, tables)) - {""}


def operators(top: Table) -> list[str]:
    tables = top.tables("operator", _MOST_OPERATORS)
    names = [table.allow("name").text("name") for table in tables]
    refuse_repeated(tables, "name", names)
    return names


def belonging_to(controller: str, top: Table, key: str) -> list[Table]:
    """Those that name this controller or none. The name is then taken off them."""
    tables = [t for t in top.tables(key, MOST_ENTRIES) if _controller_of(t) in ("", controller)]
    for table in tables:
        table.data.pop("controller", None)
    return tables


def listed_provers(top: Table) -> dict[str, Prover]:
    refuse_repeats(top, "prover", "id")
    return {folded(each.id): each for each in map(_prover, top.tables("prover", MOST_ENTRIES))}


def prover_named_in(table: Table, provers: dict[str, Prover]) -> Prover:
    if prover := provers.get(folded(table.text("prover"))):
        return prover
    raise table.error("prover", f'"{table.text("prover")}" is not a listed [[prover]]')


def fill_in(jobs: list[Table], top: Table) -> None:
    """Puts the listed prover and customer in place of their ids."""
    provers, customers = listed_provers(top), _customers(top)
    checked = {prover_named_in(each, provers).id for each in top.tables("check_standard", 100)}
    owners = {}
    for table in top.tables("prover", MOST_ENTRIES):
        _customer_named_in(table, customers)
        owners[folded(table.text("id"))] = table.optional_text("customer")
    for job in jobs:
        if isinstance(job.data.get("prover"), str | int):
            prover = prover_named_in(job, provers)
            if owners[folded(prover.id)] and not job.has("customer"):
                job.data["customer"] = owners[folded(prover.id)]
            job.data["prover"] = copy.deepcopy(prover.table.data)
            if prover.id in checked:  # SOP 21 4.1: it is never adjusted
                _fix_the_scale(job)
        if customer := _customer_named_in(job, customers):
            job.data["customer"] = customer.text("name")
            if customer.has("address"):
                job.data.setdefault("customer_address", customer.text("address"))


def refuse_repeats(top: Table, listing: str, key: str) -> None:
    tables = top.tables(listing, MOST_ENTRIES)
    refuse_repeated(tables, key, [table.optional_text(key) for table in tables])


def refuse_repeated(tables: list[Table], key: str, values: list[str]) -> None:
    seen: dict[str, Table] = {}
    for table, value in zip(tables, values, strict=True):
        first = seen.setdefault(folded(value), table)
        if value and first is not table:
            raise table.error(key, f'"{value}" is already that of {first.place}')


def _prover(table: Table) -> Prover:
    """Its table holds only what belongs on a sheet."""
    table.allow(" ".join((PROVER_KEYS, *SHEETLESS_PROVER_KEYS)))
    table.optional_text("customer")
    table.date("due")
    for_a_sheet = {k: v for k, v in table.data.items() if k not in SHEETLESS_PROVER_KEYS}
    return Prover(Table(for_a_sheet, table.place, table.document))


def _customer_named_in(table: Table, customers: dict[str, Table]) -> Table | None:
    if not (customers and table.has("customer")):
        return None
    if customer := customers.get(folded(table.text("customer"))):
        return customer
    raise table.error("customer", f'"{table.text("customer")}" is not a listed [[customer]]')


def _customers(top: Table) -> dict[str, Table]:
    refuse_repeats(top, "customer", "id")
    tables = top.tables("customer", MOST_ENTRIES)
    for table in tables:
        table.allow("id name " + _CUSTOMER_DETAILS)
        for key in _CUSTOMER_DETAILS.split():
            table.optional_text(key)
    return {folded(table.text(key)): table for key in ("name", "id") for table in tables}


def _fix_the_scale(job: Table) -> None:
    method = folded(job.text("method")).replace(" ", "-").replace("_", "-")
    if method == "lpg":
        job.table("lpg").data["adjust"] = "none"
    elif method in ("transfer", "weighed-fills"):
        job.data["fixed_scale"] = True


def _controller_of(table: Table) -> str:
    name = table.optional_text("controller").upper()
    if name and not re.fullmatch("[0-9A-F]{8}", name):
        raise table.error("controller", f'"{name}" is not a name as on a job list, like "5B7AB53D"')
    return name
