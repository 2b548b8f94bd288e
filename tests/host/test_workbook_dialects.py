"""Comparison tables as other programs and other labs write them."""

import json
import shutil
from pathlib import Path

import pytest

from tests.host.forms import repacked

FAULTS = Path(__file__).parents[1] / "faults"
TABLE = FAULTS / "table.xlsx"  # errors of -0.21 L at 990 L and +0.04 L at 1000 L, each ± 0.12 L


def compared(provercal, path):
    points = json.loads(provercal("compare", path, TABLE, "--json")[1])["points"]
    return {point["point"]: point["normalized_error"] for point in points}


@pytest.mark.parametrize("name", ["strict", "empty-fill", "formatted-last-cell"])
def test_a_workbook_is_read_whatever_its_dialect(provercal, name):
    assert compared(provercal, FAULTS / f"table-{name}.xlsx") == {"990 L": 0, "1000 L": 0}


@pytest.mark.parametrize(
    ("usual", "odd"),
    [
        ('<family val="2" />', '<family val="34" />'),
        ('rgb="00FF0000"', 'rgb="red"'),
        ("<left />", '<left style="" />'),
        ("</dcterms:created>", " sharp</dcterms:created>"),
        ("</row>", '<c r="XFD9" s="0"></c></row>'),
    ],
)
def test_what_bears_on_no_value_is_not_read(provercal, tmp_path, usual, odd):
    path = repacked(shutil.copy(TABLE, tmp_path), lambda text: text.replace(usual, odd))
    assert compared(provercal, path) == {"990 L": 0, "1000 L": 0}


def test_a_table_may_state_volumes(provercal):
    # |-0.18 - 0.04| / (0.12 √2)
    found = compared(provercal, FAULTS / "table-of-volumes.csv")
    assert found == {"1000 L": pytest.approx(1.29636, abs=1e-5)}


@pytest.mark.parametrize(
    "text",
    [
        "point,volume,volume (gal),error,U\n1000 L,1,2,0.04 L,0.1 L",
        "point (L),measured volume (m3),U (mL)\n990,N/A,-\n1000,1.00004,100",
    ],
)
def test_an_error_comes_before_a_volume_and_a_point_may_be_unused(provercal, tmp_path, text):
    (tmp_path / "t.csv").write_text(text)
    assert compared(provercal, tmp_path / "t.csv") == {"1000 L": pytest.approx(0, abs=1e-9)}


@pytest.mark.parametrize(
    ("row", "said"),
    [
        ("1000 L,1099 L", ""),
        ("1000 L,1101 L", 'B2: "1101 L" is over 10 % from its point'),
        ("top,1000 L", "A2: needs to be a volume with its unit"),
        ("1000 L,99.9 %", 'B2: "99.9 %" is a share'),
    ],
)
def test_a_volume_must_fit_its_point(provercal, tmp_path, row, said):
    (tmp_path / "t.csv").write_text(f"point,volume,U\n{row},0.1 L")
    status, _, err = provercal("compare", tmp_path / "t.csv", TABLE)
    assert (status, said in err) == (2 if said else 1, True)
