"""From the models of several runs to one stated volume."""

from provercal_core.legacy.budget import EXACT, NORMAL, Budget, Errors
from provercal_core.legacy.settings import Scatter
from provercal_core.legacy.sheet import Sheet
from provercal_core.uncertainty import series
from provercal_core.uncertainty.numbers import value_of

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable, Sequence
    from typing import Any, TypeAlias

    from provercal_core.legacy.runs import Run
    from provercal_core.uncertainty.numbers import Number

    Model: TypeAlias = "Callable[[Errors], Number]"


class Volume:
    """The mean of the runs, with the type B terms of the last one."""

    def __init__(self, sheet: Sheet, models: "list[Model]", of: "Sequence[Run]" = ()) -> None:
        """`of` are the runs that the models come from."""
        self.sheet = sheet
        self._refilled = any(run.refilled_to_zero for run in of)
        self._last_model = models[-1]
        self.runs = [value_of(model(EXACT)) for model in models]
        self.value = series.mean(self.runs)
        self.other_runs: list[float] = []  # whose scatter a lone run borrows
        self.extra: Model = lambda errors: 0.0  # errors that belong to no single run

    def with_errors(self, errors: Errors) -> "Number":
        """The whole measurement model, for whatever kind of number `errors` hands out."""
        scatter = self._repeatability()
        return (
            self._last_model(errors)
            + self.extra(errors)
            + (self.sheet.settings.refill_error(errors) if self._refilled else 0.0)
            + (self.value - self.runs[-1])
            + errors.common("repeatability", scatter.sd, "L", NORMAL, scatter.dof)
            + self.sheet.settings.other_errors(errors)
        )

    def statement(self) -> "dict[str, Any]":
        budget = Budget()
        stated = budget.statement(self.with_errors(budget), self.sheet.settings.value("coverage"))
        stated["volume_L"] = self.value
        stated["error_L"] = self.value - self.sheet.prover.nominal
        stated["runs_L"] = self.runs
        return stated

    def _repeatability(self) -> Scatter:
        settings = self.sheet.settings
        if settings.process:
            return settings.process
        for runs in (self.runs, self.other_runs):
            if len(runs) > 1:
                return Scatter(series.standard_deviation(runs), len(runs) - 1)
        return settings.lone_run()
