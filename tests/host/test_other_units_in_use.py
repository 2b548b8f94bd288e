"""Provers in imperial gallons, barrels and per cent, from the lab file to the export."""

import csv
import datetime
from pathlib import Path

import openpyxl
import pytest

from tests.host.certificates import BY, FIRST, text
from tests.office import example_register, sheet_of
from tests.sheets import CASES


@pytest.mark.parametrize(
    ("name", "shown", "certified"),
    [
        # From each case's expected litres: 794.61221 ± 0.11775, 200.01855 ± 0.03350, and so on.
        ("barrels", ["4.99796 bbl", "-0.00204 bbl", "0.00074 bbl", "-19.8 in³"], "794.61 L"),
        ("imperial-gallons", ["43.9979 imp gal", "+0.0041 imp gal", "0.0074 imp gal"], "200.019 L"),
        ("scale-in-per-cent", ["19.9971 L", "-0.014 %", "0.034 %"], "0.015 %"),
    ],
)
def test_reports_are_in_the_provers_units(provercal, tmp_path, name, shown, certified):
    sheet, pdf = CASES / f"field-{name}.toml", tmp_path / "draft.pdf"
    out = provercal("compute", sheet)[1]
    assert provercal("certificate", sheet, "-o", pdf)[0] == 0
    printed = text(pdf).replace("−", "-")
    assert [each for each in shown if each not in out or each not in printed] == []
    assert certified in printed


def test_an_imperial_prover_may_be_certified_in_litres(provercal, tmp_path):
    sheet, pdf = CASES / "field-imperial-gallons.toml", tmp_path / "draft.pdf"
    provercal("certificate", sheet, "-o", pdf, "--units", "metric")
    assert "+0.019 L" in text(pdf)


@pytest.mark.parametrize(
    ("scenario", "changes", "unit"),
    [
        ("hand-held", {"prover.1.division": "0.02 %", "prover.1.nominal": "4.1634 imp gal"}, "%"),
        ("transfer", {"prover.0.division": "0.02 %", "prover.0.nominal": "2.380952 bbl"}, "%"),
    ],
)
def test_the_crew_reads_a_neck_in_per_cent(crew, scenario, changes, unit):
    def edit(pack):
        vars(pack).update(vars(example_register(changes).pack_for()))

    crew = crew(scenario, quick=True, edit_pack=edit)
    crew.work_to("Read the prover's neck")
    assert crew.screen.unit == unit
    record = crew.finish()
    assert {run["reading"].split()[1] for run in record.sheet["run"]} == {unit}
    assert record.result["conformity"] == "pass"
    assert crew.is_true(record)


def test_an_export_is_in_the_provers_own_unit_too(office):
    # 10 imp gal of water read +0.2 %; then the scale was set, and it read +0.01 %.
    sheet = sheet_of([0, 0, 0], "2026-01-05", prover="P-9", id="J-9")
    sheet["standard"][0] |= {"id": "S-9", "volume": "10 imp gal"}
    sheet["prover"] |= {"nominal": "10 imp gal", "division": "0.01 %", "tolerance": "0.05 %"}
    for run in sheet["run"]:
        run |= {"drops": [{"standard": "S-9", "temperature": "20 degC"}], "reading": "0.01 %"}
    sheet["run"][0] |= {"reading": "0.2 %", "adjusted_reading": "0.01 %"}
    office.archive(sheet)
    assert office.run("issue", "J-9", *BY)[0] == 0
    for name in ("all.xlsx", "all.csv"):
        assert office.run("export", "-o", name)[0] == 0
    book = openpyxl.load_workbook("all.xlsx")
    row = dict(zip(*book["results"].values, strict=True))
    expected = {
        "Unit": "imp gal",
        "Nominal": 10,
        "As found": 9.98,
        "Error as found": -0.02,
        "As left": 9.999,
        "Error as left": -0.001,
        "U as left": row["U as left (L)"] / 4.54609,
        "U as found": row["U as found (L)"] / 4.54609,
        "Tolerance": 0.005,
        "Conformity as found": "fail",
        "Conformity": "pass",
        "Certificate": FIRST,
        "Nominal (L)": 45.4609,
    }
    assert {key: row[key] for key in expected} == pytest.approx(expected)
    assert row["Date"] == datetime.datetime(2026, 1, 5)
    assert book["certificates"]["C2"].is_date
    assert ("prover", "nominal", 10, "imp gal") in [row[1:] for row in book["observations"].values]
    with Path("all.csv").open(encoding="utf-8-sig") as file:
        assert next(csv.DictReader(file))["Date"] == "2026-01-05"
