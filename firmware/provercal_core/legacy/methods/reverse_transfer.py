"""A slicker-plate prover emptied into a neck-scale standard: SP 250-72 4.2.3."""

from provercal_core.legacy import runs
from provercal_core.legacy.evaluation import Evaluation, evaluate_runs
from provercal_core.legacy.methods.transfer import Drop, TransferRun
from provercal_core.legacy.sheet import Sheet
from provercal_core.legacy.table import Table


class ReverseRun(TransferRun):
    """The same equation as a transfer's, with one term: the standard that received the water."""

    def read_drops(self, table: Table) -> "list[Drop]":
        table.allow("received" + runs.RUN_KEYS)
        for key in runs.GLASSWARE_KEYS.split():
            if table.has(key):
                raise table.error(
                    key, "goes inside received = { … }, since the standard's neck is the one read"
                )
        received = Drop(table.table("received"), self.sheet, runs.GLASSWARE_KEYS)
        if received.standard.division is None:
            raise table.error(
                "received", received.standard.id + " has no division, so no neck to read"
            )
        return [received]


def evaluate(sheet: Sheet) -> Evaluation:
    return evaluate_runs(sheet, [ReverseRun(table, sheet) for table in sheet.run_tables()], None)
