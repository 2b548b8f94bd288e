"""The core beside GTC, on a sheet of 15 drops and on one of 150."""

import json
import statistics
import sys
import tempfile
from pathlib import Path

from provercal_core import compute
from provercal_core.legacy import calculation
from provercal_core.legacy.runs import as_left
from provercal_core.legacy.volumes import Volume
from tests.bench import in_gtc
from tests.bench.measuring import PROVERCAL, seconds, show, whole_process
from tests.bench.monte_carlo import SHEET, with_more_drops


def sheets():
    return {15: with_more_drops(1), 150: with_more_drops(10)}


def warm(drops, sheet):
    parsed, evaluation = in_gtc.parse(sheet), calculation.evaluate(sheet)
    models = [run.delivered_by(reading) for run, reading in as_left(evaluation.runs)]

    def statement():
        return Volume(evaluation.sheet, models).statement()

    ours, theirs = statement(), in_gtc.budget(parsed)
    assert abs(ours["volume_L"] / theirs[0] - 1) < 1e-9
    assert abs(ours["expanded_uncertainty_L"] / theirs[1] - 1) < 1e-3
    pairs = [(seconds(lambda: in_gtc.budget(parsed), 5), seconds(statement, 5)) for _ in range(41)]
    gtc, budget = (1000 * statistics.median(each) for each in zip(*pairs, strict=True))
    show(f"budget, {drops} drops", f"{budget:.2f} ms; GTC {gtc:.2f} ms; {gtc / budget:.1f}×")
    whole = 1000 * seconds(lambda: compute(sheet), 21)
    show("  with reading and checking the sheet", f"{whole:.2f} ms")


def cold(drops, path):
    gtc, gtc_mb = whole_process(sys.executable, in_gtc.__file__, path)
    taken, mb = whole_process(PROVERCAL, "compute", path)
    figures = f"{taken:.3f} s, {mb:.0f} MB; GTC {gtc:.2f} s, {gtc_mb:.0f} MB; {gtc / taken:.1f}×"
    show(f"compute, {drops} drops, whole process", figures)


def main():
    for drops, sheet in sheets().items():
        warm(drops, sheet)
    cold(15, SHEET)
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "sheet.json")
        path.write_text(json.dumps(sheets()[150]))
        cold(150, path)
