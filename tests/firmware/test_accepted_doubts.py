"""A doubtful entry that no later reading can check must not be signed in silence."""

import pytest

from provercal_sim.world.weather import Climate


def deviations(crew):
    return " ".join(crew.finish().result["deviations"])


def test_the_wrong_side_twice_shows_when_the_scale_cannot_be_set(quick):
    crew = quick("transfer")
    for title in ("Read the prover's neck", "Read the neck once more"):
        crew.work_to(title)
        crew.type_in("38")  # it stands at about -38
    crew.press("OK")
    crew.type_in("-38")
    crew.choose("It is right")
    assert "was then read as -38.0 in³. If that is due to a misreading" in deviations(crew)


@pytest.mark.parametrize(("off", "is_noted"), [(4.5, False), (5.5, True)])
def test_a_setting_over_a_division_from_the_one_asked_is_a_deviation(quick, off, is_noted):
    crew = quick("lpg")
    crew.work_to("Set the scale to read")
    asked = float(crew.screen.big)
    crew.work_to("Read the neck again")
    crew.type_in(f"{asked + off:.1f}")
    if is_noted:
        crew.choose("It is right")
    assert ("The scale was to be set to read" in deviations(crew)) == is_noted


@pytest.mark.parametrize(("typed", "noted"), [("3.43", ""), ("2.93", "+2.93"), ("-3.43", "-3.43")])
def test_a_lower_scale_that_went_elsewhere_is_a_deviation(quick, typed, noted):
    crew = quick("lpg-lower-scale")
    crew.work_to("How far did")
    crew.type_in(typed)
    if noted:
        crew.choose("It is right")
    said = deviations(crew)
    assert f"and {noted} in was recorded" in said if noted else "lower scale" not in said


def test_a_correction_that_contradicts_the_second_reading_is_a_deviation(quick):
    crew = quick("transfer")
    crew.work_to("Seal")
    crew.from_the_menu("Correct an entry", "Run 1, prover")
    crew.type_in("-3.9")
    crew.press("OK")
    assert "run 1 reads -3.9 in³, but the same water read -3" in deviations(crew)


def test_a_far_neck_point_is_laid_to_its_run_and_costs_one_more(quick):
    crew = quick("weighing")
    crew.work_to("Above or", ".*Point 1")
    crew.press("1", "2")  # the wrong side, confirmed
    crew.work_to("Run 5 is over 2 % out")
    record = crew.finish()
    assert ["excluded" in run for run in record.sheet["run"]] == [False] * 4 + [True, False]
    assert (crew.is_true(record), "neck" in record.result) == (True, True)


def test_a_night_in_the_middle_of_an_lpg_adjustment_leaves_the_volume_as_found_true(quick):
    crew = quick("lpg", climate=Climate(30, 16))
    crew.work_to("Read the neck again")
    crew.work_until(lambda screen: screen.title == "Let it settle")
    crew.cut_power(16 * 3600)
    record = crew.finish()
    assert (crew.is_true(record), crew.is_true_as_found(record)) == (True, True)
    assert "as a long pause spoiled the move" in " ".join(record.result["deviations"])
