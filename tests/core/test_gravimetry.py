import GTC
import numpy
import pytest
from scipy import stats

from provercal_core import SheetError, compute
from provercal_core.results import checks
from tests.sheets import ABSENT, case, changed, plain

AIR = {"density": "1.2 kg/m3"}


def weighed(run=None, **parts):
    """1000 kg/m³ of buoyant density, on a scale that shows true force: a kilogram is a litre."""
    prover = {"id": "P", "nominal": "20 L", "expansion": "5e-5 /degC", "division": "20 mL"}
    usual = {
        "temperature": "20 degC",
        "water_density": "1001.2 kg/m3",
        "air": AIR,
        "reading": "0 L",
    }
    return {
        "format": 1,
        "method": "weighing",
        "prover": prover | {"reference_temperature": "20 degC"},
        "scale": {"polynomial": [0, 1, 0]},
        "run": [usual | {"full": "25 kg", "drained": "5 kg"} | (run or {})],
    } | parts


def litres(sheet):
    return compute(sheet)["delivered"]["volume_L"]


def test_the_walls_temperature_replaces_the_waters_in_the_steels_expansion():
    assert litres(weighed({"wall_temperature": "30 degC"})) == pytest.approx(20 * (1 - 5e-4))


def test_a_certificates_corrections_are_interpolated_and_then_made_conventional():
    table = [{"reading": "30 kg", "correction": "-9 g"}, {"reading": "0 kg", "correction": "3 g"}]
    sheet = weighed(scale={"corrections": table})
    assert litres(sheet) == pytest.approx((24.993 - 5.001) * (1 - 1.2 / 8000))
    assert compute(sheet)["deviations"] == []
    beyond = changed(sheet, {"run.0.full": "45 kg", "run.0.drained": "25 kg"})
    assert "outside the range" in compute(beyond)["deviations"][0]


def test_a_weighing_may_have_its_own_air():
    full = {"reading": "25 kg", "air": {"density": "1.0 kg/m3"}}
    assert litres(weighed({"full": full})) == pytest.approx(20 / 1.0002)


def test_a_double_substitution_is_held_to_the_air_of_sop_15():
    assert "outside 20 to 23 °C" in " ".join(
        compute(case("weighing-double-substitution"))["deviations"]
    )
    assert compute(case("weighing-slicker-plate"))["deviations"] == []


@pytest.mark.parametrize(("duration", "passed"), [("3 h", True), ("181 min", False)])
def test_weighed_fills_have_three_hours(duration, passed):
    result = compute(changed(case("weighed-fills"), {"run.1.duration": duration}))
    assert result["checks"]["filling_time"]["passed"] is passed


def weight(name, kg):
    return {
        "id": name,
        "mass": f"{kg} kg",
        "density": "8000 kg/m3",
        "expanded_uncertainty": "2 g",
        "k": 2,
    }


READINGS = [0.0004, 10.0103, 20.0222, 30.0351, 20.0219, 10.0110]
LOADS = [[], ["A"], ["A", "B"], ["A", "B", "C"], ["A", "B"], ["A"]]


def calibrated():
    loads = [
        {"weights": names, "reading": f"{kg} kg"} for names, kg in zip(LOADS, READINGS, strict=True)
    ]
    return weighed(
        scale={"calibration": {"air": AIR, "loads": loads}}, weight=[weight(n, 10) for n in "ABC"]
    )


