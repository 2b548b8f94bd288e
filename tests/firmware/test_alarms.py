"""An over-pressure is an event: nothing that the crew does next keeps it off its own record."""

import re

import pytest

from provercal_core.units import PSIG
from provercal_firmware.peripherals.pressure import PressureMonitor
from provercal_firmware.pressure_guard import PressureGuard
from provercal_hal.ports import PressureSensor
from provercal_wire.packs import Transducer

PSI = 6.894757


def alarms(record):
    return [text for text in record.result["deviations"] if "working pressure" in text]


@pytest.fixture
def lpg(quick):
    return quick("lpg")


@pytest.mark.parametrize(
    "then",
    [
        lambda crew: None,
        lambda crew: crew.cut_power(5),
        lambda crew: crew.press(*["BACK"] * 4, "1"),
        lambda crew: crew.from_the_menu("Restart", "Yes"),
    ],
    ids=["nothing", "a power cut", "back", "a restart"],
)
@pytest.mark.parametrize(
    ("psig", "words"), [(270, r"reached 2(69|70)\.\d psig"), (400, "passed .* range of 300 psig")]
)
def test_an_alarm_is_a_lasting_deviation_with_its_peak(lpg, then, psig, words):
    lpg.work_to("Read the neck at", "Pressure › Step 3")
    lpg.force_pressure(psig * PSI)
    assert lpg.screen.where == "OVER PRESSURE"
    lpg.force_pressure(100 * PSI)
    then(lpg)
    record = lpg.finish()
    (text,) = alarms(record)
    assert re.fullmatch(
        f"The pressure {words}, above the prover's working pressure of 250 psig "
        r"\(pressure, step 3 of 9\)\.",
        text,
    )
    assert lpg.is_true(record) and lpg.is_true_as_found(record)


def test_the_alarm_is_on_the_disk_while_it_still_sounds_and_its_peak_follows(lpg):
    lpg.work_to("Tap the gauge")
    for psig in (255, 280, 260):
        lpg.force_pressure(psig * PSI)
    peaks = [entry["peak_kpa"] / PSI for entry in lpg.journal if entry["event"] == "alarm"]
    assert (peaks[0], max(peaks)) == pytest.approx((255, 280), abs=2.5)
    lpg.bench.power_off()
    lpg.rig.shell.force_to(0)
    lpg.bench.power_on()
    assert re.search(r"reached 2(79|8\d)\.\d psig", alarms(lpg.finish())[0])


def test_an_alarm_at_the_last_steps_is_on_this_record_and_not_the_next(lpg):
    lpg.work_to("Read the neck at", "Pressure › Step 8")
    lpg.force_pressure(280 * PSI)
    assert len(alarms(lpg.finish())) == 1
    lpg.press("OK")
    lpg.choose("J-105")
    lpg.work_to("Close the prover's top")
    assert not any(entry["event"] == "alarm" for entry in lpg.journal)
    lpg.rig.reference_kpa = 700
    assert alarms(lpg.finish()) == []


def test_an_alarm_on_the_signing_screens_is_shown_before_the_signature(lpg):
    lpg.work_to("Sign the record")
    lpg.force_pressure(280 * PSI)
    seen = lpg.watch()
    assert len(alarms(lpg.finish())) == 1
    assert any("working pressure" in screen.text for screen in seen)


def test_an_alarm_while_the_job_is_paused_reaches_that_job(lpg):
    lpg.work_to("Connect the gas")
    lpg.from_the_menu("Pause")
    lpg.press("OK")
    assert lpg.screen.title == "Choose a job"
    lpg.force_pressure(280 * PSI)
    lpg.force_pressure(0)
    assert lpg.screen.options[0] == "Resume J-104"
    assert len(alarms(lpg.finish())) == 1


def test_an_alarm_on_a_full_disk_is_saved_before_the_next_answer(lpg):
    lpg.work_to("Tap the gauge")
    lpg.bench.disk.full = True
    lpg.force_pressure(280 * PSI)
    lpg.force_pressure(100 * PSI)
    lpg.bench.disk.full = False
    assert len(alarms(lpg.finish())) == 1


def test_an_alarm_that_the_crew_overrules_says_so(lpg):
    lpg.work_to("Raise to")
    lpg.electronics.loop_ma = 23.0
    lpg.wait(1)
    lpg.press("9")
    assert alarms(lpg.finish())[0].endswith("The crew judged the transducer wrong.")


