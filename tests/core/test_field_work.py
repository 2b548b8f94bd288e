"""What a sheet says when a job leaves the script. Expected values are by hand or by iapws."""

import json

import pytest
from iapws import IAPWS95

from provercal_core import SheetError, compute, resolve
from provercal_core.calculation import read_sheet
from provercal_core.methods.lpg import thermal_rise
from provercal_core.models.context import ModelContext
from tests.core.gtc_models import kappa
from tests.sheets import ABSENT, by_hand, case, changed, eventful, warming

REFILL, WELL = "refilling to the bottom zero", "water temperature in the well"
BOTTOM_ZERO = {"prover.emptying": "bottom-zero"}


def lines(volume):
    return {line["name"]: line for line in volume["budget"]}


def exactly(litres):
    return pytest.approx(litres, abs=1e-9)


def rise(start, end):
    """Of 100 L in the prover of `by_hand`."""
    before, after = (
        IAPWS95(T=273.15 + t, P=0.101325).rho * (1 + 5e-5 * (t - 20)) for t in (start, end)
    )
    return 100 * (before / after - 1)


def as_iapws(litres):
    """The formulas for the density differ by under a part in a million."""
    return pytest.approx(litres, abs=1e-4)


@pytest.mark.parametrize(("key", "volume"), [("added", 100.99), ("removed", 98.99)])
def test_glassware_changes_the_water_and_joins_the_budget(key, volume):
    result = compute(by_hand([10, 10], {f"run.0.{key}": "1 L", f"run.1.{key}": "1000 mL"}))
    assert result["delivered"]["volume_L"] == exactly(volume)
    assert lines(result["delivered"])["glassware"]["contribution_L"] == exactly(0.001)
    assert result["defaults"]["uncertainty.glassware"] == "0.1 %"


def test_water_added_to_the_receiving_standard_was_not_the_provers():
    received = {"standard": "S", "temperature": "20 degC", "reading": "10 mL", "added": "1 L"}
    changes = {
        "method": "reverse-transfer",
        "prover.division": ABSENT,
        "standard.0.division": "10 mL",
        "run": [{"temperature": "20 degC", "received": received}],
    }
    assert compute(by_hand([], changes))["delivered"]["volume_L"] == exactly(99.01)


def test_a_scale_point_counts_the_runs_glassware_once():
    point = {"mark": "500 mL", "reading": "505 mL", "added": "0.5 L"}
    result = compute(by_hand([10], {"run.0.added": "1 L", "run.0.points": [point]}))
    assert [each["volume_L"] for each in result["points"]] == exactly([100.99, 101.495])
    assert lines(result["points"][1])["glassware"]["contribution_L"] == exactly(0.0015)


def test_a_weighed_point_already_holds_the_runs_glassware():
    sheet = case("weighing-neck-scale")
    run = sheet["run"][-1]
    run["points"] = [{"mark": "10 mL", "full": run["full"]}]
    before, after = (compute(changed(sheet, more)) for more in ({}, {"run.0.added": "50 mL"}))
    sheet["run"][-1]["added"] = "50 mL"
    assert compute(sheet)["points"][1] == before["points"][1] == after["points"][1]


def test_glassware_counts_in_the_pressure_tests_water():
    before, after = compute(warming()), compute(warming({"run.1.added": "1 L"}))
    assert after["lpg"]["drift_L"] == as_iapws(1.01 * (rise(20, 23) + rise(20, 25)) / 2)
    more = after["lpg"]["set_reading_L"] - before["lpg"]["set_reading_L"]
    assert more == pytest.approx(1 + rise(20, 25) / 100, abs=1e-6)


@pytest.mark.parametrize(("second", "conformity"), [(-10, "pass"), (-10.1, "undecided")])
def test_as_found_runs_decide_only_within_two_parts_in_ten_thousand(second, conformity):
    result = compute(by_hand([10, (second, 0), 0]))
    assert result["as_found"]["conformity"] == conformity
    assert result["conformity"] == "pass"
    assert all(check["passed"] for check in result["checks"].values())


