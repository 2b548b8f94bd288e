import json
import math
import tracemalloc

import numpy
import pytest
from scipy import stats

from provercal_core.methods import METHODS
from provercal_core.units import LITRE
from provercal_host import monte_carlo
from provercal_host.calibration import Calibration
from provercal_host.monte_carlo.intervals import interval_holds, summarize
from provercal_host.monte_carlo.sampling import RandomErrors
from tests.core.generated import generated
from tests.core.gtc_models import statements
from tests.sheets import ABSENT, CASES, GALLON, case, changed

SHEET = CASES / "transfer-fifteen-drops.toml"


def propagate(sheet, trials, seed):
    return monte_carlo.propagate(Calibration.from_json(sheet), trials, seed)


def only(term):
    """A sheet of 100 gal whose other uncertainties are next to nothing."""
    nothing = {"standard_temperature": "0 K", "prover_temperature": "0 K", "meniscus": "0 L"}
    given = {"coverage": "95 %", "lone_run_sd": "1 mL"} | nothing | term
    sheet = {"uncertainty": given, "standard.0.expanded_uncertainty": "0.001 mL"}
    return changed(case("transfer-sop19-example-1"), sheet)


def draws():
    return RandomErrors(numpy.random.default_rng(1), 50_000)


@pytest.mark.parametrize(
    ("distribution", "dof", "reference"),
    [
        ("normal", None, stats.norm(0, 2)),
        ("rectangular", None, stats.uniform(-2 * math.sqrt(3), 4 * math.sqrt(3))),
        ("triangular", None, stats.triang(0.5, -2 * math.sqrt(6), 4 * math.sqrt(6))),
        ("normal", 3, stats.t(3, 0, 2)),
    ],
)
def test_an_error_has_its_distribution(distribution, dof, reference):
    drawn = draws().common("a", 2.0, "L", distribution, dof)
    assert stats.kstest(drawn, reference.cdf).pvalue > 0.001


def test_weighings_that_share_an_estimated_sd_sum_to_a_t_of_its_dof():
    errors = draws()
    total = sum(errors.independent("each", 1.0, "kg", "normal", 3) for _ in range(4))
    assert stats.kstest(total, stats.t(3, 0, 2).cdf).pvalue > 0.001


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize("seed", [1, 2, 3])
def test_with_well_known_inputs_the_mean_and_u_are_those_of_gtc(method, seed):
    scatter = {"uncertainty.process_sd": "0.001 L", "uncertainty.process_dof": 500}
    sheet = changed(generated(method, seed), scatter | {"uncertainty.other": ABSENT})
    found = propagate(sheet, 40_000, seed)
    for name, volume in statements(sheet).items():
        u = volume["standard_uncertainty_L"]
        assert found[name]["mean_L"] == pytest.approx(volume["volume_L"], abs=0.025 * u)
        assert found[name]["standard_uncertainty_L"] == pytest.approx(u, rel=0.015)


def test_the_linear_interval_holds_for_a_t_and_not_for_a_triangle():
    t = propagate(only({"process_sd": "0.011 gal", "process_dof": 9}), 200_000, 1)["delivered"]
    expected = stats.t.interval(0.95, 9, 100 * GALLON, 0.011 * GALLON)
    assert t["interval_L"] == pytest.approx(expected, abs=0.001)
    assert (t["holds"], t["tolerance_L"]) == (True, pytest.approx(0.0005 * GALLON))
    triangle = propagate(only({"meniscus": "0.05 gal"}), 200_000, 1)["delivered"]
    half = 0.05 * GALLON * math.sqrt(6) * (1 - math.sqrt(0.05))
    assert triangle["interval_L"][1] - 100 * GALLON == pytest.approx(half, rel=0.005)
    assert (triangle["holds"], triangle["holds_to_one_digit"]) == (False, True)


