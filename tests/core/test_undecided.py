"""A lab's own reading uncertainty, and the advice on an undecided verdict. Worked by hand."""

import math

import pytest

from provercal_core import SheetError
from provercal_core.calculation import evaluate, read_sheet
from provercal_core.results.advice import add_advice
from tests.sheets import ABSENT, by_hand, changed

NO_OTHER_TERMS = {
    "standard.0.expanded_uncertainty": "0 mL",
    "uncertainty": {
        "standard_temperature": "0 degC",
        "prover_temperature": "0 degC",
        "process_sd": "3 mL",
        "process_dof": 1e6,
    },
}


def measure(readings, changes=None):
    """100 L, with a tolerance of 100 mL. Its 160 mL division gives u = √(40² + 3²) mL."""
    sheet = by_hand(readings, NO_OTHER_TERMS | {"prover.division": "160 mL"})
    evaluation = evaluate(read_sheet(changed(sheet, changes or {})))
    result = evaluation.result()
    add_advice(evaluation, result)
    return result


def advice(decided):
    return {each["code"]: each for each in decided["conformity_advice"]}


def test_a_labs_share_of_a_division_holds_for_the_prover_and_its_standards():
    changes = {"standard.0.division": "20 mL", "uncertainty.reading_per_division": "10 %"}
    changes |= {f"run.{n}.drops.0.reading": "0 mL" for n in (0, 1)}

    def lines(more):
        budget = measure([0, 0], changes | more)["delivered"]["budget"]
        by_name = {line["name"]: line["contribution_L"] for line in budget}
        return by_name["meniscus in the prover"], by_name["meniscus in standard S"]

    assert lines({}) == pytest.approx((0.016, 0.002))
    assert lines({"uncertainty.meniscus": "7 mL"}) == pytest.approx((0.007, 0.002))
    del changes["uncertainty.reading_per_division"]
    assert lines({}) == pytest.approx((0.040, 0.005))


@pytest.mark.parametrize("share", ["0.1 %", "1.99 %", "101 %"])
def test_a_share_that_no_eye_reaches_is_refused(share):
    with pytest.raises(SheetError, match=r"reading_per_division: .* from 2 % to 100 % of a div"):
        measure([0, 0], {"uncertainty.reading_per_division": share})
    assert measure([0, 0], {"uncertainty.reading_per_division": "2 %"})["conformity"] == "pass"


def test_an_undecided_verdict_names_its_largest_term_and_each_way_out():
    result, expanded = measure([-30, -30]), 2 * math.hypot(0.040, 0.003)
    found = advice(result)
    assert list(found) == [
        "largest_term",
        "adjust_scale",
        "smaller_uncertainty",
        "state_reading_uncertainty",
        "agree_simple_acceptance",
    ]
    assert found["largest_term"]["message"] == (
        "The largest term of the uncertainty is meniscus in the prover, with 99 % of u²."
    )
    assert found["adjust_scale"]["values"]["largest_error_L"] == pytest.approx(0.1 - expanded, 1e-4)
    assert "under ±20 mL passes" in found["adjust_scale"]["message"]
    assert found["smaller_uncertainty"]["message"] == (
        "U is 80 mL. With U under 70 mL, the prover would pass."
    )
    assert found["agree_simple_acceptance"]["values"] == {"verdict": "pass"}


def test_each_way_out_that_is_advised_does_settle_the_verdict():
    assert measure([(-30, -19), -19])["conformity"] == "pass"
    assert measure([(-30, -21), -21])["conformity"] == "undecided"
    for key, value in (
        ("uncertainty.reading_per_division", "20 %"),
        ("job.decision_rule", "simple-acceptance"),
    ):
        result = measure([-30, -30], {key: value})
        assert (result["conformity"], "conformity_advice" in result) == ("pass", False)


def test_an_error_just_outside_the_tolerance_is_advised_to_fail():
    found = advice(measure([-110, -110]))
    assert found["smaller_uncertainty"]["values"] == pytest.approx(
        {"needed_L": 0.010, "verdict": "fail"}
    )
    assert found["agree_simple_acceptance"]["values"] == {"verdict": "fail"}


def test_nothing_but_a_smaller_u_helps_once_u_reaches_the_tolerance():
    changes = {"prover.tolerance": "80 mL", "job.decision_rule": "simple-acceptance"}
    found = advice(measure([0, 0], changes))
    assert {"adjusting_cannot_help", "simple_acceptance_barred"} < found.keys()
    assert not {"adjust_scale", "agree_simple_acceptance"} & found.keys()


def test_the_scale_is_not_advised_for_the_verdict_as_found():
    result = measure([(-30, 0), 0])
    assert result["conformity"] == "pass"
    assert not {"adjust_scale", "adjusting_cannot_help"} & advice(result["as_found"]).keys()


def test_two_runs_without_a_chart_are_told_of_their_coverage_factor():
    changes = {"uncertainty.process_sd": ABSENT, "uncertainty.process_dof": ABSENT}
    found = advice(measure([0, 18], changes | {"prover.division": "1 mL"}))
    assert found["largest_term"]["values"]["source"] == "repeatability"
    assert found["more_runs"]["values"]["k"] == pytest.approx(13.97, abs=0.01)  # JCGM 100 table G.2


def test_a_failed_check_is_what_must_be_mended_first():
    found = advice(measure([0, 21]))
    assert list(found) == ["largest_term", "mend_checks"]
    assert found["mend_checks"]["values"] == {"checks": "f_test, repeatability"}
