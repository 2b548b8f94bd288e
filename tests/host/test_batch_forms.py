"""Fills in batch forms as a crew would, then computes and imports them."""

import json
import shutil
import time
from pathlib import Path

import pytest
from openpyxl.comments import Comment
from openpyxl.styles import Font

from provercal_host import cli, register
from provercal_host.parsing.sheets import read_sheet_file
from tests.host.certificates import BY, pages, text
from tests.host.forms import BatchForm

GALLON_L, CUBIC_INCH_L = 3.785411784, 0.016387064
STEEL = {"Reference temperature": "60 degF", "Cubical expansion": "stainless"}
STANDARD = {"Reported volume": "5.00021 gal", "Expanded uncertainty": "0.0004 gal"}
RUNS = {
    "A-1": [(18.253, 18.31, 0.25), (18.26, 18.327, 0.3)],
    "007": [(18.4, 18.45, -1.125), (18.4, 18.5, -1)],
    "C/3": [(19, 19.1, 2, 0.1), (19, 19.1, 0)],
}


def volume_l(standard_c, prover_c, reading_in3):
    """SOP 19 equation 7 for two stainless vessels, with the water density of Tanaka et al."""

    def density(t):
        return 1 - (t - 3.983035) ** 2 * (t + 301.797) / (522528.9 * (t + 69.34881))

    def steel(t):
        return 1 + 2.65e-5 * (t * 1.8 + 32 - 60)

    mass = 5.00021 * GALLON_L * density(standard_c) * steel(standard_c)
    return mass / (density(prover_c) * steel(prover_c)) - reading_in3 * CUBIC_INCH_L


def as_left_l(runs):
    since = max((n for n, run in enumerate(runs) if len(run) == 4), default=0)
    volumes = [volume_l(*run[:2], run[-1]) for run in runs[since:]]
    return pytest.approx(sum(volumes) / len(volumes), abs=2e-6)


def described(path, rows=6):
    """A batch form whose common part is filled in by hand."""
    assert cli.main(["blank", "transfer", "--batch", str(rows), "-o", str(path)]) == 0
    form = BatchForm(path)
    job = {"Job number": "B-1", "Date": "2026-03-04", "Customer": "Example Fuel Company"}
    form.boxes("Job", job | {"Customer address": "2 Example Street", "Order number": "PO-1"})
    prover = {"Nominal volume": "5 gal", "Scale division": "1 in3", "Tolerance": "0.05 %"}
    form.boxes("Prover", prover | STEEL)
    form.boxes("Standard 1", {"Serial number": "S-5", "Coverage factor k": 2} | STANDARD | STEEL)
    return form


@pytest.fixture(scope="module")
def filled_once(tmp_path_factory):
    form = described(tmp_path_factory.mktemp("batch") / "batch.xlsx")
    for number, (serial, runs) in zip((1, 2, 4), RUNS.items(), strict=True):
        form.write(number, {"Serial number": serial})
        form.observe(number, *runs)
    return form.saved()


