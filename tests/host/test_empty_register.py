"""`provercal init --empty`, and the manual's path from it to a certificate."""

import re
import shutil
from pathlib import Path

import pytest

from provercal_host.register import EMPTY, EXAMPLE, read_register
from tests.host.certificates import BY, text

EXAMPLES = re.findall(r"(?m)(?:^# .*\n)+", EMPTY.read_text("utf-8"))
NEEDS = {"[[job]]": ("[[standard]]", "[[customer]]", "[[prover]]")}


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def uncomment(*headers):
    """Delete only the #, as the file's own note says."""
    typed = Path("lab.toml").read_text("utf-8")
    for block in (each for each in EXAMPLES if each.split()[1] in headers):
        typed = typed.replace(block, re.sub("(?m)^#", "", block))
    Path("lab.toml").write_text(typed, "utf-8")


def test_the_empty_register_is_short_and_valid_and_replaces_nothing(provercal):
    assert provercal("init", "--empty")[0] == 0
    assert len(Path("lab.toml").read_text("utf-8").splitlines()) < 80
    assert provercal("due", "--all") == (0, "Nothing is due within 60 days.\n", "")
    assert provercal("init")[0] == 2
    assert provercal("init", "other")[0] == 0
    assert Path("other/lab.toml").read_bytes() == EXAMPLE.read_bytes()


@pytest.mark.parametrize("header", [each.split()[1] for each in EXAMPLES])
def test_each_example_is_valid_when_it_is_uncommented(header):
    shutil.copy(EMPTY, "lab.toml")
    uncomment(header, *NEEDS.get(header, ()))
    register = read_register(Path("lab.toml"))
    assert register.lab_file.to_json()[header.strip("[]")]
    assert register.warnings == []


def test_the_manuals_path_leads_from_an_empty_folder_to_a_certificate(provercal):
    provercal("init", "--empty")
    uncomment("[[standard]]", "[[instrument]]")
    typed = Path("lab.toml").read_text("utf-8")
    for key, value in (("name", "County Lab"), ("address", "5 Road"), ("country", "US")):
        typed = typed.replace(f'{key} = ""', f'{key} = "{value}"')
    Path("lab.toml").write_text(typed, "utf-8")
    page = (Path(__file__).parents[2] / "docs" / "getting-started-office.md").read_text("utf-8")
    (sheet,) = re.findall(r"(?s)```toml\n( *format = 1.*?)```", page)
    Path("J-1.toml").write_text(sheet, "utf-8")
    assert provercal("import", "J-1.toml")[0] == 0
    assert provercal("issue", "J-1", *BY, "-o", "c.pdf")[0] == 0
    for printed in ("County Lab", "EX-2026-012", "TH-1"):
        assert printed in text("c.pdf")
