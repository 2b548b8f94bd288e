"""Monte Carlo of the 15-drop sheet, beside the same model in metrolopy.

metrolopy is GPL, so it is no dependency: `pip install metrolopy` for this benchmark only.
Each side runs in a process of its own, so that the peak memory is its own.
"""

import importlib.util
import json
import math
import statistics
import subprocess
import sys
import time
import tomllib
from pathlib import Path

SHEET = Path(__file__).parents[1] / "cases" / "transfer-fifteen-drops.toml"
TRIALS = 1_000_000
REPEATS = 3


def with_provercal():
    from provercal_host.calibration import Calibration
    from provercal_host.monte_carlo import propagate

    def run(sheet, trials):
        found = propagate(Calibration.from_json(sheet), trials, 1)["delivered"]
        return found["standard_uncertainty_L"], found["interval_L"]

    return run


def _number(text):
    digits, unit = text.split()
    return float(digits) * {"mL": 1e-3, "%": 1e-2}.get(unit, 1)


def _density(t):
    d = t - 3.9818
    inner = -7.575677e-8 + d * (7.314894e-10 + d * -3.596458e-12)
    return 999.97358 * (1 - d * (7.0134e-8 + d * (7.926504e-6 + d * inner)))


def with_metrolopy():
    from metrolopy import TriangularDist, UniformDist, gummy

    def rectangular(text):
        return gummy(UniformDist(center=0, half_width=math.sqrt(3) * _number(text)))

    def meniscus(vessel):
        return gummy(TriangularDist(0, half_width=math.sqrt(6) * _number(vessel["division"]) / 4))

    def run(sheet, trials):
        given, prover, (standard,) = sheet["uncertainty"], sheet["prover"], sheet["standard"]
        last, t_ref = sheet["run"][-1], _number(prover["reference_temperature"])
        alpha, beta = (
            _number(vessel["expansion"]) * (1 + rectangular(given["expansion"]))
            for vessel in (standard, prover)
        )
        u = _number(standard["expanded_uncertainty"]) / standard["k"]
        held = gummy(_number(standard["volume"]), u)
        probe, mass = rectangular(given["standard_temperature"]), 0
        for drop in last["drops"]:
            t = _number(drop["temperature"]) + probe
            filled = held + _number(drop["reading"]) + meniscus(standard)
            mass = mass + _density(t) * filled * (1 + alpha * (t - t_ref))
        t = statistics.fmean(map(_number, last["temperature"]))
        t = t + rectangular(given["prover_temperature"])
        # The last run alone: moving it to the runs' mean would change no width.
        volume = mass / (_density(t) * (1 + beta * (t - t_ref))) - _number(last["reading"])
        volume = volume - meniscus(prover)
        volume = volume + gummy(0, _number(given["process_sd"]), dof=given["process_dof"])
        volume.p, volume.cimethod = _number(given["coverage"]), "symmetric"
        gummy.simulate([volume], trials)
        return float(volume.usim), [float(end) for end in volume.cisim]

    return run


SIDES = {"provercal": with_provercal, "metrolopy": with_metrolopy}


def with_more_drops(times):
    """The 15-drop sheet, for a prover that many times as large."""
    sheet = tomllib.loads(SHEET.read_text())
    sheet["prover"]["nominal"] = f"{times * _number(sheet['prover']['nominal'])} L"
    for run in sheet["run"]:
        run["drops"] *= times
    return sheet


def _measure(side, trials, times):
    run, sheet = SIDES[side](), with_more_drops(int(times))
    start = time.process_time()
    u, (low, high) = run(sheet, int(trials))
    taken = time.process_time() - start
    # Not getrusage, whose peak a child inherits from its parent.
    peak_kib = int(Path("/proc/self/status").read_text().split("VmHWM:")[1].split()[0])
    print(json.dumps([taken, peak_kib * 1024 / 1e6, u, (high - low) / 2]))


def _apart(side, trials=TRIALS, times=1, repeats=REPEATS):
    command = [sys.executable, "-P", __file__, side, str(trials), str(times)]
    runs = [json.loads(subprocess.check_output(command)) for _ in range(repeats)]
    return [statistics.median(figure) for figure in zip(*runs, strict=True)]


def main():
    print(f"Monte Carlo, 15 drops, {TRIALS:,} trials: CPU time after imports, median of {REPEATS}")
    times = {}
    for side in SIDES:
        if side == "metrolopy" and not importlib.util.find_spec(side):
            print("  metrolopy  skipped: it is not installed (pip install metrolopy)")
            continue
        times[side], peak, u, half = _apart(side)
        print(f"  {side}  {times[side]:.2f} s, {peak:.0f} MB; u {u:.4f} L, interval ±{half:.4f} L")
    if "metrolopy" in times:
        print(f"  provercal is {times['metrolopy'] / times['provercal']:.1f} times as fast")
    for label, size in (("10,000,000 trials", (10 * TRIALS, 1)), ("150 drops", (TRIALS, 10))):
        taken, peak, _, _ = _apart("provercal", *size, repeats=1)
        growth = taken / times["provercal"]
        print(f"  {label}, once: {taken:.2f} s, {peak:.0f} MB; {growth:.1f} times as long")


if __name__ == "__main__":
    _measure(*sys.argv[1:]) if sys.argv[1:] else main()
