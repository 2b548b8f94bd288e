import io
import json
import sqlite3
import zipfile
from contextlib import closing
from datetime import date, timedelta
from pathlib import Path

import openpyxl
import pytest
from PIL import Image
from pypdf import PdfReader

from tests.office import sheet_of
from tests.web.page_text import settled, tree, words


def rows_of(data):
    book = openpyxl.load_workbook(io.BytesIO(data))
    return {tab.title: list(tab.iter_rows(values_only=True)) for tab in book}


def text_of(pdf):
    return " ".join(PdfReader(io.BytesIO(pdf)).pages[0].extract_text().split())


def upload(text, name):
    return io.BytesIO(text.encode()), name


@pytest.mark.parametrize("lab_file", [None, "format = "])
def test_every_tool_opens_without_a_sound_register(web, lab_file):
    (web.folder / "archive.sqlite").touch()
    if lab_file:
        (web.folder / "lab.toml").write_text(lab_file)
    addresses = tree(web.get("/tools")).xpath("//a[@class='tool']/@href")
    assert len(addresses) == 9
    for address in addresses:
        assert web.get(address).status_code == 200, address


def test_a_backup_is_a_whole_lab_and_never_replaces_another(web, office, tmp_path_factory):
    Path("art").mkdir()
    Image.new("RGB", (9, 9)).save("art/logo.png")
    office.typed["certificate"]["logo"] = "art/logo.png"
    office.save()
    name, stick = office.archive(sheet_of([0, 1], "2026-01-05")), tmp_path_factory.mktemp("stick")
    for _ in range(2):
        web.post("/tools/backup", {"folder": str(stick)})
        page = settled(web, "/tools/backup")
    assert "was written and checked" in words(page)
    assert tree(page).xpath("//input[@name='folder']/@value") == [str(stick)]
    assert f"Last on {date.today()}" in words(web.get("/tools"))
    _, copy = sorted(stick.iterdir())
    for file in ("lab.toml", "art/logo.png"):
        assert (copy / file).read_bytes() == Path(file).read_bytes()
    (record,) = office.json("records", "--archive", copy / "archive.sqlite")["records"]
    assert record["record"] == name


def test_a_failed_backup_leaves_nothing_and_does_not_count(web, office, tmp_path_factory, mocker):
    stick = tmp_path_factory.mktemp("stick")
    for folder, error in ((web.folder, "the lab's own folder"), (stick / "no", "plugged in?")):
        refused = web.post("/tools/backup", {"folder": str(folder)})
        assert error in words(refused, "//*[@id='folder-error']")
    mocker.patch("shutil.copyfile", side_effect=OSError(28, "No space left on device"))
    web.post("/tools/backup", {"folder": str(stick)})
    page = words(settled(web, "/tools/backup"))
    assert "No space left on device" in page
    assert ("No backup of this lab is known" in page, list(stick.iterdir())) == (True, [])


def test_verifying_names_a_damaged_record(web, office):
    name = office.archive(sheet_of([0, 1], "2026-01-05"))
    web.post("/tools/verify")
    assert words(settled(web, "/tools/verify"), "//h2") == "The archive is sound"
    with closing(sqlite3.connect("archive.sqlite")) as database, database:
        database.execute("DROP TRIGGER records_no_update")
        database.execute("UPDATE records SET digest = 'other'")
    web.post("/tools/verify")
    page = words(settled(web, "/tools/verify"))
    assert "The archive is NOT sound" in page
    assert f"Problem Record {name}: its bytes are not those that were archived." in page


def test_an_export_is_the_commands(web, office):
    office.archive(sheet_of([0, 1], "2026-01-05", "A"))
    name = office.archive(sheet_of([2, 3], "2026-02-05", "=B"))
    office.run("export", "--since", "2026-02-01", "-o", "theirs.xlsx")
    ours = rows_of(web.get("/tools/export/file?since=2026-02-01").data)
    assert ours == rows_of(Path("theirs.xlsx").read_bytes())
    assert [row[0] for row in ours["results"]] == ["Record", name]
    bundle = zipfile.ZipFile(io.BytesIO(web.get("/tools/export/file?as=zip&q=%3DB").data))
    assert {"lab.toml", "results.csv", f"records/{name}.record"} <= set(bundle.namelist())
    for query, box in (("q=nothing", "q"), ("until=soon", "until")):
        assert words(web.get(f"/tools/export/file?{query}"), f"//*[@id='{box}-error']")


@pytest.mark.parametrize(
    ("query", "command", "name"),
    [
        ("job=J-102", "--job J-102", "J-102.xlsx"),
        (
            "method=transfer&batch=3&standard=S-5&customer=fuel&units=metric",
            "transfer --batch 3 --standard S-5 --customer fuel --units metric",
            "transfer-batch.xlsx",
        ),
        ("method=lpg&runs=3&with=neck", "lpg --runs 3 --with neck --lab lab.toml", "lpg.xlsx"),
    ],
)
def test_a_blank_form_is_the_commands(web, office, query, command, name):
    assert office.run("blank", *command.split())[0] == 0
    response = web.get(f"/tools/forms/file?{query}")
    assert response.headers["Content-Disposition"] == f"attachment; filename={name}"
    assert rows_of(response.data) == rows_of(Path(name).read_bytes())


