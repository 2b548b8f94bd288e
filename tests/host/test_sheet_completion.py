"""A typed sheet takes what it lacks from the register and the charts."""

import json
from pathlib import Path

import pytest

from tests.host.certificates import FIRST, text
from tests.host.forms import filled
from tests.host.test_review import edit_lab, edited, issued, run  # noqa: F401
from tests.office import sheet_of
from tests.sheets import GALLON

# ruff: noqa: F811


def result(run, *arguments):
    status, out, err = run("compute", *arguments, "--json")
    assert status < 2, err
    return json.loads(out)


def gallons(run, *arguments):
    return result(run, *arguments)["delivered"]["volume_L"] / GALLON


def test_a_standard_by_id_comes_from_the_register(run):
    status, out, _ = issued(run, "standard-by-id")
    assert (status, "Taken from standard 1187: volume 5.00012 gal" in out) == (0, True)
    for printed in ("5.0013 gal", "EX-24-101", "1 Example Road"):
        assert printed in text(f"{FIRST}.pdf")


@pytest.mark.parametrize("standard", [None, ["1187"], [{"id": 1187}]])
def test_a_standard_may_be_named_in_any_way(run, standard):
    sheet = edited("standard-by-id", {"standard": standard})
    assert gallons(run, sheet) == pytest.approx(5.0013, abs=5e-5)


def test_a_form_is_completed_too(run):
    sheet = json.loads(Path(edited("standard-by-id", {})).read_text())
    form = filled(run, Path("form.xlsx"), sheet).saved()
    assert gallons(run, form) == gallons(run, "standard-by-id.toml")


def test_the_register_and_the_sheet_may_differ_in_their_decimal_marks(run):
    expected = gallons(run, "standard-by-id.toml")
    for typed in ("5.00012", "4.99987", "0.00035"):
        edit_lab(typed, typed.replace(".", ","))
    assert gallons(run, "standard-by-id.toml") == expected


def test_what_the_sheet_states_stands(run):
    mistyped = gallons(run, "mistyped-standard.toml", "--lab", "lab.toml")
    assert mistyped - gallons(run, "standard-by-id.toml") == pytest.approx(0.00108, abs=1e-6)


def test_compute_completes_a_complete_sheet_only_with_lab(run):
    alone = result(run, "mistyped-standard.toml")
    edit_lab("[lab]", '[uncertainty]\nprocess_sd = "0.01 gal"\nprocess_dof = 1000\n[lab]')
    assert result(run, "mistyped-standard.toml") == alone
    completed = result(run, "mistyped-standard.toml", "--lab", "lab.toml")["delivered"]
    assert completed["expanded_uncertainty_L"] / GALLON == pytest.approx(0.02, rel=0.02)


def test_an_import_freezes_what_it_took_and_knows_the_sheet_as_typed(run):
    run("import", "standard-by-id.toml")
    edit_lab("5.00012 gal", "5.00212 gal")
    edit_lab("EX-24-101", "EX-26-200")
    assert run("import", "standard-by-id.toml")[1].startswith("Already archived")
    assert run("certificate", "standard-by-id", "-o", "d.pdf")[0] == 0
    assert ("5.0013 gal" in text("d.pdf"), "EX-26-200" in text("d.pdf")) == (True, False)


def test_an_earlier_certificate_borrows_no_value_of_the_later_one(run):
    for key in ("volume", "reference_temperature", "expansion", "expanded_uncertainty"):
        changes = {"standard.0.certificate": "EX-19-007", f"standard.0.{key}": None}
        status, _, err = run("compute", edited("mistyped-standard", changes))
        assert (status, f"{key}: is missing" in err) == (2, True)


def test_provers_customers_and_instruments_come_by_id(office):
    sheet = {
        "format": 1,
        "method": "transfer",
        "job": {"customer": "dairy", "date": "2026-01-05"},
        "prover": "M-5",
        "instrument": ["T-1"],
        "run": [
            {
                "drops": [{"standard": "S-5", "temperature": "60 degF"}],
                "temperature": "60 degF",
                "reading": f"{reading} in3",
            }
            for reading in (0.25, -0.25)
        ],
    }
    Path("s.json").write_text(json.dumps(sheet))
    listed = float(office.typed["standard"][1]["volume"].removesuffix(" gal"))
    assert gallons(office.run, "s.json") == pytest.approx(listed, abs=1e-9)
    office.run("certificate", "s.json", "-o", "d.pdf")
    customer, probe = office.typed["customer"][1], office.typed["probe"][0]
    for printed in (customer["name"], customer["address"], probe["certificate"], "0.03 °C, k = 2"):
        assert printed in text("d.pdf")


def test_another_size_of_prover_with_a_listed_serial_number_takes_nothing(office):
    Path("s.json").write_text(json.dumps(sheet_of([0, 1], "2026-01-05", "P-100")))
    assert "prover P-100" not in office.run("compute", "s.json", "--lab", "lab.toml")[1]


def test_the_charts_figures_go_into_the_budget_and_the_f_test(office):
    for day in range(10, 20):
        office.archive(sheet_of([0, 1], f"2026-01-{day}", f"M-{day}"))
    for name, readings in (("same", [0, 0]), ("wide", [0, 2.3])):
        Path(f"{name}.json").write_text(json.dumps(sheet_of(readings, "2026-02-01", "M-9")))
    budget = result(office.run, "same.json", "--lab", "lab.toml")["delivered"]["budget"]
    (row,) = (each for each in budget if "epeatab" in each["name"])
    assert row["contribution_L"] == pytest.approx(0.001 / 2**0.5, rel=1e-3)
    assert row["degrees_of_freedom"] == 10
    # F at 95 % for 1 and 10 degrees of freedom is 4.96, so the limit is a range of 2.23 mL.
    assert office.run("compute", "wide.json", "--lab", "lab.toml")[0] == 1
    assert office.run("compute", "wide.json")[0] == 0


def test_a_mistyped_id_or_customer_is_named_as_the_cause(run):
    status, _, err = run("compute", edited("standard-by-id", {"run.1.drops.0.standard": "1l87"}))
    assert (status, '"1l87"' in err, "lists only: 1187, 0950" in err) == (2, True, True)
    listed = (
        'id = "P"\nnominal = "5 gal"\nreference_temperature = "60 degF"\nexpansion = "stainless"'
    )
    edit_lab("[lab]", f'[[prover]]\n{listed}\ncustomer = "Example Fuel Co."\n[lab]')
    status, _, err = run("compute", edited("standard-by-id", {"prover": "P"}))
    assert (status, 'belongs to "Example Fuel Co.", not to' in err) == (2, True)
