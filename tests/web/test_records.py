"""The list of records, and a record's page."""

import io
import json
import re
import shutil
from dataclasses import replace
from pathlib import Path

import pytest
from PIL import Image

from provercal_host.archive import open_archive
from provercal_host.archive.recompute import calibration_if_any
from provercal_host.report.timeline import timeline
from provercal_wire import records, signatures
from tests.office import sheet_of
from tests.sheets import case, changed
from tests.web.reading import error_of, links_of, names_a_command, rows_of, text_of

MARKUP = '<img src=x onerror="alert(1)">/#&'
FORMATS = Path(__file__).parent.parent / "formats"


def listed(web, **query):
    return [row[2] for row in rows_of(web.get("/records", query_string=query))[1:]]


def page_of(web, name):
    return web.get("/record", query_string={"name": name})


def add_record(folder, **fields):
    """Archives a record with any status and journal."""
    with open_archive(folder / "archive.sqlite", create=True) as archive:
        signer = archive.office_signer()
        controller = signatures.controller_name(signer.public_key)
        number = archive.last_sequence(controller) + 1
        blank = records.Record(controller, number, "", "", "abandoned", "", "1", {}, {}, [])
        record = replace(blank, **fields)
        archive.add(record, records.sign(record, signer), calibration_if_any(record))
    return record.name


def test_the_list_searches_and_filters(office, web):
    assert "No records yet" in web.get("/records").text
    first = office.archive(sheet_of([1, 2], "2026-01-05", "A-1", customer="North"))
    office.archive(sheet_of([1, 2], "2026-02-05", "B-2", customer="North Star"))
    office.archive(sheet_of([1, 60], "2026-03-05", "C-3", customer="South"))
    old = office.archive(sheet_of([1, 2], "2026-04-05", "D-4"))
    office.archive(sheet_of([1, 2], "2026-04-05", "D-5"), "--amends", old)
    number = office.json("issue", first, "--by", "Operator 1")["number"]
    assert listed(web) == ["D-5", "D-4", "C-3", "B-2", "A-1"]
    assert listed(web, stage="review") == ["D-5", "B-2"]
    assert listed(web, stage="issued") == listed(web, q=number.lower()) == ["A-1"]
    assert listed(web, stage="held") == ["C-3"]
    assert listed(web, q="north") == ["B-2", "A-1"]
    assert listed(web, customer="North") == ["A-1"]
    assert listed(web, since="2026-02-05", until="2026-03-05") == ["C-3", "B-2"]
    assert listed(web, q="' OR 1 --", stage="nonsense", page="x") == []
    rows = rows_of(web.get("/records"))
    assert [row[6] for row in rows[1:]] == [
        "To review",
        "Amended",
        "Check failed",
        "To review",
        "Issued",
    ]
    assert rows[-1][5] in text_of(page_of(web, first))
    assert rows[-1][7] == number
    office.archive(sheet_of([1, 2], "2026-05-05", "cs-5"))
    assert rows_of(web.get("/records"))[1][6] == "Check standard"
    assert listed(web, stage="review") == ["D-5", "B-2"]
    assert error_of(web.get("/records?since=5.1."), "since") == "Give a date like 2026-03-04."


def test_the_pages_of_the_list_keep_the_search_and_miss_no_record(office, web, mocker):
    mocker.patch("provercal_host.web.pages.records.listing.PAGE_SIZE", 2)
    for day in range(1, 5):
        office.archive(sheet_of([1, 2], f"2026-01-0{day}", f"A-{day}"))
    assert listed(web, page=1) + listed(web, page=2) == ["A-4", "A-3", "A-2", "A-1"]
    assert "/records?page=2&q=a-" in links_of(web.get("/records?q=a-"))
    assert "Older" not in web.get("/records?page=2").text
    assert listed(web, page=10**30) == []


def test_the_picture_puts_the_error_and_u_to_the_scale_of_the_tolerance(office, web):
    sheet = changed(sheet_of([-5, -5], "2026-01-05", "A-1"), {"prover.tolerance": "20 mL"})
    page = page_of(web, office.archive(sheet))
    computed = json.loads(office.run("compute", "typed.json", "--lab", "lab.toml", "--json")[1])
    expanded_ml = 1000 * computed["delivered"]["expanded_uncertainty_L"]
    left, width = map(float, re.search(r'"band" x="(.*?)%" width="(.*?)%"', page.text).groups())
    bar = re.search(r'(?s)error-bar good.*?x1="(.*?)%" x2="(.*?)%".*?cx="(.*?)%"', page.text)
    in_ml = [40 * (float(x) - left) / width - 20 for x in bar.groups()]
    assert in_ml == pytest.approx([5 - expanded_ml, 5 + expanded_ml, 5], abs=0.02)


@pytest.mark.parametrize("name", ["transfer-adjusted", "lpg-up-and-down", "weighing-neck-scale"])
def test_the_figures_are_those_of_the_certificate(office, web, name):
    office.typed = {"format": 1, "lab": {"name": "Lab 1"}, "certificate": {"units": "metric"}}
    office.save()
    record = office.archive(case(name))
    page = page_of(web, record)
    number = office.json("issue", record, "--by", "Operator 1")["number"]
    with open_archive(web.folder / "archive.sqlite") as archive:
        printed = json.loads(archive.certificates.stored_text(number))["lines"]
    assert printed["Stated volume"][1][""].split(";")[0] in text_of(page)
    rows = [[cell.replace("−", "-") for cell in row] for row in rows_of(page)]
    bars = re.findall(r'<td>([^<]*)</td>\s*<td class="length">.*?<rect width="(.*?)%"', page.text)
    assert bars[0][1] == "100.0"
    tabled = [
        (label, list(line.values()))
        for label, lines in printed.items()
        for line in lines
        if label.startswith(("Results:", "Uncertainty budget:")) and "" not in line
    ]
    assert len(tabled) > 5
    for label, cells in tabled:
        assert any(all(c.replace("−", "-") in row for c in cells) for row in rows), label
    assert not names_a_command(page)


