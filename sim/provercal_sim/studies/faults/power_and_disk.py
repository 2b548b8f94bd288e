"""Faults of the power and the memory card: power cuts, and a full, read-only or damaged disk."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import partial

from provercal_firmware.steps import AnyStep
from provercal_sim.bench import QUICK_PACE, Bench
from provercal_sim.devices.disk import Disk
from provercal_sim.studies.faults.context import Fault, FaultContext, temporarily_set
from provercal_wire import records

_OUTCOMES_PER_CUT = 6  # disk states drawn for each cut; equal ones count once
_JOBS = ("transfer", "lpg", "weighing")


def _step_of(bench: Bench) -> AnyStep | None:
    session = bench.controller.guide.session
    return session.step if session else None


def _entries_of(bench: Bench) -> Sequence[Mapping[str, object]]:
    """Return the journal entries of the job in progress, or else those of the last record."""
    store, session = bench.controller.store, bench.controller.guide.session
    if store.sequences and not (session and session.step):
        return list(
            map(dict, records.read_verified(store.record_bytes(store.sequences[-1]) or b"").journal)
        )
    return session.journal.entries if session else []


def _answers(entries: Sequence[Mapping[str, object]]) -> int:
    return sum(entry["event"] not in ("resume", "unreadable") for entry in entries)


def _cut(context: FaultContext, seconds: float) -> None:
    step = _step_of(context.bench)
    context.bench.cut_power(seconds)
    context.findings.resumed_elsewhere += _step_of(context.bench) != step


def _at_random(context: FaultContext) -> None:
    context.work_to("", "Run 1")
    for _ in range(4):
        context.work_for(context.random.uniform(10, 150))
        if _step_of(context.bench):
            _cut(context, context.random.uniform(5, 60))


def _at_every_step(context: FaultContext) -> None:
    bench = context.bench
    context.work_to("Check the plate")
    while _step_of(bench):
        _cut(context, 2)
        step = _step_of(bench)
        bench.run_until(lambda: _step_of(bench) is not step)  # noqa: B023


@dataclass
class _Recovery:
    """What a second controller found after one cut, beside what the first had confirmed."""

    confirmed: Sequence[Mapping[str, object]]
    found: Sequence[Mapping[str, object]]
    step: AnyStep | None
    sequences: list[int]


def _at_every_write(context: FaultContext) -> None:
    """After each change to the disk, start a second controller on what a cut would leave.

    The first controller works on undisturbed.
    """
    bench, recoveries = context.bench, []
    steps: dict[int, AnyStep | None] = {0: None}

    def note_step() -> Sequence[Mapping[str, object]]:
        session = bench.controller.guide.session
        entries = list(session.journal.entries) if session else []
        steps.setdefault(len(entries), _step_of(bench))
        return entries

    def cut() -> None:
        outcomes = [bench.disk.after_a_cut(context.random) for _ in range(_OUTCOMES_PER_CUT)]
        for left in (each for n, each in enumerate(outcomes) if each not in outcomes[:n]):
            spare = Bench(context.scenario, 0, QUICK_PACE, Disk(left))
            sequences, found = spare.controller.store.sequences, _entries_of(spare)
            recoveries.append(_Recovery(note_step(), found, _step_of(spare), sequences))

    with temporarily_set(bench.disk, "after_each_change", cut):
        bench.run_job()
    findings = context.findings
    findings.power_cuts += len(recoveries)
    last_write = max(len(each.confirmed) for each in recoveries) - 1
    for each in recoveries:
        confirmed, step = each.confirmed, steps[_answers(each.found)]
        events = [entry["event"] for entry in confirmed]
        if each.step is None and "seal" in events and len(confirmed) >= last_write:
            # The steps after signing are not in the record, and are deleted with the journal.
            confirmed, step = confirmed[: events.index("seal") + 1], None
        findings.lost_observations += sum(entry not in each.found for entry in confirmed)
        findings.resumed_elsewhere += each.step != step
        findings.resumed_elsewhere += each.sequences not in ([], [1])


def _failing_disk(attribute: str, context: FaultContext) -> None:
    context.work_to("", "Run 1")
    context.work_for(context.random.uniform(0, 200))
    with temporarily_set(context.bench.disk, attribute, True):
        context.work_to("Not saved")
        context.work_for(6)


def _damaged_file(context: FaultContext) -> None:
    context.work_to_a_run("")
    disk = context.bench.disk
    name = context.random.choice([name for name in disk.names() if not name.endswith(".journal")])
    disk.put(name, context.random.randbytes(len(disk.read(name) or b"")))
    _cut(context, 5)


FAULTS = {
    "power-cuts": Fault("Four power cuts, at any moment", _at_random, (*_JOBS, "load-cells")),
    "cut-at-every-step": Fault("A power cut at each step of the job", _at_every_step, _JOBS),
    "cut-at-every-write": Fault("A power cut within each write to storage", _at_every_write, _JOBS),
    "disk-full": Fault(
        "The storage fills up", partial(_failing_disk, "full"), ("hand-held",), "No space"
    ),
    "disk-read-only": Fault(
        "The storage turns read-only",
        partial(_failing_disk, "read_only"),
        ("hand-held",),
        "Read-only",
    ),
    "damaged-file": Fault("The pack or a copy of the key decays", _damaged_file, ("hand-held",)),
}
