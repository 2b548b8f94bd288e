"""Many provers. `make campaigns` works 100; the usual run, the first few of them."""

import math
import os
from concurrent.futures import ProcessPoolExecutor

from provercal_sim.bench import QUICK_PACE
from provercal_sim.bench.office import simulated_site
from provercal_sim.bench.scenarios import SCENARIOS

SEEDS = range(int(os.environ.get("PROVERS", "10")))


def alarms_and_miss(seed):
    alarms = set()

    def watch(screen):
        if screen.where.endswith(("Trouble", "OVER PRESSURE")) or "gauge again" in screen.title:
            alarms.add(screen.title)

    with simulated_site(SCENARIOS["lpg"], seed, QUICK_PACE) as (bench, office):
        office.sync(bench)
        bench.watchers.append(watch)
        bench.run_job()
        office.sync(bench)
        volume = office.calibration("J-104").result["delivered"]
        return alarms, (volume["volume_L"] - bench.rig.true_volume_l) / volume[
            "expanded_uncertainty_L"
        ]


def test_at_most_one_healthy_prover_in_a_hundred_raises_an_alarm():
    with ProcessPoolExecutor() as pool:
        outcomes = list(pool.map(alarms_and_miss, SEEDS))
    assert sum(bool(alarms) for alarms, _ in outcomes) <= len(SEEDS) // 100
    assert sum(abs(miss) < 1 for _, miss in outcomes) >= 0.94 * len(SEEDS)


def normalized_error(seed):
    """The same seed gives both scenarios the same prover."""
    volumes, truths = [], set()
    for scenario in (SCENARIOS["hand-held"], SCENARIOS["weighing"]):
        with simulated_site(scenario, seed, QUICK_PACE) as (bench, office):
            truths.add(bench.rig.true_volume_l)
            office.sync(bench)
            bench.run_job()
            office.sync(bench)
            result = office.calibration(scenario.job).result
            volumes.append(result.get("as_found", result["delivered"]))
    assert len(truths) == 1
    difference = volumes[0]["volume_L"] - volumes[1]["volume_L"]
    return abs(difference) / math.hypot(*(each["expanded_uncertainty_L"] for each in volumes))


def test_transfer_and_weighing_agree_on_nine_provers_in_ten():
    with ProcessPoolExecutor() as pool:
        assert sum(error < 1 for error in pool.map(normalized_error, SEEDS)) >= 0.9 * len(SEEDS)
