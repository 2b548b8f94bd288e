"""Control charts, histories and tracing in the browser."""

import io
import re

import pytest
from pypdf import PdfReader

from tests.office import sheet_of
from tests.web.reading import error_of, links_of, names_a_command, rows_of, text_of, value_of

MARKUP = "<script>alert(1)</script>/#&"


def points_of(page):
    """Each linked point's record, label, x and y."""
    pattern = r'(?s)<a href="/record\?name=([^"]*)" aria-label="([^"]*)">.*?cx="(.*?)" cy="(.*?)"'
    return [(n, label, float(x), float(y)) for n, label, x, y in re.findall(pattern, page.text)]


def words_in(response):
    pages = PdfReader(io.BytesIO(response.data)).pages
    return " ".join(" ".join(page.extract_text() for page in pages).split())


def test_an_empty_lab_has_every_page(web):
    (web.folder / "lab.toml").write_text("format = 1\n")  # or each would lead to the first run
    assert "No charts yet" in web.get("/charts").text
    assert "Choose a prover" in web.get("/history").text
    assert "No finished calibration of “X”" in web.get("/history?prover=X&pdf=1").text
    assert "No record names this equipment" in error_of(web.get("/trace?equipment=X"), "equipment")
    assert web.get("/chart?of=X").status_code == 404


def test_a_point_leads_to_its_record_and_takes_a_cause(office, web):
    means = (0, 1, -1, 0.5, -0.5, 30)
    names = [
        office.archive(sheet_of([mean, mean + 0.5], f"2026-0{month}-05"))
        for month, mean in enumerate(means, 1)
    ]
    index = web.get("/charts")
    assert "Out of control" in index.text
    assert "1 point needs a cause" in text_of(index)
    address = next(link for link in links_of(index) if link.startswith("/chart?"))
    page = web.get(address)
    points = points_of(page)
    assert [point[0] for point in points] == names
    assert points[-1][1] == f"2026-06-05, CS-5, {names[-1]}, action"
    # A higher reading is a smaller volume, which is further down the picture.
    per_ml = (points[-1][3] - points[0][3]) / 30
    assert per_ml > 0
    assert [(p[3] - points[0][3]) / per_ml for p in points] == pytest.approx(means, abs=0.05)
    assert not names_a_command(page)

    cause = {"point": names[-1], "cause": MARKUP, "by": "Operator 1"}
    for wrong in ({"point": names[0]}, {"by": " "}):
        page = web.post(address, cause | wrong)
        assert (page.status_code, value_of(page, "cause")) == (422, MARKUP)
        assert error_of(page, *wrong)
    page = web.post(address, cause, follow_redirects=True)
    assert rows_of(page)[-1][-1].startswith(f"{MARKUP} (Operator 1, ")
    assert "<script>alert" not in page.text
    assert MARKUP in office.run("chart")[1]
    assert "needs a cause" not in web.get("/charts").text
    assert "Check standard CS-5" in words_in(web.get(address + "&pdf=1"))
    assert "What is charted" in words_in(web.get("/charts?pdf=1"))


def test_an_old_result_is_a_point_without_a_link(office, web):
    (web.folder / "old.csv").write_text("Date,Prover,Nominal (L),Mean (L)\n2025-01-15,CS-5,20,20\n")
    office.run("import-results", "old.csv")
    page = web.get("/charts")
    assert "<title>2025-01-15, CS-5" in page.text
    assert points_of(page) == []


def test_two_customers_provers_have_histories_and_pdfs_of_their_own(office, web):
    names = [
        office.archive(sheet_of(readings, day, MARKUP, customer=customer))
        for readings, day, customer in (
            ([1, 1], "2025-01-05", "North"),
            ([30, 30], "2026-01-05", "North"),
            ([1, 1], "2026-02-05", "South"),
        )
    ]
    page = web.get("/history", query_string={"prover": MARKUP})
    assert [point[0] for point in points_of(page)] == names
    assert points_of(page)[1][1].endswith("as found, changed")
    assert "<script>alert" not in page.text
    pdfs = [words_in(web.get(link)) for link in links_of(page) if "pdf=" in link]
    assert [("North" in each, "South" in each) for each in pdfs] == [(True, False), (False, True)]


def test_a_standard_is_traced_to_its_records_and_certificates(office, web):
    names = [office.archive(sheet_of([1, 2], f"{year}-01-05", "A-1")) for year in (2025, 2026)]
    number = office.json("issue", names[1], "--by", "Operator 1", "--short")["number"]
    assert [row[0] for row in rows_of(web.get("/trace?equipment=s-5"))[1:]] == names
    address = "/trace?equipment=S-5&since=2025-06-01"
    (row,) = rows_of(web.get(address))[1:]
    assert row == [names[1], "2026-01-05", "A-1", "", "EX-2026", "Issued", number]
    printed = words_in(web.get(address + "&pdf=1"))
    assert (number in printed, names[0] in printed) == (True, False)
    assert error_of(web.get(address + "&until=2025-01-01"), "until")


def test_a_register_with_mistakes_stops_only_the_control_charts(office, web):
    office.archive(sheet_of([1, 2], "2026-01-05"))
    (web.folder / "lab.toml").write_text("format = 1\nnonsense = 2")
    assert "The register has mistakes" in web.get("/charts").text
    assert len(points_of(web.get("/history?prover=CS-5"))) == 1
    assert len(rows_of(web.get("/trace?equipment=S-5"))) == 2
