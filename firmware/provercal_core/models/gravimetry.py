"""What the gravimetric methods share: a weighing, and the volume of weighed water."""

from provercal_core.models import weights
from provercal_core.models.context import ModelContext
from provercal_core.models.run import RunModel
from provercal_core.models.weighing_scale import ScaleModel
from provercal_core.results import air_limits, deviations
from provercal_core.results.evaluation import Evaluation
from provercal_core.results.mean_of_runs import evaluate_mean_of_runs
from provercal_core.schema.quantities import Quantity
from provercal_core.schema.weighing import GravimetricRun, ScaleReading, Substitution
from provercal_core.uncertainty.budget import NORMAL, Errors
from provercal_core.uncertainty.numbers import total

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Sequence

    from provercal_core.schema.weighing import Weighing
    from provercal_core.uncertainty.budget import Model
    from provercal_core.uncertainty.numbers import Number


class WeighingModel:
    """One weighing of a run, in the air that it was made in."""

    def __init__(self, weighing: "Weighing", run: "GravimetricRunModel") -> None:
        self._scale, self._context = run.scale, run.context
        typed = run.context.terms.typed
        own_air = None if isinstance(weighing, Quantity) else weighing.air
        if isinstance(weighing, ScaleReading):
            if weighing.typed:
                typed.add("mass")
            weighing = weighing.reading
        self._weighed = weighing
        self.is_substitution = isinstance(weighing, Substitution)
        if isinstance(weighing, Quantity):
            run.scale.readings.append(weighing.value)
        air = own_air or run.run.air
        if air is None:
            cause = "is missing; each run needs the air's temperature, pressure and humidity"
            hint = 'write air = { temperature = "21 degC", pressure = "990 hPa", ... }'
            raise run.run.error("air", cause, hint)
        if air.typed:
            typed.add("air")
        self._air_density = weights.air_density(air, run.context)
        run.airs += [own_air] if own_air else []
        run.weighings.append(self)

    def air_density(self, errors: Errors) -> "Number":
        return self._air_density + weights.air_density_error(self._context, errors)

    def indicated(self, errors: Errors) -> "Number":
        """In kg: the mass, less its buoyancy."""
        mass: Number
        if isinstance(self._weighed, Substitution):
            mass = weights.by_substitution(self._weighed, self.air_density(errors))
        else:
            mass = self._scale.indicated(self._weighed.value)
        return (mass + self._scale.weighing_error(errors)) * self._scale.span_factor(errors)


class GravimetricRunModel(RunModel):
    """A run whose water is the difference between heavy and light weighings."""

    def __init__(self, run: GravimetricRun, context: ModelContext, scale: ScaleModel) -> None:
        super().__init__(run, context)
        self.scale = scale
        self.weighings: list[WeighingModel] = []
        self._measured_density = run.water_density.value if run.water_density else None
        self._wall = run.wall_temperature.value if run.wall_temperature else self.temperature

    def weighed(
        self, pairs: "list[tuple[WeighingModel, WeighingModel]]", reading: float
    ) -> "Model":
        """The run's volume: its weighed water, and what glassware added that no weighing holds."""
        volume = self.by_weight_alone(pairs, reading)
        if not self.added:
            return volume
        return lambda errors: volume(errors) + self.by_glassware(self.added, errors)

    def by_weight_alone(
        self, pairs: "list[tuple[WeighingModel, WeighingModel]]", reading: float
    ) -> "Model":
        """From pairs of a heavy and a light weighing: SP 250-72 equations 3 to 7."""
        context, terms = self.context, self.context.terms

        def volume(errors: Errors) -> "Number":
            t_error = terms.prover_temperature(errors)
            density = self._measured_density or context.water_density(self.temperature + t_error)
            u = terms.stated.water_density.value
            density = density + errors.common("density of the water", u, "kg/m3", NORMAL)
            water = total(
                1000
                * (heavy.indicated(errors) - light.indicated(errors))
                / (density - heavy.air_density(errors))
                for heavy, light in pairs
            )
            level = reading + terms.prover_meniscus(errors) - terms.bottom_zero(errors)
            expansion = terms.thermal_factor(context.prover, self._wall + t_error, errors)
            return (water - level) * (2 - expansion)

        return volume


def evaluate_weighed_runs(runs: "Sequence[GravimetricRunModel]") -> Evaluation:
    """The mean of the runs, with the calibrations of the scale and its weights."""
    substituted = any(weighing.is_substitution for run in runs for weighing in run.weighings)
    evaluation = evaluate_mean_of_runs(runs, air_limits.SOP_15 if substituted else None)
    scale = runs[0].scale
    if scale.fit:
        evaluation.parts["scale"] = scale.fit
    if calibrated := [weight.calibration for weight in scale.weights if weight.calibration]:
        evaluation.parts["weights"] = calibrated
    if scale.was_used_out_of_range():
        message = "The scale was used outside the range of its calibration."
        evaluation.deviations.append(deviations.deviation("scale_out_of_range", message))
    return evaluation