@pytest.mark.parametrize(
    ("dof", "absent"), [(1, [True, True]), (2, [False, True]), (3, [False, False])]
)
def test_a_moment_that_does_not_exist_is_not_reported(dof, absent):
    found = propagate(only({"process_sd": "0.01 gal", "process_dof": dof}), 2000, 1)["delivered"]
    assert [found[key] is None for key in ("mean_L", "standard_uncertainty_L")] == absent


def test_each_scale_point_has_its_own_volume_and_glassware(provercal, tmp_path):
    points = [{"mark": "1 gal", "added": "1.01 gal"}]
    sheet = changed(only({"glassware": "1 %"}), {"run.0.points": points})
    zero, upper = propagate(sheet, 40_000, 1)["points"]
    # The run holds 100.02 gal at 60 °F, and the lone run's 1 mL is all else that is uncertain.
    assert (upper["mark_L"], upper["mean_L"]) == pytest.approx((GALLON, 101.03 * GALLON), abs=0.001)
    found = [each["standard_uncertainty_L"] for each in (zero, upper)]
    assert found == pytest.approx([0.001, math.hypot(0.001, 0.0101 * GALLON)], rel=0.015)
    (tmp_path / "s.json").write_text(json.dumps(sheet))
    out = provercal("compute", tmp_path / "s.json", "--monte-carlo", "--trials", 2000)[1]
    assert "Monte Carlo: at the mark 1 gal" in out


def test_the_interval_ends_at_the_ranks_of_jcgm_101():
    linear = {"volume_L": 0, "expanded_uncertainty_L": 2, "standard_uncertainty_L": 1, "budget": []}
    assert summarize(numpy.arange(1.0, 10_001), 0.95, linear, LITRE)["interval_L"] == [250, 9750]


@pytest.mark.parametrize(("difference", "holds"), [(3, True), (4.5, None), (5.5, None), (7, False)])
def test_sampling_noise_never_decides(difference, holds):
    assert interval_holds([0, difference], [1, 1], 5) is holds


def test_memory_grows_only_by_the_results():
    tracemalloc.start()
    try:
        propagate(case("transfer-fifteen-drops"), 300_000, 1)
        assert tracemalloc.get_traced_memory()[1] < 8 * 300_000 + 3e6
    finally:
        tracemalloc.stop()


def test_a_seed_repeats_and_the_rest_of_the_result_is_unchanged(provercal):
    def result(*flags):
        return json.loads(provercal("compute", SHEET, "--json", *flags)[1])

    first, again, other = (result("--monte-carlo", "--trials=2e3", "--seed", n) for n in (0, 0, 1))
    assert first == again
    assert first.pop("monte_carlo")["delivered"] != other["monte_carlo"]["delivered"]
    assert first == result()


@pytest.mark.parametrize(
    ("name", "volumes"),
    [
        ("lpg-lower-scale-moved", 2),
        ("weighing-double-substitution", 2),
        ("weighing-euramet-flask", 1),
    ],
)
def test_the_terminal_judges_each_volume(provercal, name, volumes):
    _, out, _ = provercal("compute", CASES / f"{name}.toml", "--monte-carlo", "--trials", 5000)
    assert out.count("5,000 trials, seed 1. By JCGM 101") == volumes


@pytest.mark.parametrize(
    ("flags", "message"),
    [
        ("--seed 0", "--seed: goes with --monte-carlo"),
        ("--monte-carlo --seed=-1", "--seed: must not be negative"),
        ("--monte-carlo --trials 0", "--trials: must be from 2000 to 10000000"),
        ("--monte-carlo --trials 1e9", "--trials: must be from"),
        ("--monte-carlo --trials many", '--trials: "many" is not a whole number'),
        ("--monte-carlo --trials inf", '--trials: "inf" is not a whole number'),
    ],
)
def test_a_bad_flag_is_refused(provercal, flags, message):
    status, out, err = provercal("compute", SHEET, *flags.split())
    assert (status, out) == (2, "")
    assert message in err
