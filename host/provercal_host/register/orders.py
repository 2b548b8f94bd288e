"""One job of the lab file, on its way into a pack."""

from typing import Any

from provercal_core.legacy import details
from provercal_core.legacy.fields import Field
from provercal_core.legacy.settings import Settings
from provercal_core.legacy.sheet import FORMAT as SHEET_FORMAT
from provercal_core.legacy.table import Table
from provercal_core.legacy.vessels import Prover, Standard, Standards
from provercal_wire.packs import Order, Transducer

DETAILS = "id customer customer_address operator location place order received remarks"


class OrderDraft:
    """A method's planner fills in the `plan`, and any `parts` that start its sheet."""

    def __init__(
        self, table: Table, lab: Table, standards: Standards, transducer: Transducer | None
    ) -> None:
        self.table = table
        self.transducer = transducer
        self.lab = lab
        self._standards = standards
        self._used: set[str] = set()
        self.plan: dict[str, Any] = {}
        # Tables of the sheet, each as a table of this file and the keys to take from it.
        self.parts: dict[str, tuple[Table, str]] = {"job": (table, DETAILS)}
        self.lists: dict[str, list[dict[str, Any]]] = {}  # lists of tables, taken whole
        self._uncertainties: dict[str, str] = {}
        table.text("id")
        details.read_job_details(table)
        self.prover = Prover(table.table("prover"))
        for owner in (lab, table):
            Settings(owner.optional_table("uncertainty"), self.prover)

    def raise_uncertainty(self, key: str, field: Field, value: float) -> None:
        """The equipment's own figure stands, unless the lab gives a larger one."""
        given = [
            owner.table("uncertainty").optional(key, field) for owner in (self.table, self.lab)
        ]
        unit = field.kind.units[0]
        self._uncertainties[key] = (
            f"{unit.from_base(max(value, given[0] or given[1] or 0.0)):.4g} {unit.name}"
        )

    def standard_in(self, table: Table) -> Standard:
        standard = self._standards.named_in(table)
        self._used.add(standard.id)
        return standard

    def finished(self) -> Order:
        """Once the lab file has been rewritten in canonical form."""
        job, lab = self.table.data, self.lab.data
        sheet = {
            "format": SHEET_FORMAT,
            "method": job["method"],
            "lab": lab["lab"],
            "prover": job["prover"],
            "formulas": lab["formulas"],
            "uncertainty": lab["uncertainty"] | job["uncertainty"] | self._uncertainties,
            **self.lists,
        }
        for name, (table, keys) in self.parts.items():
            sheet[name] = {key: table.data[key] for key in keys.split() if key in table.data}
        return Order(job["id"], sheet, sorted(self._used), self.plan)
