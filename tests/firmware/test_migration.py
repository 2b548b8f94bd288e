"""Jobs that a controller with journal format 1 worked. Its own signed records are the reference."""

from pathlib import Path

import pytest

from provercal_core import resolve
from provercal_firmware.session import JobSession
from provercal_firmware.storage import Storage
from provercal_firmware.storage.journal import Journal
from provercal_sim.devices.disk import Disk
from provercal_wire import records

HERE = Path(__file__).parent
FILES = [*HERE.glob("format_1_records/*.record"), *HERE.glob("../formats/1/controller/*.record")]
OLD = {path.stem: records.read_verified(path.read_bytes()) for path in sorted(FILES)}
NOW_AFTER_SIGNING = ("final-drain", "blow-dry", "pump", "alcohol", "disconnect")


def journal_of(entries, disk=None):
    journal = Journal(Storage(disk or Disk()), "000001.journal")
    for entry in entries:
        journal.append(entry)
    return journal


def resumed(entries):
    return JobSession(journal_of(entries), lambda: "")


@pytest.mark.parametrize("name", OLD)
def test_a_job_stopped_at_any_step_resumes_at_that_step(name):
    entries = [entry for entry in OLD[name].journal if entry["event"] != "seal"]
    is_draining = False
    for count, following in enumerate(entries[1:], 1):
        is_draining |= following["step"] in NOW_AFTER_SIGNING
        expected = {"disagreement": "review", "outlier": "review"}.get(following["step"])
        step = resumed(entries[:count]).step
        assert step.name == ("sign" if is_draining else expected or following["step"]), count
        assert step.where.text == following["where"], count


@pytest.mark.parametrize("name", OLD)
def test_a_whole_job_gives_the_old_sheet_so_no_observation_is_lost_or_invented(name):
    session, old = resumed(OLD[name].journal), OLD[name].sheet
    new = resolve(session.job.sheet_as_json())
    assert session.status == "finished"
    if name in ("detours", "alarm-and-move-taken-back"):
        new["job"].pop("deviations")
        old = old | {"job": {k: v for k, v in old["job"].items() if k != "deviations"}}
    assert new == old


def test_what_the_old_controller_saw_but_left_out_is_now_said():
    (alarm, move) = resumed(OLD["alarm-and-move-taken-back"].journal).job.details.deviations
    assert alarm.startswith("The pressure reached 18.") and "working pressure of 17 bar" in alarm
    assert move.startswith("The crew went back over a move of a scale")
    assert resumed(OLD["detours"].journal).job.details.deviations == [
        "Work stopped for 25 min (run 2, prover)."
    ]


@pytest.mark.parametrize("name", ["000001", "000002", "000003"])
def test_an_upgraded_job_is_finished_through_later_cuts_and_keeps_its_old_entries(quick, name):
    old = OLD[name]
    count = next(n for n, entry in enumerate(old.journal) if entry.get("step") == "cleanliness")
    crew = quick({"J-102": "hand-held", "J-104": "lpg", "J-106": "weighing"}[old.job])
    if crew.rig.shell:
        crew.rig.shell.top_open = True
    journal_of(old.journal[:count], crew.bench.disk)
    crew.cut_power(1)
    assert crew.screen.title == "Fill and drain each vessel"
    crew.work_to("", "Run 2")
    crew.cut_power(1)
    record = crew.finish()
    assert record.journal[:count] == old.journal[:count]
    assert [entry["event"] for entry in record.journal].count("upgrade") == 1
    assert crew.is_true(record)


def test_an_old_entry_can_be_corrected():
    entries = OLD["bad-run"].journal
    session = resumed(
        entries[: next(e["n"] for e in entries if e.get("step") == "adjusted-reading")]
    )
    first = next(each for each in session.answered if each.step.name == "standard-reading")
    session.correct(session.try_correction(first, "-1.1"))
    again = JobSession(session.journal.reread(), lambda: "")
    assert again.job.runs[0].drops[0].reading.text == "-1.1 in3"
    assert again.step.where.text == "Run 2 › Empty"