@pytest.mark.parametrize(
    ("query", "box", "error"),
    [
        ("method=lpg&runs=0", "runs", "Must be from 1 to 100."),
        ("method=lpg&drops=<b>", "drops", "Give a whole number."),
        ("method=lpg&runs=100&drops=200", "runs", "A form holds at most 2,000 drops in all."),
        ("method=transfer&batch=1&prover=M-5&prover=CS-5", "batch", "Must be at least 2, for"),
    ],
)
def test_a_mistake_in_asking_for_a_form_is_beside_its_box(web, office, query, box, error):
    page = web.get(f"/tools/forms/file?{query}")
    assert words(page, f"//*[@id='{box}-error']").startswith(error)
    assert f"{box}={tree(page).xpath(f'//input[@id={box!r}]/@value')[0]}" in query


def test_a_record_is_compared_with_an_uploaded_table(web, office):
    name = office.archive(sheet_of([0, 0], "2026-01-05", "A"))
    table = "point;error (mL);U (mL)\n20 L;30;4\n"
    Path("t.csv").write_text(table)
    form = {"a": "A", "b_file": upload(table, "../<b>theirs.csv")}
    page = web.post("/tools/compare", form, follow_redirects=True)
    (point,) = json.loads(office.run("compare", name, "t.csv", "--json")[1])["points"]
    assert words(page, "//tbody/tr").endswith(f"{point['normalized_error']:.2f} FAILED")
    assert words(page, "//dd") == "A | <b>theirs.csv"
    pdf = web.get(tree(page).xpath("//a[.='Download as PDF']/@href")[0]).data
    assert "A and <b>theirs.csv" in text_of(pdf)

    page = web.post("/tools/compare", {"a": "t.csv", "b_file": upload("x;y\n", "bad.csv")})
    assert words(page, "//*[@id='a-error']").startswith("There is no such record")
    assert words(page, "//*[@id='b-error']").startswith("bad.csv: ")


def test_earlier_results_go_on_the_charts(web, office):
    (headings,) = rows_of(web.get("/tools/earlier-results/table.xlsx").data)["results"]
    table = ",".join(headings) + "\n2025-01-15,<b>X,5,5.0011,5.0013,transfer,laboratory\n"
    for _ in range(2):
        form = {"table": upload(table, "old.csv")}
        page = web.post("/tools/earlier-results", form, follow_redirects=True)
    assert "Results added to the charts: 1. They replace 1 from" in words(page)
    assert words(page, "//dl") == "<b>X 1 result"
    assert len(office.json("chart")["repeatability"]) == 1
    for text, error in ((table.replace("5.0013", "x"), "old.csv: "), ("x" * 2_000_001, "2 MB")):
        page = web.post("/tools/earlier-results", {"table": upload(text, "old.csv")})
        assert error in words(page, "//*[@id='table-error']")


def test_a_standard_is_updated_from_the_certificate_that_was_shown(web, office):
    office.typed["standard"].append(sheet_of([], "2025")["standard"][0] | {"id": "OWN"})
    office.save()
    office.archive(sheet_of([4, 4], "2026-01-05", "OWN"))
    number = office.json("issue", "OWN", "--by", "Operator 1")["number"]
    assert f"Standard OWN Your certificate {number} is newer" in words(settled(web, "/"))
    assert words(web.get("/tools/standards"), "//tbody/tr[1]").startswith("Volume 20 L 19.996")
    before = Path("lab.toml").read_bytes()
    web.post("/tools/standards", {"certificate": "C-0"})
    early = web.post("/tools/standards", {"certificate": number, f"due-{number}": "2026-01-05"})
    assert "not after its calibration" in words(early)
    assert Path("lab.toml").read_bytes() == before
    web.post("/tools/standards", {"certificate": number, f"due-{number}": "2041-01-05"})
    standard = json.loads(Path("lab.toml").read_text())["standard"][-1]
    assert (standard["volume"][:6], standard["certificate"]) == ("19.996", number)
    assert standard["due"] == "2041-01-05"
    assert "No standard has a newer certificate" in words(web.get("/tools/standards"))


def test_the_validation_report_is_shown_and_printed(web, office):
    verdict = office.run("validate")[1].splitlines()[-1]
    assert words(web.get("/tools/validation"), "//*[@role='status']") == f"{verdict}."
    assert verdict in text_of(web.get("/tools/validation/report.pdf").data)


def test_the_recall_list_is_the_commands(web, office):
    for number, days in ((0, 10), (1, 80)):
        due = str(date.today() + timedelta(days))
        office.typed["prover"][number] |= {"customer": "dairy", "due": due}
    office.typed["job"] = []
    office.save()
    assert words(web.get("/tools/recall"), "//tbody//td[1]") == "P-100"
    assert words(web.get("/tools/recall?within=90"), "//tbody//td[1]") == "M-5 | P-100"
    assert "No prover is due" in words(web.get("/tools/recall?customer=gas"))
    office.run("due", "--within", "90", "-o", "theirs.xlsx")
    ours = web.get("/tools/recall?within=90&file=1").data
    assert rows_of(ours) == rows_of(Path("theirs.xlsx").read_bytes())
