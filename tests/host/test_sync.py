import itertools
import json
import sqlite3
from contextlib import closing, suppress
from dataclasses import replace

import pytest

from provercal_core import compute
from provercal_host import register
from provercal_host.errors import Refusal
from provercal_host.sync.link import Link
from provercal_sim.bench import Bench, BenchLine
from provercal_sim.bench.null_modem import connect_controller, null_modem, serving_link
from provercal_sim.devices.disk import Disk
from provercal_sim.studies.faults.link import BreakingLine, NoisyLine
from provercal_wire import messages, records
from provercal_wire.signatures import Signer, controller_name
from tests.crew import Crew
from tests.host.certificates import record_bytes
from tests.sheets import changed

RECORD = "000001.record"


@pytest.fixture
def worked(crew):
    crew = crew(quick=True)
    crew.bench.run_job()
    crew.said = []
    crew.office.say = crew.said.append
    return crew


def reseal(crew, **changes):
    """As a faulty controller, or one with an older core, would have signed it."""
    disk = crew.bench.disk
    record = records.read_verified(disk.read(RECORD))
    wrong = changed(
        record.result, {"delivered.volume_L": record.result["delivered"]["volume_L"] + 1e-7}
    )
    changed_record = replace(record, result=wrong, **changes)
    disk.put(RECORD, records.sign(changed_record, crew.bench.controller.store.signer))


def test_the_commands_sync_over_a_real_port_and_a_second_sync_changes_nothing(
    worked, provercal, tmp_path
):
    archive, disk = tmp_path / "archive.sqlite", worked.bench.disk
    lab_file = tmp_path / "lab.toml"
    lab_file.write_bytes(
        register.EXAMPLE.read_bytes().replace(b"a = 3.9083e-3\nb = -5.775e-7\n", b"")
    )
    with null_modem() as modem:
        connect_controller(worked.bench, modem)
        with serving_link(modem, worked.bench):
            command = ("sync", modem.host_path, "--lab", lab_file, "--archive", archive)
            first = provercal(*command, "--trust", worked.bench.controller.store.name)
            before = archive.read_bytes(), {name: disk.read(name) for name in disk.names()}
            second = provercal(*command, "--json")
    assert (first[0], second[0]) == (0, 0)
    assert "job J-102: signature good, result recomputed" in first[1]
    assert json.loads(second[1]) == {"archived": [], "failed": [], "set_aside": [], "refused": []}
    assert "No new records" in second[2]
    assert all("Warning: probe T-2 has r0 alone" in said for said in (first[1], second[2]))
    assert "up to date" in second[2]
    assert before == (archive.read_bytes(), {name: disk.read(name) for name in disk.names()})
    with closing(sqlite3.connect(archive)) as database:
        assert database.execute("SELECT signed FROM records").fetchall() == [(disk.read(RECORD),)]
    assert "J-102  M-5     finished" in provercal("records", "--archive", archive)[1]
    assert provercal("certificate", "j-102", "--archive", archive, "-o", tmp_path / "c.pdf")[0] == 0


def test_an_altered_record_is_set_aside_and_kept(worked):
    disk = worked.bench.disk
    altered = disk.read(RECORD).replace(b"5.00021 gal", b"5.00121 gal")
    disk.put(RECORD, altered)
    for _ in range(2):
        outcome = worked.office.sync(worked.bench)
        assert (len(outcome.set_aside), outcome.archived) == (1, [])
    assert "SET ASIDE" in worked.said[1]
    with closing(sqlite3.connect(worked.office.archive)) as database:
        assert database.execute("SELECT received FROM set_aside").fetchall() == [(altered,)]


def test_a_signed_result_that_does_not_follow_from_its_sheet_is_set_aside(worked):
    reseal(worked)
    assert worked.office.sync(worked.bench).set_aside
    assert "does not follow from its sheet (delivered.volume_L)" in worked.said[1]


def test_a_result_that_a_later_core_corrects_is_reported_as_that(worked):
    reseal(worked, core_version="0.0.1")
    assert worked.office.sync(worked.bench).archived
    assert "corrects it" in worked.said[1]
    assert "corrects it" in worked.office.calibration("J-102").provenance[-1]


def test_a_record_whose_check_failed_needs_attention(office):
    record = records.read_verified(record_bytes(1))
    sheet, signer = changed(record.sheet, {"run.0.reading": "12 in3"}), Signer(bytes(32))
    name = controller_name(signer.public_key)
    failing = replace(record, controller=name, sheet=sheet, result=compute(sheet))
    (office.folder / "r.record").write_bytes(records.sign(failing, signer))
    status, out, _ = office.run("import", "r.record", "--trust", name)
    assert (status, "repeatability" in out) == (1, True)


def test_an_abandoned_jobs_observations_can_be_exported_as_a_sheet(office):
    record, signer = records.read_verified(record_bytes(1)), Signer(bytes(32))
    name = controller_name(signer.public_key)
    abandoned = replace(record, controller=name, status=records.ABANDONED, result={})
    (office.folder / "r.record").write_bytes(records.sign(abandoned, signer))
    office.run("import", "r.record", "--trust", name)
    assert office.run("export", abandoned.name, "-o", "s.json")[0] == 0
    assert json.loads((office.folder / "s.json").read_bytes()) == record.sheet


