"""Each figure of the certificate against the result, by its place and its unit.

The conversions here are the definitions, written out again. No PDF is made, so these are quick
enough for `make mutants`; the snapshots pin where the template puts each figure.
"""

import re

import pytest

from provercal_core import units
from provercal_host.calibration import Calibration
from provercal_host.certificate.contents import certificate_contents
from provercal_host.certificate.issue_details import IssueDetails
from provercal_host.certificate.options import CertificateOptions
from provercal_host.certificate.pictures import Pictures
from provercal_host.report import results
from provercal_host.report.blocks import Facts, Grid, Paragraph
from provercal_host.report.budgets import volume_budget_grid
from provercal_host.report.unit_systems import unit_system_of
from tests.host.certificates import record, thorough_weighing
from tests.sheets import CUBIC_INCH, GALLON, by_hand, case, changed, plain, warming

PSI = 6.894757293
IN_CORE_UNITS = {
    "L": 1,
    "mL": 1e-3,
    "gal": GALLON,
    "in³": CUBIC_INCH,
    "kPa": 1,
    "psig": PSI,
    "%": 0.01,
    "°C": 1,
    "°F": 5 / 9,
    "mm": 1,
    "in": 25.4,
    "g": 1e-3,
    "lb": 0.45359237,
    "kg": 1,
    "kg/m³": 1,
}
VERDICTS = {"pass": "In tolerance", "fail": "Out of tolerance", "undecided": "Undecided"}
CASES = [
    *("transfer-adjusted", "transfer-out-of-tolerance", "lpg-lower-scale-moved", "weigh-tank"),
    *("reverse-transfer", "weighing-neck-scale", "weighed-fills", "weighing-double-substitution"),
]
every_method = pytest.mark.parametrize("name", CASES)
both_systems = pytest.mark.parametrize(("system", "unit"), [("us", "gal"), ("metric", "L")])


class Page:
    def __init__(self, sheet, system=""):
        calibration = Calibration.from_json(sheet)
        self.result = calibration.result
        said = self.said = certificate_contents(
            calibration, CertificateOptions(units=system), Pictures(), None
        )
        sections = (*said.parties, *said.statement, *said.details, *said.evidence)
        self.sections = {section.title: section.blocks for section in sections}

    def rows(self, title):
        grid = next(block for block in self.sections[title] if isinstance(block, Grid))
        return [dict(zip(grid.head, row, strict=True)) for row in grid.rows]

    def facts(self, title):
        return dict(next(each for each in self.sections[title] if isinstance(each, Facts)).pairs)

    def sentences(self, title):
        return " ".join(each.text for each in self.sections[title] if isinstance(each, Paragraph))


def assert_shows(cell, value, unit=None):
    """The cell is `value`, correctly rounded to its own last digit."""
    number, _, symbol = cell.partition(" ")
    assert symbol == unit or unit is None
    places = len(number.partition(".")[2]) or -(len(number) - len(number.rstrip("0") or number))
    expected = value / (IN_CORE_UNITS[symbol] if symbol else 1)
    assert float(number) == pytest.approx(expected, abs=0.5001 * 10**-places), cell


def digits(cell):
    return len(cell.split()[0].replace(".", "").lstrip("+-0"))


def test_a_prover_worked_by_hand():
    """It read −40 mL and was set to 0 mL, which it then read again: 100.040 L, then 100 L."""
    page = Page(by_hand([(-40, 0), 0]))
    found, left = page.rows("Results")
    assert [found[key] for key in ("", "Volume", "Error", "Error (mL)")] == [
        *("As found", "100.040 L", "+0.040 L", "+40 mL")
    ]
    assert [left[key] for key in ("", "Volume", "Error")] == ["As left", "100.000 L", "0.000 L"]
    assert page.said.headline.volume.startswith("100.000 L ± ")
    caption = "Volume to deliver at 20 °C, at the zero of its neck scale, as left"
    assert page.said.headline.caption == caption
    assert page.rows("Runs")[0] == {
        "Run": "1",
        "Water volume": "100.0000 L",
        "Reading": "-40 mL",
        "Volume": "100.0400 L",
        "Correct reading": "0 mL",
        "Reading after adjustment": "0 mL",
        "Volume after adjustment": "100.0000 L",
    }
    assert page.facts("Item")["Tolerance"] == "±0.1 % (±0.100 L)"


