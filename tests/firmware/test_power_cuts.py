import json
import subprocess
import sys
from pathlib import Path

import pytest

from provercal_firmware.storage import Folder, Storage
from provercal_firmware.storage.journal import Journal
from provercal_sim.bench import Bench
from provercal_sim.bench.scenarios import SCENARIOS


def test_an_interrupted_drain_is_never_passed_off_as_timed(crew):
    crew = crew()
    crew.work_to("Let it drain", "Run 1")
    crew.bench.cut_power(28)
    crew.choose("untimed")
    record = crew.finish()
    assert "drain_time" not in record.sheet["run"][0]["drops"][0]
    (deviation,) = record.result["deviations"]
    assert (
        "run 1, drop 1 of 1, the drain of standard S-5 was interrupted, and not timed" in deviation
    )


def test_a_full_disk_holds_the_screen_until_the_answer_is_saved(quick):
    crew = quick("hand-held")
    crew.work_to("Read the prover's neck")
    crew.bench.disk.full = True
    crew.type_in("0.1")
    crew.press("OK")
    assert (crew.screen.title, crew.screen.alert) == ("Not saved", "No space left on device")
    crew.bench.disk.full = False
    crew.press("OK")
    crew.bench.cut_power(1)
    assert crew.screen.title == "Put the probe in"
    assert crew.journal[-2]["value"] == "0.1"


@pytest.mark.parametrize("name", ["transfer", "lpg", "weighing"])
def test_a_process_that_is_really_killed_loses_nothing(name, tmp_path):
    command = [sys.executable, Path(__file__).with_name("working_until_killed.py"), name, tmp_path]
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as child:
        shown = [child.stdout.readline() for _ in range(35)]
        child.kill()
        shown += child.stdout.readlines()
    confirmed = [json.loads(line) for line in shown if line.endswith("\n")]
    session = Bench(SCENARIOS[name], 1, files=Folder(tmp_path)).controller.guide.session
    assert len(confirmed) >= 35
    assert session.journal.entries[: len(confirmed)] == confirmed
    assert session.step is not None


@pytest.mark.parametrize("name", ["000001.record", "records.log", "pack.json", "signing.key"])
def test_one_damaged_file_costs_no_other_record(quick, name):
    crew = quick("hand-held")
    for _ in range(2):
        crew.press("1", "MENU", "2", "1", "OK", "OK")
    controller = crew.bench.controller.store.name
    crew.bench.disk.put(name, b"\xff decayed")
    crew.bench.cut_power(1)
    importer = crew.office.sync(crew.bench)
    assert importer.archived[-1] == f"{controller}-0002"
    assert len(importer.archived) == (1 if name == "000001.record" else 2)
    assert len(importer.set_aside) == (name == "000001.record")


def test_a_damaged_journal_goes_to_the_office_as_it_is(quick):
    crew = quick("hand-held")
    crew.work_to("Level the prover", "Run 1")
    disk, count = crew.bench.disk, len(crew.journal)
    disk.put("000001.journal", disk.read("000001.journal").replace(b"vented", b"dented"))
    crew.bench.cut_power(1)
    assert crew.screen.title == "The job is unfinished"
    record = crew.synced_record()
    assert len(record.journal) == count + 1  # with its seal
    assert "dented" in record.journal[-1]["text"]


def test_a_journal_of_other_firmware_is_not_fed_to_the_wrong_steps(quick):
    crew = quick("hand-held")
    crew.work_to("Level the prover", "Run 1")
    Journal(Storage(crew.bench.disk), "000001.journal").append(
        {"event": "answer", "step": "novel", "value": 1}
    )
    crew.bench.cut_power(1)
    record = crew.synced_record()
    assert record.status == "unfinished"
    assert record.journal[-2]["step"] == "novel"