def test_a_noisy_line_costs_only_retries(worked):
    line = NoisyLine(worked.bench)
    assert len(worked.office.sync(worked.bench, line).archived) == 1
    assert line.spoiled >= 1
    assert worked.said[-1].startswith("Sent down")


def test_a_cable_pulled_anywhere_leaves_a_whole_pack_and_one_record(worked):
    bench, office = worked.bench, worked.office
    before = bench.controller.store.pack.jobs
    after = [job for job in before if job.id != "J-102"]
    for carries in itertools.count(0, 97):
        with suppress(Refusal):
            office.sync(bench, BreakingLine(bench, carries, lambda: None))
            break
        assert bench.controller.store.pack.jobs in (before, after)
    assert carries > 2000
    assert bench.controller.store.pack.jobs == after
    assert [record.job for record in office.records_of(bench)] == ["J-102"]


def test_a_record_signed_by_another_key_is_set_aside(worked):
    record = records.read_verified(worked.bench.disk.read(RECORD))
    worked.bench.disk.put(RECORD, records.sign(record, Signer(bytes(32))))
    assert worked.office.sync(worked.bench).set_aside
    assert "SET ASIDE" in worked.said[1]


def test_a_controller_put_back_to_an_earlier_state_is_found_out(crew):
    crew = crew(quick=True)
    disk = crew.bench.disk
    earlier = {name: disk.read(name) for name in disk.names()}
    crew.press("1", "MENU", "2", "1", "OK", "OK")
    assert crew.office.sync(crew.bench).archived
    crew = Crew(Bench(crew.scenario, 1, files=Disk(earlier)), crew.office, crew.scenario)
    said = []
    crew.press("2", "MENU", "2", "1", "OK", "OK")
    crew.office.say = said.append
    assert crew.office.sync(crew.bench).set_aside
    assert "out of sequence" in said[1]


def test_records_travel_on_a_stick_and_a_new_key_needs_the_users_word(worked, provercal, tmp_path):
    stick, name = worked.electronics.usb_stick, worked.bench.controller.store.name
    worked.press("OK", "MENU")
    worked.choose("Copy")
    worked.wait(1)
    assert worked.screen.alert == "USB stick: none plugged in."
    stick.plugged_in = True
    worked.press("OK")
    worked.wait_for("Take the stick out")
    for file, data in (stick.files | {"torn.record": b"{"}).items():
        (tmp_path / file).write_bytes(data)
    command = ("import", tmp_path, "--archive", tmp_path / "archive.sqlite")
    status, _, err = provercal(*command)
    assert (status, f"--trust {name}" in err) == (2, True)
    status, out, _ = provercal(*command, "--trust", name.lower())
    assert (status, "job J-102: signature good" in out, "SET ASIDE" in out) == (1, True, True)
    assert "Archived" not in provercal(*command)[1]


def test_a_silent_line_is_named(crew):
    crew = crew()
    crew.bench.controller.link = None
    with pytest.raises(Refusal, match="no controller answers"):
        crew.office.sync(crew.bench)


def test_a_pack_is_applied_whole_or_not_at_all(crew):
    crew = crew()
    link, store = Link(BenchLine(crew.bench)), crew.bench.controller.store
    before = store.pack
    link.ask(messages.WRITE_PACK, b'{"format":1,', offset=0)
    with pytest.raises(Refusal, match="did not arrive whole"):
        link.ask(messages.APPLY_PACK, digest="0" * 64)
    with pytest.raises(Refusal, match="does not know"):
        link.ask("erase")
    assert store.pack == before


def test_a_new_pack_does_not_change_a_job_under_way(crew):
    crew = crew(quick=True)
    crew.work_to("Fill S-5")
    crew.office.pack.standards[1]["volume"] = "5.1 gal"
    crew.office.sync(crew.bench)
    assert crew.bench.controller.store.pack.standards[1]["volume"] == "5.1 gal"
    crew.bench.cut_power(1)
    assert crew.finish().sheet["standard"][0]["volume"] == "5.00021 gal"


def test_a_pack_of_many_frames_arrives(crew):
    def many_jobs(pack):
        pack.jobs.extend(replace(pack.jobs[0], id=f"M-{number}") for number in range(40))

    crew = crew(edit_pack=many_jobs)
    assert crew.bench.controller.store.pack.jobs == crew.office.pack.jobs


def test_a_bad_port_or_archive_is_refused_by_name(provercal, tmp_path):
    status, _, err = provercal("sync", tmp_path / "no-port", "--lab", register.EXAMPLE)
    assert (status, "no-port: this serial port cannot be opened" in err) == (2, True)
    assert "--baud: must be" in provercal("sync", tmp_path / "no-port", "--baud", 0)[2]
    with closing(sqlite3.connect(tmp_path / "other.db")) as database:
        database.execute("CREATE TABLE photos (name)")
    assert "not a provercal archive" in provercal("records", "--archive", tmp_path / "other.db")[2]
    assert "cannot be used" in provercal("records", "--archive", register.EXAMPLE)[2]
