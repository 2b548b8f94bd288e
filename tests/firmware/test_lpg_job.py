from dataclasses import replace

import pytest

from provercal_firmware.procedures.parts import leak_diagnosis
from provercal_firmware.procedures.parts.leak_diagnosis import Cause, Level
from provercal_sim.world.pressure import PressureFlaws
from provercal_sim.world.weather import Climate

PSI = 6.894757


@pytest.fixture
def lpg(quick):
    return lambda name="lpg", **changes: quick(name, **changes)


def steps(record):
    return [entry["step"] for entry in record.journal if entry["event"] == "answer"]


def test_the_job_follows_the_order_of_sop_21(lpg):
    crew = lpg()
    record = crew.finish()
    done = steps(record)
    order = (
        *("purged", "zero", "rated", "inlet", "open-top", "cleanliness", "leaks", "neck-add"),
        *("empty", "review", "close-top", "connect-gas", "pressurise", "hold", "trim", "set-scale"),
        *("vent", "seal", "sign"),
    )
    assert sorted(order, key=done.index) == list(order)
    pressures = [int(entry["pressure"].split()[0]) for entry in record.sheet["lpg"]["readings"]]
    assert pressures == [100, 0, 50, 100, 150, 200, 150, 100, 50, 0]
    assert (record.result["as_found"]["conformity"], record.result["conformity"]) == (
        "fail",
        "pass",
    )
    assert len(record.sheet["job"]["seals"]) == 2
    assert record.result["neck"]["nscv"] == pytest.approx(1, abs=0.005)
    assert float(record.sheet["run"][0]["total_drain_time"].split()[0]) == pytest.approx(
        180, abs=10
    )

    shell, (*_, highest) = crew.rig.shell, record.result["lpg"]["table"]
    assert highest["gauge_error_kPa"] == pytest.approx(
        200 * PSI * (1 - 1 / shell.gauge.gain), abs=12
    )
    stretch = shell.stretch_per_kpa * 100 * PSI * crew.rig.prover.spec.delivered_l
    assert highest["correction_L"] == pytest.approx(stretch, abs=0.06)


def test_the_crew_rocks_the_prover_in_the_runs_too(lpg):
    crew = lpg()
    crew.work_to("Read the prover's neck", "Run 1")
    assert crew.screen.text == "Rock the prover first."


def test_a_failed_neck_scale_can_end_the_job_so_that_it_is_replaced(lpg):
    crew = lpg()
    crew.work_to("Add ")
    crew.rig.prover.mass += 0.3
    crew.work_to("The neck scale fails")
    crew.choose("replace")
    record = crew.finish()
    assert (record.status, record.reason) == (
        "abandoned",
        "the neck scale failed, and is to be replaced",
    )


@pytest.mark.parametrize(("air", "water", "way"), [(36, 16, 1), (4, 14, -1)])
@pytest.mark.parametrize("not_fitted", [(), ("probe",)], ids=["probe", "typed"])
def test_the_waters_drift_is_measured_in_the_well_and_taken_out(lpg, air, water, way, not_fitted):
    crew = lpg(climate=Climate(air, water), not_fitted=not_fitted)
    crew.work_to("Record the air", "Run 2")
    in_run = crew.rig.prover.celsius
    crew.work_to("Read the neck at 0", "Pressure › Step 9")
    at_the_end = crew.rig.prover.celsius
    record = crew.finish()
    last = float(record.sheet["lpg"]["readings"][-1]["temperature"].split()[0])
    assert way * (at_the_end - in_run) > 0.5
    assert last == pytest.approx(at_the_end, abs=0.2)
    assert way * record.result["lpg"]["drift_L"] > 0.015
    assert crew.is_true(record) and crew.is_true_as_found(record)


@pytest.mark.parametrize(("air", "water", "is_noted"), [(22, 18, False), (24, 17, True)])
def test_with_no_well_a_large_difference_from_the_air_is_a_deviation(lpg, air, water, is_noted):
    result = lpg(has_well=False, climate=Climate(air, water)).finish().result
    assert "drift_L" not in result["lpg"]
    assert any("was not measured" in text for text in result["deviations"]) is is_noted


def test_a_neck_check_can_join_a_transfer_job(quick):
    def with_neck(pack):
        job = pack.jobs[0]
        job.plan["neck"], job.standards[:] = pack.jobs[3].plan["neck"], pack.jobs[3].standards

    crew = quick("transfer", edit_pack=with_neck)
    record = crew.finish()
    assert record.result["checks"]["neck_scale"]["passed"]
    assert crew.is_true(record)


def test_the_screen_says_raise_hold_and_bleed_and_sounds_on_arrival(crew):
    crew = crew("lpg", quick=True)
    crew.work_to("Raise to 100 psig")
    assert crew.screen.text == "Close the gas vent, then give gas."
    shell, seen = crew.rig.shell, []
    shell.vent_open, shell.requested_kpa_per_s = False, 15.0
    while not crew.screen.title.startswith("Bleed"):
        beeps = len(crew.electronics.beeps)
        crew.wait(0.2)
        assert float(crew.screen.big) * PSI == pytest.approx(shell.kpa, abs=10)
        seen.append((crew.screen.title, len(crew.electronics.beeps) > beeps))
    assert list(dict.fromkeys(title for title, _ in seen)) == [
        "Raise to 100 psig",
        "Hold at 100 psig",
        "Bleed to 100 psig",
    ]
    assert [title for title, beeped in seen[3:] if beeped] == ["Hold at 100 psig"]