@pytest.fixture
def form(filled_once, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    shutil.copy(filled_once, tmp_path)
    return BatchForm(Path(filled_once.name))


def computed(provercal, path):
    """Gives the exit status, each measure by its serial number, and the refusals."""
    status, out, err = provercal("compute", path, "--json")
    output = json.loads(out)
    assert all(message in err for message in output["refused"])
    return status, {each["prover"]: each for each in output["measures"]}, output["refused"]


def volumes(measures):
    results = {name: each["result"] for name, each in measures.items() if "result" in each}
    return {name: result["delivered"]["volume_L"] for name, result in results.items()}


def imported(provercal, path, *flags):
    status, out, _ = provercal("import", path, "--json", *flags)
    output = json.loads(out)
    return status, output["archived"], output["refused"]


def records(provercal):
    listed = json.loads(provercal("records", "--json")[1])["records"]
    return [(f"{each['job']}/{each['prover']}", each["status"]) for each in listed]


EXPECTED = {serial: as_left_l(runs) for serial, runs in RUNS.items()}


def test_each_row_gives_its_own_volume_and_a_line(provercal, form):
    form.write(5, {"Serial number": "D-4", "Condition": "Not delivered"})
    status, measures, _ = computed(provercal, form.saved())
    assert (status, volumes(measures)) == (0, EXPECTED)
    found = measures["C/3"]["result"]["as_found"]["volume_L"]
    assert found == pytest.approx(volume_l(*RUNS["C/3"][0][:3]), abs=2e-6)
    assert (measures["D-4"]["status"], measures["D-4"]["message"]) == ("not_done", "Not delivered")
    lines = provercal("compute", form.path)[1].splitlines()
    assert [line.split()[0] for line in lines] == ["Prover", *RUNS, "D-4"]
    assert "Out of tolerance" in lines[3]
    assert "Not done" in lines[4]


def test_csv_as_excel_saves_it_gives_the_same_volumes(provercal, form):
    for name, data in {
        "english.csv": form.as_csv().encode("utf-8-sig"),
        "german.csv": form.as_csv(";", ",").encode("cp1252"),
        "quoted.csv": form.as_csv(",", ",").encode(),
        "unicode.txt": form.as_csv("\t", ",").encode("utf-16"),
    }.items():
        Path(name).write_bytes(data)
        assert volumes(computed(provercal, name)[1]) == EXPECTED, name


def test_a_row_with_the_other_decimal_mark_unsettles_no_other(provercal, form):
    Path("f.csv").write_text(form.as_csv(";", ",").replace("18,45", "18.45"), encoding="utf-8")
    status, measures, refused = computed(provercal, "f.csv")
    assert (status, list(volumes(measures))) == (2, ["A-1", "C/3"])
    assert '"-1,125" is ambiguous' in refused[0]


def test_a_number_that_a_comma_splits_costs_only_its_row(provercal, form):
    Path("f.csv").write_text(form.as_csv().replace("18.45", "18,45"), encoding="utf-8")
    _, measures, refused = computed(provercal, "f.csv")
    assert list(volumes(measures)) == ["A-1", "C/3"]
    assert "has more fields than the header" in refused[0]


@pytest.mark.parametrize(
    ("label", "attribute", "value", "cause"),
    [
        ("Run 2 prover temp.", "value", 185, "run 2, temperature"),
        ("Run 2 neck reading", "value", None, "run 2, reading: is missing"),
        ("Run 1 standard temp.", "value", None, "a run needs at least one drop"),
        ("Run 1 neck reading", "value", "high", "does not start with a number"),
        ("Run 1 neck reading", "value", "#REF!", "holds the error"),
        ("Run 1 neck reading", "font", Font(strike=True), "is struck through"),
        ("Run 1 neck reading", "comment", Comment("doubtful", "Operator 1"), "has a comment"),
        ("Serial number", "value", None, "the serial number is missing"),
        ("Condition", "value", '"', "a ditto mark is not read"),
        ("Run set aside", "value", 2, "needs its reason"),
        ("Run set aside", "value", 3, "run 3 has no observations"),
        ("Run set aside", "value", "yes", "must be the number of a run"),
    ],
)
def test_a_bad_row_is_named_by_its_cell_and_costs_no_other(
    provercal, form, label, attribute, value, cause
):
    cell = form.cell(2, label)
    setattr(cell, attribute, value)
    status, measures, [message] = computed(provercal, form.saved())
    assert (status, list(volumes(measures))) == (2, ["A-1", "C/3"])
    assert message.startswith(f"batch.xlsx: {cell.coordinate}: ")
    assert cause in message


@pytest.mark.parametrize(
    ("title", "label", "value", "cause"),
    [
        ("Standard 1", "Coverage factor k", None, "standard 1, k: is missing (A-1, 007, C/3)"),
        ("Prover", "Scale division", "10 mL", "change the unit in its heading"),
        ("Prover", "Nominal volume", "five", "does not start with a number"),
        ("provercal batch sheet", "Method", "weighing", "must be transfer"),
    ],
)
def test_a_fault_in_the_common_part_is_named_once(provercal, form, title, label, value, cause):
    cell = form.box(title, label)
    cell.value = value
    for command in ("compute", "import"):
        status, _, err = provercal(command, form.saved())
        assert (status, len(err.splitlines())) == (2, 1)
        assert f"batch.xlsx: {cell.coordinate}: " in err
        assert cause in err


def test_a_serial_number_that_occurs_twice_holds_back_both_rows(provercal, form):
    form.write(4, {"Serial number": "a‑1"})
    status, measures, refused = computed(provercal, form.saved())
    assert (status, list(volumes(measures))) == (2, ["007"])
    assert f"also stands at {form.cell(4, 'Serial number').coordinate}" in refused[0]


def test_the_seal_the_condition_the_remark_and_the_reason_reach_the_sheet(form):
    remark = "Remark, or reason for setting aside"
    form.write(1, {"Seal": "91 + 92", "Condition": "Dented", remark: "Repainted"})
    form.observe(2, *RUNS["007"], (18.4, 18.5, -1.1))
    form.write(2, {remark: "Spilt", "Run set aside": 1})
    form.saved()
    first, second = (read_sheet_file(Path(f"batch.xlsx#{name}")).written for name in ("a-1", "007"))
    assert (first["job"]["seals"], first["job"]["remarks"]) == (["91", "92"], ["Repainted"])
    assert first["prover"]["condition"] == "Dented"
    assert [run.get("excluded") for run in second["run"]] == ["Spilt", None, None]
    assert not {"seals", "remarks"} & second["job"].keys()


def test_a_lab_may_add_columns_at_the_right(provercal, form):
    last = form.header("Measures", "Run set aside")
    added = {"Run 1 Removed by glassware (mL)": 20, "Manufacturer": "Example Works"}
    for offset, (header, value) in enumerate(added.items(), 1):
        last.offset(column=offset).value = header
        last.offset(row=1, column=offset).value = value
    Path("f.csv").write_text(form.as_csv(), encoding="utf-8")
    sheet = read_sheet_file(Path("f.csv#A-1")).written
    assert (sheet["run"][0]["removed"], sheet["prover"]["manufacturer"]) == (
        "20 mL",
        "Example Works",
    )
    header = form.header("Measures", "Run 2 neck reading")
    header.value = "Run 2 neck reading (in)"
    assert f'{header.coordinate}: "in" is no unit for this' in provercal("compute", form.saved())[2]


def test_serial_numbers_are_enough_for_what_the_register_lists(provercal, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    provercal("blank", "transfer", "--batch", 2)
    shutil.copy(register.EXAMPLE, "lab.toml")
    form = BatchForm(Path("transfer-batch.xlsx"))
    form.boxes("Standard 1", {"Serial number": "S-5"})
    for number, serial in enumerate(("M-5", "unlisted"), 1):
        form.write(number, {"Serial number": serial})
        form.observe(number, *RUNS["A-1"])
    _, measures, [message] = computed(provercal, form.saved())
    assert volumes(measures) == {"M-5": EXPECTED["A-1"]}
    assert message.endswith("is missing (unlisted)")


def test_a_measure_says_how_it_differs(provercal, form):
    shutil.copy(register.EXAMPLE, "lab.toml")
    differs = {"Nominal volume": "3.785 L", "Scale division": "2 mL", "Customer": "Someone else"}
    differs |= {"Serial number": "007", "Filled from standard": "F-1"}
    form.write(1, differs, "Measures that differ")
    _, measures, [message] = computed(provercal, form.saved())
    assert list(volumes(measures)) == ["A-1", "C/3"]
    assert (
        f"{form.cell(2, 'Run 1 neck reading').coordinate}: the prover's neck is marked" in message
    )
    form.observe(2, (15.556, 15.556, "-2 mL"), (15.556, 15.556, "-2 mL"))
    measures = computed(provercal, form.saved())[1]
    assert volumes(measures)["007"] == pytest.approx(1.00003 * GALLON_L + 0.002, abs=1e-6)
    sheet = read_sheet_file(Path("batch.xlsx#007")).written
    assert "standard" not in sheet
    assert sheet["job"] == {"id": "B-1", "date": "2026-03-04", "customer": "Someone else"}


def test_a_difference_for_no_measure_stops_the_form(provercal, form):
    form.write(1, {"Serial number": "OO7", "Tolerance": 0.1}, "Measures that differ")
    status, out, err = provercal("compute", form.saved())
    assert (status, out) == (2, "")
    assert '"OO7" is no serial number under "Measures"' in err


def test_a_listed_measure_takes_its_own_entry_unless_it_has_another_owner(provercal, form):
    shutil.copy(register.EXAMPLE, "lab.toml")
    entry = '\n[[prover]]\nid = "007"\nnominal = "5 gal"\nreference_temperature = "60 degF"\n'
    entry += 'expansion = "stainless"\ntolerance = "0.5 %"\ncustomer = "fuel"\n'
    lab = Path("lab.toml").read_text("utf-8") + entry
    Path("lab.toml").write_text(lab, encoding="utf-8")
    assert computed(provercal, form.path)[1]["007"]["result"]["conformity"] == "pass"
    assert (
        "prover 007, in place of the form's common tolerance" in provercal("import", form.path)[1]
    )
    form.boxes("Job", {"Customer": "Example Dairy"})
    _, measures, [message] = computed(provercal, form.saved())
    assert list(volumes(measures)) == ["A-1", "C/3"]
    assert 'belongs to "Example Fuel Company", not to "Example Dairy"' in message
    form.write(1, {"Serial number": "007", "Customer": "Example Dairy"}, "Measures that differ")
    assert computed(provercal, form.saved())[1]["007"]["result"]["conformity"] != "pass"


def test_importing_the_mended_file_adds_only_what_was_missing(provercal, form):
    form.write(2, {"Run 2 prover temp.": 185})
    status, first, refused = imported(provercal, form.saved())
    assert (status, len(first), len(refused)) == (2, 2, 1)
    form.observe(2, *RUNS["007"])
    status, second, _ = imported(provercal, form.saved())
    assert (status, len(second)) == (0, 1)
    Path("again.csv").write_text(form.as_csv(";", ","), encoding="utf-8")
    assert imported(provercal, "again.csv") == (0, [], [])
    assert sorted(records(provercal)) == [(f"B-1/{name}", "finished") for name in sorted(RUNS)]


@pytest.mark.parametrize(
    ("label", "value"), [("Run 2 neck reading", -1.1), ("Serial number", "700")]
)
def test_one_row_of_an_imported_batch_is_corrected_with_amends(provercal, form, label, value):
    name = imported(provercal, form.path)[1][1]
    assert "nothing differs" in imported(provercal, form.path, "--amends", name)[2][0]
    form.write(2, {label: value})
    status, archived, [message] = imported(provercal, form.saved())
    assert (status, archived) == (2, [])
    assert f"add --amends {name}" in message
    status, archived, _ = imported(provercal, form.path, "--amends", name)
    assert (status, len(archived)) == (0, 1)
    assert imported(provercal, form.path) == (0, [], [])
    statuses = [status for _, status in records(provercal)]
    assert statuses == ["finished", "amended", "finished", "finished"]


@pytest.mark.parametrize(("label", "value"), [("Date", "2026-03-05"), ("Job number", "B-2")])
def test_a_mended_date_or_job_number_counts_nothing_twice(provercal, form, label, value):
    imported(provercal, form.path)
    form.boxes("Job", {label: value})
    status, archived, refused = imported(provercal, form.saved())
    assert (status, archived, len(refused)) == (2, [], 3)


def test_a_correction_to_the_common_part_amends_the_whole_job(provercal, form):
    imported(provercal, form.path)
    form.boxes("Job", {"Operator": "Operator 2"})
    assert len(imported(provercal, form.saved(), "--amends", "B-1")[1]) == 3
    assert imported(provercal, form.path, "--amends", "B-1") == (0, [], [])
    assert [status for _, status in records(provercal)] == ["amended"] * 3 + ["finished"] * 3


@pytest.mark.parametrize("whole_job", [True, False])
def test_amending_takes_up_the_labs_new_reading_uncertainty(provercal, form, whole_job):
    first = imported(provercal, form.path)[1][0]
    Path("lab.toml").write_text('format = 1\n[uncertainty]\nreading_per_division = "10 %"\n')
    assert imported(provercal, form.path) == (0, [], [])
    status, archived, _ = imported(provercal, form.path, "--amends", "B-1" if whole_job else first)
    assert (status, len(archived)) == (0, 3 if whole_job else 1)


def test_a_rejected_measure_keeps_its_observations_and_may_be_done_again(provercal, form):
    remark = "Remark, or reason for setting aside"
    form.write(2, {"Run 2 prover temp.": None, remark: "Leaks", "Run set aside": "all"})
    assert computed(provercal, form.saved())[1]["007"]["status"] == "rejected"
    assert "rejected (Leaks)" in provercal("import", form.path)[1]
    assert imported(provercal, form.path) == (0, [], [])
    form.observe(2, (18.0, 18.0, 0.1), (18.0, 18.0, 0.2))
    form.write(2, {remark: "Soldered", "Run set aside": None})
    assert imported(provercal, form.saved())[0] == 0
    assert [status for job, status in records(provercal) if "007" in job] == [
        "abandoned",
        "finished",
    ]
    assert provercal("verify")[0] == 0


def test_a_batch_is_not_archived_without_its_job_number(provercal, form):
    cell = form.box("Job", "Job number")
    cell.value = None
    status, archived, [message] = imported(provercal, form.saved())
    assert (status, archived) == (2, [])
    assert f"{cell.coordinate}: job, id: is missing" in message


def test_a_command_that_needs_one_sheet_says_how_to_pick_it(provercal, form):
    for command in (["certificate", "-o", "c.pdf"], ["compute", "--monte-carlo"]):
        status, _, err = provercal(*command, form.path)
        assert status == 2
        assert "holds 3 sheets (A-1, 007, C/3), and this needs one. Pick it by its serial" in err
        assert '"batch.xlsx#A-1"' in err
    result = json.loads(provercal("compute", "batch.xlsx#C/3", "--json")[1])
    assert result["delivered"]["volume_L"] == EXPECTED["C/3"]
    assert provercal("compare", "batch.xlsx#A-1", "batch.xlsx#C/3")[0] == 0
    assert "it has A-1, 007, C/3" in provercal("compute", "batch.xlsx#B")[2]


def test_one_form_of_20_measures_gives_19_one_page_certificates_and_a_summary(
    provercal, tmp_path, monkeypatch
):
    monkeypatch.chdir(tmp_path)
    shutil.copy(register.EXAMPLE, "lab.toml")
    assert provercal("blank", "--job", "J-120")[0] == 0
    form = BatchForm(Path("J-120.xlsx"))
    air = {"Air temperature": 21, "Relative humidity": 50}
    form.boxes("Job", {"Date": "2026-03-04"} | air)
    expected, too_large, leaking = {}, (4, 11, 17), 13
    for number in range(1, 21):
        reading, water = -1.5 if number in too_large else (number % 3 - 1) / 10, 18 + number / 50
        runs = [(water, water + 0.06, reading), (water + 0.02, water + 0.1, reading)]
        if number == leaking:
            runs[1] = (*runs[1][:2], -2.5)
        form.observe(number, *runs)
        form.write(number, {"Seal": f"{number:04}", "Condition": "Good"})
        expected[f"M-{number:02}"] = as_left_l(runs)
    status, measures, _ = computed(provercal, form.saved())
    assert (status, volumes(measures)) == (1, expected)
    assert len(imported(provercal, form.path)[1]) == 20

    status, out, _ = provercal("issue", "J-120", "--all", "--short", *BY, "-o", "out", "--json")
    outcome = json.loads(out)
    held_back = [(each["prover"], each["code"]) for each in outcome["held_back"]]
    assert (status, held_back) == (1, [("M-13", "check_failed")])
    verdicts = {each["prover"]: each["conformity"] for each in outcome["issued"]}
    assert verdicts == {
        f"M-{n:02}": "fail" if n in too_large else "pass" for n in range(1, 21) if n != leaking
    }
    assert [len(pages(path)) for path in Path("out").glob("*.pdf")] == [1] * 20
    assert "M-13" in text("out/J-120-summary.pdf")
    assert "0020" in text(outcome["issued"][-1]["file"])


def test_200_rows_are_read_quickly_and_one_more_is_refused(provercal, form):
    common, first, *_ = form.as_csv().partition("\r\n1,A-1,")
    row = form.as_csv().partition(first)[2].splitlines()[0]
    rows = [f"{number},M{number},{row}" for number in range(1, 202)]
    Path("f.csv").write_text("\n".join([common, *rows[:200]]), encoding="utf-8")
    started = time.process_time()
    assert len(volumes(computed(provercal, "f.csv")[1])) == 200
    assert time.process_time() - started < 5
    Path("f.csv").write_text("\n".join([common, *rows]), encoding="utf-8")
    assert "is past the limit of 200 measures" in provercal("compute", "f.csv")[2]
    assert "must be from 1 to 200" in provercal("blank", "transfer", "--batch", 201)[2]
