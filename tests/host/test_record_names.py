"""Naming a record by its job, by its prover, or by both."""

import json
from pathlib import Path

import pytest

from provercal_host.archive import open_archive
from tests.host.batches import JOB, measure, synced
from tests.host.certificates import BY


@pytest.fixture(autouse=True)
def names(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    jobs = [(JOB, "M-1"), (JOB, "M-2"), ("26/8", "M-2"), ("26/8", "A/1"), ("M-1", "X"), ("Y", "Y")]
    synced(measure("M-9"), status="abandoned", reason="It leaks")
    return synced(*(measure(prover, changes={"job.id": job}) for job, prover in jobs))


def test_each_form_of_a_name_finds_its_record(names):
    meant = {f"{JOB}/M-1": 0, "j-7/m-2": 1, "26/8/M-2": 2, "26/8/A/1": 3, "a/1": 3, "X": 4, "Y": 5}
    with open_archive(Path("archive.sqlite")) as archive:
        assert {name: names.index(archive.record_named(name)) for name in meant} == meant


@pytest.mark.parametrize(
    ("name", "cause", "listed"),
    [
        ("M-2", "this prover has several records", [1, 2]),
        (JOB, "this job has several records", [0, 1]),
        ("M-1", "names both a job and a prover", [0, 4]),
        ("M-9", "has no finished record, only", []),
        (f"{JOB}/X", "no such record, finished job or prover", []),
    ],
)
def test_a_name_that_fits_several_or_none_is_refused(provercal, names, name, cause, listed):
    status, _, err = provercal("issue", name, *BY)
    assert (status, cause in err) == (2, True)
    assert [n for n, each in enumerate(names) if f"{each}  2026-03-04  " in err] == listed


def test_other_commands_take_a_prover_too(provercal):
    assert provercal("certificate", "A/1", "--short", "-o", "draft.pdf")[0] == 0
    assert provercal("compare", f"{JOB}/M-2", "26/8/M-2")[0] == 0
    assert provercal("export", "26/8/M-2", "-o", "sheet.json")[0] == 0
    assert json.loads(Path("sheet.json").read_text())["job"]["id"] == "26/8"


def test_a_batchs_order_is_finished_by_a_typed_sheet_too(provercal):
    Path("sheet.json").write_text(json.dumps(measure("M-3")))
    provercal("import", "sheet.json")
    with open_archive(Path("archive.sqlite")) as archive:
        finished = [n for n in (1, 3, 4, 9) if archive.has_finished(f"{JOB}/M-{n}")]
        assert (finished, archive.has_finished("M-2")) == ([1, 3], False)


def test_a_batchs_records_are_listed_under_the_jobs_own_id(provercal):
    listed = json.loads(provercal("records", JOB, "--json")[1])["records"]
    assert [(each["job"], each["prover"]) for each in listed] == [
        (JOB, prover) for prover in ("M-9", "M-1", "M-2")
    ]
