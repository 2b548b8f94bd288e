"""The uncertainty budget, derived by running a model once on uncertain numbers."""

import math

from provercal_core.uncertainty import quantiles
from provercal_core.uncertainty.numbers import Uncertain

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable
    from typing import TypeAlias

    from provercal_core.results.types import BudgetInput
    from provercal_core.uncertainty.numbers import Number

    # A measurement model: plain arithmetic that asks for the error of each of its inputs.
    Model: TypeAlias = "Callable[[Errors], Number]"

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


class Term:
    """One line of a budget: the errors of one name, and what they contribute to the result."""

    def __init__(
        self, name: str, u: float, unit: str, distribution: str, dof: "float | None"
    ) -> None:
        self.name = name
        self.unit = unit
        self.distribution = distribution
        self.dof = dof
        self.errors: list[int] = []
        self.u = u  # zero once its errors differ in size
        self.contribution = 0.0  # with its sign, if it has a single error

    def input(self) -> "BudgetInput | None":
        """The input's uncertainty and sensitivity, unless its errors differ in size."""
        if not self.u:
            return None
        return {"uncertainty": self.u, "unit": self.unit, "sensitivity": self.contribution / self.u}


class Budget(Errors):
    """Hands out uncertain numbers. `combine` then reads each error's share off the result."""

    def __init__(self) -> None:
        self.terms: list[Term] = []
        self._by_name: dict[str, Term] = {}
        self._count = 0

    def common(
        self, name: str, u: float, unit: str, distribution: str, dof: "float | None" = None
    ) -> "Number":
        term = self._term(name, u, unit, distribution, dof)
        return Uncertain(0.0, {term.errors[0] if term.errors else self._new_error(term): u})

    def independent(
        self, name: str, u: float, unit: str, distribution: str, dof: "float | None" = None
    ) -> "Number":
        return Uncertain(0.0, {self._new_error(self._term(name, u, unit, distribution, dof)): u})

    def combine(self, result: "Number", coverage: float) -> "tuple[float, float | None, float]":
        """Fill in each term's contribution. Return the standard uncertainty, its dof, and k."""
        assert isinstance(result, Uncertain)
        for term in self.terms:
            parts = [result.part(error) for error in term.errors]
            term.contribution = math.sqrt(sum([p * p for p in parts])) if parts[1:] else parts[0]
        u = math.sqrt(sum([term.contribution**2 for term in self.terms]))
        dof = _welch_satterthwaite(u, self.terms)
        # The margin keeps 8.999… that is really 9 from being cut to 8.
        whole_dof = None if dof is None else math.floor(dof * (1 + 1e-9))
        return u, dof, quantiles.student_t((1 + coverage) / 2, whole_dof)

    def _term(self, name: str, u: float, unit: str, distribution: str, dof: "float | None") -> Term:
        term = self._by_name.get(name)
        if term is None:
            term = self._by_name[name] = Term(name, u, unit, distribution, dof)
            self.terms.append(term)
        elif u != term.u:
            term.u = 0.0
        return term

    def _new_error(self, term: Term) -> int:
        self._count += 1
        term.errors.append(self._count)
        return self._count


def _welch_satterthwaite(u: float, terms: "list[Term]") -> "float | None":
    """The effective degrees of freedom, by JCGM 100 G.4.1. None stands for infinity."""
    inverse = sum([(term.contribution / u) ** 4 / term.dof for term in terms if term.dof and u])
    return 1 / inverse if inverse > 1e-15 else None
