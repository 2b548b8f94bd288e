"""Fills in forms as a user would, and reads them back."""

import datetime
import json
import re
import shutil
from pathlib import Path

import pytest
from openpyxl.comments import Comment
from openpyxl.styles import Font

from provercal_core.methods.transfer import TransferSheet
from provercal_host import cli
from provercal_host.forms import reading as form_reader
from provercal_host.parsing.sheets import read_sheet_file
from tests.host.forms import Form, filled, repacked
from tests.sheets import case, expectations, look_up

CASE = "transfer-two-standards"


@pytest.fixture(scope="module")
def filled_once(tmp_path_factory):
    def provercal(*arguments):
        return (cli.main([str(each) for each in arguments]),)

    return filled(provercal, tmp_path_factory.mktemp("form") / "form.xlsx", case(CASE)).saved()


@pytest.fixture
def form(filled_once, tmp_path):
    return Form(Path(shutil.copy(filled_once, tmp_path)))


def assert_gives(provercal, path, name=CASE):
    status, out, err = provercal("compute", path, "--json")
    expected = expectations(name)
    assert err == ""
    assert status == expected.pop("exit", status)
    for key, want in expected.items():
        close = pytest.approx(want["value"], abs=want["within"]) if isinstance(want, dict) else want
        assert look_up(json.loads(out), key) == close, key


def refusal(provercal, path):
    status, out, err = provercal("compute", path)
    assert (status, out) == (2, "")
    return err


@pytest.mark.parametrize(
    "name",
    [
        "transfer-sop19-example-1",
        "transfer-adjusted",
        "transfer-run-set-aside",
        "neck-additions",
        "lpg-upper-scale-moved",
        "lpg-lower-scale-moved",
        "reverse-transfer",
        "weighing-euramet-flask",
        "weighing-double-substitution",
        "weighed-fills",
        "weigh-tank",
    ],
)
def test_a_filled_form_gives_its_cases_result(provercal, tmp_path, name):
    assert_gives(provercal, filled(provercal, tmp_path / "f.xlsx", case(name)).saved(), name)


def test_a_form_is_read_and_computed_once(provercal, form, mocker):
    reading, computing = (
        mocker.spy(form_reader, "read_forms"),
        mocker.spy(TransferSheet, "evaluate"),
    )
    assert_gives(provercal, form.saved())
    assert (reading.call_count, computing.call_count) == (1, 1)


@pytest.mark.parametrize("command", [["import"], ["certificate", "-o", "c.pdf"]])
def test_other_commands_name_the_cell_too(provercal, form, tmp_path, monkeypatch, command):
    monkeypatch.chdir(tmp_path)
    box = form.box("Run 2: prover", "Water temperature")
    box.value = 680
    status, out, err = provercal(*command, form.saved())
    assert status == 2
    assert f"form.xlsx: {box.coordinate}: run 2, temperature" in out + err


def test_csv_as_it_arrives_gives_the_same_result(provercal, form, tmp_path):
    commas, semicolons = form.as_csv(), form.as_csv(";", ",")
    for name, data in {
        "marked.csv": commas.encode("utf-8-sig"),
        "windows.CSV": semicolons.encode("cp1252"),
        "unicode.txt": form.as_csv("\t", ",").encode("utf-16"),
        "declared.csv": ("sep=;\r\n" + semicolons).encode(),
        "titled.csv": ("Example Lab, 2026\n\n" + semicolons.replace("\n", "\n\n")).encode(),
        "capitals.csv": commas.upper().encode(),
        "trimmed.csv": re.sub(",+\r\n", "\r", commas).encode(),
        "indented.csv": re.sub("(?m)^", ";", semicolons).encode(),
    }.items():
        (tmp_path / name).write_bytes(data)
        assert_gives(provercal, tmp_path / name)


def test_what_excel_makes_of_a_cell_is_read_as_it_was_meant(form):
    for title, label, value, shown in (
        ("Prover", "Tolerance", 0.0005, "0.00%"),
        ("Prover", "Serial number", 42, "0000"),
        ("Prover", "Scale division", 80.125, '0.0" mL"'),
        ("Prover", "Cubical expansion", "Mild steel", "General"),
        ("Prover", "Description", "0,5 L", "@"),
        ("Job", "Date", datetime.datetime(2026, 3, 4), "m/d/yy"),
        ("Standard 1", "Due", "25/03/2027", "@"),
        ("Standard 2", "Due", "03/04/2027", "@"),
    ):
        cell = form.box(title, label)
        cell.value, cell.number_format = value, shown
    form.rows("Remarks", [{"remark": "Rain"}])
    sheet = read_sheet_file(form.saved()).written
    assert sheet["job"] == {"date": "2026-03-04", "deviations": ["Rain"]}
    assert [standard["due"] for standard in sheet["standard"]] == ["2027-03-25", "2027-04-03"]
    prover = sheet["prover"]
    assert (prover["id"], prover["tolerance"]) == ("0042", "0.05 %")
    assert prover["division"] == "80.1250 mL"  # the description's comma must not make it 80125


