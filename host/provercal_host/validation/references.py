"""Expected values, their sources, and the rule by which they pass."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from decimal import Decimal
from typing import NotRequired, SupportsFloat, TypedDict

# Only a value that was read in the publication itself is called published.
PUBLISHED, SECOND_HAND, COMPUTED = "published", "second-hand", "computed"


class ValueOutcomeJson(TypedDict):
    """One value in `validate --json`."""

    quantity: str
    unit: str
    expected: float
    tolerance: float
    obtained: float | None
    passed: bool
    error: NotRequired[str]


class ReferenceCaseJson(TypedDict):
    """One example or formula in `validate --json`."""

    title: str
    basis: str
    source: str
    note: str
    values: list[ValueOutcomeJson]


@dataclass
class ExpectedValue:
    """A value from a source, and the function that should give it.

    `expected` is text, to keep its printed digits. The usual tolerance is half a unit of the last.
    """

    quantity: str
    expected: str
    unit: str
    compute_value: Callable[[], SupportsFloat]
    within: str = ""  # a tolerance in place of the usual one

    @property
    def places(self) -> int:
        return -int(Decimal(self.expected).as_tuple().exponent)

    @property
    def tolerance(self) -> Decimal:
        return Decimal(self.within) if self.within else Decimal(5).scaleb(-self.places - 1)


@dataclass
class ValueOutcome:
    """What this version gave for an expected value. After an error, `obtained` is None."""

    value: ExpectedValue
    obtained: float | None
    error: str = ""

    @property
    def passed(self) -> bool:
        if self.obtained is None:
            return False
        return abs(Decimal(self.obtained) - Decimal(self.value.expected)) <= self.value.tolerance

    def as_json(self) -> ValueOutcomeJson:
        output: ValueOutcomeJson = {
            "quantity": self.value.quantity,
            "unit": self.value.unit,
            "expected": float(self.value.expected),
            "tolerance": float(self.value.tolerance),
            "obtained": self.obtained,
            "passed": self.passed,
        }
        if self.error:
            output["error"] = self.error
        return output


@dataclass
class ReferenceCase:
    """A worked example or a formula, with its source and its expected values."""

    title: str
    basis: str  # PUBLISHED, SECOND_HAND or COMPUTED
    source: str
    values: list[ExpectedValue]
    note: str = ""

    def run(self) -> list[ValueOutcome]:
        return [_outcome(value) for value in self.values]

    def as_json(self, outcomes: list[ValueOutcome]) -> ReferenceCaseJson:
        return {
            "title": self.title,
            "basis": self.basis,
            "source": self.source,
            "note": self.note,
            "values": [outcome.as_json() for outcome in outcomes],
        }


def _outcome(value: ExpectedValue) -> ValueOutcome:
    try:
        obtained = float(value.compute_value())
    except Exception as error:  # a broken formula belongs in the report, with all the others
        return ValueOutcome(value, None, f"{type(error).__name__}: {error}")
    if not math.isfinite(obtained):
        return ValueOutcome(value, None, f"the result is {obtained}")
    return ValueOutcome(value, obtained)
