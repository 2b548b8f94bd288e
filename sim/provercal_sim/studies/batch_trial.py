"""Work a whole batch from the keypad, and set each prover's record beside its truth."""

from collections import Counter
from dataclasses import dataclass

from provercal_firmware.record_contents import order_of, order_text
from provercal_hal.ports import Key
from provercal_sim.bench import Bench
from provercal_sim.bench.office import SimulatedOffice
from provercal_wire.records import Record

_NUMBER_STEPS = ("seal", "added-id")  # those at which a seal's or a serial number is typed


@dataclass
class WorkedProver:
    """One prover's record, its true volumes, and the keys that it took."""

    name: str
    record: Record
    true_as_found_l: float
    true_as_left_l: float
    presses: int  # from the last record to this one, besides its seal's and its serial number


class KeyCounter:
    """Counts the operator's presses at the keypad, by the record that they lead to."""

    def __init__(self, bench: Bench) -> None:
        self.presses: Counter[int] = Counter()
        self._bench = bench
        bench.operator.press_key = self._press

    def _press(self, key: Key) -> None:
        controller = self._bench.controller
        if controller.prompt.step.name not in _NUMBER_STEPS:
            self.presses[controller.store.next_sequence] += 1
        self._bench.electronics.press(key)


def work_batch(bench: Bench, office: SimulatedOffice) -> list[WorkedProver]:
    """Send the jobs down, let the operator work the bench's batch, and bring its records up."""
    office.sync(bench)
    as_found = {name: prover.true_volume_l for name, prover in bench.rig.provers.items()}
    keys = KeyCounter(bench)
    bench.run_job()
    office.sync(bench)
    worked = []
    for record in office.records_of(bench):
        order = order_of(record)
        assert order is not None
        name = order_text(order, "prover", "id")
        as_left = bench.rig.provers[name].true_volume_l
        worked.append(
            WorkedProver(name, record, as_found[name], as_left, keys.presses[record.sequence])
        )
    return worked
