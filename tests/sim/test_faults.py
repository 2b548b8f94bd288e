import json

import pytest

from provercal_firmware.storage import Storage
from provercal_sim import cli
from provercal_sim.bench import QUICK_PACE
from provercal_sim.bench.scenarios import SCENARIOS
from provercal_sim.studies import campaign
from provercal_sim.studies.faults import FAULTS, Fault
from provercal_sim.studies.trial import run_trial

GROUPS = 6


@pytest.mark.parametrize("group", range(GROUPS))
def test_a_short_campaign_finds_nothing(capsys, group):
    names = list(FAULTS)[group::GROUPS]
    status = cli.main(["campaign", "--json", *(f"--fault={name}" for name in names)])
    figures = json.loads(capsys.readouterr().out)
    assert (status, figures["failed"], figures["trials"]) == (0, [], len(names))
    assert figures["key_to_screen_p99_s"] <= 0.1  # of simulated time
    assert 0 < figures["drain_clock_worst_s"] <= 0.2


def findings_of(fault):
    return run_trial(SCENARIOS["hand-held"], 1, pace=QUICK_PACE, fault=fault).findings


def test_firmware_that_does_not_sync_is_found_to_lose_observations(mocker):
    def append(storage, name, data):
        storage._files.write(name, data, append=True)

    mocker.patch.object(Storage, "append", append)
    assert findings_of(FAULTS["cut-at-every-write"]).lost_observations > 0


def test_a_dented_standard_is_found_to_give_a_silent_wrong_result():
    def dent(context):
        context.rig.standards["S-5"]._contained_l -= 0.02

    assert findings_of(Fault("", dent, ())).silent_wrong_results == 1


@pytest.mark.parametrize(
    ("excusing_deviation", "count"), [("", 1), ("was drained for", 1), ("was due", 0)]
)
def test_only_a_deviation_about_the_fault_itself_excuses_a_wrong_result(excusing_deviation, count):
    def dent(context):
        FAULTS["overdue-standard"].inject(context)
        context.rig.standards["S-5"]._contained_l -= 0.02

    assert (
        findings_of(Fault("", dent, (), excusing_deviation=excusing_deviation)).silent_wrong_results
        == count
    )


@pytest.mark.parametrize("then", ["Read the prover's neck", "Set the scale"])
def test_a_wrong_or_missing_volume_as_found_is_a_silent_wrong_result(then):
    """The scale is moved behind the controller's back: to its true place, or by half the way."""

    def move(context):
        context.work_to("Read the prover's neck", "Run 1")
        error = context.rig.true_volume_l - context.rig.nominal_l
        context.rig.prover.scale_shift_l += error if then.startswith("Read") else error / 2

    trial = run_trial(SCENARIOS["transfer"], 1, pace=QUICK_PACE, fault=Fault("", move, ()))
    result = trial.calibration.result
    assert ("as_found" in result) is (then == "Set the scale")
    assert result["delivered"]["volume_L"] == pytest.approx(trial.true_volume_l, abs=0.07)
    assert trial.findings.silent_wrong_results == 1


def test_a_crew_that_wanders_through_each_kind_of_job_ends_with_a_true_record(capsys):
    status = cli.main(["campaign", "--json", "--fault=wandering", "--rounds=10", "--seed=21"])
    figures = json.loads(capsys.readouterr().out)
    assert (status, figures["failed"]) == (0, [])
    assert figures["detours"] > 30 and figures["double_faults"] > 6


def test_a_sensor_that_blocks_the_loop_is_found_as_a_hang(mocker):
    def block(context):
        bench = context.bench
        mocker.patch.object(bench.board.barometer, "read", lambda: bench.clock.sleep(2) or 1000.0)

    assert findings_of(Fault("", block, ())).hangs == 1


def test_a_fault_that_nothing_names_is_counted():
    assert campaign.tally(findings_of(None), "unplugged")["untold"] == 1
