"""Simulated jobs: their speed, the crew's time, and the sync of their records."""

import time
from dataclasses import replace

from provercal_core.methods import METHODS
from provercal_firmware.steps import Drain, Settle
from provercal_sim.bench import QUICK_PACE
from provercal_sim.bench.office import simulated_site
from provercal_sim.bench.scenarios import SCENARIOS
from provercal_sim.studies.batch_trial import work_batch
from provercal_sim.studies.trial import run_trial
from tests.bench.measuring import show

KEY_S = 0.45 + 0.1  # the operator's pace, and the slowest screen


def timed_sync(bench, office):
    """Simulated time on the wire and in the controller's loop, plus all the processor's time."""
    began = bench.clock.time, time.process_time()
    office.sync(bench)
    return (
        f"{bench.clock.time - began[0]:.2f} s simulated, {time.process_time() - began[1]:.2f} s CPU"
    )


class CrewTime:
    """Settling takes a probe's lag, and the window that shows it to be at rest."""

    def __init__(self, bench):
        self.bench, self.required_s, self.keys = bench, 0.0, 0
        self.last, self.key_at = bench.clock.time, bench.electronics.key_at

    def follow(self):
        bench = self.bench
        step, rig = bench.controller.prompt.step, bench.rig
        timed = isinstance(step, Drain) and bench.screen.title == step.waiting
        flowing = rig.filling or any(vessel.main_flow for vessel in rig.vessels)
        if timed or flowing or isinstance(step, Settle):
            self.required_s += bench.clock.time - self.last
        self.keys += bench.electronics.key_at != self.key_at
        self.last, self.key_at = bench.clock.time, bench.electronics.key_at
        return bench.operator.done

    def __str__(self):
        added, required = self.keys * KEY_S, self.required_s
        return f"{self.keys} keys, {added:.0f} s on {required:.0f} s: {added / required:.1%}"


def a_transfer(runs):
    with simulated_site(SCENARIOS["transfer"], 1) as (bench, office):
        jobs = office.pack.jobs
        jobs[0] = replace(jobs[0], plan=jobs[0].plan | {"runs": runs})
        office.sync(bench)
        crew, began = CrewTime(bench), time.process_time()
        bench.start_operator()
        bench.run_until(crew.follow)
        speed, sync = bench.clock.time / (time.process_time() - began), timed_sync(bench, office)
        (record,) = office.records_of(bench)
        size = len(bench.controller.store.record_bytes(1))
    show(f"a 100 gal job of {len(record.sheet['run'])} runs, watched", f"{speed:.0f}× real time")
    show("  crew time", crew)
    show(f"  sync of its record of {size / 1000:.0f} kB, and a new pack", sync)


def a_batch():
    """The presses leave out each seal's number, with the OK that saves it."""
    with simulated_site(SCENARIOS["batch"], 1, QUICK_PACE) as (bench, office):
        first, *further = work_batch(bench, office)
    kinds = {}
    for each in further:
        runs, result = len(each.record.sheet["run"]), each.record.result
        kind = f"{runs} runs" + ", adjusted" * ("as_found" in result) + ", given up" * (not result)
        kinds.setdefault(kind, []).append(each.presses)
    show("a batch of 20 measures: the first", f"{first.presses} key presses")
    for kind, presses in sorted(kinds.items()):
        show(f"  each further one of {kind}", f"{max(presses)} at most: {presses}")


def main():
    for name in METHODS:
        began = time.process_time()
        speed = run_trial(SCENARIOS[name], seed=1).simulated_s / (time.process_time() - began)
        show(f"simulated job: {name}", f"{speed:.0f}× real time")
    for runs in (2, 20):
        a_transfer(runs)
    a_batch()
