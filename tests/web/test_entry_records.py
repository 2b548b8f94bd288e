"""Correcting a record in the entry form, and importing dropped files."""

import copy
import io
import json
import re
from pathlib import Path

import pytest

from provercal_core import resolve
from provercal_host.parsing import read_table
from provercal_host.register import EXAMPLE
from provercal_host.web.drafts.correcting import correction_of
from provercal_host.web.drafts.reading import sheet_of
from provercal_host.web.drafts.worksheet import DraftWorksheet
from tests.web.test_entry import RUN_1, Tab, boxes, names, record, start, words

TESTS = Path(__file__).parents[1]
CASES = sorted(p for p in (TESTS / "cases").glob("*.toml") if not p.name.startswith("refused"))
RECORDS = sorted((TESTS / "formats/2/controller").glob("*.record"))
TWO_STANDARDS = TESTS / "cases/transfer-two-standards.toml"


def drop(web, path, data=None, **answers):
    file = io.BytesIO(path.read_bytes() if data is None else data), path.name
    return web.post("/entry/import", {"file": file, **answers}).text


def trust_and_drop(web, path):
    name = re.search(r'name="trust" value="(\w+)"', drop(web, path))[1]
    return drop(web, path, trust=name)


def correct(web, name):
    return Tab(web, web.post(f"/entry/correct?record={name}").location)


@pytest.mark.parametrize("case", CASES, ids=lambda path: path.stem)
def test_an_untouched_correction_is_the_records_own_sheet(case, mocker):
    sheet, archive = resolve(read_table(case)), mocker.Mock()
    archive.record().sheet, archive.summaries.amendment_of.return_value = sheet, None
    written = sheet_of(DraftWorksheet(correction_of(archive, "R")), archive).written
    assert resolve(written) == sheet


def test_a_controllers_sheet_changes_only_where_it_was_touched(web):
    trust_and_drop(web, RECORDS[0])
    old = record(web, names(web)[0])
    assert web.get(f"/entry/correct?record={old.name}").status_code == 200
    assert not (web.folder / "drafts").exists()
    tab = correct(web, old.name)
    assert "have no box, and are kept" in tab.page
    assert "Nothing has been changed" in tab.send(action="save")["result"]
    new = tab.save({"run.2.drops.1.temperature": "18,5", "job.order": "0,5 L"})
    expected = copy.deepcopy(old.sheet)
    expected["run"][1]["drops"][0]["temperature"] = "18.5 degC"
    expected["job"]["order"] = "0,5 L"
    assert new.sheet == expected
    assert new.journal[0]["amends"] == old.name
    assert f"corrected by {new.name}" in web.get(f"/entry/correct?record={old.name}").text


def test_a_weighing_keeps_its_own_air_and_an_emptied_row_takes_its_marks_along(web):
    sheet = resolve(read_table(TESTS / "cases/weighed-fills.toml"))
    air = {"temperature": "21.125 degC", "pressure": "1001.250 hPa", "humidity": "40 %"}
    fills = sheet["run"][0]["weighings"]
    mass, unit = fills[0]["full"].split()
    fills[0]["full"] = {"reading": f"{mass} {unit}", "air": air, "typed": True}
    fills.insert(0, {"full": {"reading": "0.002 kg", "air": air}, "empty": "0.001 kg"})
    drop(web, Path("sheet.json"), json.dumps(sheet).encode())
    changes = {"1.full": "", "1.empty": "", "2.full": f"{mass}1 {unit}"}
    new = correct(web, names(web)[0]).save({f"run.1.weighings.{k}": v for k, v in changes.items()})
    fills[1]["full"]["reading"] = f"{mass}1 {unit}"
    assert new.sheet["run"][0]["weighings"] == fills[1:]


def test_a_rejected_measure_can_be_completed(web):
    (web.folder / "lab.toml").write_bytes(EXAMPLE.read_bytes())
    row = {"prover.id": "M-5", "runs_set_aside": "all", "remark": "It leaked"}
    batch = start(web, method="transfer", kind="batch", standard="S-5")
    batch.send({f"measures.1.{k}": v for k, v in row.items()} | {"job.id": "B-1"}, action="save")
    tab = correct(web, names(web)[0])
    assert RUN_1.keys() <= set(boxes(tab.page))
    assert tab.save(RUN_1).status == "finished"


def test_an_unknown_controller_is_asked_about_and_its_record_then_linked(web):
    assert "new to this lab" in drop(web, RECORDS[0], trust="00000000")
    assert names(web) == []
    page = trust_and_drop(web, RECORDS[0])
    assert words(page).startswith("Archived")
    assert f"/record?name={names(web)[0]}" in page
    assert words(drop(web, RECORDS[0])).startswith("Already archived")
    assert words(drop(web, RECORDS[1], RECORDS[1].read_bytes()[:-90])).startswith("Set aside")


def test_an_edited_file_is_refused_until_it_is_imported_as_a_correction(web):
    sheet = read_table(TWO_STANDARDS) | {"job": {"id": "<i>J", "date": "2026-03-04"}}
    assert "&lt;i&gt;J" in drop(web, Path("a.json"), json.dumps(sheet).encode())
    sheet["job"]["operator"] = "Operator 2"
    edited, [old] = json.dumps(sheet).encode(), names(web)
    assert f'name="amends" value="{old}"' in drop(web, Path("a.json"), edited)
    drop(web, Path("a.json"), edited, amends=old)
    assert record(web, names(web)[1]).journal[0]["amends"] == old


def test_a_batch_workbook_gives_a_link_for_each_record(web):
    page = drop(web, TESTS / "formats/5/batch-form.xlsx")
    assert re.findall(r'/record\?name=([^"]+)', page) == names(web)
    assert len(names(web)) > 1


@pytest.mark.parametrize(
    ("name", "data", "said"),
    [
        ("photo.pdf", b"%PDF", "This is no workbook, CSV file, sheet or record."),
        ("big.csv", b" " * 2_000_001, "is larger than the limit of 2 MB"),
        ("prices.csv", b"a,b\n1,2\n", 'has no cell that says "provercal data sheet"'),
        ("form.csv", b"provercal data sheet\nMethod,,transfer\n<b>x", 'A3: "<b>x" is neither'),
    ],
    ids=["kind", "size", "no form", "cell"],
)
def test_a_refused_file_is_explained_without_a_command(web, name, data, said):
    page = drop(web, Path(name), data)
    assert words(page).startswith(f"Not imported {said}")
    assert "`" not in page
    assert "<b>" not in page
