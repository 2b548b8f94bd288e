"""What the models of one sheet share: its error terms, its formulas and its standards."""

from provercal_core import water
from provercal_core.errors import quoted
from provercal_core.models.error_terms import ErrorTerms
from provercal_core.parsing.text import folded
from provercal_core.schema.sheet import Sheet
from provercal_core.schema.table import Table
from provercal_core.schema.vessels import Standard, Vessel

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Sequence

    from provercal_core.schema.quantities import VolumeOrShare


class ModelContext:
    """Made once for each evaluation of a sheet."""

    def __init__(self, sheet: Sheet) -> None:
        self.sheet = sheet
        self.prover = sheet.prover
        self.nominal = sheet.prover.nominal.value
        self.standards = StandardsById(sheet.standard)
        self.terms = ErrorTerms(sheet)
        self.water_density = water.DENSITY_FORMULAS[sheet.formulas.water]
        # The name and due date of all that the result relies on. A method may add to it.
        self.equipment = [(each.id, each.due) for each in sheet.standard]
        self.equipment += [(each.id, each.due) for each in sheet.instrument]


class StandardsById:
    """Finds the standard that a table names, however loosely its id is typed."""

    def __init__(self, standards: "Sequence[Standard]") -> None:
        self._listed = standards
        self._by_id: dict[str, Standard] = {}
        for standard in standards:
            if self._by_id.setdefault(folded(standard.id), standard) is not standard:
                raise standard.error("id", quoted(standard.id) + " is listed twice")

    def find(self, name: str, named_in: Table) -> Standard:
        """`name` is the `standard` key of that table."""
        standard = self._by_id.get(name.lower()) or self._by_id.get(folded(name))
        if standard is None:
            listed = ", ".join(each.id for each in self._listed[:20]) or "none"
            raise named_in.error("standard", f"{quoted(name)} is not a listed standard ({listed})")
        return standard


def neck_reading(vessel: Vessel, reading: "VolumeOrShare | None", read_in: Table) -> float:
    """The `reading` key of a run or a drop, in litres. A slicker plate reads zero."""
    litres = vessel.litres(reading) if reading else 0.0
    if vessel.division is None and litres:
        raise read_in.error("reading", vessel.id + " has no division, so it has no neck to read")
    if vessel.division and reading is None:
        cause = f'is missing: {vessel.id} has a neck scale; at its mark, "0 in3"'
        raise read_in.error("reading", cause)
    return litres
