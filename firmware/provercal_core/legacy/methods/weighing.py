"""Direct weighing of the prover: SP 250-72 4.1.1 and 4.1.2, and SOP 15."""

from provercal_core.legacy import gravimetry
from provercal_core.legacy.evaluation import Evaluation
from provercal_core.legacy.gravimetry import GravimetricRun, Weighing
from provercal_core.legacy.scales import Scale
from provercal_core.legacy.sheet import Sheet
from provercal_core.legacy.table import Table

TYPE_CHECKING = False
if TYPE_CHECKING:
    from provercal_core.legacy.volumes import Model


class DirectRun(GravimetricRun):
    def __init__(self, table: Table, sheet: Sheet, scale: Scale, dry: "Weighing | None") -> None:
        """`dry` is that of the run before, which carries over."""
        super().__init__(table.allow("dry full drained" + gravimetry.RUN_KEYS), sheet, scale)
        self.dry = Weighing(table, "dry", self) if table.has("dry") else dry
        self._full = Weighing(table, "full", self)
        self._drained = Weighing(table, "drained", self) if table.has("drained") else None
        light = self._drained or self.dry
        if light is None:
            raise table.error("drained", "is missing, and so is dry; full needs one to go with it")
        self._light = light

    def volume_by(self, reading: float) -> "Model":
        return self.weighed([(self._full, self._light)], reading)

    def delivered_by(self, reading: float) -> "Model | None":
        return self.weighed([(self._full, self._drained)], reading) if self._drained else None

    def contained_by(self, reading: float) -> "Model | None":
        return self.weighed([(self._full, self.dry)], reading) if self.dry else None

    def weighed_point(self, table: Table, reading: float) -> "Model":
        """The point's own weighing holds any water that glassware added before it."""
        return self.by_weight_alone([(Weighing(table, "full", self), self._light)], reading)


def evaluate(sheet: Sheet) -> Evaluation:
    scale = Scale(sheet)
    every_run: list[DirectRun] = []
    for table in sheet.run_tables():
        every_run.append(DirectRun(table, sheet, scale, every_run[-1].dry if every_run else None))
    return gravimetry.evaluate_weighed(sheet, every_run)
