import csv
import json
import sqlite3
import subprocess
import sys
import zipfile
from contextlib import closing
from pathlib import Path

import openpyxl
import pytest

from provercal_host.archive import open_archive
from tests.office import sheet_of

COMMAND = [sys.executable, "-c", "import sys, provercal_host.cli as c; sys.exit(c.main())"]


def names(office, *words):
    return [each["record"] for each in office.json("records", *words)["records"]]


def sheet_files(prover, count):
    for number in range(count):
        sheet = sheet_of([number / 100, number / 100 + 1], "2026-01-05", prover)
        Path(f"{prover}-{number}.json").write_text(json.dumps(sheet))
    return [f"{prover}-{number}.json" for number in range(count)]


def test_a_search_finds_words_in_any_case_and_takes_them_as_text(office):
    first = office.archive(sheet_of([0, 1], "2025-01-05", "A-1", customer="MÜLLER 100%"))
    second = office.archive(sheet_of([0, 1], "2026-01-05", "A-2", customer="Żółć's"))
    assert names(office, "müller", "a-1") == names(office, "%") == [first]
    assert names(office, "żÓŁĆ'S") == names(office, "--since", "2026-01-05") == [second]
    assert names(office, "_") == []
    assert "not a date" in office.run("records", "--until", "03/04/2026")[2]


def test_a_sheet_imported_twice_is_one_record_with_the_labs_name(office):
    sheet = sheet_of([0, 1], "2026-01-05", id="J-1")
    assert [office.archive(sheet), office.archive(sheet)] == names(office) * 2
    office.run("export", "J-1", "-o", "sheet.json")
    assert json.loads(Path("sheet.json").read_text("utf-8"))["lab"]["name"] == "Example Lab"


def test_a_new_address_in_the_register_does_not_make_an_old_sheet_new(office):
    first = office.archive(sheet_of([0, 1], "2026-01-05"))
    office.typed["lab"]["address"] = "2 Example Road"
    office.save()
    assert office.archive(sheet_of([0, 1], "2026-01-05")) == first
    assert office.archive(sheet_of([0, 1], "2026-01-05"), "--amends", first) != first


def test_an_edited_sheet_is_not_archived_beside_its_first_version(office):
    first = office.archive(sheet_of([0, 1], "2026-01-05", id="J-1"))
    Path("edited.json").write_text(json.dumps(sheet_of([0, 2], "2026-01-05", id="J-1")))
    status, _, err = office.run("import", "edited.json")
    assert (status, f"--amends {first}" in err, names(office)) == (2, True, [first])
    assert office.archive(sheet_of([0, 2], "2026-01-05", "M-9", id="J-1")) != first


def test_a_bad_file_costs_no_other(office):
    Path("bad.toml").write_text("format = ")
    status, out, err = office.run("import", "bad.toml", *sheet_files("A", 1), "--json")
    outcome = json.loads(out)
    assert (status, "bad.toml" in err, "bad.toml" in outcome["refused"][0]) == (2, True, True)
    assert [len(outcome["archived"]), outcome["archived"]] == [1, names(office)]


def test_an_amendment_takes_its_records_place_and_both_are_kept(office):
    old = office.archive(sheet_of([0, 3], "2026-01-05", id="J-1"))
    assert "nothing differs" in office.run("import", "typed.json", "--amends", old)[2]
    new = office.archive(sheet_of([0, 1], "2026-01-05", id="J-1"), "--amends", "J-1")
    assert [each["status"] for each in office.json("records")["records"]] == ["amended", "finished"]
    assert [each["record"] for each in office.json("chart")["repeatability"][0]["points"]] == [new]
    assert f"amended by {new}" in office.run("import", "typed.json", "--amends", old)[2]
    office.run("export", "-o", "all.csv")
    with Path("all.csv").open(encoding="utf-8-sig") as file:
        assert [row["Status"] for row in csv.DictReader(file)] == ["amended", "finished"]
    assert office.json("trace", "S-5")["records"][0]["status"] == "amended"


def test_a_mistaken_amendment_can_be_taken_back(office):
    right = sheet_of([0, 1], "2026-01-05", id="J-1")
    office.archive(right)
    office.archive(sheet_of([0, 3], "2026-01-05", id="J-1"), "--amends", "J-1")
    office.archive(right, "--amends", "J-1")
    (point,) = office.json("chart")["repeatability"][0]["points"]
    assert point["range_L"] == pytest.approx(0.001)


def test_what_relied_on_a_standard_is_listed_with_the_certificate_it_had_then(office):
    for year in (2024, 2025, 2026):
        office.archive(sheet_of([0, 1], f"{year}-01-05"))
    traced = office.json("trace", "s-5", "--since", "2025-01-01")["records"]
    assert [each["equipment_certificate"] for each in traced] == ["EX-2025", "EX-2026"]
    assert office.run("trace", "S-55")[0] == 2


