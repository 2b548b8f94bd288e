"""The decision rule and the advice on an undecided verdict, wherever they are printed."""

import json
from pathlib import Path
from xml.etree import ElementTree

import pytest

from provercal_host.calibration import Calibration
from provercal_host.certificate import certificate_pdf
from provercal_host.certificate.dcc.elements import NAMESPACES
from provercal_host.certificate.options import CertificateOptions
from provercal_host.report import results
from tests.host.batches import JOB, measure, synced
from tests.host.certificates import BY, FIRST, attachments, text
from tests.sheets import ABSENT

SIMPLE = {"job.decision_rule": "simple-acceptance"}
QUARTER = {"uncertainty.reading_per_division": ABSENT}  # U is 0.52 in³, the tolerance 0.58 in³
TIGHT = {"prover.tolerance": "0.2 in3"}
both_forms = pytest.mark.parametrize("short", [False, True])


@pytest.fixture(autouse=True)
def empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def draft(sheet, **options):
    """Its text, and the rule beside each verdict of its DCC."""
    pdf = certificate_pdf(Calibration.from_json(sheet), CertificateOptions(**options))
    dcc = ElementTree.fromstring(attachments(pdf)["dcc.xml"])
    return text(pdf), [each.text for each in dcc.iterfind(".//dcc:convention", NAMESPACES)]


def computed(provercal, sheet, *flags):
    Path("sheet.json").write_text(json.dumps(sheet))
    return " ".join(provercal("compute", "sheet.json", *flags)[1].split())


def test_the_lab_is_told_what_would_settle_a_verdict(provercal):
    sheet = measure("M-1", (0.2, 0.2), QUARTER)
    advice = json.loads(computed(provercal, sheet, "--json"))["conformity_advice"]
    assert advice[0]["values"]["name"] == "meniscus in the prover"
    assert "state_reading_uncertainty" in [each["code"] for each in advice]
    synced(sheet, measure("M-2", (0.2, 0.2), QUARTER))
    for printed in (
        computed(provercal, sheet),
        provercal("certificate", "M-1", "--short", "-o", "draft.pdf")[1],
        provercal("issue", "M-1", "--short", *BY)[1],
        provercal("issue", JOB, "--all", "--short", *BY)[1],
    ):
        assert all(each["message"] in " ".join(printed.split()) for each in advice)
    assert "conformity_advice" not in computed(provercal, measure("M-1"), "--json")


def test_advice_is_in_an_issues_json_but_not_in_the_record(provercal):
    Path("sheet.json").write_text(json.dumps(measure("M-1", ((0.5, 0), 0))))
    provercal("import", "sheet.json")
    issued = json.loads(provercal("issue", "M-1", "--short", *BY, "--json")[1])
    assert (issued["conformity_advice"], issued["decision_rule"]) == ([], "guard-band")
    assert issued["conformity_advice_as_found"][0]["code"] == "largest_term"
    attached = attachments(Path(f"{FIRST}.pdf").read_bytes())
    assert b"conformity_advice" not in attached[issued["record"] + ".record"]


@both_forms
def test_the_customer_is_told_too_without_the_lab_files_keys(short):
    said, _ = draft(measure("M-1", (0.2, 0.2), QUARTER), short=short)
    conformity = said.split("As found and left: undecided.")[1].split("Deviations")[0]
    assert "largest term of the uncertainty is meniscus in the prover (9" in conformity
    assert "Adjusting the scale would settle it" in conformity
    assert "A closer reading of the neck" in conformity
    assert "agrees to simple acceptance, the prover would pass" in conformity
    assert not {"_", "["} & set(conformity)


def test_advice_is_in_the_units_of_the_certificate():
    slicker = {"prover.division": ABSENT, "prover.tolerance": "0.05 in3"}
    slicker |= {f"run.{n}.reading": ABSENT for n in (0, 1)}
    said, _ = draft(measure("M-1", changes=slicker), units="metric", short=True)
    assert " mL. With U under 0.82 mL, the prover would pass." in said


@both_forms
def test_simple_acceptance_is_printed_with_its_agreement_and_its_risk(short):
    said, (rule,) = draft(measure("M-1", (0.5, 0.5), SIMPLE), short=short)
    assert rule.startswith("Decision rule: simple acceptance, as agreed with the customer (NIST")
    assert rule.endswith("the risk of a wrong verdict is up to 50 %.")
    assert (rule in said, "otherwise undecided" in said) == (True, False)


@both_forms
def test_an_agreed_rule_that_could_not_be_applied_is_not_claimed(provercal, short):
    sheet = measure("M-1", changes=SIMPLE | TIGHT)
    said, (rule,) = draft(sheet, short=short)
    assert rule.startswith("Decision rule: in tolerance if the absolute error plus U")
    assert "agreed with the customer, but was not applied, because U is not below" in rule
    assert (rule in said, rule in computed(provercal, sheet)) == (True, True)
    assert "50 %" not in said


def test_the_volumes_as_found_and_as_left_may_have_different_rules():
    calibration = Calibration.from_json(measure("M-1", ((0.5, 0), 0), SIMPLE))
    calibration.result["as_found"]["decision_rule"] = "guard-band"
    found, left = results.decision_rules_text(calibration).split(" Decision rule, as left: ")
    assert found.startswith("Decision rule, as found: in tolerance if")
    assert ("was not applied" in found, left.startswith("simple acceptance")) == (True, True)


def test_the_labs_reading_uncertainty_is_noted_under_the_budget(provercal):
    note = "standard uncertainty of reading a neck as 10 % of a division (NIST SOP 19 5.2 and 5.4)."
    assert note in draft(measure("M-1"))[0].split("Uncertainty budget")[1]
    own = computed(provercal, measure("M-1", changes={"uncertainty.meniscus": "0.05 in3"}))
    assert f"{note} For this prover's neck it states 0.05 in³ instead." in own
    assert "of a division" not in computed(provercal, measure("M-1", (0, 0), QUARTER))
