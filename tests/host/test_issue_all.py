"""`issue --all`: what it issues, what it holds back, and running it again."""

import json
import subprocess
import sys
from datetime import date
from pathlib import Path

import pytest

from provercal_host.certificate import CertificateWriter
from provercal_host.certificate.batch.folder import JobFolder
from provercal_host.errors import Refusal
from provercal_host.files import safe_file_name
from provercal_host.register import read_pack
from tests.host.batches import JOB, measure, synced
from tests.host.certificates import BY, FIRST, SECOND, THIRD, attachments, damage, pages, text

ALL = ("issue", JOB, "--all", "--short", *BY, "-o", "out")
SUMMARY = f"out/{JOB}-summary.pdf"
DISAGREEING = (0, 3)


@pytest.fixture(autouse=True)
def empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


@pytest.fixture
def issue_all(provercal):
    def run(*flags):
        status, out, err = provercal(*ALL, "--json", *flags)
        assert not err
        return status, json.loads(out)

    return run


def numbers(entries):
    return {each["prover"]: each["number"] for each in entries}


def holds(outcome):
    return [(each["prover"], each["code"]) for each in outcome["held_back"]]


def files():
    return {path.name: path.read_bytes() for path in Path("out").iterdir()}


def imported(provercal, sheet, *flags):
    Path("sheet.json").write_text(json.dumps(sheet))
    assert provercal("import", "sheet.json", *flags)[0] < 2


def test_synced_and_imported_records_are_issued_in_the_order_of_their_provers(provercal, issue_all):
    names = synced(measure("M-10"), measure("M-2", (1.2, 1.2)))
    synced(measure("M-3", changes={"job.id": JOB + "/B"}))
    imported(provercal, measure("M-1"))
    status, outcome = issue_all()
    assert (status, holds(outcome), outcome["problems"]) == (0, [], [])
    assert numbers(outcome["issued"]) == {"M-1": FIRST, "M-2": SECOND, "M-10": THIRD}
    assert [each["conformity"] for each in outcome["issued"]] == ["pass", "fail", "pass"]
    assert set(files()) == {f"{name}.pdf" for name in (FIRST, SECOND, THIRD, JOB + "-summary")}
    for each in outcome["issued"]:  # one compiler made them all, and mixed none up
        attached = attachments(Path(each["file"]).read_bytes())
        assert set(attached) == {"dcc.xml", each["record"] + ".record"}
        assert f"prover {each['prover']} " in text(each["file"])
        assert json.loads(provercal("verify", each["file"], "--json")[1])["passed"]
    assert outcome["issued"][2]["record"] == names[0]


def test_each_doubtful_record_is_held_back_and_named(provercal, issue_all):
    synced(measure("again"), measure("leaking"), status="abandoned", reason="It leaks")
    synced(measure("again"), measure("doubted"), measure("twice"), measure("twice", (0.1, 0.1)))
    synced(measure("doubted"), status="unfinished", reason="The journal was damaged")
    synced(measure("failed", DISAGREEING), measure("future", changes={"job.date": "2099-01-01"}))
    synced(measure("unprintable", changes={"prover.markings": "校准"}))
    status, outcome = issue_all()
    assert (status, numbers(outcome["issued"])) == (1, {"again": FIRST})
    assert holds(outcome) == [
        ("again", "not_finished"),
        ("doubted", "several_records"),
        ("doubted", "not_finished"),
        ("failed", "check_failed"),
        ("future", "review_stop"),
        ("leaking", "not_finished"),
        ("twice", "several_records"),
        ("twice", "several_records"),
        ("unprintable", "refused"),
    ]
    out = " ".join(provercal(*ALL)[1].split())
    for each in outcome["held_back"]:
        assert f"{each['prover']} (record {each['record']})" in out
        assert each["message"] in out
    assert "0 issued now, 1 issued before, 9 held back" in out
    lacking = text(SUMMARY).split("Prover Reason")[1]
    assert "leaking Its calibration was not completed (It leaks)." in lacking
    assert "failed Its calibration failed a check (F-test, Repeatability)." in lacking
    assert "future, twice, unprintable Its results are still under review" in lacking
    assert "again" not in lacking


