import threading
from contextlib import contextmanager
from datetime import date, timedelta
from types import SimpleNamespace

import pytest

from provercal_host.archive import open_archive
from provercal_host.errors import Refusal
from provercal_host.sync.outgoing_pack import pack_to_send
from provercal_sim.bench import BenchLine
from tests.office import sheet_of
from tests.web.page_text import settled, tree, words

TILES = "//*[@class='tiles']/li"


def in_days(days):
    return str(date.today() + timedelta(days))


def test_an_empty_folder_leads_to_the_first_run(web):
    with web.app.test_request_context():
        assert web.get("/").location == web.app.url_for("register.first_run")
    assert list(web.folder.iterdir()) == []


def test_today_counts_what_needs_attention_and_leads_to_it(web, office):
    assert words(settled(web, "/"), TILES) == (
        "0 records to review | 0 charts out of control | 0 equipment due | 0 provers due | "
        "Never backed up"
    )
    office.typed["standard"][0]["due"] = in_days(-1)
    office.typed["probe"][0]["due"], office.typed["probe"][1]["due"] = in_days(60), in_days(61)
    office.typed["prover"][0]["due"] = in_days(10)
    office.typed["check_standard"][0] |= {"accepted_mean": "20 L", "accepted_sd": "1 mL"}
    office.save()
    waiting = office.archive(sheet_of([0, 1], in_days(-9), "<b>A/1", customer="Example Dairy"))
    office.archive(sheet_of([0, 1], in_days(-8), "B"))
    assert office.run("issue", "B", "--by", "Operator 1")[0] == 0
    office.archive(sheet_of([5, 6], in_days(-2)))

    page = settled(web, "/")
    assert words(page, TILES) == (
        "1 record to review | 1 chart out of control | 2 equipment due | 1 prover due | "
        "Never backed up"
    )
    assert tree(page).xpath("//a[.='<b>A/1']/@href") == [f"/record?name={waiting}"]
    equipment = words(page, "//*[@id='equipment']//li//*[self::a or contains(@class, 'badge')]")
    assert equipment == "Standard S-50 | Overdue | Probe T-1 | Due soon"
    assert f"Check standard CS-5 Its latest point, of {in_days(-2)}, is past" in words(page)
    assert "In no backup yet: 3 records and 1 certificate." in words(page)
    for address in tree(page).xpath("//main//a[starts-with(@href, '/')]/@href"):
        assert web.get(address, follow_redirects=True).status_code == 200, address

    office.archive(sheet_of([0, 1], in_days(-1)))  # by a command, while the office is open
    assert "0 charts out of control" in words(settled(web, "/"), TILES)


def test_a_backup_is_due_once_it_is_old_and_lacks_something(web, office):
    office.archive(sheet_of([0, 1], "2026-01-05"))
    office.run("backup", "-o", "copy.sqlite")
    assert words(settled(web, "/"), TILES).endswith("Today backed up")
    note = web.folder / "archive.sqlite.last-backup"
    note.write_text(note.read_text().replace(in_days(0), in_days(-8), 1))
    assert "Backup due" not in words(settled(web, "/"))
    office.archive(sheet_of([0, 1], "2026-01-06"))
    page = settled(web, "/")
    assert words(page, TILES).endswith("8 days since the last backup")
    assert "In no backup yet: 1 record and 0 certificates. Backup due" in words(page)
    note.write_text("[]")
    assert words(settled(web, "/"), TILES).endswith("Never backed up")


def test_a_register_with_mistakes_does_not_lock_the_user_out(web, office):
    office.archive(sheet_of([0, 1], "2026-01-05", "A"))
    (web.folder / "lab.toml").write_text("format = ")
    page = settled(web, "/")
    assert "The register has mistakes" in words(page)
    assert words(page, TILES).startswith("1 record to review | – charts out of control")


