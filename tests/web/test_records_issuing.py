"""Issuing, correcting and verifying certificates in the browser."""

import io
import zipfile
from concurrent.futures import ThreadPoolExecutor
from datetime import date

from pypdf import PdfReader

from provercal_host.archive import open_archive
from tests.office import sheet_of
from tests.sheets import changed
from tests.web.conftest import Client
from tests.web.reading import error_of, names_a_command, rows_of, text_of, value_of

FIRST, SECOND = (f"C-{date.today().year}-000{n}" for n in (1, 2))
SIGNED = {"by": "Operator 1", "form": "short"}


def issue(web, name, **boxes):
    return web.post(f"/record/issue?name={name}", SIGNED | boxes, follow_redirects=True)


def numbers(web):
    with open_archive(web.folder / "archive.sqlite") as archive:
        return [each.number for each in archive.certificates.all()]


def pdf_of(web, number):
    return web.get(f"/certificate?number={number}").data


def words_in(pdf):
    return " ".join(" ".join(p.extract_text() for p in PdfReader(io.BytesIO(pdf)).pages).split())


def verify(web, data, name="c.pdf"):
    return web.post("/verify", {"file": (io.BytesIO(data), name)})


def test_a_double_click_issues_one_certificate(office, web):
    name = office.archive(sheet_of([1, 2], "2026-01-05", "A-1"))
    with ThreadPoolExecutor() as pool:
        pages = list(pool.map(lambda each: text_of(issue(each, name)), (web, Client(web.folder))))
    assert sorted("No second one was made" in page for page in pages) == [False, True]
    assert numbers(web) == [FIRST]
    download = web.get(f"/certificate?number={FIRST}")
    assert download.headers["Content-Disposition"] == f"attachment; filename={FIRST}.pdf"
    (web.folder / "got.pdf").write_bytes(download.data)
    assert office.json("verify", "got.pdf")["passed"]
    assert len(PdfReader("got.pdf").pages) == 1
    assert web.get("/certificate?number=C-0").status_code == 404


def test_an_issued_certificate_is_pictured_only_as_it_was_issued(office, web):
    name = office.archive(sheet_of([1, 2], "2026-01-05", "A-1"))
    issue(web, name)
    assert len(web.get(f"/record/pages?name={name}").json["pages"]) == 1
    office.typed["certificate"]["accreditation"] = "Added since"
    office.save()
    assert web.get(f"/record/pages?name={name}").json["pages"] == []


def test_a_stop_takes_a_tick_and_a_reason_and_loses_nothing_typed(office, web):
    name = office.archive(sheet_of([1, 2], f"{date.today().year + 1}-01-05", "A-1"))
    page = web.get(f"/record?name={name}")
    assert "Stops an issue The date of the calibration" in text_of(page)
    tick = value_of(page, "accepted")
    for wrong, boxes in (
        ("accepted", {"despite": "The clock was wrong"}),
        ("accepted", {"despite": "The clock was wrong", "accepted": "of other faults"}),
        ("despite", {"despite": "  ", "accepted": tick}),
        ("by", {"despite": "The clock was wrong", "accepted": tick, "by": ""}),
    ):
        page = issue(web, name, **boxes)
        assert (page.status_code, value_of(page, "despite")) == (422, boxes["despite"])
        assert error_of(page, wrong)
        assert not names_a_command(page)
    assert numbers(web) == []
    issue(web, name, despite="The clock was wrong", accepted=tick)
    assert "Issued despite that. Reason: The clock was wrong" in words_in(pdf_of(web, FIRST))


def test_a_correction_shows_its_changes_first_and_is_issued_once(office, web):
    sheet = sheet_of([1, 2], "2026-01-05", "A-1")
    old = office.archive(sheet)
    issue(web, old)
    new = office.archive(changed(sheet, {"prover.id": "A-7"}), "--amends", old)
    assert "awaits a correction" in web.get(f"/record?name={old}").text
    assert "now amends this one" in issue(web, old, corrects=FIRST, reason="Stale").text
    assert "As issued, but with problems" in verify(web, pdf_of(web, FIRST)).text
    page = web.get(f"/record?name={new}")
    assert ["Item: Identification", "A-1", "A-7"] in rows_of(page)
    assert "Form of the certificate" not in page.text
    assert '<option value="short" selected' in page.text
    assert value_of(page, "corrects") == FIRST
    assert error_of(issue(web, new, corrects=FIRST), "reason").startswith("Say why")
    pages = [issue(web, new, corrects=FIRST, reason="Mistyped serial") for _ in range(2)]
    assert f"Issued certificate {SECOND}, replacing {FIRST}." in pages[0].text
    assert numbers(web) == [FIRST, SECOND]
    assert "Reason: Mistyped serial" in words_in(pdf_of(web, SECOND))
    assert web.get(f"/record/pages?name={new}").json["pages"]
    assert "As issued, but since replaced" in verify(web, pdf_of(web, FIRST)).text
    assert "As issued, and in force" in verify(web, pdf_of(web, SECOND)).text


def test_verifying_tells_an_altered_file_and_refuses_what_is_no_pdf(office, web, mocker):
    issue(web, office.archive(sheet_of([1, 2], "2026-01-05", "A-1")))
    page = verify(web, pdf_of(web, FIRST) + b"\n", "../<b>.pdf")
    assert "Altered since it was issued" in page.text
    assert "<b>" not in page.text
    assert not names_a_command(page)
    assert "Cannot be read" in verify(web, b"%PDF-1.7 and no more").text
    assert error_of(verify(web, b"text", "a.txt"), "file") == "a.txt: is not a PDF file"
    assert error_of(web.post("/verify"), "file") == "Choose a PDF file."
    mocker.patch("provercal_host.web.pages.records.verify.LARGEST_PDF_MB", 0)
    assert "larger than the limit" in error_of(verify(web, b"%PDF-1.7"), "file")


def test_a_job_issues_what_is_ready_and_its_zip_issues_nothing(office, web):
    def add(prover, readings):
        return office.archive(sheet_of(readings, "2026-01-05", prover, id="J/1"))

    add("M-10", [1, 2]), add("M-2", [1, 2]), add("M-3", [1, 60])
    page = web.get("/job?job=j/1")
    assert "Issue 2 certificates" in page.text
    assert rows_of(page)[1][0] == "M-3"
    assert rows_of(page)[1][2].startswith("A check has failed.")
    assert not names_a_command(page)
    assert error_of(web.post("/job/issue?job=J/1"), "by") == "Say who authorises it."
    pages = [web.post("/job/issue?job=J/1", SIGNED, follow_redirects=True) for _ in range(2)]
    assert "2 issued now, 0 issued before, 1 held back." in pages[0].text
    assert "0 issued now, 2 issued before, 1 held back." in pages[1].text
    assert [(row[0], *row[-2:]) for row in rows_of(pages[1])[-3:]] == [
        ("M-2", "Issued", FIRST),
        ("M-3", "Held back", ""),
        ("M-10", "Issued", SECOND),
    ]
    add("M-4", [1, 2])
    files = zipfile.ZipFile(io.BytesIO(web.get("/job/files?job=J/1").data))
    assert files.namelist() == [f"{FIRST}.pdf", f"{SECOND}.pdf", "J_1-summary.pdf"]
    assert files.read(f"{SECOND}.pdf") == pdf_of(web, SECOND)
    summary = words_in(web.get("/job/files?job=J/1&summary=1").data)
    assert "M-4 Its certificate will follow." in summary
    assert numbers(web) == [FIRST, SECOND]
    assert web.get("/job?job=none").status_code == web.get("/job/files").status_code == 404
