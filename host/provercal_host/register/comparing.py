"""Compares a sheet's values for a standard, a weight or a prover with the register's."""

import math
from collections.abc import Mapping
from typing import NamedTuple

from provercal_core.schema.quantities import Quantity, VolumeOrShare
from provercal_core.schema.table import Table
from provercal_core.schema.vessels import Prover, Standard, Vessel
from provercal_core.schema.weighing import Weight
from provercal_host.archive.summaries import match_key


class RoundingAllowance(NamedTuple):
    """How far a value may be off after it was converted to another unit and rounded."""

    relative: float
    absolute: float = 0.0


_EXACT = RoundingAllowance(1e-12)
_OF_A_VESSEL = {
    "expansion": RoundingAllowance(0.005),
    "reference_temperature": RoundingAllowance(0.0, 0.06),
}
_COMPARED: dict[type[Table], dict[str, RoundingAllowance]] = {
    Prover: _OF_A_VESSEL | {"tolerance": RoundingAllowance(0.01)},
    Standard: {
        "volume": RoundingAllowance(2e-6),
        "expanded_uncertainty": RoundingAllowance(0.05),
        **_OF_A_VESSEL,
        "k": _EXACT,
    },
    Weight: {
        "mass": RoundingAllowance(1e-7),
        "expanded_uncertainty": RoundingAllowance(0.05),
        "density": RoundingAllowance(1e-4),
        "k": _EXACT,
    },
}


def is_another_certificate(cited: str, listed: str) -> bool:
    """Whether two certificate numbers are both given, and differ in their letters or digits."""
    first, second = ("".join(filter(str.isalnum, match_key(each))) for each in (cited, listed))
    return bool(first and second) and first != second


def differing_keys(values: Mapping[str, object], listed: Table) -> list[str]:
    """Return the keys at which a sheet's parsed `values` differ from the register's entry."""
    compared = next((keys for of, keys in _COMPARED.items() if isinstance(listed, of)), {})
    return [
        key
        for key, allowance in compared.items()
        if key in values
        and listed.is_given(key)
        and not _is_same(values[key], getattr(listed, key), allowance, listed)
    ]


def _is_same(first: object, second: object, allowance: RoundingAllowance, listed: Table) -> bool:
    if isinstance(first, Quantity) and isinstance(second, Quantity):
        numbers, is_converted = (first.value, second.value), first.unit is not second.unit
    elif isinstance(first, VolumeOrShare) and isinstance(second, VolumeOrShare):
        assert isinstance(listed, Vessel)
        numbers = listed.litres(first), listed.litres(second)
        is_converted = first.is_share or first.unit is not second.unit
    else:
        return first == second
    relative, absolute = allowance if is_converted else _EXACT
    return math.isclose(*numbers, rel_tol=relative, abs_tol=absolute)
