"""Walks in real Chromium, from an empty folder to an issued, corrected and verified certificate."""

from datetime import date

import pytest
from pypdf import PdfReader

from provercal_host import find_calibration
from provercal_host.web.server import open_office
from provercal_sim.bench import QUICK_PACE, Bench
from provercal_sim.bench.null_modem import connect_controller, null_modem, serving_link
from provercal_sim.bench.scenarios import SCENARIOS
from tests.web.metrologist import Metrologist

FIRST, SECOND = (f"C-{date.today().year}-000{n}" for n in (1, 2))
STEEL = {"reference_temperature": ("60", "degF"), "expansion": ("2.65e-5", "/degF")}


@pytest.fixture
def lab(tmp_path):
    (tmp_path / "lab").mkdir()
    return tmp_path / "lab"


@pytest.fixture
def user(browser, lab):
    """At the office of an empty folder. A console error or a serious axe finding fails the test."""
    with open_office(lab) as address:
        user = Metrologist(browser.new_page(viewport={"width": 1366, "height": 768}), address)
        yield user
        user.page.close()
    assert user.faults == []


def start_the_lab(user, thermometer):
    """Its standard is the simulated rig's S-5."""
    user.sees("Welcome to provercal")
    standard = STEEL | {
        "id": "S-5",
        "volume": ("5.00021", "gal"),
        "expanded_uncertainty": ("0.0004", "gal"),
        "k": "2",
        "certificate": "EX-012",
    }
    user.fills({"lab.name": "Example <Metrology> Lab", "certificate.country": "US"})
    user.fills({f"standard.{key}": value for key, value in standard.items()} | thermometer)
    user.presses("Start the lab")
    user.sees("There are no records yet")


def add_to_the_register(user, section, boxes):
    user.opens("Register")
    user.follows(section)
    user.sees("Add the first")
    user.follows("Add the first")
    user.sees("Save and add another")
    user.fills(boxes)
    user.presses("Save")
    user.page.wait_for_selector(".notice.good")


def issue_correct_and_verify(user, folder, mend):
    """Start at a record's page. Return the text of both certificates."""
    user.page.wait_for_selector("#pages img")
    user.sees("Issue the certificate")
    user.fills({"by": "Operator 2"})
    user.presses("Issue the certificate")
    user.sees(f"Certificate {FIRST}", "#certificate")
    first = user.downloads("Download the PDF", folder / "first.pdf")

    user.follows("Correct the observations")
    user.sees("The record's sheet opens in the entry form")
    user.presses("Open its sheet")
    user.sees("Save the correction")
    mend()
    user.presses("Save the correction")
    user.sees(f"Correct certificate {FIRST}")
    user.fills({"reason": "A slip in typing"})
    user.presses("Issue the correction")
    user.sees(f"It replaces {FIRST}", "#certificate")
    second = user.downloads("Download the PDF", folder / "second.pdf")

    user.opens("Records")
    user.sees(SECOND)
    user.follows("Verify a certificate")
    for pdf, verdict in ((first, "but since replaced"), (second, "As issued, and in force")):
        user.page.wait_for_load_state()
        user.page.set_input_files("#file", pdf)
        user.sees(verdict)
    user.opens("Today")
    user.sees("No record is waiting for its certificate")
    return [" ".join(PdfReader(pdf).pages[0].extract_text().split()) for pdf in (first, second)]


def test_a_new_lab_types_a_sheet_to_a_corrected_certificate(user, tmp_path):
    start_the_lab(user, {"instrument.id": "TH-1"})
    user.follows("Type in a clipboard sheet")
    user.sees("Type a new sheet")
    user.page.get_by_label("S-5").check()
    user.presses("Start typing")
    user.types("job.id", "J-1", str(date.today()), "Example Dairy")
    user.types("prover.id", "M-5", "5 gal", "60 degF", "stainless", "0.25 in3")
    # All is at the reference temperature, so the volume is the standard's less the reading.
    for run in (1, 2):
        user.types(f"run.{run}.drops.1.temperature", "60 degF")
        user.types(f"run.{run}.temperature.1", "60 degF", "2.31 in3")
    user.sees("4.9902", "#result")
    user.page.keyboard.press("Control+s")

    def mend():
        user.fills({"run.1.reading": "-2.31 in3", "run.2.reading": "-2.31 in3"})
        user.sees("5.0102", "#result")

    first, second = issue_correct_and_verify(user, tmp_path, mend)
    assert ("4.9902" in first, "5.0102" in first, "5.0102" in second) == (True, False, True)
    assert "Example <Metrology> Lab" in second


def test_a_new_lab_syncs_a_controller_to_a_corrected_certificate(user, lab, tmp_path, mocker):
    mocker.patch("serial.tools.list_ports.comports", return_value=[])  # leave real ones alone
    user.fills({":thermometer": "probe"})
    probe = {"id": "T-1", "channel": "1", "place": "standard", "r0": "100.012 ohm", "k": "2"}
    probe |= {"a": "3.9086e-3", "b": "-5.78e-7", "expanded_uncertainty": ("0.03", "degC")}
    start_the_lab(user, {f"probe.{key}": value for key, value in probe.items()})
    add_to_the_register(user, "Operators", {"name": "Operator 1"})
    prover = {"id": "M-5", "nominal": ("5", "gal"), "division": ("0.25", "in3"), "emptying": "pour"}
    add_to_the_register(user, "Provers", prover | STEEL)
    job = {"id": "J-102", "prover": "M-5", "drops.0.standard": "S-5", "drops.0.count": "1"}
    add_to_the_register(user, "Jobs", job)

    bench = Bench(SCENARIOS["hand-held"], 1, QUICK_PACE)
    name = bench.controller.store.name
    with null_modem() as modem:
        connect_controller(bench, modem)
        user.opens("Today")
        user.presses("Sync")
        with serving_link(modem, bench):
            user.sees("Choose the port yourself")
            user.fills({"port": modem.host_path})
            user.presses("Sync on this port")
            user.sees(f"Do you trust this new controller? {name}")
            user.presses("The names match: trust it")
            user.sees("open jobs 1")
        bench.run_job()
        with serving_link(modem, bench):
            user.presses("Sync on this port")
            user.sees("New records: 1")
    user.follows("M-5")

    def mend():
        user.page.locator("button[value='Job']", has_text="More boxes").click()
        user.fills({"job.customer": "Example Dairy"})

    first, second = issue_correct_and_verify(user, tmp_path, mend)
    assert ("Example Dairy" in first, "Example Dairy" in second) == (False, True)
    assert ("SIMULATED" in first, "SIMULATED" in second) == (True, True)
    synced, corrected = (
        find_calibration.archived(each, lab / "archive.sqlite").main_volume
        for each in (f"{name}-0001", "J-102")
    )
    assert corrected == synced
    assert abs(synced["volume_L"] - bench.rig.true_volume_l) < synced["expanded_uncertainty_L"]
