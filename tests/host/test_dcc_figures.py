"""Each figure of the DCC, found as a customer's software would find it."""

import pytest

from provercal_core import compute
from tests.host.certificates import record, thorough_weighing
from tests.host.test_dcc import NAMES, dcc_of, found
from tests.sheets import GALLON, by_hand, changed, warming

LITRE, CELSIUS = r"\litre", r"\degreecelsius"


def figures(parent, path):
    """Each as its value and unit, then U, k and the probability if it has them."""
    reals = parent.xpath(f".//{path}/si:real", namespaces=NAMES)
    leaves = [real.xpath(".//*[not(*)]/text()") for real in reals]
    return [(float(value), unit, *map(float, rest)) for value, unit, *rest in leaves]


def named(name):
    return f"dcc:quantity[dcc:name/*='{name}']"


def tagged(name):
    return f"dcc:quantity[@refType='basic_{name}']"


def under(name):
    return f"*[dcc:name/*='{name}']/dcc:data//dcc:quantity"


def stated(values, key, unit=LITRE, suffix="L"):
    expanded = values["expanded_uncertainty_" + suffix]
    return values[key], unit, expanded, values["coverage_factor"], 0.9545


def test_the_volumes_errors_and_verdicts_of_an_adjusted_prover():
    sheet = by_hand([(-400, 0), 0])
    dcc, result = dcc_of(sheet), compute(sheet)
    both = result["as_found"], result["delivered"]
    assert [each["volume_L"] for each in both] == pytest.approx([100.4, 100])
    assert figures(dcc, tagged("nominalValue")) == [(100, LITRE)] * 2
    assert figures(dcc, tagged("measuredValue")) == [stated(each, "volume_L") for each in both]
    assert figures(dcc, tagged("measurementError")) == [stated(each, "error_L") for each in both]
    for name in ("measuredValue", "measurementError"):
        assert found(dcc, tagged(name) + "//dcc:status") == ["beforeAdjustment", "afterAdjustment"]
    verdicts = tagged("measurementError") + "//*[@refType='basic_conformity']/dcc:conformity"
    assert found(dcc, verdicts) == ["fail", "pass"]
    assert figures(dcc, tagged("toleranceLimitLower")) == [(pytest.approx(-0.1), LITRE)] * 2
    assert figures(dcc, tagged("toleranceLimitUpper")) == [(pytest.approx(0.1), LITRE)] * 2
    assert figures(dcc, "dcc:itemQuantity") == [(100, LITRE), (5e-5, r"\kelvin\tothe{-1}")]
    assert figures(dcc, under("Reference temperature")) == [(20, CELSIUS)]


def test_a_prover_left_alone_has_no_adjustment_status_and_undecided_is_in_words():
    dcc = dcc_of(by_hand([100, 100]))
    assert found(dcc, "dcc:status") == found(dcc, "dcc:conformity") == []
    assert found(dcc, "*[@refType='basic_conformity']/dcc:declaration/*") == ["Undecided"]
    assert figures(dcc, under("Reference pressure")) == []


def test_the_conditions():
    air = {"temperature": "77 degF", "pressure": "1000 hPa", "humidity": "45 %"}
    dcc = dcc_of(warming({"job.air": air}))
    assert figures(dcc, under("Reference pressure")) == [(700, r"\kilo\pascal")]
    assert figures(dcc, under("Air temperature")) == [(pytest.approx(25), CELSIUS)] * 2
    assert figures(dcc, under("Relative humidity")) == [(pytest.approx(0.45), r"\one")] * 2
    assert figures(dcc, under("Barometric pressure")) == [(100_000, r"\pascal")] * 2
    assert figures(dcc, under("Water temperature")) == [(20, CELSIUS), (26, CELSIUS)]
    assert figures(dcc, under("Warming during the pressure test")) == [
        (pytest.approx(4), r"\kelvin"),
        (compute(warming())["lpg"]["drift_L"], LITRE),
    ]


def test_the_pressure_corrections_and_the_neck_scale():
    sheet = record(2)["sheet"]
    dcc, result = dcc_of(sheet), compute(sheet)
    assert figures(dcc, tagged("nominalValue"))[0] == (pytest.approx(100 * GALLON), LITRE)
    assert figures(dcc, "dcc:list/" + named("Gauge pressure")) == [
        (pytest.approx(psi * 6.894757293), r"\kilo\pascal") for psi in range(0, 201, 50)
    ]
    for name, key in (("Correction", "correction_L"), ("Error", "error_L")):
        assert figures(dcc, named(name)) == [(row[key], LITRE) for row in result["lpg"]["table"]]
    neck, line = result["neck"], result["neck"]["line"]
    assert figures(dcc, under("Neck scale")) == [
        *((neck["nscv"], r"\one"), (line["intercept_L"], LITRE), (line["slope"], r"\one"))
    ]


def test_the_scale_points_and_the_working_weights():
    sheet = changed(thorough_weighing(), {"uncertainty.coverage": "95.45 %"})
    assert figures(dcc_of(sheet), under("True masses of working weights")) == [
        stated(each, "mass_kg", r"\kilogram", "kg") for each in compute(sheet)["weights"]
    ]
    assert figures(dcc_of(sheet), under("Scale points")) == [
        figure
        for point in compute(sheet)["points"]
        for figure in (
            *((point["mark_L"], LITRE), stated(point, "volume_L"), (point["bias_L"], LITRE)),
        )
    ]


def test_the_order_the_dates_and_the_place():
    job = {"order": "PO-7", "received": "2026-03-02T10:00", "date": "2026-03-04T09:00"}
    dcc = dcc_of(
        by_hand([0, 0], {"job": job | {"place": "field", "remarks": "Repainted"}}), "", "US"
    )
    assert found(dcc, "dcc:identification[dcc:issuer='customer']/dcc:value") == ["PO-7"]
    assert found(dcc, "dcc:receiptDate") == ["2026-03-02"]
    for end in ("begin", "end"):
        assert found(dcc, f"dcc:{end}PerformanceDate") == ["2026-03-04"]
    assert found(dcc, "dcc:performanceLocation") == ["customer"]
    assert found(dcc, "dcc:countryCodeISO3166_1") == ["US"]
    assert found(dcc, "dcc:statement[dcc:name/*='Remarks']/dcc:declaration/*") == ["Repainted"]


def test_the_equipment():
    dcc = dcc_of(by_hand([0, 0], {"standard.0.certificate": "EX-1", "instrument": [{"id": "T"}]}))
    standard = "Standard: 100 L at 20 °C, 5 × 10⁻⁵ /°C"
    assert found(dcc, "dcc:measuringEquipment/dcc:name/*") == [standard, "T"]
    assert found(dcc, "dcc:measuringEquipment//dcc:value") == ["S", "T"]
    described = found(dcc, "dcc:measuringEquipment[1]/dcc:description/*")
    assert described[2:] == ["Uncertainty: 4 mL, k = 2", "Certificate: EX-1"]
