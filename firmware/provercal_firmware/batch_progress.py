"""How far a batch has come. It is worked out from the pack, the records and the journals."""

from provercal_firmware.data_store import DataStore
from provercal_firmware.record_contents import order_of, order_text
from provercal_firmware.session import paused_job
from provercal_wire import records
from provercal_wire.packs import Order, order_id
from provercal_wire.records import Record


class BatchProgress:
    """One job's provers. Each is signed, paused, given up or waiting."""

    def __init__(self, store: DataStore, job: str) -> None:
        self._store = store
        self.job = job
        ended = store.index.batches.get(job, {})
        # A job that began with one prover has that prover's record under its own id.
        self._lines = [
            line for line in store.index.latest.values() if line.get("batch", line["job"]) == job
        ]
        ended = {line.get("prover", ""): line["status"] for line in self._lines} | ended
        self.signed = [name for name, status in ended.items() if status == records.FINISHED]
        paused = filter(None, map(paused_job, store.journals()))
        prefix = order_id(job, "")
        self.paused = [name.removeprefix(prefix) for name in paused if name.startswith(prefix)]
        self._listed = {prover_id(each): each for each in store.pack.jobs if each.job == job}
        busy = {*self.signed, *self.paused}
        self.given_up = [name for name in ended if name not in busy]
        # The orders that the crew may start, in the office's sequence.
        self.open = {name: order for name, order in self._listed.items() if name not in busy}
        self.total = len({*ended, *self.paused, *self._listed})

    @property
    def text(self) -> str:
        return f"{len(self.signed)} of {self.total} signed"

    def waiting(self) -> list[Order]:
        """Return the orders that were never worked, from the one after the last that was."""
        names, last = list(self._listed), self._lines[-1].get("prover") if self._lines else None
        after = names.index(last) + 1 if last in names else 0
        in_turn = [name for name in names[after:] + names[:after] if name not in self.given_up]
        return [self.open[name] for name in in_turn if name in self.open]

    def last_record(self) -> Record | None:
        return self._store.read_record(self._lines[-1]["sequence"]) if self._lines else None

    def last_order(self) -> Order | None:
        """Return the order of the prover that was worked last, or else the first that is listed."""
        record = self.last_record()
        return (record and order_of(record)) or next(iter(self._listed.values()), None)

    def why_taken(self, serial: str) -> str:
        """Return why no prover with this serial can be added, or "" if one can."""
        for names, why in (
            (self.signed, "is signed already."),
            (self.paused, "is paused. Resume it from the job list."),
            (list(self.open), "is on this job's list. Pick it from there."),
        ):
            for name in names:
                if _folded(name) == _folded(serial):
                    return f"{name} {why}"
        return ""


def prover_id(order: Order) -> str:
    return order_text(order, "prover", "id")


def _folded(serial: str) -> str:
    """Drop what differs between two typings of one serial: case, spaces and dashes."""
    return serial.casefold().replace(" ", "").replace("-", "")
