"""Volume transfer: NIST SOP 19, and SP 250-72 4.2.1 and 4.2.2."""

from provercal_core.legacy import checks, deviations, fields, runs
from provercal_core.legacy.budget import Errors
from provercal_core.legacy.evaluation import Evaluation, evaluate_runs
from provercal_core.legacy.sheet import Sheet
from provercal_core.legacy.table import Table
from provercal_core.uncertainty.numbers import total

TYPE_CHECKING = False
if TYPE_CHECKING:
    from provercal_core.legacy.volumes import Model
    from provercal_core.uncertainty.numbers import Number

_MOST_DROPS_READ = 200


class Drop:
    def __init__(self, table: Table, sheet: Sheet, more_keys: str = "") -> None:
        table.allow("standard temperature reading typed" + runs.TIMING_KEYS + more_keys)
        self._added = runs.net_added(table)  # to a standard that receives
        self._sheet = sheet
        self.standard = sheet.standards.named_in(table)
        self.temperature = table.quantity("temperature", fields.WATER_TEMPERATURE)
        self.reading = self.standard.reading(table)
        self.timing = runs.Timing(table, self.standard)
        if table.flag("typed"):
            sheet.settings.typed.add("standard")

    def mass(self, errors: Errors) -> "Number":
        """The water that the standard held, in grams: one term of SOP 19 equation 7."""
        settings = self._sheet.settings
        volume = self.standard.filled_to(self.reading, errors)
        t = self.temperature + settings.temperature_error("standard", errors)
        expansion = self.standard.thermal_factor(t, settings.value("expansion"), errors)
        density = self._sheet.water_density(t)
        mass = density * volume * expansion
        return mass - density * settings.by_glassware(self._added, errors) if self._added else mass


class TransferRun(runs.Run):
    def __init__(self, table: Table, sheet: Sheet) -> None:
        self.sheet = sheet
        self.drops = self.read_drops(table)
        super().__init__(table, sheet)
        self.timings += [drop.timing for drop in self.drops]

    def read_drops(self, table: Table) -> "list[Drop]":
        table.allow("drops into_dry" + runs.RUN_KEYS)
        drops = [Drop(each, self.sheet) for each in table.tables("drops", _MOST_DROPS_READ)]
        if not drops:
            raise table.error("drops", "a run needs at least one drop")
        return drops

    def water(self, errors: Errors) -> "Number":
        """Vx, the water in the prover at its reference temperature: SOP 19 equation 7."""
        settings = self.sheet.settings
        mass = total(drop.mass(errors) for drop in self.drops)
        t = self.temperature + settings.temperature_error("prover", errors)
        expansion = self.sheet.prover.thermal_factor(t, settings.value("expansion"), errors)
        water = mass / (self.sheet.water_density(t) * expansion)
        return water + self.by_glassware(self.added, errors) if self.added else water

    def volume_by(self, reading: float) -> "Model":
        return lambda errors: self.volume_of(self.water(errors), reading, errors)

    def volume_of(self, water: "Number", reading: float, errors: Errors) -> "Number":
        """The prover's volume at the scale's zero: SOP 19 equation 3."""
        settings = self.sheet.settings
        level = reading + settings.meniscus_error(errors)
        return water - level + settings.bottom_zero_error(errors)


def evaluate(sheet: Sheet) -> Evaluation:
    every_run = [TransferRun(table, sheet) for table in sheet.run_tables()]
    evaluation = evaluate_runs(sheet, every_run, deviations.SOP_19_AIR)
    left = [run for run, _ in runs.as_left(every_run)]
    most = max(len(run.drops) for run in every_run if run in left)
    evaluation.checks["drop_limit"] = checks.drop_limit(most)
    return evaluation
