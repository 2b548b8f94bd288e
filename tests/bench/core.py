"""The public `compute(sheet)` beside GTC and `uncertainties`, on sheets of 15 and 150 drops."""

import json
import statistics
import sys
import tempfile
from functools import partial
from pathlib import Path

from provercal_core import compute
from tests.bench import peers
from tests.bench.measuring import PROVERCAL, seconds, show, whole_process
from tests.bench.monte_carlo import SHEET, with_more_drops


def sheets():
    return {15: with_more_drops(1), 150: with_more_drops(10)}


def warm(drops, sheet):
    """Each side starts from the sheet as text. They take turns, as the machine's speed varies."""
    ours = compute(sheet)["delivered"]
    for peer in peers.PEERS.values():
        volume, expanded, _ = peer(sheet)
        assert abs(ours["volume_L"] / volume - 1) < 1e-9
        assert abs(ours["expanded_uncertainty_L"] / expanded - 1) < 1e-3
    sides = [partial(side, sheet) for side in (compute, *peers.PEERS.values())]
    rounds = [[seconds(side, 5) for side in sides] for _ in range(41)]
    taken, *theirs = (1000 * statistics.median(each) for each in zip(*rounds, strict=True))
    figures = [
        f"{name} {ms:.2f} ms, {ms / taken:.1f}×"
        for name, ms in zip(peers.PEERS, theirs, strict=True)
    ]
    show(f"compute(sheet), {drops} drops", "; ".join([f"{taken:.2f} ms", *figures]))


def cold(drops, path):
    taken, mb = whole_process(PROVERCAL, "compute", path)
    figures = [f"{taken:.3f} s, {mb:.0f} MB"]
    for name in peers.PEERS:
        theirs, their_mb = whole_process(sys.executable, peers.__file__, name, path)
        figures.append(f"{name} {theirs:.2f} s, {their_mb:.0f} MB, {theirs / taken:.1f}×")
    show(f"compute, {drops} drops, whole process", "; ".join(figures))


def main():
    for drops, sheet in sheets().items():
        warm(drops, sheet)
    cold(15, SHEET)
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "sheet.json")
        path.write_text(json.dumps(sheets()[150]))
        cold(150, path)