def test_the_scales_fit_and_its_uncertainty_agree_with_numpy():
    result = compute(calibrated())
    masses = [10 * len(names) * (1 - 1.2 / 8000) for names in LOADS]
    coefficients, covariance = numpy.polyfit(READINGS, masses, 2, cov=True)
    residuals = masses - numpy.polyval(coefficients, READINGS)
    rise = numpy.array([READINGS[3] ** 2 - READINGS[0] ** 2, READINGS[3] - READINGS[0], 0])
    fit = result["scale"]
    assert fit["polynomial"] == pytest.approx(coefficients[::-1], rel=1e-7)
    assert fit["residuals_kg"] == pytest.approx(residuals, abs=1e-12)
    assert fit["span_of_fit"] == pytest.approx((rise @ covariance @ rise) ** 0.5 / masses[3])
    assert fit["span_of_weights"] == pytest.approx(1e-4, rel=1e-3)
    volume = result["delivered"]
    assert volume["volume_L"] == pytest.approx(numpy.diff(numpy.polyval(coefficients, [5, 25]))[0])
    lines = {line["name"]: line for line in volume["budget"]}
    sd = (residuals @ residuals / 3) ** 0.5
    assert lines["each weighing"]["contribution_L"] == pytest.approx(2**0.5 * sd)
    assert lines["each weighing"]["degrees_of_freedom"] == 3
    assert lines["span of the scale"]["contribution_L"] == pytest.approx(
        20 * fit["span_uncertainty"], rel=2e-3
    )


def test_a_working_weight_agrees_with_gtc():
    substitution = {
        "standard": "45.00003 kg",
        "standard_density": "7950 kg/m3",
        "standard_uncertainty": "0.1 g",
        "sensitivity": "200.001 g",
        "sensitivity_density": "8000 kg/m3",
        "observations": [45.001, 45.013, 45.2135, 45.2005],
        "reading_sd": "0.5 g",
        "air": {"density": "1.1 kg/m3"},
    }
    working = {"id": "X", "density": "7200 kg/m3", "substitution": substitution}
    (found,) = compute(weighed(weight=[working]))["weights"]
    air, density = GTC.ureal(1.1, 0.003), GTC.ureal(7200, 72)
    o1, o2, o3, o4 = (GTC.ureal(each, 5e-4) for each in substitution["observations"])
    difference = (o2 + o3 - o1 - o4) / (2 * (o3 - o2)) * 0.200001 * (1 - air / 8000)
    mass = (difference + GTC.ureal(45.00003, 1e-4) * (1 - air / 7950)) / (1 - air / density)
    assert found["mass_kg"] == pytest.approx(mass.x, abs=1e-11)
    assert found["standard_uncertainty_kg"] == pytest.approx(mass.u, rel=0.01)


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"run.0.air": ABSENT}, "run 1, air: is missing"),
        ({"run.0.air": {"temperature": "20 degC"}}, "run 1, air: a weighing needs"),
        ({"run.0.drained": ABSENT}, "run 1, drained: is missing, and so is dry"),
        ({"run.0.full": "25 L"}, "run 1, full: .* where mass is due"),
        ({"run.0.water_density": "0.998 kg/m3"}, "run 1, water_density"),
        ({"scale.polynomial": [0, 1, 0]}, "scale, calibration: cannot stand beside polynomial"),
        ({"scale.calibration": ABSENT, "scale.polynomial": [0, 1]}, "list of 3 numbers"),
        ({"scale.calibration.loads.2.weights": ["A", "D"]}, 'load 3, weights: "D" is not listed'),
        ({"scale.calibration.loads.2.weights": ["A", "a"]}, "named twice"),
        ({"scale.calibration.loads.2.reading": "2.0022 kg"}, "load 3, reading: is far from"),
        ({"scale.calibration.loads": []}, "five or more"),
    ],
)
def test_a_weighing_that_cannot_stand_is_refused(changes, message):
    with pytest.raises(SheetError, match=message):
        compute(changed(calibrated(), changes))


def test_swapped_weighings_are_not_passed_off_as_a_result():
    assert not compute(weighed({"full": "5 kg", "drained": "25 kg"}))["checks"]["plausible_volume"][
        "passed"
    ]


def test_the_viscosity_correction_is_that_of_sp_250_72():
    """100 gal that retains 0.02 % at 22 °C delivers 17 parts in a million less at 60 °F."""
    changes = {"prover.reference_temperature": "60 degF", "run.0.temperature": "22 degC"}
    result = compute(changed(weighed({"dry": "4.996 kg"}), changes))
    assert 1e6 * (
        1 - result["viscosity_corrected_L"] / result["delivered"]["volume_L"]
    ) == pytest.approx(17, abs=0.6)


