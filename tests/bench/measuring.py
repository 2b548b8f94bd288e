import os
import statistics
import subprocess
import sys
import time
from pathlib import Path

PROVERCAL = Path(sys.executable).with_name("provercal")
# A child's peak starts from its parent's size, so a small Python stands between.
_MEASURER = """
import resource, subprocess, sys, time
began = time.perf_counter()
status = subprocess.run(sys.argv[1:], stdout=subprocess.DEVNULL).returncode
assert status in (0, 1), status  # 1: done, but a check failed
used = resource.getrusage(resource.RUSAGE_CHILDREN)
print(time.perf_counter() - began, used.ru_utime + used.ru_stime, used.ru_maxrss)
"""


def seconds(action, repeats=1):
    """The median."""
    taken = []
    for _ in range(repeats):
        began = time.perf_counter()
        action()
        taken.append(time.perf_counter() - began)
    return statistics.median(taken)


def one_process(*command):
    """Its seconds on the clock and of CPU, and its peak megabytes on Linux."""
    measurer = [sys.executable, "-S", "-c", _MEASURER, *map(os.fspath, command)]
    elapsed, cpu, kb = map(float, subprocess.check_output(measurer).split())
    return elapsed, cpu, kb / 1000


def whole_process(*command, repeats=7):
    """The median seconds, and the peak megabytes on Linux."""
    runs = [one_process(*command) for _ in range(repeats)]
    return statistics.median(run[0] for run in runs), max(run[2] for run in runs)


def show(label, figure):
    print(f"  {label:52} {figure}", flush=True)