def test_the_disagreement_as_found_is_given_in_figures():
    assert compute(by_hand([40, (-40, 0), 0]))["as_found"]["conformity_message"] == (
        "The as-found runs disagree. The range of 2 runs is 0.0800 L; "
        "the limit is 0.0200 L (0.02 % of nominal)."
    )


def test_a_lone_run_or_one_set_aside_makes_no_disagreement():
    result = compute(by_hand([90, (-40, 0), 0], {"run.0.excluded": "spill"}))
    assert result["as_found"]["conformity"] == "pass"


def test_a_dropped_adjusted_reading_leaves_as_left_and_keeps_as_found():
    result = compute(by_hand([(-60, 90), 2, 4], {"run.0.adjusted_excluded": "slipped"}))
    assert result["as_found"]["runs_L"] == exactly([100.06])
    assert result["delivered"]["runs_L"] == exactly([99.998, 99.996])
    assert result["runs"][0]["adjusted_excluded"] == "slipped"
    assert result["checks"]["adjustment_validated"]["passed"]
    assert result["conformity"] == "pass"


def test_after_a_dropped_reading_two_runs_are_still_needed_and_a_new_move_is_validated():
    slipped = {"run.0.adjusted_excluded": "slipped"}
    assert not compute(by_hand([(-60, 90), 2], slipped))["checks"]["repeatability"]["passed"]
    again = compute(by_hand([(-60, 90), (30, 0)], slipped))
    assert again["as_found"]["runs_L"] == exactly([100.06])
    assert not again["checks"]["adjustment_validated"]["passed"]


def test_a_contained_volume_is_not_carried_over_a_move_of_unknown_size():
    dry = {"run.0.into_dry": True}
    sound = compute(by_hand([-80, (-60, 0), 2, 4], dry))
    assert sound["contained"]["volume_L"] == exactly(100.02)
    slipped = compute(by_hand([-80, (-60, 90), 2, 4], dry | {"run.1.adjusted_excluded": "slip"}))
    assert not {"contained", "viscosity_corrected_L"} & set(slipped)
    assert slipped["deviations"] == [
        "An adjusted reading was set aside after the dry run, so no contained volume is stated."
    ]


def test_a_dry_run_after_the_slip_is_carried_over_a_sound_move():
    changes = {"run.0.adjusted_excluded": "slipped", "run.1.into_dry": True}
    result = compute(by_hand([(-60, 90), 10, (30, 0), 0], changes))
    assert result["contained"]["volume_L"] == exactly(100.02)


@pytest.mark.parametrize(
    ("reading", "confirmed", "passed", "recorded"),
    [
        (-2000, False, True, False),
        (-2000, True, True, False),
        (-2001, False, False, False),
        (-2001, True, True, True),
        (2001, True, True, True),
        (100_000, True, False, False),
    ],
)
def test_over_two_per_cent_stands_only_on_a_confirmation(reading, confirmed, passed, recorded):
    result = compute(by_hand([reading] * 2, {"job.far_from_nominal_confirmed": confirmed}))
    check = result["checks"]["plausible_volume"]
    assert check["passed"] is passed
    assert result["conformity"] == ("fail" if passed else "undecided")
    assert result["deviations"] == [check["message"]] * recorded
    assert ("The crew confirmed" in check["message"]) is recorded
    assert ("far_from_nominal_confirmed = true" in check["message"]) is not (passed or confirmed)


def test_an_lpg_job_records_the_confirmation_too():
    far = {"run.0.added": "3 L", "run.1.added": "3 L", "job.far_from_nominal_confirmed": True}
    assert "over 2 % from the nominal volume. The crew" in compute(warming(far))["deviations"][0]


