import json
from pathlib import Path

import pytest

from provercal_host import register
from tests import its90

PROBES = Path(__file__).with_name("lab-probes.toml")


@pytest.mark.parametrize(
    ("name", "ohms", "celsius"),
    [
        ("T-1", 107.94807, 20),
        ("T-2", 107.7928, 20),
        ("T-3", 107.83, 20.001),
        ("t-4", 109.1, 23.287),
    ],
)
def test_each_form_gives_its_certificates_temperature(provercal, name, ohms, celsius):
    status, out, err = provercal("probe", name, "--ohms", ohms, "--lab", PROBES, "--json")
    assert (status, json.loads(out), err) == (0, {"celsius": pytest.approx(celsius, abs=5e-4)}, "")


@pytest.mark.parametrize(
    ("celsius", "beyond"), [(-5.1, 1), (-4.9, 0), (49.9, 0), (50.1, 1), (99, 1)]
)
def test_it_prints_what_a_controller_reads_or_else_says_so(provercal, celsius, beyond):
    ohms = its90.ohms_at(celsius, a=-8.4457421e-5, b=-8.4233341e-6)
    _, out, err = provercal("probe", "T-1", "--ohms", ohms, "--lab", PROBES, "--json")
    printed = json.loads(out)["celsius"]
    assert printed == pytest.approx(celsius, abs=3e-4)
    assert ("only from -5 to 50 °C" in err) == beyond
    assert (printed != register.read_pack(PROBES).probes[0].curve.celsius(ohms)) == beyond


def test_a_tables_residuals_are_shown(provercal):
    lines = provercal("probe", "T-3", "--ohms", 107.83, "--lab", PROBES)[1].splitlines()
    assert lines[0] == "T-3 at 107.83 ohm: 20.0010 °C (68.0017 °F)"
    assert [line.split() for line in lines[4:6]] == [
        ["10.001", "103.9329", "+0.0"],
        ["20.001", "107.8300", "+0.0"],
    ]


@pytest.mark.parametrize(
    ("ohms", "status"), [(79.99, 2), (80, 0), (140, 0), (140.01, 2), ("nan", 2), (-1, 2)]
)
def test_the_resistance_is_one_that_a_controller_reads(provercal, ohms, status):
    found, _, err = provercal("probe", "T-1", "--ohms", ohms, "--lab", PROBES)
    assert (found, "--ohms: " in err) == (status, bool(status))


def test_an_unknown_probe_is_refused_with_those_that_there_are(provercal):
    status, _, err = provercal("probe", "T-9", "--ohms", 100, "--lab", PROBES)
    assert status == 2
    assert '"T-9" is not a listed [[probe]]; the probes are: T-1, T-2, T-3, T-4' in err


def test_due_and_probe_warn_of_a_probe_without_coefficients(office):
    office.typed["probe"][1]["controller"] = "5B7AB53D"
    for probe in office.typed["probe"][1:]:
        del probe["a"], probe["b"]
    office.save()
    warning = "Warning: probe T-2 has r0 alone"
    assert warning in office.run("due")[1]
    assert [each.split()[1] for each in office.json("due")["warnings"]] == ["T-2", "T-3", "T-4"]
    assert warning in office.run("probe", "T-2", "--ohms", 100)[1]
    status, out, err = office.run("probe", "T-2", "--ohms", 99.981, "--json")
    assert (status, json.loads(out), warning in err) == (0, {"celsius": 0}, True)
    assert "Warning" not in office.run("probe", "T-1", "--ohms", 100)[1]