def test_each_bad_box_is_refused_by_its_cell(provercal, form):
    for title, label, value, cause in (
        ("Prover", "Nominal volume", "1,000 gal", "is ambiguous: it may mean 1000 or 1.000"),
        ("Prover", "Nominal volume", None, "prover, nominal: is missing\n"),
        ("Prover", "Nominal volume", "=50*2", "a formula with no saved value"),
        ("Prover", "Nominal volume", "#DIV/0!", "holds the error"),
        ("Prover", "Serial number", datetime.date(2026, 3, 4), "format to Text"),
        ("Job", "Date", "03/04/2026", "it may mean 2026-03-04 or 2026-04-03"),
        ("Job", "Date", 46085, "is not a date"),
        ("Run 2: prover", "Water temperature", datetime.date(2026, 5, 18), "a number is due"),
        ("Run 2: prover", "Water temperature", 680, "run 2, temperature"),
        ("Run 2: prover", "Set aside because", "No", "is no reason"),
    ):
        cell = form.box(title, label)
        before = cell.value, cell.number_format
        cell.number_format = "General"
        cell.value = value
        message = refusal(provercal, form.saved())
        assert f"form.xlsx: {cell.coordinate}: " in message
        assert cause in message
        cell.value, cell.number_format = before


def test_a_cell_is_named_rightly_after_an_unused_run_and_row(provercal, tmp_path):
    sheet = case("transfer-one-drop")
    form = filled(provercal, tmp_path / "f.xlsx", sheet)
    title = f"Run {len(sheet['run']) + 1}"
    form.page.cell(form.heading(f"{title}: drops"), 1).value = "Run 9: drops"
    form.page.cell(form.heading(f"{title}: prover"), 1).value = "Run 9: prover"
    form.boxes("Run 9: prover", {"Water temperature": 20, "Neck reading": 0})
    cell = form.header("Run 9: drops", "Water temperature").offset(row=2)
    cell.value = 99
    assert f"f.xlsx: {cell.coordinate}: " in refusal(provercal, form.saved())


def test_nothing_on_the_form_is_dropped(provercal, form, tmp_path):
    rows = [
        line.split(";")
        for line in form.as_csv("|").replace(";", ",").replace("|", ";").splitlines()
    ]
    # Each empty cell, up to one past the edge, of a heading, a header, a list's row and boxes.
    top = form.heading("Run 1: drops") - 1
    for row in (0, 1, 2, 4, top, top + 1, top + 2):
        for column, text in enumerate([*rows[row], ""]):
            if text:
                continue
            edited = [[*each, ""] for each in rows]
            edited[row][column] = "leak"
            (tmp_path / "f.csv").write_text("\n".join(map(";".join, edited)), encoding="utf-8")
            status, _, err = provercal("compute", tmp_path / "f.csv")
            assert (
                '"leak"' in err
                if status == 2
                else "leak" in str(read_sheet_file(tmp_path / "f.csv").written)
            )


def test_comments_strikes_and_copies_are_refused(provercal, form):
    cell = form.box("Run 1: prover", "Neck reading")
    cell.comment = Comment("doubtful", "Operator 1")
    assert f"a comment on {cell.coordinate}" in refusal(provercal, form.saved())
    cell.comment, cell.font = None, Font(strike=True)
    assert f"{cell.coordinate}: is struck through" in refusal(provercal, form.saved())
    cell.font = Font()
    form.page.cell(form.heading("Run 2: drops"), 1).value = "Run 1: drops"
    assert '"Run 1: drops" already stands at' in refusal(provercal, form.saved())


def test_a_copied_tab_that_keeps_its_serial_number_is_refused(provercal, form):
    form.book.copy_worksheet(form.page)
    status, _, err = provercal("compute", form.saved())
    assert (status, err.count("also stands at")) == (2, 2)


def test_a_formula_gives_its_saved_value(provercal, form):
    cell = form.box("Standard 1", "Reported volume")
    value, cell.value = cell.value, "=Scratch!A1"
    form.book.create_sheet("Scratch", 0)["A1"] = "=1/0"
    saved = lambda text: re.sub("A1</f><v ?/>|A1</f><v></v>", f"A1</f><v>{value}</v>", text)  # noqa: E731
    assert_gives(provercal, repacked(form.saved(), saved))


def test_the_further_sections_reach_the_sheet(provercal, tmp_path):
    extras = ("--with", "weights", "--with", "points", "--units", "metric")
    sheet = case("weighed-fills")
    del sheet["scale"]
    sheet["run"][0]["points"] = [{"mark": "500 mL", "added": "400 mL"}]
    form = filled(provercal, tmp_path / "f.xlsx", sheet, *extras)
    weight = {"True mass": "40 kg", "Density": "8000 kg/m3", "Expanded uncertainty": "1 g"}
    form.rows("Weights", [{"Name": name, "Coverage factor k": 2} | weight for name in "abcde"])
    loads = [{"weights": " + ".join("abcde"[:n]), "reading": f"{40 * n} kg"} for n in range(1, 6)]
    form.rows("Scale loads", loads)
    form.boxes(
        "Scale calibration", {"Air temperature": 20, "Air pressure": 1013, "Relative humidity": 50}
    )
    read = read_sheet_file(form.saved()).written
    assert read["run"][0]["points"] == sheet["run"][0]["points"]
    assert read["scale"]["calibration"]["loads"][1] == {"weights": ["a", "b"], "reading": "80 kg"}
    assert read["scale"]["calibration"]["air"]["pressure"] == "1013 hPa"