@both_systems
@every_method
def test_the_headline_is_the_volume_as_left_with_its_expanded_uncertainty(name, system, unit):
    page = Page(case(name), system)
    left, headline = page.result.get("delivered") or page.result["contained"], page.said.headline
    volume, expanded = headline.volume.split(" ± ")
    assert_shows(volume, left["volume_L"], unit)
    assert_shows(expanded, left["expanded_uncertainty_L"], unit)
    assert digits(expanded) == 2
    other, _, coverage = headline.detail.rpartition(";  ")
    assert coverage.startswith(f"k = {left['coverage_factor']:.2f}, ")
    assert other or unit == "L"
    keys = ("volume_L", "expanded_uncertainty_L")
    for cell, key in zip(other.split(" ± ") if other else [], keys, strict=False):
        assert_shows(cell, left[key], "L" if unit == "gal" else None)
        assert not cell.endswith(" " + unit)
    assert headline.verdict == VERDICTS.get(page.result.get("conformity"), "")


@both_systems
@every_method
def test_the_table_of_results(name, system, unit):
    page = Page(case(name), system)
    keys = [key for key in ("as_found", "contained", "delivered") if key in page.result]
    for key, row in zip(keys, page.rows("Results"), strict=True):
        values = page.result[key]
        assert (row[""] == "As found") is (key == "as_found")
        assert_shows(row["Volume"], values["volume_L"], unit)
        assert_shows(row["Error"], values["error_L"], unit)
        assert_shows(row["Uncertainty U"], values["expanded_uncertainty_L"], unit)
        assert_shows(row["k"], values["coverage_factor"])
        for head in (head for head in row if head.startswith("Error (")):
            assert_shows(row[head], values["error_L"], head[7:-1])
        verdict = (page.result if key == keys[-1] else values).get("conformity")
        assert row.get("Conformity", "") == VERDICTS.get(verdict, "")


@both_systems
@every_method
def test_the_runs(name, system, unit):
    page = Page(case(name), system)
    rows = page.rows(next(title for title in page.sections if title.startswith("Runs")))
    left = page.result.get("delivered") or page.result["contained"]
    nominal = left["volume_L"] - left["error_L"]
    for number, (run, row) in enumerate(zip(page.result["runs"], rows, strict=True), 1):
        assert row["Run"] == str(number)
        for head, key in (
            *(("Water volume", "water_L"), ("Volume", "volume_L")),
            *(
                ("Volume to contain", "contained_L"),
                ("Volume after adjustment", "adjusted_volume_L"),
            ),
        ):
            if row.get(head):
                assert_shows(row[head], run[key], unit)
        if row.get("Correct reading"):
            assert_shows(row["Correct reading"], run["water_L"] - nominal)


@both_systems
@every_method
def test_the_budgets(name, system, unit):
    page, size = Page(case(name), system), IN_CORE_UNITS[unit]
    titles = [title for title in page.sections if title.startswith("Uncertainty budget")]
    keys = [key for key in ("delivered", "contained", "as_found") if key in page.result]
    of_the_other = {"°C", "kPa", "mm", "L"} if system == "us" else {"°F", "psig", "in", "gal"}
    for key, title in zip(keys, titles, strict=True):
        values, head = page.result[key], f"Contribution ({unit})"
        *rows, combined, expanded = page.rows(title)
        u = values["standard_uncertainty_L"]
        assert_shows(combined[head], u / size)
        assert (digits(combined[head]), digits(expanded[head])) == (3, 2)
        assert_shows(expanded[head], values["expanded_uncertainty_L"] / size)
        assert expanded["Source"].endswith(f"k = {values['coverage_factor']:.2f}")
        entries = sorted(values["budget"], key=lambda each: each["contribution_L"], reverse=True)
        for entry, row in zip([*entries, values], [*rows, combined], strict=True):
            dof = entry["degrees_of_freedom"]
            if dof is None or dof > 100:
                assert row["dof"] == ("∞" if dof is None else ">100")
            else:
                assert float(row["dof"]) == pytest.approx(dof, abs=0.0501)
        for entry, row in zip(entries, rows, strict=True):
            count = entry["independent_errors"]
            assert row["Source"].lower() == entry["name"].lower() + f" (×{count})" * (count > 1)
            assert_shows(row[head], entry["contribution_L"] / size)
            assert_shows(row["Share"], (entry["contribution_L"] / u) ** 2, "%")
            if given := entry.get("input"):
                assert_shows(row["u"], given["uncertainty"])
                symbol, (factor, *per) = row["u"].split()[1], row["Sensitivity"].split()
                assert symbol not in of_the_other
                assert per in ([], [f"{unit}/{symbol}"], [f"{unit}/({symbol})"])
                sensitivity = given["sensitivity"] * IN_CORE_UNITS[symbol] / size
                assert float(factor) == pytest.approx(sensitivity, rel=0.05, abs=1e-9)
                assert digits(factor) == (2 if per else 3)