def test_corrections_and_notes_change_no_result():
    most = {"corrections": [{"entry": "a", "old": 1, "new": ""}] * 500, "notes": ["a"] * 100}
    assert compute(by_hand([0, 0], {"job": most})) == compute(by_hand([0, 0]))


def test_a_corrections_decimal_comma_does_not_unsettle_the_stored_sheet():
    typed = json.loads(json.dumps(by_hand([0, "1,250"])).replace("0.1 %", "0,1 %"))
    typed["job"] = {"corrections": [{"entry": "a", "old": "1,5 mL", "new": "2,5 mL"}] * 9}
    assert compute(resolve(typed))["delivered"]["runs_L"] == exactly([100, 99.99875])


@pytest.mark.parametrize(
    ("run", "volumes"), [(0, {"as_found"}), (1, {"as_found", "delivered"}), (2, {"delivered"})]
)
def test_a_refill_widens_each_volume_that_counts_its_run(run, volumes):
    result = compute(by_hand([5, (5, 0), 0], BOTTOM_ZERO | {f"run.{run}.refilled_to_zero": True}))
    assert {key for key in ("as_found", "delivered") if REFILL in lines(result[key])} == volumes
    for key in volumes:
        assert lines(result[key])[REFILL]["contribution_L"] == exactly(0.005)
    assert result["defaults"]["uncertainty.refill"] == "0.005 %"


def test_a_refill_in_a_run_set_aside_widens_nothing():
    changes = BOTTOM_ZERO | {"run.0.refilled_to_zero": True, "run.0.excluded": "spill"}
    assert REFILL not in lines(compute(by_hand([0, 0, 0], changes))["delivered"])


@pytest.mark.parametrize("given", ["12 mL", "0.012 %"])
def test_an_lpg_volume_has_the_refill_of_its_last_run_only(given):
    first, last = (
        compute(warming({f"run.{n}.refilled_to_zero": True, "uncertainty.refill": given}))
        for n in (0, 1)
    )
    assert REFILL not in lines(first["delivered"])
    assert lines(last["as_found"])[REFILL]["contribution_L"] == exactly(0.012)


@pytest.mark.parametrize(("start", "end"), [(20, 23), (16, 15), (2, 4), (30, 36)])
def test_the_thermal_rise_is_the_waters_less_the_provers(start, end):
    context = ModelContext(read_sheet(warming()))
    assert thermal_rise(context, 100, start, end) == as_iapws(rise(start, end))


def test_each_reading_is_brought_back_to_the_runs_temperature():
    result = compute(warming())
    lpg, squeezed = result["lpg"], 100 * kappa(20) * 700
    drift = (rise(20, 23) + rise(20, 25)) / 2
    assert (lpg["drift_L"], lpg["warming_K"]) == (as_iapws(drift), exactly(4))
    assert result["delivered"]["volume_L"] == as_iapws(100 - squeezed - (0.017 - drift))
    assert result["as_found"]["volume_L"] == as_iapws(100 - squeezed + 0.150 + rise(20, 21))
    assert lpg["set_reading_L"] == as_iapws(rise(20, 25) - squeezed)
    highest = 0.017 - drift - (-0.084 - rise(20, 24)) - squeezed
    assert lpg["table"][2]["correction_L"] == as_iapws(highest)


def test_the_well_is_one_rectangular_line_of_the_budget():
    result = compute(warming())
    line = lines(result["delivered"])[WELL]
    assert (line["distribution"], line["independent_errors"]) == ("rectangular", 1)
    assert line["contribution_L"] == pytest.approx(0.15 * rise(23.5, 24.5), rel=5e-3)
    assert result["defaults"]["uncertainty.well_temperature"] == "0.15 degC"


@pytest.mark.parametrize(("margin", "passed"), [(0.0198, True), (0.0202, False)])
def test_agreement_is_judged_on_the_corrected_readings(margin, passed):
    last = 0.080 - rise(20, 22) + rise(20, 26) + margin
    result = compute(warming({"lpg.readings.4.reading": f"{last} L"}))
    assert result["checks"]["pressure_agreement"]["passed"] is passed


