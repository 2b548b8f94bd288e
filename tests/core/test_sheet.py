import contextlib
import copy
import json
import tomllib
from pathlib import Path

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from provercal_core import SheetError, calculation, compute, resolve
from tests.sheets import ABSENT, EVERY_CASE, case, changed, plain

COMPUTED = [name for name in EVERY_CASE if not name.startswith("refused")]


@pytest.mark.parametrize(
    ("path", "value", "message"),
    [
        ("format", 2, "format: 2 is newer"),
        ("format", ABSENT, "format: is missing"),
        ("method", "guess", 'method: "guess" is not one of'),
        ("run", [], "run: the sheet has no runs"),
        ("run", ABSENT, "run: the sheet has no runs"),
        ("runs", [], 'unknown key "runs"; did you mean "run"'),
        ("run.1.drops", [], "run 2, drops: a run needs at least one drop"),
        ("run.1.drops.0.colour", "red", 'run 2, drop 1: unknown key "colour"'),
        ("run.0.drops.1.reading", ABSENT, "run 1, drop 2, reading: is missing"),
        ("run.0.reading", ABSENT, "run 1, reading: is missing"),
        ("run.0.temperature", "40 degC", "run 1, temperature: .* under 40"),
        ("run.0.temperature", "104 degF", "run 1, temperature: .* under 40"),
        ("run.0.temperature", ["20 degC", "0.4 degC"], "run 1, temperature 2: .* from 0.5"),
        ("run.0.temperature", [], "empty list"),
        ("run.0.excluded", True, "run 1, excluded: needs the reason"),
        ("run.0.excluded", " ", "run 1, excluded: needs the reason"),
        ("standard.0.division", ABSENT, "run 1, drop 1, reading: S-50 has no division"),
        ("standard.0.k", 0, "standard 1, k: .* must be from"),
        ("standard.0.k", float("nan"), "standard 1, k: .* must be from"),
        ("standard.0.k", True, "standard 1, k: .* must be a number"),
        ("standard.0.volume", "-50 gal", "standard 1, volume: .* positive"),
        ("standard.0.due", "03/04/2026", "standard 1, due: .* not a date"),
        ("standard.0.due", "2026-02-29", "standard 1, due: .* not a date"),
        ("prover.nominal", "0 gal", "prover, nominal: .* positive"),
        ("prover.tolerance", "0 %", "prover, tolerance: .* positive"),
        ("prover.expansion", "2.65 /degF", "prover, expansion: .* 1e-6 to 1e-3"),
        ("prover.id", "P\x00", "prover, id: .* U\\+0000"),
        ("prover", "P-1", "prover: must be a table"),
        ("uncertainty.process_dof", ABSENT, "process_dof: is missing; it goes with process_sd"),
        ("uncertainty.coverage", "100 %", "uncertainty, coverage"),
        ("formulas.water", "kell", "formulas, water: .* not one of"),
    ],
)
def test_a_refusal_names_the_place_and_the_cause(path, value, message):
    with pytest.raises(SheetError, match=message):
        compute(plain({path: value}))


def test_a_misspelt_key_is_named_before_the_key_that_it_leaves_missing():
    for table, key in (("prover.", "nominal"), ("", "method"), ("", "format")):
        with pytest.raises(SheetError, match=f'"{key}l"; did you mean "{key}"'):
            compute(plain({table + key: ABSENT, f"{table}{key}l": 1}))


def test_a_newer_format_is_named_before_its_new_keys():
    with pytest.raises(SheetError, match="newer"):
        compute(plain({"format": 2, "novelty": 1}))


def test_two_standards_of_one_name_are_refused():
    sheet = plain()
    sheet["standard"].append(sheet["standard"][0] | {"id": "s-50"})
    with pytest.raises(SheetError, match=r"standard 2, id: .* listed twice"):
        compute(sheet)


def test_a_sheet_past_the_limits_is_refused():
    sheet = plain()
    with pytest.raises(SheetError, match="101 entries; the limit is 100"):
        compute(sheet | {"run": sheet["run"][:1] * 101})


@pytest.mark.parametrize(
    "changes",
    [
        {"method": " Transfer"},
        {"run.0.drops.0.standard": "s‑50 "},
        {"standard.0.k": "2,0"},
        {"prover.expansion": "Stainless steel"},
        {"prover.nominal": ABSENT, "prover.Nominal": "100 gal"},
        {"prover.reference_temperature": ABSENT, "prover.reference temperature": "60 F"},
        {"run.0.excluded": False},
        {"run.0.adjusted_reading": None},
    ],
)
def test_a_loosely_typed_sheet_gives_the_clean_sheets_result(changes):
    assert compute(plain(changes)) == compute(plain())


@pytest.mark.parametrize("name", COMPUTED)
def test_a_resolved_sheet_takes_no_defaults_and_gives_the_same_result(name):
    sheet = case(name)
    before = copy.deepcopy(sheet)
    resolved = json.loads(json.dumps(resolve(sheet)))
    assert compute(resolved) == compute(sheet) | {"defaults": {}}
    assert resolve(resolved) == resolved
    assert sheet == before


def test_an_uncertainty_left_out_takes_a_default_that_is_reported():
    result = compute(plain({"uncertainty": ABSENT}))
    assert result["defaults"]["uncertainty.prover_temperature"] == "0.058 degC"
    assert all(line["contribution_L"] > 0 for line in result["delivered"]["budget"])


def test_single_precision_is_refused():
    import numpy

    with pytest.raises(ArithmeticError, match="double-precision"):
        calculation.require_double_precision(numpy.float32(1))


def paths(value, path=""):
    items = enumerate(value) if isinstance(value, list) else value.items()
    for key, item in items:
        yield f"{path}{key}"
        if isinstance(item, list | dict):
            yield from paths(item, f"{path}{key}.")


ODD_VALUES = [ABSENT, None, True, 0, -1, 1e308, 10**400, "", "x", [], [[]], {}, [{}], ["x"]] + [
    f"{number} {unit}"
    for number in ("0", "-1", "1e-9", "1", "9e6")
    for unit in ("L", "%", "degC", "kg", "kg/m3", "kPa", "mm")
]


@settings(max_examples=1500)
@given(st.data())
def test_no_odd_value_anywhere_gives_anything_but_a_result_or_a_refusal(data):
    sheet = case(data.draw(st.sampled_from(COMPUTED)))
    path = data.draw(st.sampled_from(list(paths(sheet))))
    with contextlib.suppress(SheetError):
        result = compute(changed(sheet, {path: data.draw(st.sampled_from(ODD_VALUES))}))
        assert json.loads(json.dumps(result, allow_nan=False))["checks"]


def test_a_sheet_is_computed_as_tomllib_gives_it():
    example = Path(__file__).parents[2] / "examples" / "transfer.toml"
    assert resolve(tomllib.loads(example.read_text("utf-8")))["job"]["date"] == "2026-03-04"
