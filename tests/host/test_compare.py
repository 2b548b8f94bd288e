import json
import math

import openpyxl
import pytest

from provercal_wire import records
from tests.host.certificates import text
from tests.host.forms import filled
from tests.sheets import CASES, case, changed, expectations

# Tables 4 to 7 of the IPT and IPEM-SP comparison: nominal volume, bias and U, in litres.
PAPER = {
    4: ["19,8;-0,005;0,005", "20,0;-0,003;0,005", "20,2;-0,002;0,005"],
    5: ["19,8;-0,004;0,012", "20,0;-0,004;0,012", "20,2;-0,004;0,012"],
    6: ["990;0,21;0,12", "1000;-0,04;0,12", "1010;-0,48;0,12"],
    7: ["990;0,3;0,4", "1000;-0,1;0,4", "1010;-0,5;0,4"],
}
BIAS = "Nominal volume (L);Measurement bias (L);Expanded uncertainty (L)"
ERROR = "point;error (L);expanded uncertainty (L)"
CASE = "transfer-two-standards"


@pytest.fixture
def table(tmp_path):
    def write(*lines, name="a.csv", encoding="utf-8"):
        (tmp_path / name).write_text("\n".join(lines), encoding=encoding)
        return tmp_path / name

    return write


def errors(provercal, a, b, places=2):
    _, out, err = provercal("compare", a, b, "--json")
    assert out, err
    return [round(point["normalized_error"], places) for point in json.loads(out)["points"]]


@pytest.mark.parametrize(("first", "published"), [(4, [0.08, 0.08, 0.15]), (6, [0.22, 0.14, 0.05])])
def test_the_papers_tables_give_its_normalized_errors(provercal, table, first, published):
    a, b = table(BIAS, *PAPER[first]), table(BIAS, *PAPER[first + 1], name="b.csv")
    assert errors(provercal, a, b) == published
    status, out, _ = provercal("compare", a, b)
    assert status == 0
    assert f"{published[2]}  Passed" in out


@pytest.mark.parametrize(
    "lines",
    [
        ["point,error,expanded uncertainty", "990 L,-0.21 L,120 mL", "1 m3,40 mL,0.12 L"],
        [
            "Table 6",
            "",
            "POINT\tERROR [mL]\tU (k=2) / L",
            "990\t−210\t±0,12",
            "",
            "1 000\t40\t0,12",
        ],
        ["sep=|", "Expanded_uncertainty|error|point", "L|L|-", "0.12|-0.21|990", "0.12|.04|1,000"],
        [ERROR.replace(";", ","), '990,"-0,21","0,12"', '1.000,"0,04","0,12"', "Typed by hand"],
        ['"point","error (L)","U (L)"', '"990","-0.21","0.12"', '"1,000","0.04","0.12"'],
        ["(Mark scale) " + BIAS, "(-10) 990;0,21;0,12", "(0) 1000;-0,04;0,12"],
        ["point (L);error (%);U (95 %) (%)", "990;-0,021212;0,012121", "1000;0,004;0,012"],
    ],
)
def test_a_table_as_people_type_it(provercal, table, lines):
    a = table(*lines, name="a.txt", encoding="utf-16")
    assert errors(provercal, a, table(BIAS, *PAPER[7], name="b.csv")) == [0.22, 0.14]


def test_a_workbook_of_numbers(provercal, table, tmp_path):
    book = openpyxl.Workbook()
    for row in (ERROR.split(";"), [20.2, 0.002, 0.005], [19.8, 0.005, 0.005]):
        book.active.append(row)
    book.save(tmp_path / "a.xlsx")
    b = table(BIAS, *PAPER[5])
    assert errors(provercal, tmp_path / "a.xlsx", b) == [0.15, 0.08]
    assert "Point 20.0 L is only in" in provercal("compare", tmp_path / "a.xlsx", b)[1]


def test_a_failed_point_sets_the_status_and_shows_in_the_report(provercal, table, tmp_path):
    a = table(ERROR, "Low;0.05;0.03", "High;0.0501;0.03")
    b = table(ERROR, "low;0;0.04", "high;0;0.04", name="b.csv")
    status, out, _ = provercal("compare", a, b, "--json", "-o", tmp_path / "r.pdf")
    assert status == 1
    assert json.loads(out) == {
        "points": [
            {"point": "Low", "normalized_error": pytest.approx(1), "passed": True},
            {"point": "High", "normalized_error": pytest.approx(1.002), "passed": False},
        ]
    }
    said = text(tmp_path / "r.pdf")
    assert "1.002 FAILED" in said
    assert "Error (L)" in said


def test_a_calibration_against_a_table_and_a_form(provercal, table, tmp_path):
    expected, sheet = expectations(CASE), CASES / f"{CASE}.toml"
    error, u = (expected[f"delivered.{k}_L"]["value"] for k in ("error", "expanded_uncertainty"))
    theirs = table(ERROR, f"{case(CASE)['prover']['nominal']};0.2;0.1")
    want = abs(error - 0.2) / math.hypot(u, 0.1)
    assert errors(provercal, sheet, theirs, 4) == [pytest.approx(want, rel=0.005)]
    form = filled(provercal, tmp_path / "f.xlsx", case(CASE)).saved()
    assert errors(provercal, form, sheet, 6) == [0]


def test_archived_records_are_compared_and_marked_as_simulated(provercal, tmp_path):
    archive = tmp_path / "archive.sqlite"
    folder = CASES.parent / "formats" / "1"
    archive.write_bytes((folder / "archive.sqlite").read_bytes())
    record = folder / "controller" / "000001.record"
    name = records.read_verified(record.read_bytes()).name
    status, out, _ = provercal("compare", name, record, "--archive", archive)
    assert status == 0
    assert out.startswith("SIMULATED")
    assert "0.00  Passed" in out


def test_volumes_at_different_temperatures_are_not_compared(provercal, table):
    other = changed(case(CASE), {"prover.reference_temperature": "4 degC"})
    b = table(json.dumps(other), name="b.json")
    assert "different reference temperatures" in provercal("compare", CASES / f"{CASE}.toml", b)[2]


@pytest.mark.parametrize(
    ("lines", "cause"),
    [
        (["point;error;expanded uncertainty", "990;0,1;0,2"], 'B2: "0,1" has no unit'),
        ([ERROR, "1,000 gal;1;2"], 'A2: "1,000 gal" is ambiguous'),
        ([ERROR, "990;0,1;0"], "C2: must be more than zero"),
        ([ERROR, "990;;"], "B2: the error is missing"),
        ([ERROR, "990;1 kg;2"], "a unit of volume or % is due"),
        ([ERROR, "990;1e999;2"], "is too large"),
        ([ERROR, "990;1;2", "990,0;1;2"], "A3: this point is given twice"),
        ([ERROR, "990;1;2", ERROR], "a second table"),
        ([ERROR.replace(";", ","), "990,0,21,0,12"], "row 2 has more fields"),
        (["point;error (L);standard uncertainty (L)", "990;1;2"], "no row has the headings"),
        (["point;error (L);U (k=1) / L", "990;1;2"], "C1: states k = 1"),
        ([ERROR, "990 gal;1;2"], "no point is in both"),
        ([ERROR, *(f"{n};1;2" for n in range(201))], "limit of 200 points"),
    ],
)
def test_a_bad_table_is_refused_by_place(provercal, table, lines, cause):
    status, out, err = provercal("compare", table(*lines), table(BIAS, *PAPER[7], name="b.csv"))
    assert (status, out) == (2, "")
    assert cause in err
