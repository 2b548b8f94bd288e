from itertools import groupby

import pytest

from provercal_sim.bench import Stuck


def events(record, kind):
    return [entry for entry in record.journal if entry["event"] == kind]


def test_the_job_follows_the_order_of_sop_19(crew):
    record = crew("transfer").finish()
    drop = ["fill", "temperature", "standard-reading", "deliver"]
    run = ["empty", *drop, *drop, "level", "prover-reading", "probes-in", "temperature", "air"]
    assert [entry["step"] for entry in events(record, "answer")] == [
        *("identify", "operator", "condition", "vented", "certificates", "uncertainty"),
        *("trained", "water", "shade", "set-up", "air", "cleanliness"),
        *("close-prover", "fill", "deliver", "fill", "deliver", "level", "leaks"),
        *(*run, "review", "reading-before-move", "set-scale", "adjusted-reading"),
        *(*run, "review", "seal", "sign"),
    ]
    assert (record.result["as_found"]["conformity"], record.result["conformity"]) == (
        "fail",
        "pass",
    )
    assert len(record.sheet["run"][0]["temperature"]) == 3
    assert record.sheet["job"]["date"].startswith("2026-06-15T09:00")
    assert len(record.sheet["job"]["seals"]) == 1
    assert record.result["defaults"] == {}


def test_a_bad_run_is_set_aside_with_its_reason_and_stays_in_the_record(quick):
    crew = quick("bad-run")
    crew.work_to("2 runs disagree")
    assert "Finish" not in crew.screen.options
    record = crew.finish()
    assert [run.get("excluded") for run in record.sheet["run"]] == [None, "A leak or a spill", None]
    assert crew.is_true(record)


def test_a_fixed_scale_is_never_offered_for_adjustment(quick):
    crew = quick(
        "hand-held",
        edit_pack=lambda pack: pack.jobs[1].plan.update(fixed_scale=True),
        error_range=(0.002, 0.002),
    )
    record = crew.finish()
    assert record.result["conformity"] == "fail"
    assert "as_found" not in record.result


def test_a_temperature_is_taken_only_once_the_probe_has_caught_up(crew):
    crew = crew()
    crew.work_to("Let it settle")
    probe = crew.rig.probes[1]
    probe.celsius += 10
    crew.wait_for("Plate on")
    water = probe.vessel.celsius_at(probe.height) + probe.error_celsius
    assert crew.journal[-1]["value"][0]["celsius"] == pytest.approx(water, abs=0.012)


def test_water_that_is_too_warm_is_never_taken(quick):
    crew = quick("hand-held")
    crew.work_to("Let it settle")
    crew.rig.weather.air_celsius = crew.rig.standards["S-5"].celsius = 45.0
    with pytest.raises(Stuck):
        crew.wait_for("Plate on", limit_s=90)
    assert "0.5 to 40" in crew.screen.alert


def test_a_dead_probe_is_named_and_its_value_can_be_typed(quick):
    crew = quick("hand-held")
    crew.work_to("Let it settle")
    crew.rig.probes[1].plugged_in = False
    crew.wait(2)
    assert crew.screen.alert.startswith("T-1: unplugged")
    crew.press("1")
    crew.rig.probes[1].plugged_in = True
    sheet = crew.finish().sheet
    assert [run["drops"][0].get("typed") for run in sheet["run"]] == [True, None]
    assert float(sheet["uncertainty"]["standard_temperature"].split()[0]) > 0.058


def test_one_probe_can_serve_every_place(quick):
    def keep_one_probe(pack):
        del pack.probes[1:]

    crew = quick("transfer", edit_pack=keep_one_probe)
    record = crew.finish()
    assert len(set(record.sheet["run"][0]["temperature"])) == 3
    assert [each["id"] for each in record.sheet["instrument"]] == ["H-1", "T-1"]
    assert crew.is_true(record)


def test_an_impossible_value_is_refused_and_an_unusual_one_is_doubted(quick):
    crew = quick("hand-held")
    crew.work_to("Read the prover's neck")
    entries = len(crew.journal)
    crew.type_in("600")
    assert "600 is not possible" in crew.screen.alert
    crew.type_in("-20")
    crew.press("OK")
    assert (crew.screen.title, crew.screen.rows, crew.screen.text) == (
        "Unusual. Look again",
        (("You typed", "-20 in³"),),
        "It is far from the zero mark.",
    )
    assert len(crew.journal) == entries
    crew.press("1", ".", "5", "7", "DEL", "OK", "2")
    assert crew.journal[-1]["value"] == "-0.5"


def test_a_double_press_answers_one_screen(crew):
    crew = crew()
    crew.work_to("Check the plate")
    crew.wait(1)
    for _ in range(2):
        crew.electronics.press("OK")
        crew.wait(0.15)
    assert crew.journal[-1]["step"] == "identify"


