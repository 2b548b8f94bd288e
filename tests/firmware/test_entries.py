"""What the crew types: readings, glassware, letters, and temperatures in °F."""

import re

import pytest

from provercal_firmware.screens import ScalePicture


@pytest.fixture
def at_the_neck(quick):
    crew = quick()
    crew.work_to("Read the prover's neck")
    return crew


@pytest.mark.parametrize(("key", "value"), [("1", "12.5"), ("2", "-12.5")])
def test_a_reading_is_saved_only_with_its_side_of_zero(at_the_neck, key, value):
    crew, entries = at_the_neck, len(at_the_neck.journal)
    crew.press("±", "1", "2", ".", "5", "OK", "OK", "OK")
    screen = crew.screen
    assert (screen.title, screen.options) == ("Above or below zero?", ("Above", "Below"))
    assert screen.text == "Prover's neck:\n12.5 in³ = 2.5 divisions"
    assert (screen.scale, len(crew.journal)) == (ScalePicture(pytest.approx(2.5)), entries)
    crew.press(key)
    assert crew.journal[-1]["value"] == value


@pytest.mark.parametrize(
    ("typed", "is_doubted"), [("0", False), ("0.17", True), ("-0.49", True), ("0.5", False)]
)
def test_a_reading_under_a_tenth_of_a_division_is_doubted(at_the_neck, typed, is_doubted):
    at_the_neck.type_in(typed)
    why = "That is under a tenth of a division. The unit here is in³."
    assert (at_the_neck.screen.text == why) is is_doubted


def test_a_double_press_of_below_does_not_accept_a_doubt(crew):
    crew = crew("transfer", quick=True)
    crew.work_to("Read the prover's neck")
    crew.press(".", "2", "OK")
    crew.wait(1)
    for _ in range(2):
        crew.electronics.press("2")
        crew.wait(0.1)
    crew.wait(1)
    assert crew.screen.title == "Unusual. Look again"


@pytest.mark.parametrize(("error", "key"), [(0.06, "added"), (-0.06, "removed")])
@pytest.mark.parametrize("name", ["transfer", "lpg", "reverse-transfer"])
def test_a_level_off_the_scale_is_brought_on_with_glassware(quick, name, error, key):
    crew = quick(name)
    crew.rig.prover._contained_l += error * crew.rig.nominal_l
    truth = crew.true_volume_l + error * crew.rig.nominal_l
    crew.rig.prover.spec = type(crew.rig.prover.spec)(
        **vars(crew.rig.prover.spec)
        | {"delivered_l": crew.rig.prover.spec.delivered_l * (1 + error)}
    )
    seen = crew.watch()
    record = crew.finish()
    run = record.sheet["run"][-1]
    if name == "reverse-transfer":  # a larger prover overfills the standard
        run, key = run["received"], {"added": "removed", "removed": "added"}[key]
    assert float(run[key].removesuffix(" L")) == pytest.approx(0.06 * crew.rig.nominal_l, rel=0.08)
    volume = record.result["delivered"]
    assert volume["volume_L"] == pytest.approx(truth, abs=1.5 * volume["expanded_uncertainty_L"])
    assert record.sheet["job"]["far_from_nominal_confirmed"] is True
    assert record.result["conformity"] == "fail"
    assert not any("Adjust" in option for screen in seen for option in screen.options)


def test_over_2_per_cent_can_be_confirmed_only_once_two_runs_agree(quick):
    crew = quick(error_range=(0.03, 0.03))
    crew.work_to("Over 2 %", "Run 1")
    assert crew.screen.options == ("Make another run",)
    crew.work_to("Over 2 %", "Run 2")
    assert "It really is this far out" in crew.screen.options
    record = crew.finish()
    assert (record.result["conformity"], crew.is_true(record)) == ("fail", True)
    assert any("2 %" in text for text in record.result["deviations"])


def test_a_seal_takes_letters_as_on_a_telephone(quick):
    crew = quick("hand-held")
    crew.work_to("Seal ")
    crew.press("±", "6", "6", "2")
    crew.wait(2)
    crew.press("2", "2", "2", ".", "±", "4", "4", "7", "DEL", "OK")
    assert crew.finish().sheet["job"]["seals"] == ["NAC-44"]


def test_no_seal_takes_a_second_key_that_is_not_ok(quick):
    crew = quick("hand-held")
    crew.work_to("Seal ")
    crew.press("OK", "OK")
    assert crew.screen.options == ("Type it", "There is no seal")
    crew.press("2")
    assert "seals" not in crew.finish().sheet["job"]


def spell(crew, text):
    crew.bench.clock.start(crew.bench.operator.type_text(text))
    title = crew.screen.title
    crew.bench.run_until(lambda: crew.screen.title != title)


def test_the_operator_the_condition_and_a_note_reach_the_sheet(quick):
    crew = quick("hand-held")
    crew.work_to("Who is the operator")
    assert crew.screen.options == ("Operator 1", "Operator 2", "Someone else")
    crew.choose("Operator 2")
    crew.choose("Dented")
    spell(crew, "DENT AT 3 CM")
    crew.from_the_menu("Add a note")
    spell(crew, "WINDY")
    sheet = crew.finish().sheet
    assert (sheet["job"]["operator"], sheet["job"]["notes"]) == ("Operator 2", ["WINDY"])
    assert sheet["prover"]["condition"] == "Dented or damaged. DENT AT 3 CM"


def test_an_operator_who_is_not_listed_types_a_name_and_it_can_be_corrected(quick):
    crew = quick("hand-held")
    crew.work_to("Who is the operator")
    crew.choose("Someone else")
    spell(crew, "OPERATOR 3")
    crew.work_to("Error ")
    crew.from_the_menu("Correct an entry", "OPERATOR 3")
    crew.press("DEL", "±", "4", "OK")
    assert crew.finish().sheet["job"]["operator"] == "OPERATOR 4"


def test_the_job_list_shows_the_method_and_the_customer(quick):
    crew = quick()
    crew.wait(1)
    assert re.fullmatch(r"J-101: P-100, 100 gal\nTransfer, Example Fuel.*", crew.screen.options[0])
    crew.press("0")
    assert crew.screen.options[0].split("\n")[1].startswith("LPG, Example")


@pytest.mark.parametrize("name", ["no-sensors", "lpg", "weigh-tank"])
def test_temperatures_show_and_are_typed_in_fahrenheit(quick, name):
    crew = quick(name)
    crew.from_the_menu("°F")
    crew.cut_power(1)
    seen = crew.watch()
    record = crew.finish()
    shown = " ".join(f"{s.text} {s.unit} {s.rows} {s.alert}" for s in seen)
    assert "°F" in shown and "°C" not in shown
    figures = [float(s.big) for s in seen if s.title == "Let it settle" and s.big[:1].isdigit()]
    assert all(58 < figure < 80 for figure in figures)
    assert crew.is_true(record)


def test_a_temperature_typed_in_fahrenheit_is_kept_as_typed(quick):
    crew = quick("no-sensors")
    crew.from_the_menu("°F")
    crew.work_to("Water temperature")
    crew.type_in("32.8")
    assert crew.screen.alert == "32.8 is not possible. Type 32.9 to 103.9."
    crew.type_in("66.2")
    assert crew.finish().sheet["run"][0]["drops"][0]["temperature"] == "66.2 degF"
