"""What every method's sheet has in common."""

from provercal_core import air, water
from provercal_core.errors import SheetError
from provercal_core.legacy import details
from provercal_core.legacy.settings import Settings
from provercal_core.legacy.table import Table
from provercal_core.legacy.vessels import Prover, Standards

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

FORMAT = 1
MOST_RUNS = 100
KEYS = "format method lab job prover standard instrument formulas uncertainty run neck"


class Sheet:
    def __init__(self, table: Table) -> None:
        self.table = table
        self.prover = Prover(table.table("prover"))
        self.standards = Standards(table.tables("standard", 50))
        instruments = [details.Instrument(each) for each in table.tables("instrument", 50)]
        # All that the result relies on, with its due date. A method may add to it.
        self.equipment = [(standard.id, standard.due) for standard in self.standards.all]
        self.equipment += [(instrument.id, instrument.due) for instrument in instruments]
        self._air_formula = ""
        self.settings = Settings(table.optional_table("uncertainty"), self.prover)
        self.job = details.JobDetails(table.optional_table("job"))
        details.read_lab(table.optional_table("lab"))
        self.water_density = water.DENSITY_FORMULAS[read_formulas(table.optional_table("formulas"))]

    def air_density(self, observed: details.Air) -> float:
        if observed.density is not None:
            return observed.density
        t, pressure, humidity = observed.temperature, observed.pressure, observed.humidity
        if t is None or pressure is None or humidity is None:
            place = observed.table.place
            raise SheetError(
                place, "a weighing needs temperature, pressure and humidity, or density"
            )
        if not self._air_formula:
            formulas = self.table.table("formulas")
            self._air_formula = formulas.choice(
                "air", list(air.DENSITY_FORMULAS), air.DEFAULT_FORMULA
            )
        return air.DENSITY_FORMULAS[self._air_formula](t, pressure, humidity)

    def run_tables(self) -> "list[Table]":
        tables = self.table.tables("run", MOST_RUNS)
        if not tables:
            raise self.table.error("run", "the sheet has no runs; add a [[run]]")
        return tables

    def resolved(self) -> "dict[str, Any]":
        """The sheet in canonical form with its defaults, once its result has been made."""
        self.table.document.rewrite()
        self.table.document.fill_defaults()
        return self.table.data


def read_formulas(table: Table) -> str:
    """Check the `[formulas]` table, and return the name of the water's."""
    table.allow("water air")
    if table.has("air"):
        table.choice("air", list(air.DENSITY_FORMULAS))
    return table.choice("water", list(water.DENSITY_FORMULAS), water.DEFAULT_FORMULA)


def check_format(table: Table, newest: int = FORMAT) -> None:
    """Comes before all else: a newer format may have keys that this version would misname."""
    if not table.has("format"):
        raise table.error("format", f"is missing; start the file with: format = {newest}")
    version = table.whole_number("format", 1, 10**6)
    if version > newest:
        raise table.error(
            "format", f"{version} is newer than this version reads ({newest}); update provercal"
        )
