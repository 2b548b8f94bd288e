"""Checks the installed version against published examples and check values."""

import platform
from dataclasses import dataclass
from typing import TypedDict

from provercal_core import VERSION
from provercal_host.validation.examples import EXAMPLES, WITHOUT_EXAMPLE
from provercal_host.validation.formulas import FORMULAS
from provercal_host.validation.references import ReferenceCase, ReferenceCaseJson, ValueOutcome


class ValidationJson(TypedDict):
    """What `validate --json` prints."""

    version: str
    platform: str
    passed: bool
    examples: list[ReferenceCaseJson]
    formulas: list[ReferenceCaseJson]
    without_published_example: list[str]


@dataclass
class Validation:
    """Each reference case, with the outcomes of its values."""

    examples: list[tuple[ReferenceCase, list[ValueOutcome]]]
    formulas: list[tuple[ReferenceCase, list[ValueOutcome]]]

    @property
    def outcomes(self) -> list[ValueOutcome]:
        return [each for _, outcomes in self.examples + self.formulas for each in outcomes]

    @property
    def passed(self) -> bool:
        return all(outcome.passed for outcome in self.outcomes)

    def as_json(self) -> ValidationJson:
        return {
            "version": VERSION,
            "platform": running_on(),
            "passed": self.passed,
            "examples": [reference.as_json(found) for reference, found in self.examples],
            "formulas": [reference.as_json(found) for reference, found in self.formulas],
            "without_published_example": WITHOUT_EXAMPLE,
        }


def validate() -> Validation:
    """Compute every example and every formula's check values."""
    return Validation(*([(each, each.run()) for each in group] for group in (EXAMPLES, FORMULAS)))


def running_on() -> str:
    """Name the Python and the operating system."""
    python = f"{platform.python_implementation()} {platform.python_version()}"
    return f"{python}, {platform.system()} {platform.machine()}"