@pytest.mark.parametrize("not_fitted", [(), ("transducer",)], ids=["transducer", "gauge only"])
def test_a_level_is_never_read_at_a_pressure_that_a_pause_has_let_off(quick, not_fitted):
    crew = quick("lpg", not_fitted=not_fitted)
    crew.work_to("Read the neck at 150")
    crew.from_the_menu("Pause")
    crew.work_to("Choose a job")
    assert crew.rig.shell.kpa < 1
    crew.work_to("Read the neck at 150")
    assert crew.rig.shell.gauge.needle_kpa == pytest.approx(150 * PSI, abs=25)


@pytest.mark.parametrize(("kpa", "title"), [(20, "Read the neck at 150"), (30, "Hold at|Bleed to")])
def test_the_pressure_is_set_again_once_it_has_moved_by_25_kpa(lpg, kpa, title):
    lpg.work_to("Read the neck at 150")
    lpg.wait(60)
    lpg.electronics.loop_ma = lpg.electronics._shunt_volts() * 10
    lpg.wait(1)
    held = lpg.bench.controller.guide.session.job.held_pressure
    now = lpg.bench.controller._peripherals.pressure.kpa
    lpg.electronics.loop_ma += (held.sensed_kpa + kpa - now) * 16 / (300 * PSI)
    lpg.wait(1)
    assert re.match(title, lpg.screen.title)


def monitor_at(mocker, kpa, is_open=False, zero_kpa=0.0):
    sensor = mocker.Mock(PressureSensor, **{"read.return_value": kpa})
    monitor, fitted = PressureMonitor(sensor), Transducer("PT", 4, 20, 2068, 1, "", "")
    monitor.watch(PressureGuard(fitted, 1724.0, PSIG, zero_kpa, is_open), 0.0)
    return monitor


@pytest.mark.parametrize(("kpa", "sounds"), [(1724.0, False), (1724.1, True)])
@pytest.mark.parametrize("zero_kpa", [0.0, 20.0])
def test_the_alarm_starts_just_above_the_working_pressure(mocker, kpa, sounds, zero_kpa):
    assert monitor_at(mocker, kpa + zero_kpa, zero_kpa=zero_kpa).is_too_high is sounds


@pytest.mark.parametrize(("kpa", "is_vented"), [(7.0, True), (7.1, False)])
def test_a_prover_counts_as_vented_up_to_7_kpa(mocker, kpa, is_vented):
    monitor = monitor_at(mocker, kpa, is_open=True)
    assert (monitor.vented, monitor.forbids_opening) == (is_vented, not is_vented)


def force_the_transducer_to(mocker, crew, kpa):
    """Free of the simulated loop's own errors."""
    mocker.patch.object(crew.bench.board.transducer, "read", return_value=kpa)
    crew.wait(1.2)


@pytest.mark.parametrize(
    ("kpa", "is_taken"), [(35, True), (35.1, False), (-35, True), (-36, False)]
)
def test_an_offset_of_up_to_35_kpa_is_taken_as_the_transducers_zero(mocker, lpg, kpa, is_taken):
    lpg.work_to("Zero the transducer")
    force_the_transducer_to(mocker, lpg, kpa)
    lpg.press("OK")
    assert (lpg.journal[-1]["step"] == "zero") is is_taken


@pytest.mark.parametrize(("kpa", "passes"), [(6.9, True), (7.1, False)])
def test_the_vent_screen_passes_only_up_to_7_kpa(mocker, lpg, kpa, passes):
    lpg.work_to("Zero the transducer")
    force_the_transducer_to(mocker, lpg, 0.0)
    lpg.press("OK")
    force_the_transducer_to(mocker, lpg, kpa)
    assert (lpg.screen.title != "Bleed to zero") is passes


@pytest.mark.parametrize(("share", "is_doubted"), [(0.099, False), (0.101, True), (-0.101, True)])
def test_a_gauge_over_10_per_cent_from_the_transducer_is_doubted(mocker, lpg, share, is_doubted):
    lpg.work_to("Tap the gauge")
    zero = lpg.bench.controller.guide.session.job.guard.zero_kpa
    force_the_transducer_to(mocker, lpg, zero + 100 * PSI * (1 + share))
    lpg.press("OK")
    assert (lpg.screen.title == "Look at the gauge again") is is_doubted