def test_a_file_past_the_limits_or_damaged_is_refused(provercal, form, tmp_path):
    whole = form.saved().read_bytes()
    far_row = '<row r="900000000"><c r="A900000000"><v>1</v></c></row>'
    for edit, cause in (
        (lambda text: text + " " * 1_000_000, "unpacks to more than the limit of 8 MB"),
        (lambda text: '<!DOCTYPE a [<!ENTITY b "c">]>' + text, "is damaged"),
        (lambda text: text.replace("</sheetData>", far_row + "</sheetData>"), "limit"),
        (lambda text: text.replace("<sheetData>", "<sheet"), "is damaged"),
    ):
        form.path.write_bytes(whole)
        assert cause in refusal(provercal, repacked(form.path, edit))
    for name, data, cause in (
        ("a.xlsx", whole[:3000], "is damaged"),
        ("a.xls", b"\xd0\xcf\x11\xe0" + bytes(99), "save it as a plain .xlsx"),
        ("a.csv", b"\t" * 400_000 + b"x", "limit of 300,000 cells"),
        ("a.csv", b"\n" * 30_000 + b"x", "limit of 25,000 rows"),
        ("a.csv", b'provercal data sheet,\nMethod,,"transfer\n', "row 2: check its quotation"),
        ("a.csv", b"a,b\n1,2", "`provercal blank` writes a form"),
        ("a.csv", b"", "is empty"),
    ):
        (tmp_path / name).write_bytes(data)
        assert cause in refusal(provercal, tmp_path / name)


def test_blank_refuses_bad_options_and_never_overwrites(provercal, tmp_path):
    path = tmp_path / "f.xlsx"
    for options in (("--runs", 0), ("--drops", 201), ("--with", "substitution")):
        assert provercal("blank", "transfer", "-o", path, *options)[0] == 2
    assert provercal("blank", "transfer", "-o", tmp_path / "f.toml")[0] == 2
    assert provercal("blank", "transfer", "-o", path)[0] == 0
    assert "is there already" in provercal("blank", "lpg", "-o", path)[2]
    serial_number = Form(path).box("Prover", "Serial number").coordinate
    assert f"{serial_number}: prover: is missing" in refusal(provercal, path)


@pytest.mark.parametrize("mark", ["N/A", "-", "—", "n.a."])
def test_a_mark_in_every_unused_box_changes_nothing(form, mark):
    before = read_sheet_file(form.saved()).written
    for row in form.page.iter_rows():
        for cell in row:
            if cell.value is None and cell.fill.fill_type:
                cell.value = mark
    assert read_sheet_file(form.saved()).written == before


def test_a_mark_is_no_value_where_one_is_needed_and_a_word_may_be_a_name(provercal, form):
    form.boxes("Job", {"operator": "NA"})
    form.box("Run 1: prover", "Set aside because").value = "None"
    sheet = read_sheet_file(form.saved()).written
    assert (sheet["job"]["operator"], "excluded" in sheet["run"][0]) == ("NA", False)
    box = form.box("Run 1: prover", "Neck reading")
    box.value = "-"
    assert f"{box.coordinate}: run 1, reading: is missing" in refusal(provercal, form.saved())


def test_the_reviewers_box_becomes_a_note(form):
    form.box("Review", "Reviewed by").value = "Operator 2"
    form.box("Review", "Review date").value = datetime.date(2026, 3, 5)
    notes = read_sheet_file(form.saved()).written["job"]["notes"]
    assert notes == ["Reviewed by: Operator 2; Review date: 2026-03-05"]


@pytest.mark.parametrize("above", ["Prover", "Run 1: prover", "Review"])
@pytest.mark.parametrize(
    ("cells", "notes"),
    [
        (["Checked by:", None, "Operator 2", None, "Date", None, "3/5/26"], 1),
        ([None, "Checked by: Operator 2", "Date: 3/5/26"], 1),
        (["Reviewer: ________", None, None, None, "Date: ______"], 0),
    ],
)
def test_a_lab_may_add_a_reviewers_box_of_its_own(form, above, cells, notes):
    expected, row = read_sheet_file(form.saved()).written, form.heading(above)
    form.page.insert_rows(row)
    for column, value in enumerate(cells, 1):
        form.page.cell(row, column, value)
    sheet = read_sheet_file(form.saved()).written
    assert sheet.pop("job", {}).get("notes", []) == ["Checked by: Operator 2; Date: 3/5/26"] * notes
    assert sheet == expected
