"""From the models of several runs to one stated volume."""

from provercal_core.models.context import ModelContext
from provercal_core.models.error_terms import Scatter
from provercal_core.uncertainty import series
from provercal_core.uncertainty.budget import EXACT, NORMAL, Budget, Errors, Term
from provercal_core.uncertainty.numbers import value_of

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Sequence

    from provercal_core.models.run import RunModel
    from provercal_core.results.types import BudgetLine, VolumeResult
    from provercal_core.uncertainty.budget import Model
    from provercal_core.uncertainty.numbers import Number


class MeanVolume:
    """The mean of the runs, with the type B terms of the last one."""

    def __init__(
        self, context: ModelContext, models: "list[Model]", runs: "Sequence[RunModel]"
    ) -> None:
        """`runs` are those that the models come from."""
        self.context = context
        self._refilled = any(each.run.refilled_to_zero for each in runs)
        self._last_model = models[-1]
        self.run_volumes = [value_of(model(EXACT)) for model in models]
        self.value = series.mean(self.run_volumes)
        self.other_run_volumes: list[float] = []  # a lone run borrows their scatter
        self.shared_error: Model | None = None  # an error that belongs to no single run

    def with_errors(self, errors: Errors) -> "Number":
        """The whole measurement model, for whatever kind of number `errors` hands out."""
        terms, scatter = self.context.terms, self._repeatability()
        name = terms.name("repeatability", "repeatability")
        return (
            self._last_model(errors)
            + (self.shared_error(errors) if self.shared_error else 0.0)
            + (terms.refill(errors) if self._refilled else 0.0)
            + (self.value - self.run_volumes[-1])
            + errors.common(name, scatter.sd, "L", NORMAL, scatter.dof)
            + terms.others(errors)
        )

    def result(self, budget: "Budget | None" = None) -> "VolumeResult":
        """The volume with its uncertainty. A study may pass a budget that keeps other rules."""
        budget = budget or Budget()
        coverage = self.context.sheet.uncertainty.coverage.value
        u, dof, k = budget.combine(self.with_errors(budget), coverage)
        return {
            "standard_uncertainty_L": u,
            "degrees_of_freedom": dof,
            "coverage_factor": k,
            "expanded_uncertainty_L": k * u,
            "budget": [_budget_line(term) for term in budget.terms],
            "volume_L": self.value,
            "error_L": self.value - self.context.nominal,
            "runs_L": self.run_volumes,
        }

    def _repeatability(self) -> Scatter:
        terms = self.context.terms
        if terms.process:
            return terms.process
        for volumes in (self.run_volumes, self.other_run_volumes):
            if len(volumes) > 1:
                return Scatter(series.standard_deviation(volumes), len(volumes) - 1)
        return terms.lone_run()


def _budget_line(term: Term) -> "BudgetLine":
    line: BudgetLine = {
        "name": term.name,
        "contribution_L": abs(term.contribution),
        "distribution": term.distribution,
        "degrees_of_freedom": term.dof,
        "independent_errors": len(term.errors),
    }
    if stated := term.input():
        line["input"] = stated
    return line
