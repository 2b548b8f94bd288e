"""The core, unchanged, on a real MicroPython interpreter."""

import ast
import json
import shutil
from pathlib import Path

import pytest

import provercal_core
from provercal_core import SheetError, compute
from tests import micropython
from tests.core.generated import from_the_field
from tests.sheets import EVERY_CASE, case, eventful, plain, warming

CORE = Path(provercal_core.__file__).parent
SHEETS = {name: case(name) for name in EVERY_CASE} | {
    "defaults and details": plain(
        {
            "uncertainty": {},
            "prover.expansion": "2.65 × 10⁻⁵ per ºF",
            "job": {"date": "2026-03-04T09:00:00-07:00", "customer": "Müller & Søn"},
            "run.0.air": {"temperature": "90 F", "time": "2026-03-04T09:30:00-07:00"},
            "run.0.drain_time": "41 s",
        }
    ),
    "eventful": eventful(),
    "warming": warming(),
    "weighed, with glassware": from_the_field("weighing", 1),
    "received, with glassware": from_the_field("reverse-transfer", 1),
    "ambiguous": plain({"prover.nominal": "1,000 gal", "prover.division": "0,5 in3"}),
}
PROGRAM = """
import json, sys
sys.path.insert(0, "/input")
from provercal_core import SheetError, compute
for line in open("/input/sheets.jsonl"):
    try:
        print(json.dumps(compute(json.loads(line))))
    except SheetError as error:
        print(json.dumps({"refused": error.place + ": " + error.cause}))
"""


def on_cpython(sheet):
    try:
        return compute(sheet)
    except SheetError as error:
        return {"refused": f"{error.place}: {error.cause}"}


def assert_agree(ours, theirs, path):
    if isinstance(ours, dict):
        assert ours.keys() == theirs.keys(), path
        for key in ours:
            assert_agree(ours[key], theirs[key], f"{path}.{key}")
    elif isinstance(ours, list):
        for index, pair in enumerate(zip(ours, theirs, strict=True)):
            assert_agree(*pair, f"{path}.{index}")
    elif isinstance(ours, float):
        assert theirs == pytest.approx(ours, rel=1e-12, abs=1e-12), path
    else:
        assert ours == theirs, path


def test_micropython_agrees_with_cpython_on_every_case(tmp_path):
    shutil.copytree(CORE, tmp_path / CORE.name, ignore=shutil.ignore_patterns("__pycache__"))
    lines = (json.dumps(sheet, ensure_ascii=False) for sheet in SHEETS.values())
    (tmp_path / "sheets.jsonl").write_text("\n".join(lines), encoding="utf-8")
    printed = micropython.run(PROGRAM, tmp_path)
    for (name, sheet), line in zip(SHEETS.items(), printed.splitlines(), strict=True):
        assert_agree(on_cpython(sheet), json.loads(line), name)


def test_the_core_imports_only_math_when_it_runs():
    imported = set()
    for path in set(CORE.rglob("*.py")) - {CORE / "results" / "types.py"}:  # which only mypy loads
        module = ast.parse(path.read_text(encoding="utf-8"))
        module.body = [n for n in module.body if not ast.unparse(n).startswith("if TYPE_CHECKING")]
        for node in ast.walk(module):
            if isinstance(node, ast.Import):
                imported |= {alias.name for alias in node.names}
            elif isinstance(node, ast.ImportFrom):
                imported.add(node.module.split(".")[0])
    assert imported == {"math", "provercal_core"}
