"""What each release stored must open in this one. Never change a folder of `formats`; add one."""

import json
import shutil
from pathlib import Path

import pytest

from provercal_firmware.storage import Folder
from provercal_hal.config import read_config
from provercal_host.register import read_pack
from provercal_sim.bench import QUICK_PACE, Bench
from provercal_sim.bench.office import SimulatedOffice
from provercal_sim.bench.scenarios import SCENARIOS

VERSIONS = sorted(path for path in Path(__file__).with_name("formats").iterdir() if path.is_dir())


@pytest.fixture(params=VERSIONS, ids=lambda path: path.name)
def stored(request, tmp_path):
    """A version's folder may hold only the files whose format it changed."""
    for version in VERSIONS[: VERSIONS.index(request.param) + 1]:
        shutil.copytree(version, tmp_path / "stored", dirs_exist_ok=True)
    return tmp_path / "stored"


def test_the_typed_files_open(stored, provercal):
    assert json.loads(provercal("compute", stored / "sheet.toml", "--json")[1])["delivered"]
    assert len(read_pack(stored / "lab.toml").jobs) == 13
    assert len(read_config(stored / "board.toml")["probe"]) == 5


@pytest.mark.parametrize("job", ["J-102", "J-104", "J-106"])
def test_the_archive_gives_its_certificates(stored, provercal, job):
    archive, pdf = stored / "archive.sqlite", stored / "certificate.pdf"
    assert provercal("certificate", job, "--archive", archive, "-o", pdf)[0] == 0


def test_the_controller_resumes_its_job_and_its_records_sync(stored):
    bench = Bench(SCENARIOS["transfer"], 2, QUICK_PACE, Folder(stored / "controller"))
    assert (bench.screen.where, bench.screen.title) == ("Run 2 › Prover", "Read the prover's neck")
    assert len(bench.controller.store.open_jobs()) == 10
    importer = SimulatedOffice(stored / "new.sqlite", read_pack(stored / "lab.toml")).sync(bench)
    assert importer.archived == [f"5B7AB53D-000{number}" for number in (1, 2, 3)]


@pytest.mark.parametrize("stored", VERSIONS[1:], ids=lambda path: path.name, indirect=True)
def test_a_filled_form_and_an_issued_certificate_open(stored, provercal):
    archive = ("--archive", stored / "archive.sqlite")
    assert provercal("import", stored / "form.xlsx", *archive)[1].startswith("Already archived")
    assert provercal("verify", stored / "issued.pdf", *archive)[0] == 0
    assert provercal("verify", *archive)[0] == 0


@pytest.mark.parametrize("stored", VERSIONS[3:], ids=lambda path: path.name, indirect=True)
def test_old_results_and_their_causes_open(stored, provercal):
    charts = json.loads(provercal("chart", "--archive", stored / "archive.sqlite", "--json")[1])
    points = [point for chart in charts["repeatability"] for point in chart["points"]]
    old = [point for point in points if point["record"].startswith("CS-5/")]
    assert (len(old), old[4]["cause"]["text"]) == (14, "The hose leaked")


@pytest.mark.parametrize("stored", VERSIONS[4:], ids=lambda path: path.name, indirect=True)
def test_a_filled_batch_form_opens(stored, provercal):
    """It was saved by LibreOffice. The volumes are by SOP 19 equation 7, in litres."""
    status, out, _ = provercal("compute", stored / "batch-form.xlsx", "--json")
    measures = {each["prover"]: each for each in json.loads(out)["measures"]}
    statuses = [each["status"] for each in measures.values()]
    assert (status, statuses) == (0, ["computed"] * 3 + ["rejected", "not_done"])
    volumes = [measures[name]["result"]["delivered"]["volume_L"] for name in ("A-1", "007", "C/3")]
    assert volumes == pytest.approx([18.923513, 18.94533, 18.927317], abs=2e-6)
    assert measures["007"]["result"]["conformity"] == "pass"  # by its own, wider tolerance


@pytest.mark.parametrize("stored", VERSIONS[5:], ids=lambda path: path.name, indirect=True)
def test_a_batch_resumes_at_its_second_measure(stored):
    bench = Bench(SCENARIOS["batch"], 2, QUICK_PACE, Folder(stored / "batch-controller"))
    job = bench.controller.guide.session.job
    assert (job.id, job.details.operator) == ("J-120/M-02", "Operator 1")
    assert bench.screen.where == "Run 2 › Prover"
    assert bench.screen.title == "Level it, then read its neck"