def test_back_corrects_an_entry_and_the_journal_keeps_both(quick):
    crew = quick("hand-held")
    crew.work_to("Read the prover's neck")
    crew.type_in("3.3")
    crew.press("BACK")
    assert (crew.screen.title, crew.screen.big) == ("Read the prover's neck", "+3.3")
    seen = crew.bench.operator.read_neck(crew.rig.prover, "in³")
    crew.type_in(seen)
    record = crew.finish()
    assert [(e["old"], e["value"]) for e in events(record, "correct")] == [("3.3", seen)]
    assert record.sheet["run"][0]["reading"] == f"{seen} in3"
    assert crew.is_true(record)


def test_the_menu_restarts_the_run_once_confirmed(quick):
    crew = quick("hand-held")
    crew.work_to("Level the prover", "Run 2")
    crew.from_the_menu("Restart run 2", "No")
    assert crew.screen.title == "Level the prover"
    crew.from_the_menu("Restart run 2", "Yes")
    assert crew.screen.title == "Fill the prover to its neck"
    record = crew.finish()
    runs = [
        where
        for where, _ in groupby(e["where"] for e in record.journal if e.get("step") == "empty")
    ]
    assert (len(record.sheet["run"]), len(runs), len(events(record, "restart"))) == (2, 2, 1)
    assert sum(entry.get("step") == "empty" for entry in record.journal) == 3
    assert crew.is_true(record)


def test_a_change_at_a_valve_asks_whether_water_has_moved_unless_the_switch_knows(crew):
    crew = crew()
    crew.work_to("Plate on", "Run 1")
    crew.press("BACK", "1")
    crew.choose("No: make the change")
    assert crew.screen.title == "Fill S-5"
    crew.work_to("Water is flowing")
    crew.press("BACK")
    assert crew.screen.title == "Restart run 1?"


@pytest.mark.parametrize("choice", ["Drain fully", "Bleed down"])
def test_refilling_to_a_bottom_zero_is_recorded_and_widens_the_uncertainty(quick, choice):
    """By choice, or because the bleeding went too far."""
    usual = quick("bottom-zero").finish().result["delivered"]
    crew = quick("bottom-zero")
    crew.work_to("How will you set the bottom zero")
    crew.choose(choice)
    if choice == "Bleed down":
        crew.work_to("Is it at the bottom zero", "Run 2")
        crew.rig.prover.mass -= 0.3
    record = crew.finish()
    refilled = [run.get("refilled_to_zero", False) for run in record.sheet["run"]]
    assert refilled[:2] == [choice == "Drain fully", True]
    assert record.result["delivered"]["expanded_uncertainty_L"] > usual["expanded_uncertainty_L"]
    assert crew.is_true(record)


def test_unfit_air_and_overdue_equipment_reach_the_result(quick):
    crew = quick("hand-held", edit_pack=lambda pack: pack.standards[1].update(due="2026-06-14"))
    crew.rig.weather.humidity_percent = 80.0
    crew.work_to("S-5 is overdue")
    crew.work_to("The air is unfit")
    deviations = " ".join(crew.finish().result["deviations"])
    assert "S-5 was due" in deviations
    assert "outside 35 to 65 %" in deviations


def test_the_crew_is_told_first_if_the_tolerance_is_out_of_reach(quick):
    crew = quick(
        "hand-held", edit_pack=lambda pack: pack.jobs[1].sheet["prover"].update(tolerance="0.01 %")
    )
    crew.work_to("Check the uncertainty")
    assert "cannot show" in crew.screen.alert


def test_a_clock_that_lost_its_time_is_not_believed(quick):
    crew = quick("hand-held")
    crew.electronics.rtc.lose_time()
    crew.work_to("Type today's date")
    crew.type_in("20260231")
    assert "20260231 is not a date" in crew.screen.text
    crew.type_in("20260704")
    assert crew.finish().sheet["job"]["date"] == "2026-07-04"


def test_an_abandoned_job_keeps_its_observations_and_can_be_started_again(quick):
    crew = quick("hand-held")
    crew.work_to("Pour the prover", "Run 2")
    crew.press("MENU")
    crew.choose("Abandon")
    crew.choose("Weather")
    crew.press("OK", "OK")
    record = crew.synced_record()
    assert (record.status, record.result, len(record.sheet["run"])) == ("abandoned", {}, 1)
    assert any(option.startswith("J-102") for option in crew.screen.options)


def test_a_finished_job_leaves_the_list_before_any_sync(quick):
    crew = quick("hand-held")
    crew.bench.run_job()
    crew.bench.stop_operator()
    crew.bench.cut_power(5)
    assert crew.screen.title == "Choose a job"
    assert not any(option.startswith("J-102") for option in crew.screen.options)
