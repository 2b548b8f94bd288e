"""Each check on both sides of its limit. The figures are worked by hand, or are from tables."""

from types import SimpleNamespace

import pytest

from provercal_core.calculation import read_sheet
from provercal_core.methods.transfer import drop_limit
from provercal_core.results import checks, conformity
from tests.sheets import by_hand

SHEET = read_sheet(by_hand([], {"prover.tolerance": "0.5 L"}))
PROVER = SHEET.prover  # of 100 L


@pytest.mark.parametrize(
    ("value", "inside"),
    [(3, True), (-3, True), (3 + 1e-12, True), (3 + 4e-9, False), (-3.001, False)],
)
def test_a_value_on_its_limit_is_within_it(value, inside):
    assert checks.within(value, 3) is inside


def test_runs_agree_within_two_parts_in_ten_thousand():
    assert checks.repeatability([100.0, 100.02], PROVER) == {
        "passed": True,
        "message": "The range of 2 runs is 0.0200 L; the limit is 0.0200 L (0.02 % of nominal).",
        "code": "range_of_runs",
        "values": pytest.approx({"runs": 2, "range_L": 0.02, "limit_L": 0.02}),
    }
    assert checks.repeatability([100.0, 100.01, 100.005], PROVER)["passed"]
    assert not checks.repeatability([100.0, 100.0201], PROVER)["passed"]
    assert not checks.repeatability([100.0], PROVER)["passed"]


@pytest.mark.parametrize(("sd", "ratio", "passed"), [(1.5, "4.00", True), (1.48, "4.11", False)])
def test_the_f_test_has_the_tables_limit(sd, ratio, passed):
    """The runs' standard deviation is 3, and F(0.95; 2, 10) is 4.10."""
    assert checks.f_test([97.0, 100.0, 103.0], SimpleNamespace(sd=sd, dof=10)) == {
        "passed": passed,
        "message": f"F is {ratio}; the 95 % limit of F(2, 10) is 4.10.",
        "code": "f_ratio",
        "values": pytest.approx(
            {"f": float(ratio), "limit": 4.10, "dof": 2, "accepted_dof": 10}, abs=0.005
        ),
    }


@pytest.mark.parametrize(
    ("drops", "words", "passed"),
    [(1, "one drop", True), (2, "2 drops", True), (15, "15 drops", True), (16, "16 drops", False)],
)
def test_fifteen_drops_are_the_most(drops, words, passed):
    message = f"A run took {words}; the limit is 15."
    runs = [SimpleNamespace(drops=[None] * count) for count in (1, drops)]
    values = {"drops": drops, "limit": 15}
    assert drop_limit(runs) == {
        "passed": passed,
        "message": message,
        "code": "most_drops",
        "values": values,
    }


@pytest.mark.parametrize("validated", [True, False])
def test_an_adjustment_needs_a_further_run(validated):
    assert checks.adjustment_validated(validated)["passed"] is validated


@pytest.mark.parametrize(
    ("runs", "unconfirmed", "confirmed"),
    [
        ([98.0, 102.0], True, True),
        ([100.0, 102.01], False, True),
        ([101.0, 97.99], False, True),
        ([100.0, 0.5], False, True),
        ([100.0, 0.0], False, False),
        ([100.0, -0.5], False, False),
    ],
)
def test_a_volume_over_two_per_cent_out_needs_confirming(runs, unconfirmed, confirmed):
    assert checks.plausible_volume(runs, PROVER)["passed"] is unconfirmed
    assert checks.plausible_volume(runs, PROVER, True)["passed"] is confirmed


@pytest.mark.parametrize("confirmed", [True, False])
@pytest.mark.parametrize("last", [100.0, 0.0])
def test_the_worst_run_is_named(confirmed, last):
    message = checks.plausible_volume([97.0, 250.0, last], PROVER, confirmed)["message"]
    assert message.startswith("A run gives 250.00 L, over 2 % from the nominal volume")


