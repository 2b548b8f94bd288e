import json
import subprocess
import sys

import pytest

from tests.sheets import CASES, EVERY_CASE, expectations, look_up, plain

CLEAN = CASES / "typed-symbols.toml"
TEXT = CLEAN.read_text(encoding="utf-8")


@pytest.mark.parametrize("name", EVERY_CASE)
def test_each_case_gives_its_expected_values(provercal, name):
    status, out, err = provercal("compute", CASES / f"{name}.toml", "--json")
    expected = expectations(name)
    assert status == expected.pop("exit", status)
    if words := expected.pop("refusal_names", None):
        assert f"{name}.toml" in err
        assert words[0] in err.partition(".toml")[2]
        return
    result = json.loads(out)
    assert status == any(not check["passed"] for check in result["checks"].values())
    for path, want in expected.items():
        close = pytest.approx(want["value"], abs=want["within"]) if isinstance(want, dict) else want
        assert look_up(result, path) == close, path
    assert provercal("compute", CASES / f"{name}.toml")[0] == status


def test_the_readable_result_is_in_the_provers_own_units(provercal):
    _, out, _ = provercal("compute", CLEAN)
    # The case's 378.6596 L and 0.0584 L.
    assert "100.031 gal  +0.031 gal     +7.2 in³      0.015 gal  1.97  In tolerance" in out
    assert "Volume of standard S-50" in out
    assert " L " not in out


@pytest.mark.parametrize(
    "data",
    [
        TEXT.encode("utf-16"),
        b"\xfe\xff" + TEXT.encode("utf-16-be"),
        TEXT.replace("−", "–").replace("\n", "\r\n").encode("cp1252"),
        TEXT.replace("\n", "\r").encode(),
        TEXT.replace(" ", "\xa0").encode(),
        TEXT.replace('= "', "= “").replace('"', "”").encode(),
        json.dumps(plain()).encode("utf-8-sig"),
    ],
    ids=["utf-16", "utf-16-be", "cp1252", "cr", "no-break spaces", "curly quotes", "json"],
)
def test_a_file_as_people_save_it_gives_the_clean_files_result(provercal, tmp_path, data):
    (tmp_path / "sheet.txt").write_bytes(data)
    assert provercal("compute", tmp_path / "sheet.txt", "--json") == provercal(
        "compute", CLEAN, "--json"
    )


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        (b"", "is empty"),
        ('# a\nname = "Пример"'.encode("cp1251"), "line 2 is in another or a mixed encoding"),
        ('name = "サンプル"'.encode("cp932"), "line 1 is in another"),
        ("# Müller".encode() + "# Søn".encode("cp1252"), "mixed encoding"),
        (b"PK\x03\x04\x00\x00", "is not text"),
        (TEXT.encode("utf-16-le"), "byte-order mark"),
        (TEXT.replace("k = 2", "k = 2,05").encode(), "line 31"),
        (TEXT.replace('"100 gal"', "100 gal").encode(), "goes in quotes"),
        (b'{"format": 1, "format": 1}', "given twice"),
        (b'{"format": ' + b"1" * 5000 + b"}", "digits"),
        (b'{"run": ' + b"[" * 100_000, "nested too deeply"),
        (b'{"provercal_record":1}\n{}', "is a record"),
        (b"#" * 2_000_001, "larger than the limit of 2 MB"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_file_that_cannot_be_read_is_refused_by_name(provercal, tmp_path, data, cause):
    (tmp_path / "sheet.toml").write_bytes(data)
    status, out, err = provercal("compute", tmp_path / "sheet.toml")
    assert (status, out) == (2, "")
    assert "sheet.toml" in err
    assert cause in err


def test_a_missing_file_or_a_folder_is_refused(provercal, tmp_path):
    assert provercal("compute", tmp_path / "absent.toml")[0] == 2
    assert provercal("compute", tmp_path)[0] == 2


def test_compute_loads_no_heavy_library_and_survives_an_ascii_console():
    program = (
        "import sys; from provercal_host.cli import main; "
        f"main(['compute', {str(CLEAN)!r}]); "
        "print({'typst', 'openpyxl', 'PIL', 'serial', 'cryptography', 'sqlite3', 'numpy'} "
        "& set(sys.modules))"
    )
    ran = subprocess.run(
        [sys.executable, "-c", program],
        env={"PYTHONIOENCODING": "ascii"},
        capture_output=True,
        text=True,
    )
    assert "100.031 gal" in ran.stdout
    assert ran.stdout.endswith("set()\n")


def test_the_volume_at_a_neck_reading_follows_the_necks_line(provercal):
    sheet = CASES / "neck-additions.toml"
    at = json.loads(provercal("compute", sheet, "--json", "--at=-500 mL")[1])["volume_at"]
    # The case's volume at zero, and its NSCV.
    assert at["volume_L"] == pytest.approx(100.018478 - 0.5 * 0.997009, abs=3e-5)
    assert "At -500 mL: 99.520 L" in provercal("compute", sheet, "--at=-500 mL")[1]
    assert "calibrated only from -1000 mL" in provercal("compute", sheet, "--at", "5 L")[2]
    assert "no calibration of the neck" in provercal("compute", CLEAN, "--at", "0 L")[2]