@pytest.mark.parametrize(
    ("flaws", "title"),
    [
        (PressureFlaws(gas_leak_kpa_per_min=8), "A leak: the pressure falls"),
        (PressureFlaws(water_leak_l_per_min=0.3), "A leak"),
        (PressureFlaws(water_leak_l_per_min=0.02), "A leak: water was lost"),
        (PressureFlaws(trapped_air_l=0.4), "Likely trapped air"),
    ],
)
@pytest.mark.parametrize("seed", [1, 2])
def test_a_flaw_is_named_and_the_job_still_finds_the_truth(lpg, flaws, title, seed):
    crew = lpg(flaws=flaws, seed=seed)
    truth_as_found = crew.rig.true_volume_l
    crew.work_to("", "Pressure › Trouble")
    assert crew.screen.title.startswith(title)
    record = crew.finish()
    assert crew.is_true(record)
    found = record.result["as_found"]
    assert found["volume_L"] == pytest.approx(
        truth_as_found, abs=2 * found["expanded_uncertainty_L"]
    )


def test_lost_water_cannot_be_passed_off_as_a_gas_leak(lpg):
    crew = lpg(flaws=PressureFlaws(water_leak_l_per_min=0.3))
    crew.work_to("A leak: the pressure falls")
    crew.choose("Gas")
    crew.work_to("A leak: water was lost")


def test_a_level_that_moved_while_closing_up_is_a_leak(lpg):
    crew = lpg()
    crew.work_to("Connect the gas")
    crew.rig.prover.mass -= 0.2
    crew.work_to("A leak: water was lost")
    assert not any(entry.get("step") == "pressurise" for entry in crew.journal)


def test_as_found_survives_new_runs_after_the_lower_scale_moved(lpg):
    crew = lpg("lpg-lower-scale")
    truth_as_found = crew.rig.true_volume_l
    crew.work_to("", "Pressure › Step 2")
    crew.rig.shell.flaws = PressureFlaws(water_leak_l_per_min=0.05)
    record = crew.finish()
    assert "excluded" in record.sheet["run"][0]
    assert crew.is_true(record)
    assert record.result["as_found"]["volume_L"] == pytest.approx(truth_as_found, abs=0.08)


def series(*litres):
    return [
        Level(PSI * psig, each)
        for psig, each in zip((0, 50, 100, 150, 200, 150, 100, 50, 0), litres, strict=True)
    ]


@pytest.mark.parametrize(
    ("levels", "cause"),
    [
        (series(0.4, 0.2, 0, -0.2, -0.4, -0.2, 0, 0.2, 0.4), None),
        (series(0.4, 0.2, 0, -0.2, -0.4, -0.24, -0.06, 0.11, 0.3), Cause.LEAK),
        (series(0.7, 0.25, 0.02, -0.19, -0.4, -0.2, 0.01, 0.22, 0.5), Cause.AIR),
        (series(0.7, 0.2, 0, -0.2, -0.4, -0.2, 0, 0.2, 0.7), Cause.BENT),
        (series(0.9, 0.45, 0, -0.45, -0.9, -0.45, 0, 0.45, 0.9), Cause.BENT),
        (series(0.4, 0.2, 0, -0.2, -0.4, -0.1, 0, 0.2, 0.4), Cause.DISAGREEMENT),
    ],
)
def test_the_shape_of_a_series_tells_its_cause(levels, cause):
    diagnosis = leak_diagnosis.in_series(levels, 378.5)
    assert (diagnosis and diagnosis.cause) == cause


@pytest.mark.parametrize(
    ("fall", "is_found"), [(2.2, False), (2.23, True), (-0.07, False), (-0.08, True)]
)
def test_a_fall_that_no_prover_shows_stops_the_test_before_any_adjustment(fall, is_found):
    """Three times 45 in³ for 100 psig is 2.212 L, and 0.02 % is 0.076 L."""
    diagnosis = leak_diagnosis.in_one_rise(Level(0, 0.0), Level(100 * PSI, -fall), 378.54)
    assert bool(diagnosis) is is_found


def test_the_same_slip_in_both_reference_readings_moves_no_scale(lpg):
    crew = lpg()
    for is_first in (True, False):
        crew.work_to("Read the neck at 100")
        crew.type_in("-330")
        if is_first:
            crew.choose("It is right")
        crew.work_to("Bleed to zero|The levels|Error ")
    crew.work_to("", "Pressure › (Trouble|Adjust)")
    assert crew.screen.title == "The levels disagree"


def test_a_prover_that_is_really_that_soft_can_be_accepted_once_repeated(lpg):
    crew = lpg()
    crew.rig.shell.stretch_per_kpa = 3e-6
    crew.work_to("Likely trapped air")
    assert not any("Accept" in option for option in crew.screen.options)
    crew.work_to("Uneven again")
    assert "steeply or unevenly" in " ".join(crew.finish().result["deviations"])


