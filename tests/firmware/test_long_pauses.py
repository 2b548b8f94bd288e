import pytest

HOURS_16 = 16 * 3600
STOPS = {
    "left on": lambda crew, seconds: crew.wait(seconds),
    "switched off": lambda crew, seconds: crew.cut_power(seconds),
    "paused": lambda crew, seconds: (
        crew.from_the_menu("Pause"),
        crew.work_to("Choose a job"),
        crew.wait(seconds),
        crew.choose("Resume"),
    ),
}


def stops(record):
    return [text for text in record.result["deviations"] if text.startswith("Work stopped")]


@pytest.mark.parametrize("stop", STOPS)
@pytest.mark.parametrize(("minutes", "is_long"), [(14.7, False), (15.1, True)])
def test_the_plate_is_checked_again_after_15_minutes(quick, stop, minutes, is_long):
    crew = quick("hand-held")
    crew.work_to("Error ")
    STOPS[stop](crew, 60 * minutes)
    assert (crew.screen.title == "Check the plate") is is_long
    assert bool(stops(crew.finish())) is is_long


def test_short_stops_at_one_step_add_up(quick):
    crew = quick("hand-held")
    crew.work_to("Error ")
    for _ in range(2):
        crew.cut_power(480)
    assert crew.screen.title == "Check the plate"


@pytest.mark.parametrize("stop", STOPS)
@pytest.mark.parametrize("name", ["transfer", "lpg", "reverse-transfer", "weighed-fills"])
def test_a_night_at_a_result_is_followed_by_a_wet_down(quick, name, stop):
    crew = quick(name)
    crew.work_to("", "Run 1 › Result")
    STOPS[stop](crew, HOURS_16)
    seen = crew.watch()
    record = crew.finish()
    places = [screen.where.split(" › ")[0] for screen in seen]
    assert places.index("Wet-down") < places.index("Run 2")
    assert stops(record) == [
        "Work stopped for 16.0 h (run 1, result). The plate was checked again."
    ]
    assert crew.is_true(record)
    assert "adjusted_reading" not in record.sheet["run"][0]


@pytest.mark.parametrize("name", ["weighing", "weigh-tank"])
def test_a_method_that_fills_the_prover_first_needs_only_the_plate(quick, name):
    crew = quick(name)
    crew.work_to("", "Run 2 › Result")
    crew.wait(HOURS_16)
    assert crew.screen.title == "Check the plate"
    record = crew.finish()
    assert len(stops(record)) == 1 and crew.is_true(record)


@pytest.mark.parametrize(
    ("choice", "ending"), [("Restart", "which was then made again."), ("Go on", "went on with it.")]
)
def test_within_a_run_the_crew_restarts_or_goes_on(quick, choice, ending):
    crew = quick("hand-held")
    crew.work_to("Level the prover", "Run 1")
    crew.wait(1800)
    crew.press("OK")
    crew.choose(choice)
    assert crew.screen.title == {"Restart": "Empty both vessels"}.get(choice, "Level the prover")
    (text,) = stops(crew.finish())
    assert text.startswith("Work stopped for 30 min during run 1, ") and text.endswith(ending)


@pytest.mark.parametrize("name", ["lpg", "lpg-lower-scale"])
@pytest.mark.parametrize(
    ("title", "where"),
    [("Error ", ""), ("Read the neck again|How far", ""), ("Read the neck at", ".*Step 4")],
)
def test_a_pause_under_pressure_vents_before_the_top_is_opened(quick, name, title, where):
    crew = quick(name)
    crew.work_to(title, where)
    crew.wait(HOURS_16)
    crew.work_to("Open the prover's top")
    assert crew.rig.shell.kpa < 7
    crew.work_to("", "Wet-down")
    record = crew.finish()
    assert "long pause" in record.sheet["run"][0]["excluded"]
    assert crew.is_true(record)
    found = record.result["as_found"]
    assert found["volume_L"] == pytest.approx(
        crew.true_as_found_l, abs=1.5 * found["expanded_uncertainty_L"]
    )


def test_a_pause_during_an_adjustment_drops_only_the_adjusted_reading(quick):
    crew = quick()
    crew.work_to("Read the neck again")
    crew.wait(HOURS_16)
    record = crew.finish()
    assert "long pause" in record.sheet["run"][0]["adjusted_excluded"]
    assert crew.is_true(record) and crew.is_true_as_found(record)


@pytest.mark.parametrize(("seconds", "count"), [(5, 0), (3600, 1)])
def test_with_no_clock_the_crew_is_asked_how_long_it_was(quick, seconds, count):
    crew = quick("hand-held", not_fitted=("clock",))
    crew.work_to("Error ")
    crew.cut_power(seconds)
    assert "over 15 min?" in crew.screen.text
    assert [text[:28] for text in stops(crew.finish())] == ["Work stopped for over 15 min"] * count


def test_with_no_clock_a_reading_is_taken_before_that_question(quick):
    crew = quick("hand-held", not_fitted=("clock",))
    crew.work_to("Read the prover's neck")
    crew.cut_power(3600)
    crew.type_in("0")
    assert "over 15 min?" in crew.screen.text
    assert "which was then made again" in stops(crew.finish())[0]


def test_a_pause_before_any_water_has_moved_is_no_deviation(quick):
    crew = quick("hand-held")
    crew.work_to("Check the water")
    crew.wait(1800)
    assert crew.screen.title == "Check the plate"
    assert stops(crew.finish()) == []


def test_another_prover_after_a_pause_leaves_the_job_paused(quick):
    crew = quick("hand-held")
    crew.work_to("Error ")
    crew.wait(1800)
    crew.press("BACK")
    crew.choose("Resume J-102")
    assert crew.screen.title == "Check the plate"