@both_systems
def test_the_pressure_corrections_and_the_scale_setting(system, unit):
    page = Page(record(2)["sheet"], system)
    lpg, line = page.result["lpg"], page.result["lpg"]["line"]
    for values, row in zip(lpg["table"], page.rows("Pressure corrections"), strict=True):
        assert_shows(row["Gauge"], values["pressure_kPa"], "psig")
        assert_shows(row["Correction"], values["correction_L"], unit)
        assert_shows(row["Correction (in³)"], values["correction_L"], "in³")
        fitted = line["intercept_L"] + line["slope_L_per_kPa"] * values["pressure_kPa"]
        assert_shows(row["Fitted correction"], fitted, unit)
        assert_shows(row["Error"], values["error_L"], unit)
        assert_shows(row["Volume"], 100 * GALLON + values["error_L"], unit)
        assert_shows(row["Gauge error"], values["gauge_error_kPa"], "psig")
    said = (
        page.sentences("Pressure corrections").split("the line is ")[1].split(" for each psig")[0]
    )
    intercept, slope = said.split(" at zero, and ")
    assert_shows(intercept, line["intercept_L"], unit)
    assert_shows(slope, line["slope_L_per_kPa"] * PSI, unit)
    facts = page.facts("Scale setting")
    assert_shows(facts["Correct upper-scale reading at 100 psig"], lpg["set_reading_L"], "in³")
    assert_shows(facts["Compression of the water (allowed for)"], lpg["compressibility_L"], "in³")
    move, _, way = facts["Remaining error, as a lower-scale movement"].rpartition(" ")
    assert_shows(move, lpg["lower_scale_move_mm"], "in" if system == "us" else "mm")
    assert way == "up"


@both_systems
def test_the_neck_scale_and_the_scale_points(system, unit):
    page = Page(record(2)["sheet"], system)
    neck = page.result["neck"]
    assert f"(NSCV) is {neck['nscv']:.4f}." in page.sentences("Neck scale")
    for error, row in zip(neck["interval_errors_L"], page.rows("Neck scale")[1:], strict=True):
        assert_shows(row["Interval error"], error, "in³")
    table = page.sections["Neck scale"][-1]
    for reading, cell in zip(table.head[1:], table.rows[0][1:], strict=True):
        h, line = float(reading) * CUBIC_INCH, neck["line"]
        volume = 100 * GALLON + h + line["intercept_L"] + line["slope"] * h
        assert_shows(f"{cell} {unit}", volume)
    page = Page(thorough_weighing(), system)
    for point, row in zip(page.result["points"], page.rows("Scale points"), strict=True):
        assert_shows(row["Mark"], point["mark_L"])
        assert_shows(row["Indicated"], point["volume_L"] + point["bias_L"], unit)
        assert_shows(row["True volume"], point["volume_L"], unit)
        assert_shows(row["Bias"], point["bias_L"], unit)
        assert_shows(row["Relative bias"], point["bias_L"] / point["volume_L"], "%")
        assert_shows(row["Uncertainty U"], point["expanded_uncertainty_L"], unit)
        assert_shows(row["k"], point["coverage_factor"])


