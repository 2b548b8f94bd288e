import json
import random

import pytest

from provercal_core import compute, resolve
from provercal_core.methods import METHODS
from provercal_host.parsing.sheets import read_sheet_file
from tests.core.generated import from_the_field, generated
from tests.core.gtc_models import statements

KEYS = ("volume_L", "standard_uncertainty_L", "degrees_of_freedom", "expanded_uncertainty_L")
# For each metric unit, others: their size in it, and their zero.
OTHER_UNITS = {
    "L": [("gal", 3.785411784, 0), ("in3", 0.016387064, 0), ("mL", 1e-3, 0), ("m3", 1e3, 0)],
    "degC": [("degF", 5 / 9, 32)],
    "/degC": [("/degF", 1.8, 0), ("ppm/degC", 1e-6, 0), ("ppm/degF", 1.8e-6, 0)],
    "kg": [("lb", 0.45359237, 0), ("g", 1e-3, 0)],
    "kg/m3": [("g/cm3", 1e3, 0)],
    "kPa": [("psig", 6.894757293168, 0), ("bar", 100, 0)],
    "Pa": [("hPa", 100, 0), ("mmHg", 133.322387415, 0)],
    "%": [("ppm", 1e-4, 0)],
}

every_method = pytest.mark.parametrize("method", METHODS)


def assert_same(result, expected):
    names = {"contained", "delivered"} & set(expected)
    assert names == {"contained", "delivered"} & set(result)
    for name in names:
        assert result[name]["volume_L"] == pytest.approx(expected[name]["volume_L"], rel=1e-11)
        for key in KEYS[1:]:
            assert result[name][key] == pytest.approx(expected[name][key], rel=1e-7), key


def in_other_units(entry, choose, interval=False):
    if isinstance(entry, dict):
        return {
            key: in_other_units(each, choose, interval or key == "uncertainty")
            for key, each in entry.items()
        }
    if isinstance(entry, list):
        return [in_other_units(each, choose, interval) for each in entry]
    digits, _, unit = str(entry).partition(" ")
    if unit not in OTHER_UNITS:
        return entry
    name, size, zero = choose(OTHER_UNITS[unit])
    return f"{float(digits) / size + (0 if interval else zero):.15g} {name}"


@every_method
def test_the_core_agrees_with_gtc(method):
    for seed in range(25):
        sheet = generated(method, seed)
        assert_same(compute(sheet), statements(sheet))


@every_method
def test_glassware_refills_and_warming_agree_with_gtc(method):
    for seed in range(25):
        sheet = from_the_field(method, seed)
        assert_same(compute(sheet), statements(sheet))
        assert_same(compute(in_other_units(sheet, random.Random(seed).choice)), statements(sheet))


@every_method
def test_units_do_not_matter(method):
    for seed in range(10):
        sheet = generated(method, seed)
        assert_same(compute(in_other_units(sheet, random.Random(seed).choice)), compute(sheet))


@pytest.mark.parametrize("method", ["transfer", "lpg", "weighed-fills", "weigh-tank"])
def test_the_order_of_drops_and_of_standards_does_not_matter(method):
    for seed in range(10):
        sheet, shuffle = generated(method, seed), random.Random(seed).shuffle
        before = compute(sheet)
        shuffle(sheet.get("standard", []))
        for run in sheet["run"]:
            shuffle(run.get("drops") or run["weighings"])
        assert_same(compute(sheet), before)


@every_method
def test_a_sheet_survives_being_resolved_saved_and_read(method, tmp_path):
    path = tmp_path / "sheet.json"
    for seed in range(5):
        sheet = in_other_units(generated(method, seed), random.Random(seed).choice)
        path.write_text(json.dumps(resolve(sheet)))
        again = read_sheet_file(path).written
        assert resolve(again) == resolve(sheet)
        assert compute(again) == compute(sheet) | {"defaults": {}}
