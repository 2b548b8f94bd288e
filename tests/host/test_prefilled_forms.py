"""Prefills forms from the register, and checks their marks, their pages and their tabs."""

import json
from pathlib import Path

import openpyxl
import pytest
from openpyxl.comments import Comment

from provercal_core import compute
from provercal_core.calculation import read_sheet
from provercal_host import register
from provercal_host.parsing import sheets
from provercal_host.register import read_pack
from tests.host.forms import BatchForm, Form

PACK = read_pack(register.EXAMPLE)
SINGLE_JOBS = {order.id: order for order in PACK.jobs if not order.batch}
LITRES = """
[[prover]]
id = "=20/L"
nominal = "20 L"
reference_temperature = "20 degC"
expansion = "4.7712345678e-5 /degC"
division = "0.01 %"
customer = "fuel"
description = "Twenty litres, with a description that is too long for one line of its box"

[[standard]]
id = "S-20"
volume = "20.0012345678901234 L"
reference_temperature = "20 degC"
expansion = "stainless"
expanded_uncertainty = "1.250 mL"
k = 2.05
"""


@pytest.fixture(autouse=True)
def lab(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("lab.toml").write_text(register.EXAMPLE.read_text("utf-8") + LITRES, encoding="utf-8")


def blank(provercal, *options, kind=Form):
    status, _, err = provercal("blank", *options, "-o", "f.xlsx")
    assert (status, err) == (0, "")
    return kind(Path("f.xlsx"))


def observe(form, drops, reading=0.5, runs=(1, 2)):
    for run in runs:
        form.rows(f"Run {run}: drops", drops)
        form.boxes(f"Run {run}: prover", {"Water temperature": 18.3, "Neck reading": reading})


def as_numbers(value):
    """A cell keeps a number, and not how it was spelt: 2.50 is 2.5."""
    if isinstance(value, dict):
        return {key: as_numbers(each) for key, each in value.items() if each not in ({}, [])}
    if isinstance(value, list):
        return list(map(as_numbers, value))
    number, _, unit = str(value).partition(" ")
    try:
        return float(number), unit
    except ValueError:
        return value


def pages(form):
    return 1 + len(form.page.row_breaks.brk)


@pytest.mark.parametrize("job", SINGLE_JOBS)
def test_a_jobs_form_holds_all_that_its_controller_would_get(provercal, job):
    order = SINGLE_JOBS[job]
    on_form = sheets.read_sheet_file(blank(provercal, "--job", job).path).written
    on_form.pop("neck", None)  # its additions are not observed yet
    given = order.sheet | {"standard": [s for s in PACK.standards if s["id"] in order.standards]}
    if "lpg" in given:
        readings = {"readings": [{"pressure": "0 psig", "reading": "0 in3"}] * 4}
        given["lpg"], on_form["lpg"] = given["lpg"] | readings, on_form["lpg"] | readings
    assert as_numbers(read_sheet(on_form).to_json()) == as_numbers(read_sheet(given).to_json())


def test_a_prefilled_form_gives_the_result_of_the_same_values_typed(provercal):
    form = blank(provercal, "transfer", "--prover", "=20/l", "--standard", "s-20")
    observe(form, [{"Water temperature": 18.25}], reading=0.012)
    vessel = {"reference_temperature": "20 degC"}
    prover = {"id": "=20/L", "nominal": "20 L", "expansion": "4.7712345678e-5 /degC"}
    standard = {"id": "S-20", "volume": "20.0012345678901234 L", "expansion": "stainless"}
    drops = [{"standard": "S-20", "temperature": "18.25 degC"}]
    typed = {
        "format": 1,
        "method": "transfer",
        "prover": prover | vessel | {"division": "0.01 %"},
        "standard": [standard | vessel | {"expanded_uncertainty": "1.250 mL", "k": 2.05}],
        "uncertainty": {"coverage": "95.45 %", "expansion": "5 %"},
        "run": [{"drops": drops, "temperature": "18.3 degC", "reading": "0.012 %"}] * 2,
    }
    Path("lab.toml").unlink()  # the form stands alone
    assert json.loads(provercal("compute", form.saved(), "--json")[1]) == compute(typed)
    assert form.page.page_setup.paperSize == 9  # A4, since the prover is metric
    assert form.box("Prover", "Serial number").data_type == "s"
    assert form.box("Prover", "Cubical expansion").number_format.count("#") > 15


def test_each_drop_has_its_standard_and_a_run_that_was_not_made_is_skipped(provercal):
    form = blank(provercal, "--job", "J-103", "--runs", 3)
    temperature = {"Water temperature": 18.25}
    observe(form, [temperature | {"Neck reading": 0}, temperature, temperature], runs=(1, 3))
    runs = sheets.read_sheet_file(form.saved()).written["run"]
    assert [[drop["standard"] for drop in run["drops"]] for run in runs] == [
        ["S-50", "S-5", "S-5"]
    ] * 2


def test_required_boxes_are_marked_in_black_and_white_and_the_legend_says_how(provercal):
    form = blank(provercal, "transfer", "--drops", 1)
    texts = [cell.value for row in form.page.iter_rows() for cell in row if cell.value]
    marked = {text for text in texts if str(text).endswith(("*", "†"))}
    assert marked == {
        *("Serial number *", "Nominal volume *", "Reference temperature *", "Cubical expansion *"),
        *("Reported volume *", "Expanded uncertainty *", "Coverage factor k *"),
        *("Water temperature *", "Neck reading †"),
    }
    assert "* Required.   † Required if the vessel has a neck scale." in texts
    styles = [form.box("Prover", each).border.left.style for each in ("Nominal volume", "Material")]
    assert styles == ["medium", "thin"]


@pytest.mark.parametrize(
    ("options", "count"),
    [
        ("--job J-102", 1),
        ("--job J-102 --units metric", 1),
        ("transfer --prover M-5 --standard S-5 --customer fuel", 1),
        ("--job J-104", 2),
        ("transfer --drops 1", 2),
        ("--job J-120", 2),
        ("--job J-120 --prover M-07", 1),
        ("transfer --batch", 2),
        ("transfer --batch 40 --units metric", 3),
    ],
)
def test_a_form_takes_few_pages(provercal, options, count):
    assert pages(blank(provercal, *options.split())) == count


def test_provers_that_differ_share_a_batch_form_that_says_how(provercal):
    named = ("--prover", "M-5", "--prover", "CS-5", "--standard", "S-5")
    form = blank(provercal, "transfer", *named, kind=BatchForm)
    assert "has no observations yet" in provercal("compute", form.path)[2]
    for number in (1, 2):
        form.observe(number, (18.2, 18.3, 0.1), (18.2, 18.3, 0.1))
    Path("lab.toml").unlink()
    measures = json.loads(provercal("compute", form.saved(), "--json")[1])["measures"]
    verdicts = [(each["prover"], each["result"].get("conformity")) for each in measures]
    assert verdicts == [("M-5", "pass"), ("CS-5", None)]


def test_a_common_value_that_no_measure_would_use_is_refused(provercal):
    named = ("--prover", "M-5", "--prover", "CS-5", "--standard", "S-5")
    form = blank(provercal, "transfer", *named, kind=BatchForm)
    for number in (1, 2):
        form.observe(number, (18.2, 18.3, 0.1), (18.2, 18.3, 0.1))
    cell = form.box("Prover", "Reference temperature")
    cell.value = 68
    status, _, err = provercal("compute", form.saved())
    assert status == 2
    assert f"{cell.coordinate}: the register lists every measure with another reference" in err


@pytest.fixture
def tabs(provercal):
    """Necks in different units cannot share a column, so each prover gets a tab."""
    provers = [each for name in ("M-5", "=20/L", "CS-5") for each in ("--prover", name)]
    form = blank(provercal, "transfer", *provers, "--standard", "S-5")
    assert form.book.sheetnames == ["M-5", "=20 L", "CS-5"]
    for name in ("M-5", "CS-5"):
        form.page = form.book[name]
        form.boxes("Job", {"Job number": "T-1", "Date": "2026-03-04"})
        observe(form, [{"Water temperature": 18.25}])
    form.book.create_sheet("Scratch")["A1"] = "=1/0"
    return form


def test_a_workbook_is_read_whole_and_one_bad_tab_costs_no_other(provercal, tabs):
    cell = tabs.box("Run 2: prover", "Neck reading")
    cell.comment = Comment("doubtful", "Operator 1")
    status, out, err = provercal("import", tabs.saved(), "--json")
    output = json.loads(out)
    assert (status, len(output["archived"]), output["not_done"]) == (2, 1, ["=20/L"])
    assert f"has a comment on CS-5!{cell.coordinate}" in err
    cell.comment, cell.value = None, None
    assert f"CS-5!{cell.coordinate}: run 2, reading" in provercal("compute", tabs.saved())[2]
    cell.value = 0.5
    status, out, _ = provercal("import", tabs.saved())
    assert (status, out.count("Already archived M-5"), out.count("Archived CS-5")) == (0, 1, 1)
    assert provercal("certificate", "f.xlsx#cs-5", "-o", "c.pdf")[0] == 0


def test_a_method_without_rows_gets_tabs_within_the_limit(provercal):
    assert blank(provercal, "lpg", "--batch", 2).book.sheetnames == ["Prover 1", "Prover 2"]
    assert "at most 100 forms" in provercal("blank", "lpg", "--batch", 101)[2]
    book = openpyxl.Workbook()
    for _ in range(101):
        book.create_sheet()["A1"] = "provercal data sheet"
    book.save("many.xlsx")
    assert "holds 101 forms; the limit is 100" in provercal("compute", "many.xlsx")[2]


def test_no_workbook_is_written_that_could_not_be_read_back(provercal, mocker):
    mocker.patch("provercal_host.spreadsheets.xlsx_reading.LARGEST_UNPACKED_BYTES", 100_000)
    status, _, err = provercal("blank", "lpg", "--batch", 2)
    assert (status, list(Path().glob("*.xlsx"))) == (2, [])
    assert "would be too large to read" in err


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ("", "name a listed job with --job, or a method"),
        ("--job J-999", '--job: "J-999" is not in lab.toml, which lists: J-101, J-102'),
        ("lpg --job J-102", "the method of J-102 is transfer, not lpg"),
        ("--job J-102 --prover P-100", '"P-100" is not in job J-102, which lists: M-5'),
        ("--job J-102 --customer fuel", "do not go with --job"),
        ("transfer --customer nobody", "which lists: fuel, dairy"),
        ("transfer --standard S-6", '--standard: "S-6" is not in lab.toml'),
        ("transfer --prover =20/L --customer dairy", 'belongs to "Example Fuel Company"'),
        ("weighing --standard S-5", "the method weighing uses none"),
        ("transfer --prover M-5 --prover CS-5 --batch 1", "--batch: must be at least 2"),
        ("--job J-102 --lab other.toml", "other.toml"),
    ],
)
def test_what_cannot_be_prefilled_is_refused(provercal, options, cause):
    status, _, err = provercal("blank", *options.split())
    assert (status, list(Path().glob("*.xlsx"))) == (2, [])
    assert cause in err
