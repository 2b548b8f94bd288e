"""A small, seeded sample of the study in docs/coverage.md."""

import json
from dataclasses import replace

import pytest

from provercal_core.methods import METHODS
from provercal_sim.bench.scenarios import SCENARIOS
from provercal_sim.cli import main
from provercal_sim.studies.coverage.direct_readings import AS_ON_THE_BENCH
from provercal_sim.studies.coverage.outcome import outcome_of, outcome_with_chips
from provercal_sim.studies.coverage.quick_job import CLIMATES, MANY_DROPS
from provercal_sim.studies.coverage.study import budget_figures, coverage_figures


@pytest.mark.parametrize("method", METHODS)
def test_intervals_cover_the_truth_and_are_not_absurdly_wide(method: str) -> None:
    stated = coverage_figures([outcome_of(method, seed) for seed in range(1, 9)])["budgets"][
        "stated"
    ]
    assert stated["coverage"] >= 7 / 8
    assert stated["u_over_needed"] < 5


def test_the_check_fails_if_the_drops_from_one_standard_are_independent() -> None:
    budgets = coverage_figures([outcome_of(MANY_DROPS, seed) for seed in range(1, 26)])["budgets"]
    assert budgets["stated"]["coverage"] >= 0.9
    assert budgets["independent_drops"]["coverage"] < 0.8


@pytest.mark.parametrize(("has_well", "low", "high"), [(True, -0.3, 0.3), (False, -5, -0.6)])
def test_on_a_hot_day_lpg_is_true_only_with_the_wells_temperature(mocker, has_well, low, high):
    mocker.patch.dict(SCENARIOS, {"lpg": replace(SCENARIOS["lpg"], has_well=has_well)})
    outcomes = [outcome_of("lpg", seed, climate=CLIMATES["hot"]) for seed in range(1, 13)]
    assert low < coverage_figures(outcomes)["mean_miss_U"] < high


def test_a_seed_gives_the_same_outcome() -> None:
    assert outcome_of("lpg", 7) == outcome_of("lpg", 7)


def test_the_quick_path_states_what_the_whole_bench_does() -> None:
    bench = outcome_with_chips("reverse-transfer", 1)
    quick = outcome_of("reverse-transfer", 1, AS_ON_THE_BENCH)
    assert quick.expanded == pytest.approx(bench.expanded, rel=0.01)
    assert quick.error == pytest.approx(bench.error, abs=quick.expanded / 2)


def test_coverage_and_width_are_counted_on_errors_of_either_sign() -> None:
    errors = [(-1) ** n * n / 100 for n in range(1, 101)]
    assert budget_figures(errors, [0.48] * 100) == pytest.approx(
        {"expanded_uncertainty_L": 0.48, "coverage": 0.48, "u_over_needed": 0.5}
    )


def test_the_command_prints_json(capsys: pytest.CaptureFixture[str]) -> None:
    assert main(["coverage", "--method", "weigh-tank", "--trials", "20", "--json"]) == 0
    assert json.loads(capsys.readouterr().out)["weigh-tank"]["trials"] == 20


@pytest.mark.parametrize(
    ("flags", "cause"),
    [("--trials 1", "--trials must be"), ("--with-chips --method many-drops", "no scenario")],
)
def test_an_impossible_study_is_refused(capsys, flags, cause):
    assert main(["coverage", *flags.split()]) == 2
    assert cause in capsys.readouterr().err