def test_a_listed_prover_without_a_record_is_not_forgotten(provercal):
    """The example lab lists M-5 for J-102."""
    provercal("init")
    customer = read_pack(Path("lab.toml")).jobs[1].sheet["job"]["customer"]
    synced(measure("M-1", changes={"job.id": "J-102", "job.customer": customer}))
    status, out, _ = provercal("issue", "j-102", "--all", "--short", *BY, "--json")
    assert (status, holds(json.loads(out))) == (1, [("M-5", "no_record")])
    (summary,) = json.loads(out)["summaries"]
    assert "M-5 It has not been calibrated yet." in text(summary)


def test_an_attempt_that_was_repeated_is_named_but_is_no_fault(issue_all):
    synced(measure("M-1"), status="abandoned", reason="Spilled")
    synced(measure("M-1"))
    status, outcome = issue_all()
    assert (status, holds(outcome)) == (0, [("M-1", "not_finished")])


def test_running_it_again_restores_files_and_picks_up_what_became_fit(provercal, issue_all):
    synced(measure("M-1"), measure("M-2", DISAGREEING), measure("M-3"))
    assert issue_all()[0] == 1
    before = files()
    Path(f"out/{SECOND}.pdf").unlink()
    _, outcome = issue_all()
    assert (outcome["issued"], files()) == ([], before)
    assert [each["written"] for each in outcome["already_issued"]] == [False, True]

    imported(provercal, measure("M-2", (0, 0.1)), "--amends", f"{JOB}/M-2")
    status, outcome = issue_all()
    assert (status, numbers(outcome["issued"]), holds(outcome)) == (0, {"M-2": THIRD}, [])
    assert "Without a certificate" not in text(SUMMARY)
    assert len(files()) == 4


def test_an_amended_certificate_is_corrected_only_alone(provercal, issue_all):
    synced(measure("M-1"))
    issue_all()
    imported(provercal, measure("M-1", (0.1, 0.1)), "--amends", "m-1")
    status, outcome = issue_all()
    assert (status, holds(outcome)) == (1, [("M-1", "needs_correction")])
    for wanted in (f"M-1 {FIRST} is being corrected", "Example Lab", "Example Customer"):
        assert wanted in text(SUMMARY)
    assert provercal("issue", "M-1", *BY, "--corrects", FIRST, "--reason", "A slip")[0] == 0
    status, outcome = issue_all()
    assert (status, numbers(outcome["already_issued"])) == (1, {"M-1": SECOND})
    assert f"{FIRST}.pdf: was replaced by {SECOND}" in outcome["problems"][0]
    Path(f"out/{FIRST}.pdf").unlink()
    assert (issue_all()[0], FIRST in text(SUMMARY)) == (0, False)


def test_a_certificate_with_other_figures_than_this_versions_is_not_summarised(issue_all, mocker):
    synced(measure("M-1"))
    issue_all()
    mocker.patch("provercal_host.certificate.batch.holds.dcc_agrees", return_value=False)
    assert holds(issue_all()[1]) == [("M-1", "needs_correction")]


def test_a_certificate_issued_despite_a_fault_is_marked_in_the_summary(provercal, issue_all):
    synced(measure("M-1"), measure("M-2", changes={"job.date": "2099-01-01"}))
    provercal("issue", f"{JOB}/M-2", *BY, "--despite", "The clock was wrong")
    assert issue_all()[0] == 0
    assert "In tolerance 1 Notes" in text(SUMMARY)
    assert "Note 1: WARNING: it was issued despite a fault" in text(SUMMARY)


@pytest.mark.parametrize(("owner", "step"), [(CertificateWriter, "typeset"), (JobFolder, "put")])
def test_an_interruption_loses_no_number(provercal, issue_all, mocker, owner, step):
    synced(measure("M-1"), measure("M-2"), measure("M-3"))
    real, calls = getattr(owner, step), iter(range(9))

    def interrupted(*arguments):
        if next(calls) == 1:
            raise KeyboardInterrupt
        return real(*arguments)

    mocker.patch.object(owner, step, interrupted)
    assert provercal(*ALL)[0] == 130
    status, outcome = issue_all()
    every = numbers(outcome["already_issued"] + outcome["issued"])
    assert (status, every) == (0, {"M-1": FIRST, "M-2": SECOND, "M-3": THIRD})
    assert len(files()) == 4
    assert json.loads(provercal("verify", "--json")[1])["certificates"] == 3


