"""The prover's water, weighed in a tank that it is emptied into: SP 250-72 4.1.4."""

from provercal_core.legacy import fields, gravimetry
from provercal_core.legacy.evaluation import Evaluation
from provercal_core.legacy.gravimetry import GravimetricRun, Weighing
from provercal_core.legacy.scales import Scale
from provercal_core.legacy.sheet import Sheet
from provercal_core.legacy.table import Table

TYPE_CHECKING = False
if TYPE_CHECKING:
    from provercal_core.legacy.volumes import Model


class TankRun(GravimetricRun):
    def __init__(self, table: Table, sheet: Sheet, scale: Scale, keys: str) -> None:
        super().__init__(table.allow("weighings " + keys + gravimetry.RUN_KEYS), sheet, scale)
        self.duration = table.optional("duration", fields.DURATION)
        self._pairs = [
            (Weighing(each.allow("full empty"), "full", self), Weighing(each, "empty", self))
            for each in table.tables("weighings", 200)
        ]
        if not self._pairs:
            raise table.error("weighings", "a run needs at least one { full, empty }")

    def volume_by(self, reading: float) -> "Model":
        return self.weighed(self._pairs, reading)


def evaluate(sheet: Sheet) -> Evaluation:
    scale = Scale(sheet)
    every_run = [TankRun(table, sheet, scale, "") for table in sheet.run_tables()]
    return gravimetry.evaluate_weighed(sheet, every_run)
