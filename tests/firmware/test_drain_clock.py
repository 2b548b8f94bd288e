import pytest


def start_a_drop(crew, where="Wet-down"):
    crew.work_to("Plate on", where)
    standard = crew.bench.operator.vessel
    crew.rig.set_level(standard, 0.0)
    standard.open_valve()
    return standard


def until_the_flow_stops(crew, vessel):
    crew.bench.run_until(lambda: not vessel.main_flow)
    return crew.bench.clock.time


def test_the_switch_starts_the_clock_which_beeps_down_to_the_signal(crew):
    crew = crew()
    stopped = until_the_flow_stops(crew, start_a_drop(crew))
    crew.wait(10.5)
    assert (crew.screen.title, crew.screen.big) == ("Let it drain", "20")
    crew.wait_for("Close the valve")
    crew.wait(2)
    beeps = [(at - stopped, length) for at, length in crew.electronics.beeps if at > stopped + 2]
    assert [at for at, _ in beeps] == pytest.approx([20, 25, 26, 27, 28, 29, 30], abs=0.15)
    assert beeps[-1][1] > 5 * beeps[0][1]
    crew.electronics.press("OK")
    closed = crew.bench.clock.time
    crew.wait(0.2)
    assert crew.journal[-1]["value"]["drain_s"] == pytest.approx(closed - stopped, abs=0.2)
    assert crew.journal[-1]["value"]["started_by"] == "switch"


def test_no_key_cuts_the_clock_short_or_covers_it(crew):
    crew = crew()
    until_the_flow_stops(crew, start_a_drop(crew))
    crew.wait(2)
    crew.press("OK", "MENU", "1", "OK")
    assert crew.screen.title == "Let it drain"


def test_a_key_pressed_while_the_switch_is_wet_is_questioned(crew):
    crew = crew()
    start_a_drop(crew, "Run 1")
    crew.press("OK")
    crew.wait(5)
    assert crew.screen.alert == "The switch is still wet.\nStill flowing? Press BACK."
    crew.wait_for("Close the valve")
    crew.press("OK")
    assert crew.screen.title == "Was it still flowing?"


def test_back_calls_off_a_clock_that_was_started_too_soon(crew):
    crew = crew(not_fitted=("flow_switch",))
    start_a_drop(crew)
    crew.press("OK", "BACK")
    assert crew.screen.title.startswith("Plate on")


def test_a_gap_in_the_flow_does_not_count_as_its_end(crew):
    crew = crew()
    standard = start_a_drop(crew)
    crew.wait(5)
    standard.close_valve()
    crew.wait(3)
    standard.open_valve()
    stopped = until_the_flow_stops(crew, standard)
    crew.wait_for("Close the valve")
    assert crew.bench.clock.time - stopped == pytest.approx(30, abs=0.25)


def test_the_vessel_can_set_its_own_drain_time(crew):
    crew = crew(edit_pack=lambda pack: pack.standards[1].update(drain_time="45 s"))
    stopped = until_the_flow_stops(crew, start_a_drop(crew))
    crew.wait_for("Close the valve")
    assert crew.bench.clock.time - stopped == pytest.approx(45, abs=0.25)


@pytest.mark.parametrize("not_fitted", [(), ("flow_switch",)], ids=["switch", "key"])
def test_a_drop_from_a_slicker_plate_takes_two_key_presses(crew, not_fitted):
    crew = crew(not_fitted=not_fitted)
    crew.work_to("Fill S-5", "Run 1")
    standard = crew.rig.standards["S-5"]
    crew.rig.set_level(standard, 0.0)
    crew.bench.operator.put_probe_in("T-1", standard, "middle")
    crew.press("OK")
    crew.wait_for("Plate on")
    standard.open_valve()
    until_the_flow_stops(crew, standard)
    if not not_fitted:
        crew.wait_for("Close the valve")
    crew.press("OK")
    crew.wait_for("Level the prover")
    assert crew.journal[-1]["value"]["drain_s"] == pytest.approx(30, abs=1)
    assert crew.journal[-1]["value"].get("at_signal", False) is bool(not_fitted)


def test_a_hand_held_measure_gets_its_pour_and_its_short_drain(crew):
    run = crew().finish().sheet["run"][0]
    assert 25 <= float(run["pour_time"].split()[0]) <= 35
    assert 10 <= float(run["drain_time"].split()[0]) <= 12


def test_a_late_valve_that_the_crew_accepts_is_a_deviation(quick):
    crew = quick("hand-held")
    crew.work_to("Close the valve", "Run 1")
    crew.wait(15)
    crew.work_to("The timing was off")
    (deviation,) = crew.finish().result["deviations"]
    assert "run 1, drop 1, standard S-5 was drained for 4" in deviation
