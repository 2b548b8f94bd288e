"""Which changes to a stored result are found when it is computed again."""

import copy

import pytest

from provercal_core import compute
from provercal_host.archive.result_differences import result_differences
from tests.host.certificates import thorough_weighing
from tests.sheets import ABSENT, by_hand, case, changed, warming

LIMIT_L = 1e-7


def differences(changes):
    computed = compute(by_hand([(-40, 0), 0]))
    return result_differences(changed(computed, changes), computed, LIMIT_L)


def volumes_in(value, path=()):
    """Yield the path of each figure in litres, but for those of budgets and sentences."""
    items = value.items() if isinstance(value, dict) else enumerate(value)
    for key, item in items:
        if isinstance(item, dict | list) and key not in ("budget", "values"):
            yield from volumes_in(item, (*path, key))
        elif isinstance(item, float) and any(str(each).endswith("_L") for each in (*path, key)):
            yield (*path, key)


@pytest.mark.parametrize(
    "sheet",
    [by_hand([(-40, 0), 0]), warming(), thorough_weighing(), case("neck-additions")],
    ids=["transfer", "lpg", "weighing", "neck"],
)
def test_a_change_to_any_volume_is_found(sheet):
    computed = compute(sheet)
    paths = list(volumes_in(computed))
    assert len(paths) > 8
    for *parents, last in paths:
        stored = table = copy.deepcopy(computed)
        for key in parents:
            table = table[key]
        table[last] += 2 * LIMIT_L
        name = ".".join(key for key in (*parents, last) if isinstance(key, str))
        assert result_differences(stored, computed, LIMIT_L) == [name]


@pytest.mark.parametrize(
    ("changes", "place"),
    [
        ({"delivered.volume_L": float("nan")}, "delivered.volume_L"),
        ({"delivered.volume_L": "100"}, "delivered.volume_L"),
        ({"delivered.runs_L": []}, "delivered.runs_L"),
        ({"runs": []}, "runs"),
        ({"checks.repeatability.passed": False}, "checks.repeatability.passed"),
        ({"conformity": "fail"}, "conformity"),
        ({"as_found.conformity": "fail"}, "as_found.conformity"),
        ({"contained": {"volume_L": 100.0}}, "contained"),
        ({"checks.filling_time": {"passed": True}}, "checks.filling_time"),
        ({"runs.0.excluded": "A leak"}, "runs.excluded"),
        ({"defaults.unknown": "1 L"}, "defaults.unknown"),
        ({"delivered": "100 L"}, "delivered"),
        ({"checks": ABSENT}, "checks"),
        ({"as_found": ABSENT}, "as_found"),
    ],
)
def test_a_changed_verdict_and_a_missing_or_extra_part_are_found(changes, place):
    assert differences(changes) == [place]


@pytest.mark.parametrize(
    "changes",
    [
        {"checks.repeatability.message": "Other words", "conformity_message": "Other words"},
        {"checks.repeatability.values": {"former_L": 1.0}, "checks.repeatability.code": "former"},
        {"checks.repeatability.values": ABSENT, "deviation_details": ABSENT},
        {"conformity_code": ABSENT, "checks.plausible_volume": ABSENT},
        {"delivered.budget": [], "deviations": ["Other words"]},
    ],
)
def test_wording_and_the_keys_that_an_older_version_lacks_may_differ(changes):
    assert differences(changes) == []