def test_the_calibration_of_the_scale_and_of_a_working_weight():
    page = Page(thorough_weighing())
    fit, (weight,), title = page.result["scale"], page.result["weights"], "Calibration of the scale"
    for kg, residual, row in zip(
        fit["masses_kg"], fit["residuals_kg"], page.rows(title), strict=True
    ):
        assert_shows(row["Mass in air"], kg, "kg")
        assert_shows(row["Residual"], residual, "g")
    facts = page.facts(title)
    a, _, b, _, sign, c = facts["Indicated mass"].replace("−", "-").split()[:6]
    assert_shows(a, fit["polynomial"][0])
    assert_shows(b, fit["polynomial"][1])
    assert float(sign + c) == pytest.approx(fit["polynomial"][2], rel=5e-4)
    assert_shows(facts["Residual standard deviation"].split(",")[0], fit["residual_sd_kg"], "g")
    shares = re.findall(r"\S+ %", facts["Span uncertainty"])
    for cell, key in zip(
        shares, ("span_uncertainty", "span_of_weights", "span_of_fit"), strict=True
    ):
        assert_shows(cell, fit[key], "%")
    said = page.sentences("Calibration of working weights")
    mass, expanded = re.search("true mass of (.*?) ± (.*?),", said).groups()
    assert_shows(mass, weight["mass_kg"], "kg")
    assert_shows(expanded, weight["expanded_uncertainty_kg"], "g")


@pytest.mark.parametrize(
    ("system", "air", "barometer", "water", "warmed", "limit"),
    [
        ("us", "77.0 °F", "29.92 inHg", "68.00 °F to 78.80 °F", "+7.20 °F", "0.00528 gal"),
        ("metric", "25.0 °C", "1013.2 hPa", "20.00 °C to 26.00 °C", "+4.00 °C", "0.0200 L"),
    ],
)
def test_conditions_and_checks_are_in_one_system(system, air, barometer, water, warmed, limit):
    seen = {"temperature": "25 degC", "pressure": "101.32 kPa", "humidity": "45 %"}
    page = Page(warming({"job.air": seen}), system)
    assert list(page.facts("Customer and conditions").items())[-4:] == [
        *(("Air temperature", air), ("Relative humidity", "45 %")),
        *(("Barometric pressure", barometer), ("Water temperature", water)),
    ]
    assert page.facts("Scale setting")["Warming of the water since the last run"] == warmed
    assert f"the limit is {limit} " in page.rows("Checks")[0]["Criterion"]


def test_a_prover_in_gallons_that_was_weighed_in_pounds_has_its_budget_in_pounds():
    for system, unit in (("us", " lb"), ("metric", " g")):
        rows = Page(case("weigh-tank"), system).rows("Uncertainty budget: as found and left")
        assert next(row["u"] for row in rows if "weighing" in row["Source"]).endswith(unit)


def test_default_uncertainties_are_in_the_system_too():
    """0.1 °C / √3 is 0.058 °C, and 0.10 °F."""
    title = "Uncertainty budget: as found and left"
    assert "prover_temperature = 0.058 °C" in Page(by_hand([0, 0])).sentences(title)
    assert "prover_temperature = 0.10 °F" in Page(by_hand([0, 0]), "us").sentences(title)


@pytest.mark.parametrize(
    ("levels", "as_found", "outcome"),
    [
        ([(0, 80), (700, 0)], [], "Not checked"),
        ([(0, 80), (700, 0)], ["5 mL"], "Not checked"),
        ([(0, 80), (700, 0)], ["5 mL", "6 mL"], "Passed"),
        ([(0, 80), (700, 0), (0, 81)], [], "Passed"),
        ([(0, 80), (700, 0), (0, 181)], [], "FAILED"),
    ],
)
def test_a_check_passes_only_if_something_was_compared(levels, as_found, outcome):
    readings = [{"pressure": f"{kpa} kPa", "reading": f"{ml} mL"} for kpa, ml in levels]
    lpg = {"reference_pressure": "700 kPa", "readings": readings}
    lpg |= {"as_found_readings": as_found} if as_found else {}
    rows = Page(changed(warming(), {"lpg": lpg})).rows("Checks")
    outcomes = {row["Check"]: row["Outcome"] for row in rows}
    assert (outcomes["Pressure agreement"], outcomes["Repeatability"]) == (outcome, "Passed")


@pytest.mark.parametrize(("dof", "shown"), [(100, "100"), (101, ">100")])
def test_large_degrees_of_freedom_are_not_spelt_out(dof, shown):
    page = Page(plain({"uncertainty.process_sd": "0.004 gal", "uncertainty.process_dof": dof}))
    rows = page.rows("Uncertainty budget: as found and left")
    assert {row["Source"]: row["dof"] for row in rows}["Repeatability"] == shown