def test_exports_hold_numbers_as_numbers_and_no_formula(office):
    office.archive(sheet_of([0, 2], "2026-01-05", customer="=1+1"))
    for name in ("all.xlsx", "all.csv", "all.zip"):
        assert office.run("export", "-o", name)[0] == 0
    book = openpyxl.load_workbook("all.xlsx")
    result = {head.value: cell for head, cell in zip(*book["results"].rows, strict=True)}
    assert result["As left (L)"].value == pytest.approx(19.999)
    assert (result["Customer"].value, result["Customer"].data_type) == ("=1+1", "s")
    assert ("run 2", "reading", 2, "mL") in [row[1:] for row in book["observations"].values]
    with Path("all.csv").open(encoding="utf-8-sig") as file:
        assert next(csv.DictReader(file))["Customer"] == "'=1+1"
    with zipfile.ZipFile("all.zip") as bundle:
        bundle.extractall("left")
    (name,) = names(office)
    moved = office.run("import", "left/records", "--archive", "new.sqlite", "--trust", name[:8])
    assert (moved[0], Path("left/lab.toml").is_file()) == (0, True)


def test_an_export_replaces_an_export_and_never_a_typed_sheet(office):
    office.archive(sheet_of([0, 2], "2026-01-05", id="J-1"))
    Path("form.csv").write_text("provercal data sheet;\nMethod;;transfer\n")
    for name, status in (("form.csv", 2), ("typed.json", 2), *[("a.csv", 0), ("a.json", 0)] * 2):
        assert office.run("export", "J-1", "-o", name)[0] == status
    assert "transfer" in Path("form.csv").read_text()


def test_a_backup_is_a_whole_archive_and_replaces_nothing(office):
    name = office.archive(sheet_of([0, 1], "2026-01-05"))
    assert office.run("backup", "-o", "copy.sqlite")[0] == 0
    assert names(office, "--archive", "copy.sqlite") == [name]
    assert "is there already" in office.run("backup", "-o", "archive.sqlite")[2]
    assert "is there already" in office.run("init")[2]


def test_the_first_schema_is_migrated_with_its_records(office):
    old = Path(__file__).parents[1] / "formats/1/archive.sqlite"
    Path("archive.sqlite").write_bytes(old.read_bytes())
    assert [each["job"] for each in office.json("records")["records"]] == [
        "J-102",
        "J-104",
        "J-106",
    ]
    assert len(office.json("history", "M-5")["calibrations"]) == 2
    with closing(sqlite3.connect("archive.sqlite")) as database:
        with pytest.raises(sqlite3.IntegrityError, match="never change"):
            database.execute("DELETE FROM records")
        database.rollback()
        database.execute("PRAGMA user_version = 99")
    assert "newer than this version" in office.run("records")[2]


def test_summaries_by_an_earlier_rule_are_made_afresh(office):
    office.archive(sheet_of([0, 1], "2026-01-05"))
    with closing(sqlite3.connect("archive.sqlite")) as database, database:
        database.execute("UPDATE summaries SET range_l = 9")
        database.execute("PRAGMA user_version = 2")
    assert office.json("chart")["repeatability"][0]["points"][0]["range_L"] == pytest.approx(0.001)


def test_two_commands_at_once_lose_nothing_and_share_no_number(office):
    Path("archive.sqlite").unlink()
    both = [subprocess.Popen([*COMMAND, "import", *sheet_files(each, 15)]) for each in "AB"]
    assert [each.wait() for each in both] == [0, 0]
    assert [int(name[-4:]) for name in names(office)] == list(range(1, 31))


def test_a_kill_in_mid_write_leaves_the_archive_as_it_was(office):
    before = office.archive(sheet_of([0, 1], "2026-01-05"))
    dying = (
        "import os, sys, provercal_host.cli as c, provercal_host.archive.summaries as s\n"
        "def die(self, *_):\n"
        "    self._database.execute('INSERT INTO office VALUES (zeroblob(9000000))')\n"
        "    os._exit(9)\n"
        "s.SummaryStore.add = die\n"
        "c.main()"
    )
    files = sheet_files("A", 1)
    assert subprocess.run([sys.executable, "-c", dying, "import", *files]).returncode == 9
    assert Path("archive.sqlite-journal").exists()
    with open_archive(Path("archive.sqlite")) as archive:
        assert archive.names() == [before]
    assert office.run("import", *files)[0] == 0
    assert office.run("verify")[0] == 0


def test_an_undated_sheet_is_not_dated_by_its_import(office):
    sheet = sheet_of([0, 1], "2026-01-05")
    del sheet["job"]["date"]
    assert office.archive(sheet) == office.archive(sheet)
    assert [each["date"] for each in office.json("records")["records"]] == [""]
    assert office.run("history", "CS-5", "-o", "history.pdf")[0] == 0
    assert "no dated job" in office.run("chart")[2]
