"""The register as the one source of truth: its entries by id, for completing and reviewing."""

from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from provercal_core import SheetError
from provercal_core.legacy import checks, fields
from provercal_core.legacy.table import root
from provercal_host.archive.summaries import match_key
from provercal_host.errors import refusals_in
from provercal_host.parsing import read_table
from provercal_host.parsing.decimal_marks import with_decimal_points
from provercal_host.register import Register, read_register

Entries = dict[str, Any]
INSTRUMENTS = ("instrument", "probe", "transducer")  # what a sheet's [[instrument]] may name


@dataclass
class LabAtHand:
    path: Path
    register: Register
    tables: Entries  # the file as typed, with decimal points

    @staticmethod
    def read(path: Path) -> "LabAtHand":
        register = read_register(path)
        with refusals_in(path):
            return LabAtHand(path, register, with_decimal_points(read_table(path)))

    @staticmethod
    def read_if_a_register(path: Path) -> "LabAtHand | None":
        """A lab file may hold nothing but the look of certificates."""
        with refusals_in(path):
            keys = {match_key(str(key)) for key in read_table(path)}
        return LabAtHand.read(path) if keys - {"format", "certificate"} else None

    def find(self, name: object, *listings: str, key: str = "id") -> Entries | None:
        wanted = match_key(str(name))
        found = (entry for listing in listings for entry in as_list(self.tables.get(listing)))
        return next((each for each in found if match_key(str(each.get(key, ""))) == wanted), None)

    def customer(self, name: object) -> Entries | None:
        return self.find(name, "customer") or self.find(name, "customer", key="name")

    def owner(self, prover: Entries) -> str:
        named = prover.get("customer", "")
        return str((self.customer(named) or {"name": named})["name"]) if named else ""

    def why_another_prover(self, prover: Entries, listed: Entries, job: Entries) -> str:
        """Serial numbers repeat from one maker or owner to the next. Empty for the listed one."""
        owner, customer = self.owner(listed), job.get("customer")
        if owner and customer and match_key(str(customer)) != match_key(owner):
            return f'the listed {listed["id"]} belongs to "{owner}", not to "{customer}"'
        with suppress(SheetError):
            sizes = [root(each).quantity("nominal", fields.VOLUME) for each in (prover, listed)]
            if not checks.is_plausible(*sizes):
                return f"the listed {listed['id']} is of {listed['nominal']}"
        return ""


def as_list(value: Any) -> list[Any]:
    """A lone table counts as a list of one, as it does in the core."""
    return value if isinstance(value, list) else [] if value is None else [value]
