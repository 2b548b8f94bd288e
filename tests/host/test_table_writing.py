import csv

import openpyxl
import pytest

from provercal_host.errors import Refusal
from provercal_host.spreadsheets.writing import write_tables

TEXTS = ["=1+1", "+1", "-A1", "@A1", "#N/A", "x;=1+1", "Søn"]
TABLES = {"results": [["text", "error"], *([text, -0.5] for text in TEXTS)], "more": [["\x07"]]}


def test_a_workbook_keeps_text_as_text_and_numbers_as_numbers(tmp_path):
    assert write_tables(tmp_path / "t.xlsx", TABLES) == [tmp_path / "t.xlsx"]
    book = openpyxl.load_workbook(tmp_path / "t.xlsx")
    assert book.sheetnames == ["results", "more"]
    assert [list(row) for row in book["results"].values] == TABLES["results"]
    assert {cell.data_type for cell in book["results"]["A"]} == {"s"}


def test_csv_guards_what_a_spreadsheet_would_calculate(tmp_path):
    written = write_tables(tmp_path / "t.csv", TABLES)
    assert [path.name for path in written] == ["t.csv", "t-more.csv"]
    rows = list(csv.reader(written[0].read_text(encoding="utf-8").splitlines()))
    texts = ["\ufefftext", "'=1+1", "'+1", "'-A1", "'@A1", "#N/A", "x;'=1+1", "Søn"]
    assert [row[0] for row in rows] == texts
    assert rows[1][1] == "-0.5"


def test_more_than_excel_holds_is_refused(tmp_path):
    with pytest.raises(Refusal, match="Excel holds"):
        write_tables(tmp_path / "t.xlsx", {"results": [[1]] * 1_048_577})
    assert not list(tmp_path.iterdir())
