"""The controller late in its life, and over long days."""

import gc
import subprocess
import sys
import tempfile
from dataclasses import replace
from pathlib import Path

from provercal_firmware.storage import Folder
from provercal_firmware.storage.journal import line_of
from provercal_host.archive import open_archive
from provercal_sim.bench import QUICK_PACE, Bench, Pace
from provercal_sim.bench.office import simulated_site
from provercal_sim.bench.scenarios import SCENARIOS
from provercal_sim.devices.disk import Disk
from tests.bench.jobs import timed_sync
from tests.bench.measuring import show

STORED = 10_000
# The entry point's own imports, and the real drivers on a bus where nothing answers.
START_UP = """
import sys, time
from pathlib import Path
from types import SimpleNamespace as Thing
from provercal_firmware import cli
def silent(*_, **__): raise OSError
ok = lambda *_, **__: True
bus = Thing(try_lock=ok, unlock=ok, configure=ok, write=ok, writeto=silent, readfrom_into=silent,
            writeto_then_readfrom=silent)
pin = lambda gpio: Thing(value=True, switch_to_output=ok)
wiring = Thing(clock=Thing(now=time.monotonic, sleep=time.sleep), simulated=True, i2c=lambda: bus,
               spi=lambda: bus, output_pin=pin, input_pin=pin, stick=ok, open_serial=silent)
board = cli.build_board(cli.read_config(), wiring)
controller = cli.Controller(board, cli.Storage(cli.Folder(Path(sys.argv[1]))))
controller.turn()
assert controller.screen.title == "Choose a job" and len(controller.store.sequences) > 1
peak = next(line for line in open("/proc/self/status") if line.startswith("VmHWM"))
print(time.process_time(), int(peak.split()[1]) / 1000)
"""


def with_many_records(bench, office, count):
    """Copies of the one record, listed on both sides as a long life would leave them."""
    store = bench.controller.store
    disk = Disk({name: bench.disk.read(name) for name in bench.disk.names()})
    lines, line = [], store.index.latest[1]
    for number in range(1, count + 1):
        disk.put(f"{number:06d}.record", store.record_bytes(1))
        lines.append(line_of(line | {"n": number, "sequence": number, "job": f"Old-{number}"}))
    disk.put("records.log", b"".join(lines))
    with open_archive(office.archive) as archive, archive.writing():
        archive.database.executemany(
            "INSERT OR IGNORE INTO records VALUES (?, ?, ?, '', '', '', '', ?, '')",
            [(f"{store.name}-{n:04d}", store.name, n, line["digest"]) for n in range(1, count + 1)],
        )
    show(
        f"sync, nothing new among {count:,}",
        timed_sync(Bench(SCENARIOS["transfer"], 1, files=disk), office),
    )
    with tempfile.TemporaryDirectory() as folder:
        for name in disk.names():  # start-up opens no record
            Path(folder, name).write_bytes(b"" if name.endswith(".record") else disk.read(name))
        cpu, mb = map(
            float, subprocess.check_output([sys.executable, "-c", START_UP, folder]).split()
        )
    show(f"first screen with {count:,} records", f"{cpu:.2f} s CPU, {mb:.0f} MB")


def resident_kb():
    return int(Path("/proc/self/status").read_text().split("VmRSS:")[1].split()[0])


def long_days(count):
    """Job after job, drawing every screen, with the records in a real folder.

    The simulator shares the process, so any growth of its own counts against the controller.
    """
    scenario = SCENARIOS["hand-held"]
    with simulated_site(scenario, 1) as (_, office), tempfile.TemporaryDirectory() as folder:
        bench = Bench(scenario, 1, Pace(0.4), Folder(Path(folder)))
        order = office.pack.jobs[1]
        office.pack.jobs[:] = [replace(order, id=f"J-102: {n}") for n in range(40 * count)]
        office.pack.jobs.append(order)  # the operator starts only while its own job is listed
        office.sync(bench)
        morning = dict(vars(bench.rig.weather))
        for day in range(1, count + 1):
            held = []
            vars(bench.rig.weather).update(morning)
            while bench.clock.time < day * 12 * 3600:
                bench.run_job()
                bench.stop_operator()
                bench.operator.done = False
                bench.run_for(1)
                bench.electronics.press("OK")
                bench.run_for(600)
                bench.electronics.beeps.clear()
                gc.collect()
                held.append((resident_kb(), sys.getallocatedblocks()))
            (kb, objects), (last_kb, last_objects) = held[0], held[-1]
            growth = f"{last_kb - kb:+} kB resident, {last_objects - objects:+} objects"
            show(f"12 hours, day {day}: {len(held)} jobs", growth)


def main():
    with simulated_site(SCENARIOS["transfer"], 1, QUICK_PACE) as (bench, office):
        office.sync(bench)
        bench.run_job()
        office.sync(bench)
        for count in (STORED, 10 * STORED):
            with_many_records(bench, office, count)
    subprocess.run([sys.executable, "-m", __name__], check=True)  # in a heap with no slack


if __name__ == "__main__":
    long_days(10)