def test_a_dry_run_gives_the_contained_volume_on_the_scale_as_left_with_the_wet_runs_scatter():
    sheet = plain({"uncertainty.process_sd": ABSENT, "uncertainty.process_dof": ABSENT})
    wet = compute(sheet)["delivered"]
    sheet["run"].insert(0, sheet["run"][0] | {"into_dry": True, "reading": "-0.2 L"})
    result = compute(sheet)
    assert result["delivered"]["runs_L"] == wet["runs_L"]
    assert result["contained"]["volume_L"] == pytest.approx(
        wet["runs_L"][0] - 7.2 * 0.016387064 + 0.2
    )
    assert result["contained"]["standard_uncertainty_L"] == pytest.approx(
        wet["standard_uncertainty_L"], rel=1e-3
    )
    moved = compute(changed(sheet, {"run.1.reading": "0 L", "run.1.adjusted_reading": "0.1 L"}))
    assert moved["contained"]["volume_L"] == pytest.approx(result["contained"]["volume_L"] - 0.1)


def test_a_slicker_plate_cannot_be_filled_dry():
    changes = {"prover.division": ABSENT, "run.0.reading": ABSENT, "run.0.into_dry": True}
    with pytest.raises(SheetError, match="none is filled dry"):
        compute(plain(changes))


BY_GLASSWARE = [{"mark": "200 mL", "added": "199 mL"}, {"mark": "-200 mL", "removed": "397 mL"}]
BY_WEIGHING = [
    {"mark": "200 mL", "full": "25.202 kg"},
    {"mark": "-200 mL", "reading": "-190 mL", "full": "24.815 kg"},
]


@pytest.mark.parametrize("points", [BY_GLASSWARE, BY_WEIGHING])
def test_three_points_give_table_4_of_the_comparison_paper(points):
    found = compute(weighed({"full": "25.003 kg", "points": points}))["points"]
    assert [point["volume_L"] for point in found] == pytest.approx([19.805, 20.003, 20.202])
    assert [point["bias_L"] for point in found] == pytest.approx([-0.005, -0.003, -0.002])
    assert found[0]["bias_percent"] == pytest.approx(100 * (19.8 - 19.805) / 19.805)
    assert found[0]["error_L"] == pytest.approx(0.005)


def test_the_necks_line_is_that_of_scipy():
    neck = compute(weighed({"full": "25.003 kg", "points": BY_WEIGHING}))["neck"]
    reference = stats.linregress([0, 0.2, -0.19], [0.003, 0.002, 0.005])
    assert neck["line"] == pytest.approx(
        {"intercept_L": reference.intercept, "slope": reference.slope}
    )


def test_a_sphere_displaces_its_volume():
    neck = {"start": "-0.3 L", "additions": [{"sphere": "100 mm", "reading": "0.2 L"}]}
    assert compute(weighed(neck=neck))["neck"]["nscv"] == pytest.approx(0.5235988 / 0.5)


@pytest.mark.parametrize(("count", "limit"), [(5, 1.65), (6, 1.73), (10, 1.96)])
def test_chauvenets_criterion_has_its_published_limits(count, limit):
    for far in numpy.arange(0.1, 30, 0.1):
        runs = [*(100 + numpy.linspace(-1, 1, count - 1)), 100 + far]
        deviate = stats.zscore(runs, ddof=1)[-1]
        if abs(deviate - limit) > 0.01:
            assert (count - 1 in checks.chauvenet(runs)) == (deviate > limit)
    assert checks.chauvenet([1, 1, 1, 99]) == checks.chauvenet([1] * 5) == []


def test_an_outlier_is_flagged_and_counts_until_a_person_excludes_it():
    sheet = weighed()
    sheet["run"] = [sheet["run"][0] | {"full": f"25.00{digit} kg"} for digit in "01301"]
    sheet["run"][2]["full"] = "25.0039 kg"
    result = compute(sheet)
    assert [run.get("outlier", False) for run in result["runs"]] == [
        False,
        False,
        True,
        False,
        False,
    ]
    assert len(result["delivered"]["runs_L"]) == 5
    after = compute(changed(sheet, {"run.2.excluded": "drip on the platform"}))
    assert (len(after["delivered"]["runs_L"]), len(after["runs"])) == (4, 5)