def test_slow_charts_follow_the_page(web, office, mocker):
    go_on = threading.Event()
    slow = "provercal_host.control_charts.due.checks_after_the_field"
    read = mocker.patch(slow, side_effect=lambda *_: go_on.wait(30) and [])
    assert "Reading the charts" in words(web.get("/"))
    go_on.set()
    assert "0 charts out of control" in words(settled(web, "/"))
    web.get("/")
    assert read.call_count == 1


@pytest.fixture
def plugged_in(crew, mocker):
    """A controller on COM3 with one finished job, beside a balance on COM1."""
    bench = crew("hand-held", quick=True).bench
    bench.run_job()
    ports = [
        SimpleNamespace(device="COM1", description="Balance", vid=None, pid=None),
        SimpleNamespace(device="COM3", description="Gadget", vid=0x0525, pid=0xA4A7),
    ]
    mocker.patch("serial.tools.list_ports.comports", return_value=ports)

    @contextmanager
    def open_port(name):
        assert name == "COM3"
        yield BenchLine(bench)

    mocker.patch("provercal_host.web.syncing.open_port", open_port)
    return bench.controller.store.name


def asked(web):
    return settled(web, "/sync", until=lambda page: "Do you trust" in page.text)


def test_a_new_controller_is_synced_only_once_it_is_trusted(web, office, plugged_in):
    web.post("/sync")
    assert words(asked(web), "//*[@class='controller']") == plugged_in
    assert "under way already" in words(web.post("/sync", follow_redirects=True))
    assert "still at work" in words(web.post("/quit", follow_redirects=True))
    web.post("/sync/trust", {"controller": "0BADC0DE", "answer": "yes"})  # from an old page
    assert "Do you trust" in web.get("/sync").text
    web.post("/sync/trust", {"controller": plugged_in, "answer": "no"})
    assert f"did not finish Controller {plugged_in} was not trusted" in words(settled(web, "/sync"))
    assert office.json("records")["records"] == []

    web.post("/sync")
    asked(web)
    web.post("/sync/trust", {"controller": plugged_in, "answer": "yes"})
    page = settled(web, "/sync")
    assert "The sync is done New records: 1 M-5 2026-06-15 · J-102" in words(page)
    assert tree(page).xpath("//a[.='M-5']/@href") == [f"/record?name={plugged_in}-0001"]
    web.post("/sync", {"port": " COM3 "})
    page = settled(web, "/sync")
    assert "There were no new records" in words(page)
    assert tree(page).xpath("//input[@name='port']/@value") == ["COM3"]

    with open_archive(web.folder / "archive.sqlite") as archive:
        archive.add_controller("0BADC0DE", "another key")
    web.post("/sync")
    assert "In the register, fill in Controller for T-1, T-2" in words(settled(web, "/sync"))


def test_without_a_controller_there_is_advice_and_a_choice_of_port(web, office, mocker):
    balance = SimpleNamespace(device="COM1", description="<b>", vid=None, pid=None)
    mocker.patch("serial.tools.list_ports.comports", return_value=[balance])
    page = web.post("/sync", follow_redirects=True)
    assert words(page, "//h2") == "No controller was found on USB | Choose the port yourself"
    assert words(page, "//option[@value='COM1']") == "<b>"
    assert web.app.extensions["open_labs"].sync.latest is None  # nothing went to the balance
    web.post("/sync", {"port": str(web.folder / "no-such-port")})
    assert "this serial port cannot be opened" in words(settled(web, "/sync"))


def test_the_example_sends_nothing_to_a_real_controller(web, office):
    (web.folder / "SIMULATED.txt").touch()
    lab = web.app.extensions["lab"]
    with lab.archive() as archive:
        assert pack_to_send(lab.register(), archive, print, "5B7AB53D", True).jobs
        with pytest.raises(Refusal, match="the example lab's equipment is made up"):
            pack_to_send(lab.register(), archive, print, "5B7AB53D", False)
