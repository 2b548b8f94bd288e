"""Imperial gallons, barrels, and necks in per cent. 1 imp gal = 4.54609 L; 1 bbl = 9702 in³."""

import pytest

from provercal_core import SheetError, compute, resolve
from provercal_core.schema import quantities
from provercal_core.schema.table import read_alone
from tests.sheets import by_hand, case, changed

IMPERIAL = ("imp gal", "Imp. Gal.", "imperial gallons", "UK gallons", "gal (imp)", "gal (UK)")


@pytest.mark.parametrize(
    ("unit", "litres"),
    [
        *((unit, 4.54609) for unit in IMPERIAL),
        *((unit, 158.987294928) for unit in ("bbl", "BBLS", "barrels")),
        *((unit, 3.785411784) for unit in ("gal", "gals", "US gallons", "gallon (US)")),
    ],
)
def test_a_unit_is_read_as_people_write_it(unit, litres):
    assert read_alone(quantities.VOLUME, f"2 {unit}").value == pytest.approx(2 * litres, 1e-14)


def test_a_reading_in_per_cent_is_of_the_vessel_that_it_is_read_on():
    sheet = by_hand([0, 0], {"prover.nominal": "200 L", "standard.0.division": "0.01 %"})
    drop = {"standard": "S", "temperature": "20 degC", "reading": "0.1 %"}
    for run in sheet["run"]:
        run |= {"drops": [drop, drop], "reading": "-0.05 per cent"}
    # Two drops of 100.1 L stand 0.1 L below the zero.
    assert compute(sheet)["delivered"]["volume_L"] == pytest.approx(200.3, abs=1e-9)
    assert resolve(sheet)["run"][0]["reading"] == "-0.05 %"


def in_per_cent(value, whole_in3):
    if isinstance(value, list):
        return [in_per_cent(item, whole_in3) for item in value]
    if isinstance(value, dict):
        kept = ("standard", "drops", "volume")
        return {k: v if k in kept else in_per_cent(v, whole_in3) for k, v in value.items()}
    number, _, unit = str(value).partition(" ")
    in3 = {"in3": 1, "mL": 1 / 16.387064}.get(unit)
    return f"{100 * float(number) * in3 / whole_in3!r} %" if in3 else value


@pytest.mark.parametrize("name", ["lpg-upper-scale-moved", "neck-additions", "transfer-adjusted"])
def test_every_reading_of_a_neck_may_be_in_per_cent(name):
    sheet = case(name)
    whole = read_alone(quantities.VOLUME, sheet["prover"]["nominal"]).value / 0.016387064
    converted = in_per_cent(sheet, whole)
    assert converted["prover"]["division"].endswith("%")
    ours, given = compute(converted), compute(sheet)
    for part in {"delivered", "as_found", "neck"} & given.keys():
        for key in {"volume_L", "expanded_uncertainty_L", "nscv"} & given[part].keys():
            assert ours[part][key] == pytest.approx(given[part][key], 1e-9)


@pytest.mark.parametrize(
    ("path", "value", "message"),
    [
        ("prover.nominal", "100 %", "prover, nominal: .* a unit of ratio"),
        ("run.0.added", "1 %", "run 1, added: .* a unit of ratio"),
        ("prover.division", "0 %", "prover, division: .* must be positive"),
        ("prover.expansion", "304 stainless", 'prover, expansion: "304 stainless" has no preset'),
    ],
)
def test_what_is_no_reading_is_not_taken_in_per_cent(path, value, message):
    with pytest.raises(SheetError, match=message):
        compute(changed(by_hand([0, 0]), {path: value}))
