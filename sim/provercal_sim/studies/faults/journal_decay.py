"""A fault that changes one digit of a journal line, which only the line's checksum can reveal."""

import json
import logging
import re
from collections.abc import Mapping, Sequence

from provercal_sim.bench import QUICK_PACE, Bench
from provercal_sim.devices.disk import Disk
from provercal_sim.studies.faults.context import Fault, FaultContext, temporarily_set
from provercal_wire import records

# A journal's line with a measured or typed number, and the first decimal of that number.
_OBSERVATION = re.compile(rb'(?m)^\w+ (?P<entry>\{.*"value":.*?\d\.(?P<digit>\d).*)$')


def _journal_name(disk: Disk) -> str:
    return next((name for name in disk.names() if name.endswith(".journal")), "")


def _observations(disk: Disk) -> list[re.Match[bytes]]:
    return list(_OBSERVATION.finditer(disk.read(_journal_name(disk)) or b""))


def _entries_after_restart(
    context: FaultContext, card: dict[str, bytes]
) -> Sequence[Mapping[str, object]]:
    """Start a controller on `card`, and return the entries in its job or its record."""
    # The firmware logs the damage with a traceback, which here would look like a crash.
    with temporarily_set(
        logging.getLogger("provercal_firmware"), "handlers", [logging.NullHandler()]
    ):
        spare = Bench(context.scenario, 0, QUICK_PACE, Disk(card))
        spare.run_for(1)
    context.findings.power_cuts += 1
    store = spare.controller.store
    if not store.sequences:
        return [entry for journal in store.journals() for entry in journal.entries]
    record = records.read_verified(store.record_bytes(store.sequences[-1]) or b"")
    context.findings.messages.append(record.reason)
    return record.journal


def _decayed_digit(context: FaultContext) -> None:
    """Flip one bit in each observation in turn, and start a second controller on that card.

    It must not believe the changed entry, and must keep all the others. The first controller works
    on with its undamaged card, because damage rightly ends a job without a result.
    """
    bench, disk, findings = context.bench, context.bench.disk, context.findings
    wanted = context.random.randint(4, 9)
    while len(_observations(disk)) < wanted:
        before = disk.read(_journal_name(disk))
        context.work_until(lambda: disk.read(_journal_name(disk)) != before)  # noqa: B023
    confirmed = [entry for each in bench.controller.store.journals() for entry in each.entries]
    card = {name: disk.read(name) or b"" for name in disk.names()}
    for line in _observations(disk):
        journal = bytearray(line.string)
        journal[line.start("digit")] ^= 1  # this turns any digit into another digit
        sound = json.loads(line["entry"])
        decayed = json.loads(journal[line.start("entry") : line.end("entry")])
        found = _entries_after_restart(context, card | {_journal_name(disk): bytes(journal)})
        findings.silent_wrong_results += decayed in found
        findings.lost_observations += sum(each not in found for each in confirmed if each != sound)


FAULTS = {
    "decayed-digit": Fault(
        "One digit of a journaled observation decays",
        _decayed_digit,
        ("hand-held", "lpg", "weighing"),
        "damaged",
    ),
}
