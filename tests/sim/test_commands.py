import json

import pytest
from PIL import Image

from provercal_host.certificate import certificate_pdf
from provercal_sim import cli
from provercal_sim.bench import QUICK_PACE, REAL_PACE
from provercal_sim.bench.scenarios import SCENARIOS
from provercal_sim.studies import gallery
from provercal_sim.studies.trial import run_trial


@pytest.fixture
def sim(capsys):
    def run(*arguments):
        assert cli.main([str(argument) for argument in arguments]) == 0
        return capsys.readouterr().out

    return run


@pytest.mark.parametrize("name", [name for name in SCENARIOS if name != "batch"])  # see test_batch
def test_each_scenario_runs_from_keypad_to_certificate_and_finds_the_truth(sim, name):
    variant = name not in ("lpg", "load-cells")  # the fault campaign runs others at their true pace
    trial = run_trial(SCENARIOS[name], seed=7, pace=QUICK_PACE if variant else REAL_PACE)
    result = trial.calibration.result
    volume = result["delivered"]
    assert abs(volume["volume_L"] - trial.true_volume_l) < volume["expanded_uncertainty_L"]
    assert volume["expanded_uncertainty_L"] < 0.0003 * volume["volume_L"]
    assert trial.calibration.failed_checks == []
    assert len(result["deviations"]) == (name in ("lpg-leak", "far-out"))
    assert certificate_pdf(trial.calibration).startswith(b"%PDF")
    assert name in sim("list")


def test_the_same_seed_gives_the_same_numbers(sim):
    first, again, other = (sim("run", "hand-held", "--seed", seed, "--json") for seed in (3, 3, 4))
    assert first == again
    assert json.loads(first).keys() == {"truth", "result", "simulated_s"}
    assert json.loads(first)["truth"] != json.loads(other)["truth"]


def test_the_demo_leaves_files_that_the_office_tool_opens(sim, provercal, tmp_path):
    out = sim("demo", "--out", tmp_path / "new")
    assert "Set the scale to read" in out
    assert out.count("True volume") == 2
    assert (tmp_path / "new" / "demo-lpg-certificate.pdf").is_file()
    assert str(tmp_path / "new" / "demo-certificate.pdf") in out
    again = tmp_path / "again.pdf"
    provercal(
        "certificate", "J-101", "--archive", tmp_path / "new/demo-archive.sqlite", "-o", again
    )
    assert again.read_bytes() == (tmp_path / "new/demo-certificate.pdf").read_bytes()
    assert provercal("certificate", tmp_path / "new/demo.record", "-o", again)[0] == 0


def test_screens_are_written_as_pictures(sim, tmp_path, mocker):
    tour = SCENARIOS["hand-held"], lambda context: None
    mocker.patch.object(gallery, "tours", return_value=[tour])
    sim("screens", "--out", tmp_path)
    (picture,) = tmp_path.glob("*-pour-the-prover-out.png")
    assert Image.open(picture).size == (400, 240)


def test_a_fault_is_reported_beside_the_result(sim, capsys):
    report = json.loads(sim("run", "hand-held", "--fault", "probe-open", "--json"))
    assert report["fault"]["lost_observations"] == 0
    assert "unplugged" in report["fault"]["told"][0]
    assert "half-lines" in sim("list", "--faults")
    assert cli.main(["run", "hand-held", "--fault", "half-lines"]) == 2
    assert "try weighing" in capsys.readouterr().err


def test_the_selftest_shows_each_part_and_names_a_missing_one(sim, capsys):
    assert "confirmed by key" in sim("selftest")
    assert cli.main(["selftest", "--without", "0x44"]) == 1
    (faulty,) = (line for line in capsys.readouterr().out.splitlines() if "FAULT" in line)
    assert "hygrometer" in faulty
