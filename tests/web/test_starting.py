"""The command, the launcher, other labs and the example lab."""

import queue
import socket
import sys
import urllib.request
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from datetime import date
from pathlib import Path
from urllib.parse import urlencode, urlsplit

import lxml.html
import pytest

from provercal_host import cli
from provercal_host.archive import open_archive
from provercal_host.commands.office import launch
from provercal_host.errors import Refusal
from provercal_host.web import example_lab, user_folder
from provercal_sim.example_lab import write_example_lab
from provercal_sim.example_lab.history import HISTORY
from tests.web.conftest import Client
from tests.web.page_text import settled, words

DIRECT = urllib.request.build_opener(urllib.request.ProxyHandler({}))


@pytest.fixture
def opened(mocker):
    """The addresses that were opened in the browser."""
    addresses = queue.Queue()
    mocker.patch("webbrowser.open", addresses.put)
    mocker.patch("provercal_host.commands.office._LAST_PAGE_S", 0.1)
    return addresses


@contextmanager
def running(opened, start, *arguments):
    """Start the office, give its address and its Labs page, and then quit on that page."""
    with ThreadPoolExecutor() as pool:
        status = pool.submit(start, *arguments)
        address = opened.get(timeout=30)
        page = lxml.html.parse(DIRECT.open(address + "labs")).getroot()
        try:
            yield address, page.text_content()
        finally:
            token = page.xpath("//meta[@name='form-token']/@content")[0]
            closed = DIRECT.open(address + "quit", urlencode({"form_token": token}).encode())
        assert b"The office is closed" in closed.read()
        assert status.result(timeout=30) == 0


def test_a_second_start_opens_the_office_that_is_running(provercal, opened, tmp_path):
    folder = tmp_path / "new lab"
    with running(opened, cli.main, ["office", str(folder)]) as (address, page):
        assert f"This one is {folder}" in page
        status, out, _ = provercal("office", folder)
        assert (status, opened.get_nowait()) == (0, address)
        assert f"The office is open already, at {address}" in out
        assert provercal("office", folder, "--no-browser")[0] == 0
        assert opened.empty()
    assert user_folder.running_address(folder) is None


def test_a_port_in_use_or_a_file_is_refused(provercal, tmp_path):
    with socket.create_server(("127.0.0.1", 0)) as taken:
        status, _, err = provercal("office", tmp_path, "--port", taken.getsockname()[1])
    assert (status, "cannot be used" in err) == (2, True)
    (tmp_path / "file").touch()
    assert "is a file" in provercal("office", tmp_path / "file")[2]


def test_the_launcher_needs_no_console_and_finds_a_folder(opened, mocker, monkeypatch, tmp_path):
    mocker.patch.multiple(sys, stdout=None, stderr=None)
    monkeypatch.chdir(tmp_path)  # as a shortcut may start anywhere
    (Path.home() / "Documents").mkdir()
    with running(opened, launch, []) as (_, page):
        assert f"This one is {Path.home() / 'Documents' / 'My lab'}" in page
    lab_file = tmp_path / "used last" / "lab.toml"
    lab_file.parent.mkdir()
    lab_file.touch()
    for arguments in ([str(lab_file)], []):
        with running(opened, launch, arguments) as (_, page):
            assert f"This one is {lab_file.parent}" in page


def test_the_launchers_failure_opens_as_a_page(opened, mocker, tmp_path):
    def shown():
        with DIRECT.open(opened.get_nowait()) as page:
            return lxml.html.parse(page).getroot().text_content()

    mocker.patch("tempfile.tempdir", str(tmp_path))
    (tmp_path / "<b>").touch()
    assert launch([str(tmp_path / "<b>")]) == 2
    assert "<b>: is a file" in shown()
    mocker.patch("provercal_host.web.server.create_server", side_effect=KeyError("oops"))
    assert launch([str(tmp_path)]) == 2
    log = user_folder.user_folder() / "provercal-errors.log"
    assert (str(log) in shown(), "KeyError: 'oops'" in log.read_text()) == (True, True)


@pytest.mark.parametrize(
    ("typed", "error"),
    [
        ("", "Type or paste a folder."),
        ("<b>lab", "Give the folder's whole path"),
        ("{}/no/such", "There is no folder"),
        ("{}/\0", "That cannot be a folder's path"),
    ],
)
def test_a_wrong_folder_comes_back_beside_its_box(web, typed, error):
    response = web.post("/labs", {"folder": typed.format(web.folder)})
    assert words(response, "//*[@id='folder-error']").startswith(error)
    assert "<b>" not in response.text


def test_another_folder_opens_at_its_own_address(web):
    first, again = (web.post("/labs", {"folder": f' "{web.folder}/b" '}).location for _ in "12")
    assert (first == again, (web.folder / "b").is_dir()) == (True, True)
    assert first != web.post("/labs", {"folder": f"{web.folder}/c"}).location


def test_the_example_is_dated_back_from_today_and_needs_attention(tmp_path, mocker, provercal):
    """A part of the history, since the whole takes too long. `.ci/run` writes all of it."""
    checks = [job for job in HISTORY if job.prover == "CS-5"]
    some = [job for job in HISTORY if job.corrected or job.days_ago == 8 or job in checks[-9:]]
    for module in ("", ".lab_file"):
        mocker.patch(f"provercal_sim.example_lab{module}.HISTORY", some)
    write_example_lab(tmp_path, date.today(), mocker.Mock())
    with open_archive(tmp_path / "archive.sqlite") as archive:
        records, (first, second) = archive.summaries.search([]), archive.certificates.all()
    assert all(each.simulated for each in records)
    assert (date.today() - date.fromisoformat(records[-1].date)).days == 4
    assert first.replaced_by == second.number
    page = settled(Client(tmp_path), "/")
    assert words(page, "//aside").startswith("SIMULATED example lab.")
    assert words(page, "//*[@class='tiles']/li").startswith("1 record to review | 1 chart out of")
    assert "Standard F-1" in words(page, "//*[@id='equipment']//li[1]")


def test_the_example_never_goes_into_a_folder_with_files(provercal, tmp_path):
    (tmp_path / "lab.toml").write_text("mine")
    status, _, err = provercal("office", tmp_path, "--example")
    assert (status, "is not empty. The example lab needs a folder of its own" in err) == (2, True)
    assert [(each.name, each.read_text()) for each in tmp_path.iterdir()] == [("lab.toml", "mine")]


def test_the_example_opens_from_a_page_with_a_way_back(web, mocker):
    def write(folder, show):
        folder.mkdir()
        for name in ("SIMULATED.txt", "lab.toml"):
            (folder / name).touch()

    writer = mocker.patch.object(example_lab, "write_unless_there", side_effect=Refusal("No room"))
    labs = web.app.extensions["open_labs"]
    own = labs.open(web.folder)
    assert web.post("/example").location == "/example"
    assert "No room" in words(settled(web, "/example"))
    writer.side_effect = write
    web.post("/example")
    example = settled(web, "/example").location
    assert example == web.post("/example").location == labs.open(example_lab.example_folder())
    assert urlsplit(example).path != urlsplit(own).path
    assert web.post("/example/leave").location == own
    assert list(web.folder.iterdir()) == []
