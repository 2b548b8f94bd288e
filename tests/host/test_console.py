"""Commands as Windows runs them: wildcards left as typed, and output in a code page."""

import io
import json
import sys
from pathlib import Path

import pytest

from provercal_host import cli, console
from tests.office import sheet_of


def test_wildcards_are_expanded(office):
    Path("jobs [new]").mkdir()
    for n in (1, 2):
        sheet = sheet_of([0, n], f"2026-01-0{n}", id=f"J-{n}")
        Path(f"jobs [new]/{n}.json").write_text(json.dumps(sheet))
    Path("jobs [new]/~$1.json").write_text("a lock")
    assert office.run("import", "jobs [new]/*.json")[0] == 0
    assert [each["job"] for each in office.json("records")["records"]] == ["J-1", "J-2"]
    assert office.run("compare", "jobs [new]/?.json")[0] == 0
    assert office.run("import", "*.xlsx") == (2, "", "provercal: *.xlsx: no file matches\n")
    status, _, err = office.run("export", "J-1", "-o", "jobs [new]/1*.json")
    assert (status, "cannot be named with *" in err) == (2, True)


def test_a_question_is_no_pattern(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("whys").touch()
    assert console.expand_wildcards(["--reason", "why?"]) == ["--reason", "why?"]


@pytest.mark.parametrize(
    ("chosen", "written"),
    [("", "∞ ±5 in³ Łódź".encode()), ("cp1252", b"inf \xb15 in\xb3 ?\xf3dz")],
)
def test_redirected_output_holds_no_escapes(monkeypatch, mocker, chosen, written):
    file = io.TextIOWrapper(io.BytesIO(), "cp1252")
    monkeypatch.setenv("PYTHONIOENCODING", chosen)
    mocker.patch.object(sys, "stdout", file)
    cli.main(["compute", "missing.toml"])
    print("∞ ±5 in³ Łódź", end="", flush=True)
    assert file.buffer.getvalue() == written
