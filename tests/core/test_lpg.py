import GTC
import pytest

from provercal_core import SheetError, compute
from tests.sheets import ABSENT, CUBIC_INCH, GALLON, case, changed, warming

PSI = 6.894757293168


def example(changes=None):
    return changed(case("lpg-sop21-example"), changes or {})


def parts(volume):
    return {line["name"]: line["contribution_L"] for line in volume["budget"]}


def test_the_compression_is_that_of_sop_21s_workbook():
    """Which rounds 100 psig to 6.8 atmospheres."""
    assert compute(example())["lpg"]["compressibility_L"] / CUBIC_INCH == pytest.approx(
        7.4214 * 6.804596 / 6.8, abs=1e-3
    )


def test_the_budget_adds_the_lower_zero_the_gauge_and_the_waters_real_temperature():
    sheet = example({"run.0.temperature": "10 degC", "uncertainty.gauge": "2 psig"})
    found = parts(compute(sheet)["delivered"])
    assert found["meniscus at the bottom zero"] == pytest.approx(0.005 * GALLON)
    # The level falls from 0.02 gal at 50 psig to -0.10 gal at 150 psig.
    assert found["reading of the pressure gauge"] == pytest.approx(2 * 0.12 / 100 * GALLON)
    # The workbook's compressibility at 10 °C and at 15.555 °C, per atmosphere.
    difference = (4.84449e-5 - 4.72461e-5) * 6.804596 * 100 * GALLON
    assert found["compressibility of the water"] == pytest.approx(
        GTC.type_b.uniform(difference), rel=1e-3
    )


def test_moving_both_scales_keeps_as_found_apart():
    moved = {"lpg.as_found_readings": ["-0.15 gal"], "lpg.lower_scale_moved": "0.33 in"}
    result = compute(example(moved))
    assert result["as_found"]["error_L"] / GALLON == pytest.approx(0.118, abs=5e-4)
    assert result["delivered"]["error_L"] / GALLON == pytest.approx(0.0, abs=5e-4)
    assert "move of the lower scale" in parts(result["delivered"])
    assert "adjustment_validated" not in result["checks"]


def test_readings_as_found_must_agree_too():
    result = compute(example({"lpg.as_found_readings": ["-0.15 gal", "-0.18 gal"]}))
    assert not result["checks"]["pressure_agreement"]["passed"]


def test_one_pressure_in_two_units_is_one_row():
    sheet = example()
    sheet["lpg"]["readings"].append({"pressure": "689.5 kPa", "reading": "-0.05 gal"})
    assert len(compute(sheet)["lpg"]["table"]) == 5


def test_the_gauges_error_is_its_reading_less_the_transducers():
    table = compute(example({"lpg.readings.2.transducer": "98.5 psig"}))["lpg"]["table"]
    assert table[2]["gauge_error_kPa"] == pytest.approx(1.5 * PSI)
    assert "gauge_error_kPa" not in table[1]


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"lpg": ABSENT}, "lpg: is missing"),
        ({"lpg.readings.2": ABSENT}, "lpg, readings: none is at the reference pressure, 100 psig"),
        ({"lpg.readings": []}, "two or more pressures"),
        ({"lpg.readings.1.pressure": "50 hPa"}, "lpg, reading 2, pressure: .* absolute pressure"),
        (
            {"lpg.lower_neck_diameter": ABSENT, "lpg.lower_scale_moved": "1 mm"},
            "diameter: is missing",
        ),
        ({"run.0.excluded": "spill"}, "need the last run's water"),
        ({"run.0.adjusted_reading": "0 gal"}, "as_found_readings"),
        ({"method": "transfer"}, 'unknown key "lpg"'),
    ],
)
def test_an_lpg_sheet_that_cannot_stand_is_refused(changes, message):
    with pytest.raises(SheetError, match=message):
        compute(example(changes))


@pytest.mark.parametrize(
    ("graduated", "passed"), [(ABSENT, False), ("2400 mL", False), ("2401 mL", True)]
)
def test_an_interval_must_be_under_half_a_per_cent_of_the_graduated_volume(graduated, passed):
    sheet = changed(case("neck-additions"), {"neck.additions.3.reading": "1016.5 mL"})
    if graduated is not ABSENT:
        sheet["neck"]["graduated_volume"] = graduated
    result = compute(sheet)
    assert result["neck"]["interval_errors_L"][3] == pytest.approx(-0.012)
    assert result["checks"]["neck_scale"]["passed"] is passed


def test_a_neck_reading_that_does_not_rise_is_refused():
    with pytest.raises(SheetError, match="neck, addition 2, reading: must be above"):
        compute(changed(case("neck-additions"), {"neck.additions.1.reading": "-600 mL"}))


def test_the_further_uncertainty_as_found_may_be_in_the_per_cent_that_the_neck_is_read_in():
    budget = compute(warming({"lpg.as_found_uncertainty": "0.012 %"}))["as_found"]["budget"]
    (line,) = [each for each in budget if each["name"] == "readings worked back"]
    assert line["contribution_L"] == pytest.approx(0.012)  # of 100 L