def test_as_found_runs_disagree_only_if_there_are_two():
    def decided(runs):
        volume = {"error_L": 0.0, "expanded_uncertainty_L": 0.1, "runs_L": runs}
        return conformity.decide_as_found(volume, SHEET, False)

    for runs in ([100.0], [100.0, 100.01]):
        assert decided(runs)["conformity"] == "pass"
    for runs in ([100.0, 100.03], [100.0, 100.01, 100.03]):
        verdict, message, code, _ = decided(runs).values()
        assert (verdict, code) == ("undecided", "runs_disagree")
        assert "runs is 0.0300 L" in message


@pytest.mark.parametrize(
    ("offsets", "outliers"),
    [
        ([0], []),
        ([0, 1], []),
        ([0, 0, 0, 1], []),  # 1.50 standard deviations out; the limit for four is 1.53
        ([0, 0, 0, 0, 0], []),
        ([0, 0, 0, 0, 1e-12], []),  # rounding, not scatter
        ([0, 0, 0, 0, -1e-6], [4]),  # 1.79; the limit for five is 1.65
        ([-1, 1, -1, 1, 5], []),  # 1.63
        ([-1, 1, -1, 1, 5.5], [4]),  # 1.66
    ],
)
def test_chauvenets_criterion(offsets, outliers):
    assert checks.chauvenet([100.0 + offset for offset in offsets]) == outliers


@pytest.mark.parametrize(
    ("error", "expanded", "verdict", "words"),
    [
        (0.25, 0.125, "pass", "inside"),
        (-0.25, 0.125, "pass", "inside"),
        (0.375, 0.125, "undecided", "spans"),
        (-0.5, 0.125, "undecided", "spans"),
        (0.625, 0.125, "undecided", "spans"),
        (0.75, 0.125, "fail", "outside"),
        (-0.75, 0.125, "fail", "outside"),
        (0.0, 0.5, "undecided", "alone"),
        (0.0, 0.75, "undecided", "alone"),
        (2.0, 0.75, "fail", "outside"),
    ],
)
def test_conformity_is_decided_only_clear_of_the_tolerance(error, expanded, verdict, words):
    """These fractions are exact in binary, so some cases lie exactly on the limit."""
    volume = {"error_L": error, "expanded_uncertainty_L": expanded}
    decided, reason, code, _ = conformity.decide(volume, SHEET, False).values()
    codes = {"spans": "interval_spans_limit", "alone": "uncertainty_reaches_tolerance"}
    assert (decided, words in reason, code) == (verdict, True, codes.get(words, words))
    assert conformity.decide(volume, SHEET, True) == {
        "conformity": "undecided",
        "conformity_message": "A check has failed.",
        "conformity_code": "check_failed",
        "decision_rule": "guard-band",
    }


@pytest.mark.parametrize(
    ("error", "expanded", "verdict", "rule"),
    [
        (0.5, 0.25, "pass", "simple-acceptance"),
        (-0.5, 0.4999, "pass", "simple-acceptance"),
        (0.5001, 0.25, "fail", "simple-acceptance"),
        (-0.5001, 0.25, "fail", "simple-acceptance"),
        (0.0, 0.5, "undecided", "guard-band"),
        (0.75, 0.5, "undecided", "guard-band"),
        (1.25, 0.5, "fail", "guard-band"),
    ],
)
def test_simple_acceptance_applies_only_with_u_below_the_tolerance(error, expanded, verdict, rule):
    changes = {"prover.tolerance": "0.5 L", "job.decision_rule": "Simple acceptance"}
    sheet = read_sheet(by_hand([], changes))
    volume = {"error_L": error, "expanded_uncertainty_L": expanded}
    decision = conformity.decide(volume, sheet, False)
    assert (decision["conformity"], decision["decision_rule"]) == (verdict, rule)
    assert conformity.decide(volume, sheet, True)["conformity"] == "undecided"