def test_without_temperatures_nothing_is_corrected():
    none = {f"lpg.readings.{n}.temperature": ABSENT for n in range(5)}
    result = compute(warming(none | {"lpg.as_found_temperatures": ABSENT}))
    assert result["delivered"]["volume_L"] == exactly(100 - 100 * kappa(20) * 700 - 0.017)
    assert not {"drift_L", "warming_K"} & set(result["lpg"])
    assert WELL not in lines(result["delivered"])
    assert not result["checks"]["pressure_agreement"]["passed"]


@pytest.mark.parametrize(
    ("sheet", "place", "cause"),
    [
        (eventful({"run.0.added": "-1 L"}), "run 1, added", "must be positive"),
        (eventful({"run.0.removed": "1 kg"}), "run 1, removed", "a unit of mass"),
        (eventful({"run.0.drops.0.added": "1 L"}), "run 1, drop 1", 'unknown key "added"'),
        (
            changed(case("reverse-transfer"), {"run.1.removed": "1 L"}),
            "run 2, removed",
            "goes inside received",
        ),
        (eventful({"run.0.adjusted_excluded": "x"}), "run 1, adjusted_excluded", "no adjusted_"),
        (eventful({"run.1.adjusted_excluded": True}), "run 2, adjusted_excluded", "the reason"),
        (
            by_hand([(9, 0)], {"run.0.adjusted_excluded": "x"}),
            "run 1, adjusted_excluded",
            "no later run counts",
        ),
        (eventful({"prover.emptying": "drain"}), "run 4, refilled_to_zero", "bottom-zero"),
        (by_hand([0], {"uncertainty.refill": "1 kg"}), "uncertainty, refill", "a unit of mass"),
        (
            eventful({"job.far_from_nominal_confirmed": "yes"}),
            "job, far_from_nominal_confirmed",
            "true or false",
        ),
        (eventful({"job.corrections.1.old": ABSENT}), "job, correction 2, old", "is missing"),
        (eventful({"job.corrections.0.entry": ""}), "job, correction 1, entry", "is missing"),
        (eventful({"job.corrections.0.time": "noon"}), "job, correction 1, time", "not a date"),
        (eventful({"job.corrections": [{}] * 501}), "job, corrections", "the limit is 500"),
        (eventful({"job.notes": ["a"] * 101}), "job, notes", "the limit is 100"),
        (eventful({"job.notes.1": 1.5}), "job, note 2", "must be text"),
        (
            warming({"lpg.readings.0.temperature": ABSENT}),
            "lpg, reading 1, temperature",
            "or at none",
        ),
        (
            warming({"lpg.readings.3.temperature": ABSENT}),
            "lpg, reading 4, temperature",
            "or at none",
        ),
        (
            warming({"lpg.readings.3.temperature": "40 degC"}),
            "lpg, reading 4, temperature",
            "under 40",
        ),
        (
            warming({"lpg.as_found_temperatures": ABSENT}),
            "lpg, as_found_temperatures",
            "is missing",
        ),
        (
            warming({"lpg.as_found_temperatures": ["21 degC"] * 2}),
            "lpg, as_found_temperatures",
            "has 2, and as_found_readings has 1",
        ),
        (
            warming({"lpg.as_found_readings": ABSENT}),
            "lpg, as_found_temperatures",
            "needs as_found_readings",
        ),
        (
            warming({f"lpg.readings.{n}.temperature": ABSENT for n in range(5)}),
            "lpg, as_found_temperatures",
            "needs a temperature at each",
        ),
    ],
)
def test_a_bad_entry_is_refused_by_its_place(sheet, place, cause):
    with pytest.raises(SheetError) as refusal:
        compute(sheet)
    assert refusal.value.place == place
    assert cause in refusal.value.cause