def test_two_commands_at_once_issue_each_record_once(provercal):
    synced(*(measure(f"M-{n}") for n in range(4)))
    program = "import sys; from provercal_host.cli import main; sys.exit(main())"
    commands = [subprocess.Popen([sys.executable, "-c", program, *ALL]) for _ in range(2)]
    assert [command.wait() for command in commands] == [0, 0]
    assert (json.loads(provercal("verify", "--json")[1])["certificates"], len(files())) == (4, 5)


def test_no_other_file_is_overwritten(issue_all):
    synced(measure("M-1"), measure("M-2"), measure("M-3"))
    Path("out").mkdir()
    for path in (SUMMARY, f"out/{SECOND}.pdf"):
        Path(path).write_bytes(b"%PDF-mine")
    status, outcome = issue_all()
    assert (status, holds(outcome)) == (1, [("M-2", "stopped"), ("M-3", "stopped")])
    assert f"{SECOND}.pdf: is there already" in outcome["problems"][0]
    assert [Path(each).name for each in outcome["summaries"]] == [f"{JOB}-summary-2.pdf"]

    Path(f"out/{SECOND}.pdf").replace(f"out/{FIRST}.pdf")
    status, outcome = issue_all()
    assert (status, numbers(outcome["issued"])) == (1, {"M-2": SECOND, "M-3": THIRD})
    assert f"{FIRST}.pdf: is not the file that was issued" in outcome["problems"][0]
    assert files()[f"{FIRST}.pdf"] == files()[f"{JOB}-summary.pdf"] == b"%PDF-mine"
    assert len(files()) == 5


def test_a_full_disk_stops_the_issuing_and_hides_nothing(provercal, mocker):
    synced(measure("M-1"), measure("M-2"))
    full = Refusal("out: No space left on device")
    mocker.patch("provercal_host.certificate.batch.folder.write_whole", side_effect=full)
    status, out, _ = provercal(*ALL)
    assert (status, "Issued, file NOT written" in out, "PROBLEM: out: No space" in out) == (1, 1, 1)
    assert "1 issued now, 0 issued before, 1 held back" in out


def test_a_damaged_record_or_certificate_costs_no_other(issue_all):
    names = synced(measure("M-1"), measure("M-2"))
    damage("UPDATE records SET signed = x'00' WHERE name = ?", names[0])
    assert numbers(issue_all()[1]["issued"]) == {"M-2": FIRST}
    damage("UPDATE certificates SET pdf = x'00'")
    assert holds(issue_all()[1]) == [("M-1", "refused"), ("M-2", "refused")]


def test_what_is_about_one_prover_is_refused_in_bulk(provercal):
    synced(measure("M-1", DISAGREEING), measure("M-2"))
    for cause, *arguments in (
        ("--despite: is about one prover", *ALL, "--despite", "All fine"),
        ("--corrects: is about one prover", *ALL, "--corrects", FIRST, "--reason", "A slip"),
        ("--photo: is about one prover", *ALL, "--photo", "plate.jpg"),
        ("names a folder", *ALL, "-o", "all.pdf"),
        ("names a folder", *ALL, "-o", "archive.sqlite"),
        ("who authorises", "issue", JOB, "--all"),
        ("no such job", "issue", "M-2", "--all", *BY),
        ("To issue all of them, add --all", "issue", JOB, *BY, "-o", "out"),
    ):
        status, _, err = provercal(*arguments)
        assert (status, cause in err) == (2, True), err
    assert [path.name for path in Path().iterdir()] == ["archive.sqlite"]


def test_odd_names_give_files_that_windows_takes(provercal):
    synced(measure("a/b", changes={"job.id": '26/7: "x"'}))
    Path("lab.toml").write_text('[certificate]\nprefix = "CON."')
    assert provercal("issue", '26/7: "X"', "--all", *BY)[0] == 0
    written = {path.as_posix() for path in Path().glob("*/*")}
    year = date.today().year
    assert written == {f"26_7_ _X_/_CON.{year}-0001.pdf", "26_7_ _X_/26_7_ _x_-summary.pdf"}
    assert len(pages(min(written, key=len))) > 1  # the full certificate
    odd = {"..": "_", "nul": "_nul", "COM1.x": "_COM1.x", "conical": "conical", "a\\b. ": "a_b"}
    assert {name: safe_file_name(name) for name in odd} == odd
