import json

import pytest

from provercal_core import air, water
from provercal_core.models.error_terms import ErrorTerms
from provercal_core.models.standard import StandardModel
from provercal_core.uncertainty import quantiles
from provercal_host.validation import example_sheets, validate
from tests.core.gtc_models import statements
from tests.host.certificates import text as text_of


@pytest.fixture(autouse=True)
def in_an_empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def test_everything_holds_and_the_report_says_so(provercal):
    status, out, _ = provercal("validate", "--json", "-o", "report.pdf")
    found, text = json.loads(out), text_of("report.pdf")
    assert (status, found["passed"]) == (0, True)
    values = [value for each in found["examples"] + found["formulas"] for value in each["values"]]
    assert text.count("Holds") == len(values)
    assert f"All {len(values)} values hold" in text
    assert "SOP 19 section 3.3.3" in text
    gaps = text.split("Without a published example")[1].split("Volume transfer")[0]
    assert all(each in gaps for each in ["Reverse transfer", *found["without_published_example"]])


@pytest.mark.parametrize(
    ("formulas", "name"),
    [(each, name) for each in (water.DENSITY_FORMULAS, air.DENSITY_FORMULAS) for name in each],
)
def test_any_density_that_is_slightly_off_fails(mocker, formulas, name):
    right, off = formulas[name], 1e-5 if formulas is air.DENSITY_FORMULAS else 2e-6
    mocker.patch.dict(formulas, {name: lambda *given: right(*given) * (1 + off)})
    assert not validate().passed


@pytest.mark.parametrize(
    ("owner", "name", "factor"),
    [
        (water, "compressibility", 1.0001),
        (water, "kinematic_viscosity", 1.001),
        (water, "kinematic_viscosity", float("nan")),
        (quantiles, "student_t", 1.001),
        (StandardModel, "mass", 1.000001),
        (ErrorTerms, "thermal_factor", 1.0001),
    ],
)
def test_a_broken_formula_fails(provercal, mocker, owner, name, factor):
    right = getattr(owner, name)
    mocker.patch.object(owner, name, lambda *given: right(*given) * factor)
    status, out, _ = provercal("validate")
    assert status == 1
    assert "FAILS" in out
    assert out.splitlines()[-1].startswith("FAILED")


def test_a_formula_that_raises_is_in_the_report(provercal, mocker):
    mocker.patch.dict(water.DENSITY_FORMULAS, {"jones-harris": lambda t: t / 0})
    assert provercal("validate", "-o", "report.pdf")[0] == 1
    text = text_of("report.pdf")
    assert "FAILED: 9 of" in text
    assert "ZeroDivisionError" in text


def test_the_warm_transfers_expected_values_are_those_of_gtc():
    (expected,) = (each.values for each, _ in validate().examples if "GTC" in each.source)
    reference = statements(example_sheets.warm_transfer())["delivered"].values()
    for value, number in zip(expected, reference, strict=True):
        assert value.expected == f"{number:.{value.places}f}"


@pytest.mark.parametrize(
    ("path", "cause"), [("lab.toml", "must end in .pdf"), ("no/report.pdf", "")]
)
def test_a_report_that_cannot_be_written_is_refused(provercal, path, cause):
    status, _, err = provercal("validate", "-o", path)
    assert status == 2
    assert err.startswith(f"provercal: {path}: ")
    assert cause in err
