"""The uncertainty budget, derived by running a model once on uncertain numbers."""

import math

from provercal_core.uncertainty import quantiles
from provercal_core.uncertainty.numbers import Uncertain

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

    from provercal_core.uncertainty.numbers import Number

NORMAL, RECTANGULAR, TRIANGULAR = "normal", "rectangular", "triangular"


class Errors:
    """Where a model gets the error of each input. This base gives none: the plain value.

    A model adds `errors.common(...)` or `errors.independent(...)` to each input, with that
    input's standard uncertainty. `unit` is the core's unit for it, or "1" for a relative error.
    """

    def common(
        self, name: str, u: float, unit: str, distribution: str, dof: "float | None" = None
    ) -> "Number":
        """One error, shared by every call with this name: such terms add linearly."""
        return 0.0

    def independent(
        self, name: str, u: float, unit: str, distribution: str, dof: "float | None" = None
    ) -> "Number":
        """A new error at each call. Those of one name share a line of the budget."""
        return 0.0


EXACT = Errors()


class _Line:
    def __init__(
        self, name: str, u: float, unit: str, distribution: str, dof: "float | None"
    ) -> None:
        self.name = name
        self.unit = unit
        self.distribution = distribution
        self.dof = dof
        self.errors: list[int] = []
        self.u = u  # zero once its errors differ in size

    def entry(self, result: Uncertain, key: str) -> "dict[str, Any]":
        parts = [result.part(error) for error in self.errors]
        contribution = math.sqrt(sum(part * part for part in parts))
        entry: dict[str, Any] = {
            "name": self.name,
            key: contribution,
            "distribution": self.distribution,
            "degrees_of_freedom": self.dof,
            "independent_errors": len(parts),
        }
        if u := self.u:
            sensitivity = (parts[0] if len(parts) == 1 else contribution) / u
            entry["input"] = {"uncertainty": u, "unit": self.unit, "sensitivity": sensitivity}
        return entry


class Budget(Errors):
    """Hands out uncertain numbers, then reads each error's share off the model's result."""

    def __init__(self, unit: str = "L") -> None:
        self._unit = unit  # of the result, as its keys end
        self._lines: list[_Line] = []
        self._by_name: dict[str, _Line] = {}
        self._count = 0

    def common(
        self, name: str, u: float, unit: str, distribution: str, dof: "float | None" = None
    ) -> "Number":
        line = self._line(name, u, unit, distribution, dof)
        return Uncertain(0.0, {line.errors[0] if line.errors else self._new_error(line): u})

    def independent(
        self, name: str, u: float, unit: str, distribution: str, dof: "float | None" = None
    ) -> "Number":
        return Uncertain(0.0, {self._new_error(self._line(name, u, unit, distribution, dof)): u})

    def statement(self, result: "Number", coverage: float) -> "dict[str, Any]":
        """The uncertainty keys of a result."""
        assert isinstance(result, Uncertain)
        key = "contribution_" + self._unit
        entries = [line.entry(result, key) for line in self._lines]
        u = math.sqrt(sum(entry[key] ** 2 for entry in entries))
        dof = _welch_satterthwaite(
            u, [(entry[key], entry["degrees_of_freedom"]) for entry in entries]
        )
        # The margin keeps 8.999… that is really 9 from being cut to 8.
        whole_dof = None if dof is None else math.floor(dof * (1 + 1e-9))
        k = quantiles.student_t((1 + coverage) / 2, whole_dof)
        return {
            "standard_uncertainty_" + self._unit: u,
            "degrees_of_freedom": dof,
            "coverage_factor": k,
            "expanded_uncertainty_" + self._unit: k * u,
            "budget": entries,
        }

    def _line(
        self, name: str, u: float, unit: str, distribution: str, dof: "float | None"
    ) -> _Line:
        line = self._by_name.get(name)
        if line is None:
            line = self._by_name[name] = _Line(name, u, unit, distribution, dof)
            self._lines.append(line)
        elif u != line.u:
            line.u = 0.0
        return line

    def _new_error(self, line: _Line) -> int:
        self._count += 1
        line.errors.append(self._count)
        return self._count


def _welch_satterthwaite(u: float, parts: "list[tuple[float, float | None]]") -> "float | None":
    """JCGM 100 G.4.1. None stands for infinity."""
    inverse = sum((part / u) ** 4 / dof for part, dof in parts if dof and u)
    return 1 / inverse if inverse > 1e-15 else None
