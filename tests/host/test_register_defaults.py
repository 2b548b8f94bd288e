"""What a lab or a customer states once, and how it reaches jobs and typed sheets."""

from datetime import date

import pytest

from provercal_core import SheetError
from provercal_host.calibration import Calibration
from provercal_host.review import review
from provercal_host.sheet_completion import complete
from tests.host.test_batch_jobs import MEASURE, lab
from tests.office import example_register, register_of, sheet_of

AGREED = {"customer.0.decision_rule": "simple-acceptance"}
SHARE, MENISCUS = {"reading_per_division": "10 %"}, {"meniscus": "2 mL"}


def typed(prover="X", **job):
    sheet = sheet_of([0, 1], "2026-03-04", prover, **job)
    sheet["prover"]["tolerance"] = "0.1 %"
    return sheet


def test_a_typed_sheet_takes_its_customers_rule_unless_it_states_its_own():
    register = example_register(AGREED | {"prover.3.nominal": "20 L", "job": []})
    for sheet in (typed(customer="fuel"), typed("M-01")):
        completed = complete(sheet, register, None)
        assert completed.sheet["job"]["decision_rule"] == "simple-acceptance"
        assert any("fuel:" in line and "decision_rule simple" in line for line in completed.taken)
    own = typed(customer="fuel", **{"Decision rule": "guard-band"})
    assert complete(own, register, None).sheet["job"]["decision_rule"] == "guard-band"
    assert "decision_rule" not in complete(typed(customer="dairy"), register, None).sheet["job"]


@pytest.mark.parametrize(
    ("customer", "rule", "warns"),
    [
        ("Example Fuel Company", "simple-acceptance", False),
        ("Example Dairy", "simple-acceptance", True),
        ("Example Dairy", "guard-band", False),
        ("Not listed", "simple-acceptance", True),
        ("", "simple-acceptance", True),
    ],
)
def test_the_review_warns_of_simple_acceptance_without_an_agreement(customer, rule, warns):
    calibration = Calibration.from_json(typed(customer=customer, decision_rule=rule))
    found = review(calibration, example_register(AGREED), None, date(2026, 3, 5))
    assert ("rule_not_agreed" in [each.code for each in found]) == warns


@pytest.mark.parametrize(
    ("of_the_lab", "own", "used"),
    [
        (SHARE, {}, SHARE),
        (SHARE, {"reading_per_division": "20 %"}, {"reading_per_division": "20 %"}),
        (SHARE, MENISCUS, SHARE | MENISCUS),  # the share still serves for the standard's neck
        (MENISCUS, SHARE, SHARE),
        (MENISCUS | SHARE, {}, MENISCUS | SHARE),
    ],
)
def test_a_jobs_or_a_sheets_own_reading_uncertainty_wins_over_the_labs(of_the_lab, own, used):
    job = {"prover": 1, "uncertainty": own}
    register = register_of(lab(job, MEASURE | {"id": 1}, uncertainty=of_the_lab))
    assert register.pack_for().jobs[0].sheet["uncertainty"] == used
    assert complete(typed() | {"uncertainty": own}, register, None).sheet["uncertainty"] == used
    assert register.pack_for().template["uncertainty"] == of_the_lab  # for a job on the spot


def test_a_sheet_takes_its_own_customers_prover_among_those_with_one_serial_number():
    listed = [MEASURE | {"id": 1, "customer": owner, "material": owner} for owner in "ab"]
    register = register_of(lab({}, *listed, job=[]))
    for customer, material in (("Alpha", "a"), ("b", "b")):
        sheet = complete(typed(customer=customer) | {"prover": 1}, register, None).sheet
        assert sheet["prover"]["material"] == material
    with pytest.raises(SheetError, match="several customers have a 1, and no customer is named"):
        complete(typed() | {"prover": 1}, register, None)


@pytest.mark.parametrize(
    ("path", "value", "warning"),
    [
        ("standard.0.expanded_uncertainty", "10 %", "S-50: expanded_uncertainty is 10 % of its"),
        ("standard.0.expanded_uncertainty", "0.004 mL", "unusually small"),
        ("standard.0.drift", "1 gal", "standard S-50: drift is 2.0 % of its volume"),
        ("standard.0.k", 95, "standard S-50: k is 95"),
        ("standard.0.due", "2208-01-31", "standard S-50: due is 2208-01-31, over 20 years from"),
        ("instrument.0.due", "1931-01-31", "instrument H-1: due is 1931-01-31"),
        ("prover.0.tolerance", "5 %", "prover P-100: tolerance is 5.0 % of its volume"),
        ("prover.0.division", "5 gal", "prover P-100: division is 5.0 % of its volume"),
        ("weight.3.expanded_uncertainty", "2 g", "weight W-S: expanded_uncertainty is 10 % of"),
        ("scale.0.uncertainty", "0.3 kg", "scale B-60: uncertainty is 0.50 % of its capacity"),
        ("transducer.0.expanded_uncertainty", "30 psig", "PT-1: expanded_uncertainty is 10 %"),
    ],
)
def test_an_implausible_value_is_warned_of(path, value, warning):
    (found,) = example_register({path: value}).warnings
    assert warning in found
