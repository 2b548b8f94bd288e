"""The smallest heap in which MicroPython's unix port imports the core and computes a sheet.

It needs `micropython` on the PATH, or named by MICROPYTHON. The WebAssembly build that the tests
use cannot collect garbage during a call, so it cannot measure this.
"""

import json
import os
import shutil
import subprocess
import tempfile
from pathlib import Path

import provercal_core
from tests.bench.core import sheets
from tests.bench.measuring import show
from tests.sheets import case

PROGRAM = """
import json
from provercal_core import compute
print(compute(json.load(open("sheet.json")))["delivered"]["volume_L"])
"""
STEP_KB = 4
OTHER_CASES = ("lpg-up-and-down", "weighing-neck-scale", "weighing-double-substitution")


def smallest_kb(micropython, sheet):
    """From above, since a heap that just fits by luck proves nothing."""
    expected = provercal_core.compute(sheet)["delivered"]["volume_L"]
    with tempfile.TemporaryDirectory() as folder:
        shutil.copytree(Path(provercal_core.__file__).parent, Path(folder, "provercal_core"))
        Path(folder, "sheet.json").write_text(json.dumps(sheet))
        for kb in range(1024, 0, -STEP_KB):
            command = [micropython, "-X", f"heapsize={kb}K", "-c", PROGRAM]
            ran = subprocess.run(command, cwd=folder, capture_output=True, text=True, check=False)
            if ran.returncode:
                assert "MemoryError" in ran.stdout + ran.stderr, ran.stdout + ran.stderr
                return kb + STEP_KB
            assert abs(float(ran.stdout) / expected - 1) < 1e-12
    raise AssertionError("the heap's size was not obeyed")


def main():
    micropython = shutil.which(os.environ.get("MICROPYTHON", "micropython"))
    if not micropython:
        show("MicroPython's heap", "skipped: set MICROPYTHON to a build of its unix port")
        return
    for drops, sheet in sheets().items():
        show(f"MicroPython's heap, {drops} drops", f"{smallest_kb(micropython, sheet)} kB")
    for name in OTHER_CASES:
        show(f"MicroPython's heap, {name}", f"{smallest_kb(micropython, case(name))} kB")