def test_an_undecided_verdict_has_its_rule_and_its_advice(office, web):
    sheet = changed(sheet_of([-5, -5], "2026-01-05", "A-1"), {"prover.tolerance": "6 mL"})
    page = page_of(web, office.archive(sheet))
    assert 'error-bar warn"' in page.text
    for words in (
        "left: undecided.",
        "Decision rule: in tolerance if",
        "Adjusting the scale would",
    ):
        assert words in text_of(page)
    assert not names_a_command(page)


def test_the_draft_is_the_commands_own_and_its_pages_are_pictures(office, web):
    name = office.archive(sheet_of([1, 2], "2026-01-05", "A-1"))
    office.run("certificate", name, "-o", "draft.pdf", "--short")
    draft = web.get(f"/record/draft?name={name}&form=short")
    assert draft.data == (web.folder / "draft.pdf").read_bytes()
    (address,) = web.get(f"/record/pages?name={name}&form=short").json["pages"]
    picture = Image.open(io.BytesIO(web.get(address).data))
    assert (picture.format, picture.width > 1000) == ("PNG", True)
    assert web.get(address.replace("/1.png", "/0.png")).status_code == 404


def test_users_text_stays_text(office, web):
    name = office.archive(sheet_of([1, 2], "2026-01-05", MARKUP, customer=MARKUP, id=MARKUP))
    job = next(link for link in links_of(page_of(web, name)) if link.startswith("/job"))
    search = web.get("/records", query_string={"q": MARKUP})
    for page in (
        web.get("/records"),
        search,
        page_of(web, name),
        web.get(job),
        page_of(web, MARKUP),
    ):
        assert MARKUP in text_of(page)
        assert "<img src=x" not in page.text


def test_a_register_with_mistakes_hides_no_record_and_offers_no_issue(office, web):
    name = office.archive(sheet_of([1, 2], "2026-01-05", "A-1", id="J-1"))
    (web.folder / "lab.toml").write_text("format = 1\nnonsense = 2")
    for page in (page_of(web, name), web.get("/job?job=J-1")):
        assert "The register has mistakes" in page.text
        assert "19.9985 L" in page.text
        assert 'method="post"' not in page.text.split("<main")[1]  # the header has Quit
    assert web.post(f"/record/issue?name={name}", {"by": "Operator 1"}).status_code == 400


def test_records_without_a_result_say_what_they_are(office, web):
    given_up = {"event": "abandon", "where": "Run 2 › Empty", "reason": MARKUP}
    sheet = sheet_of([1.25], "2026-01-05", "A-1", simulated=True)
    page = page_of(web, add_record(web.folder, sheet=sheet, reason="Rain", journal=[given_up]))
    for words in ("abandoned, so it has no result", "Reason: Rain", "1.2500 mL", "SIMULATED"):
        assert words in text_of(page)
    assert f"The crew gave the job up (run 2, empty). Reason: {MARKUP}" in text_of(page)
    assert "is unfinished" in page_of(web, add_record(web.folder, status="unfinished")).text
    probe = {"event": "probe-check", "probe": "T-1", "true_celsius": 0.0, "celsius": 0.012}
    probe |= {"error_celsius": 0.012, "limit_celsius": 0.045}
    page = page_of(web, add_record(web.folder, status="probe check", journal=[probe]))
    assert rows_of(page)[1] == ["T-1", "0.000", "0.012", "+0.012", "0.045"]


@pytest.mark.parametrize(
    "stored", sorted(FORMATS.glob("*/archive.sqlite")), ids=lambda p: p.parent.name
)
def test_each_record_of_an_older_archive_has_a_page(web, stored):
    shutil.copy(stored, web.folder)
    names = [row[0] for row in rows_of(web.get("/records"))[1:]]
    assert names
    assert {page_of(web, name).status_code for name in names} == {200}


def test_the_timeline_gathers_answers_and_tells_each_event():
    def entry(n, event, /, **more):
        return {"n": n, "event": event, "time": f"2026-06-15T09:0{n}:00-06:00", **more}

    at = {"where": "Run 1 › Prover"}
    moments = timeline(
        [
            entry(1, "answer", step="prover-reading", value="-39", **at),
            entry(2, "answer", step="temperature", value=[{"celsius": 20.02, "ohms": 1}], **at),
            entry(3, "correct", entry=1, old="-39", value="-3.9", where="Finish"),
            entry(4, "alarm", peak_kpa=1800.2, over_range=True, overruled=False, **at),
            entry(5, "resume", idle_s=600.0),
            entry(6, "answer", step="a-new-step", value=True, where="Finish"),
        ]
    )
    assert [(each.time, each.text, each.is_unusual) for each in moments] == [
        ("09:01:00", "Run 1", False),
        (
            "09:03:00",
            "The crew corrected “Read the prover's neck” (run 1, prover), from -39 to -3.9.",
            True,
        ),
        (
            "09:04:00",
            "The pressure alarm sounded (run 1, prover). The peak was at least 1800 kPa.",
            True,
        ),
        ("09:05:00", "The job was taken up again after 10 min.", True),
        ("09:06:00", "Finish", False),
    ]
    assert [step.text for each in moments for step in each.steps] == [
        "Prover. Read the prover's neck: -39",
        "Prover. Took the temperature: 20.02 °C",
        "A new step",
    ]