@pytest.mark.parametrize("screen", ["Read the neck at 100", "Let the gas settle", "Menu"])
def test_over_pressure_sounds_the_alarm_on_any_screen_and_reaches_the_result(crew, screen):
    crew = crew("lpg", quick=True)
    crew.work_to(screen.replace("Menu", "Tap the gauge"))
    if screen == "Menu":
        crew.press("MENU")
    before, shell, beeps = crew.screen.title, crew.rig.shell, len(crew.electronics.beeps)
    shell.force_to(260 * PSI)
    crew.wait_for("Shut the gas", limit_s=0.9)
    crew.press("OK", "1", "BACK")
    crew.wait(3)
    assert (crew.screen.where, crew.screen.alert) == ("OVER PRESSURE", "The limit is 250.0 psig.")
    assert len(crew.electronics.beeps) > beeps + 8
    shell.force_to(100 * PSI)
    crew.wait(1)
    assert crew.screen.title == before
    if screen == "Menu":
        crew.press("BACK")
    assert "above the prover's working pressure" in " ".join(crew.finish().result["deviations"])


def test_a_transducer_over_its_range_is_an_alarm_until_the_crew_overrules_it(lpg):
    crew = lpg()
    crew.work_to("Raise to")
    crew.electronics.loop_ma = 23.0
    crew.wait_for("Shut the gas", limit_s=1)
    crew.press("9")
    assert (crew.screen.title, crew.screen.alert) == ("Go to 100 psig", "Transducer: set aside.")


def test_no_step_is_asked_for_above_the_working_pressure(lpg):
    crew = lpg(edit_pack=lambda pack: pack.jobs[3].plan.update(working_kpa=175 * PSI))
    table = crew.finish().result["lpg"]["table"]
    assert table[-1]["pressure_kPa"] == pytest.approx(150 * PSI)


def test_a_broken_loop_is_named_and_is_never_taken_for_a_vented_prover(lpg):
    crew = lpg()
    crew.work_to("Bleed to zero$", "Pressure › Step 9")
    crew.electronics.loop_ma = 0.0
    crew.wait(1)
    crew.press("OK")
    assert (crew.screen.title, crew.screen.alert) == (
        "Vent, and check the gauge",
        "Transducer: loop broken.",
    )
    record = crew.finish()
    assert "transducer" not in record.sheet["lpg"]["readings"][-1]
    vents = [entry["value"]["by"] for entry in record.journal if entry.get("step") == "vent"]
    assert vents == ["gauge"]


def test_the_whole_job_can_be_done_with_no_transducer(lpg):
    crew = lpg(not_fitted=("transducer",))
    record = crew.finish()
    assert crew.is_true(record)
    assert all("gauge_error_kPa" not in row for row in record.result["lpg"]["table"])


def test_no_screen_opens_a_fitting_while_pressure_shows(lpg):
    crew = lpg()
    crew.work_to("Drain it completely")
    shell = crew.rig.shell
    shell.vent_open = False
    shell.add(100)
    crew.wait_for("Bleed to zero", limit_s=1.5)
    crew.press("OK", "BACK", "MENU")
    assert crew.screen.title == "Bleed to zero"
    crew.work_to("Drain it completely")
    assert shell.kpa < 7


def test_after_a_cut_an_unknown_pressure_must_be_confirmed_before_a_fitting_is_opened(lpg):
    crew = lpg()
    crew.work_to("Drain it completely")
    crew.electronics.loop_ma = 0.0
    crew.bench.cut_power(5)
    assert crew.screen.title == "Vent, and check the gauge"
    crew.press("1")
    assert crew.screen.title == "Drain it completely"


def test_a_cut_under_pressure_resumes_by_showing_it(lpg):
    crew = lpg()
    crew.work_to("Read the neck at 150")
    crew.bench.cut_power(5)
    assert float(crew.screen.big) == pytest.approx(crew.rig.shell.kpa / PSI, abs=0.5)
    crew.press("OK")
    assert crew.screen.title == "Read the neck at 150 psig"


def test_the_transducers_offset_is_zeroed_but_a_pressure_is_not(lpg):
    crew = lpg(
        edit_pack=lambda pack: object.__setattr__(
            pack, "transducer", replace(pack.transducer, zero_ma=3.85)
        )
    )
    crew.work_to("Zero the transducer")
    shell = crew.rig.shell
    crew.electronics.loop_ma = 4.5
    crew.wait(1)
    crew.press("OK")
    assert crew.screen.title == "Bleed to zero"
    crew.electronics.loop_ma = None
    crew.work_to("Raise to")
    assert float(crew.screen.big) == pytest.approx(shell.kpa / PSI, abs=0.5)


def test_with_no_transducer_the_crew_can_report_a_falling_gauge(lpg):
    crew = lpg(not_fitted=("transducer",))
    crew.work_to("Let the gas settle")
    crew.press("1")
    assert crew.screen.title == "A leak: the pressure falls"