@pytest.mark.parametrize(
    ("name", "definition"),
    [
        ("field-imperial-gallons", "1 imp gal = 0.004 546 09 m³,"),
        ("field-barrels", "1 bbl = 0.158 987 294 928 m³,"),  # 42 × 231 in³
    ],
)
def test_another_unit_is_defined_in_the_notes_and_given_in_litres(name, definition):
    page = Page(case(name))
    assert definition in page.sections["Notes"][0].items[0]
    litres = page.said.headline.detail.split(" ± ")[0]
    assert_shows(litres, page.result["delivered"]["volume_L"], "L")
    assert Page(case(name), "metric").said.headline.volume.endswith(" L")


def test_an_input_without_effect_has_a_sensitivity_of_zero():
    """Everything is at the reference temperature, so no expansion matters."""
    rows = Page(by_hand([0, 0])).rows("Uncertainty budget: as found and left")
    assert {row["Sensitivity"] for row in rows if "Expansion" in row["Source"]} == {"0 L/%"}


def test_a_tolerance_is_given_as_typed_and_in_the_unit_of_the_results():
    for typed, shown in (("0.05 L", "±0.05 L"), ("50 mL", "±50 mL (±0.0500 L)")):
        assert (
            Page(by_hand([0, 0], {"prover.tolerance": typed})).facts("Item")["Tolerance"] == shown
        )


def test_the_volume_corrected_for_viscosity():
    page = Page(case("weighing-neck-scale"))
    volume = re.search("would deliver (.*? gal)", page.sentences("Results"))[1]
    assert_shows(volume, page.result["viscosity_corrected_L"], "gal")


def test_the_terminals_summary_has_the_tolerance_and_the_volume_at_a_reading():
    calibration = Calibration.from_json(by_hand([0, 0]))
    asked = {"reading_L": 0.2, "volume_L": 100.2011}
    _, tolerance, at = results.summary_section(calibration, asked).blocks
    assert tolerance.text.startswith("Tolerance ±0.1 % (±0.100 L). ")
    assert at.text == "At 200 mL: 100.201 L."


def test_only_the_volume_as_left_is_adjusted():
    """An LPG prover's scale is moved without a further run, so that check is absent."""
    for sheet in (by_hand([(-40, 0), 0]), warming()):
        stated = results.stated_volumes(Calibration.from_json(sheet))
        assert [(each.label, each.adjusted) for each in stated] == [
            ("As found", False),
            ("As left", True),
        ]


@pytest.mark.parametrize(
    ("readings", "issue", "flag", "opening"),
    [
        ([0, 0], None, "", ""),
        ([0, 0], IssueDetails("C-1", "2026-03-05", "Operator 2"), "", ""),
        ([0, 50], None, "NOT VALID", "Not a valid calibration: a check has failed"),
        (
            [0, 50],
            IssueDetails("C-1", "2026-03-05", "Operator 2"),
            "CHECK FAILED",
            "A check has failed",
        ),
    ],
)
def test_a_failed_check_is_flagged(readings, issue, flag, opening):
    said = certificate_contents(
        Calibration.from_json(by_hand(readings)), CertificateOptions(), Pictures(), issue
    )
    assert (said.flag, said.warning.partition(".")[0]) == (flag, opening)


def test_a_check_on_a_prover_in_gallons_is_converted_to_litres():
    """0.02 % of 100 gal is 0.0757 L."""
    assert "the limit is 0.0757 L " in Page(plain(), "metric").rows("Checks")[0]["Criterion"]


def test_deviations_are_listed():
    assert Page(plain()).sentences("Deviations") == "None were recorded."
    assert Page(plain({"job.deviations": ["Rain"]})).sections["Deviations"][0].items == ["Rain"]


def test_a_sensitivity_that_is_only_rounding_error_is_zero():
    values = Page(by_hand([0, 0])).result["delivered"]
    for entry in (each for each in values["budget"] if "expansion" in each["name"]):
        entry["input"]["sensitivity"] = 1e-14
    grid = volume_budget_grid(values, units.LITRE, unit_system_of(units.LITRE))
    assert {row[2] for row in grid.rows if "Expansion" in row[0]} == {"0 L/%"}
