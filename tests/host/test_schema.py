"""The JSON Schemas and the manual's tables of keys, which follow from the declarations."""

import json
import tomllib

import pytest
from jsonschema import Draft7Validator

from provercal_core import resolve
from provercal_host.register import EXAMPLE
from provercal_host.schema.json_schema import lab_file_schema, sheet_schema
from tests import key_tables
from tests.sheets import ABSENT, EVERY_CASE, by_hand, case, changed, eventful, warming

SHEET, LAB = (Draft7Validator(json.loads(json.dumps(s()))) for s in (sheet_schema, lab_file_schema))
EXAMPLE_LAB = tomllib.loads(EXAMPLE.read_text(encoding="utf-8"))


def mistakes(validator, written):
    return [(error.json_path, error.validator) for error in validator.iter_errors(written)]


@pytest.mark.parametrize("name", [n for n in EVERY_CASE if not n.startswith("refused")])
def test_a_sound_sheet_fits_the_schema(name):
    assert mistakes(SHEET, resolve(case(name))) == []
    assert name.startswith("typed") or mistakes(SHEET, case(name)) == []


def test_the_example_lab_and_the_rarer_keys_fit_too():
    assert (
        mistakes(LAB, EXAMPLE_LAB)
        == mistakes(SHEET, eventful())
        == mistakes(SHEET, warming())
        == []
    )


@pytest.mark.parametrize(
    ("path", "value", "found"),
    [
        ("run.1.temprature", "20 degC", ("$.run[1]", "additionalProperties")),
        ("run.0.drops.0.temperature", "20 kg", ("$.run[0].drops[0].temperature", "pattern")),
        ("run.0.reading", 5, ("$.run[0].reading", "type")),
        ("run.0.drops", ABSENT, ("$.run[0]", "required")),
        ("run.0.full", "20 kg", ("$.run[0]", "additionalProperties")),  # another method's
        ("prover.nominal", ABSENT, ("$.prover", "dependencies")),
        ("standard.0.k", 0, ("$.standard[0].k", "minimum")),
        ("standard.0.k", "two", ("$.standard[0].k", "pattern")),
        ("method", "guess", ("$.method", "enum")),
        ("format", 2, ("$.format", "maximum")),
    ],
)
def test_a_mistake_in_a_sheet_is_marked_at_its_place(path, value, found):
    assert set(mistakes(SHEET, by_hand([0, 0], {path: value}))) == {found}


@pytest.mark.parametrize(
    ("path", "value", "found"),
    [
        ("probe.0.chanel", 1, ("$.probe[0]", "additionalProperties")),
        ("standard.0.volume", ABSENT, ("$.standard[0]", "required")),
        ("job.0.scale", "B-1", ("$.job[0]", "additionalProperties")),  # a weighing's
        ("transducer.0.range", "300 gal", ("$.transducer[0].range", "pattern")),
    ],
)
def test_a_mistake_in_a_lab_file_is_marked_at_its_place(path, value, found):
    assert mistakes(LAB, changed(EXAMPLE_LAB, {path: value})) == [found]


def test_a_sheet_may_leave_its_vessels_to_the_register():
    sheet = by_hand([0, 0], {"prover": {"id": "P", "condition": "Dented"}, "standard": ["S"]})
    sheet["uncertainty"]["process_dof"] = "30,5"
    assert mistakes(SHEET, sheet) == []


def test_the_command_writes_a_schema_that_a_sheet_can_name(provercal, tmp_path):
    schema, sheet = tmp_path / "sheet.schema.json", tmp_path / "sheet.json"
    assert provercal("schema", "-o", schema)[0] == provercal("schema", "-o", schema)[0] == 0
    written = json.loads(schema.read_text())
    Draft7Validator.check_schema(written)
    assert (
        written == json.loads(provercal("schema")[1]) != json.loads(provercal("schema", "lab")[1])
    )
    named = {"$schema": "./sheet.schema.json"} | by_hand([0, 0])
    sheet.write_text(json.dumps(named))
    assert (mistakes(Draft7Validator(written), named), provercal("compute", sheet)[0]) == ([], 0)
    assert provercal("schema", "-o", sheet)[0] == 2
    assert json.loads(sheet.read_text()) == named


def test_the_manuals_tables_of_keys_are_those_of_the_declarations():
    for path, text in key_tables.pages().items():
        assert path.read_text(encoding="utf-8") == text, "run make keys"
