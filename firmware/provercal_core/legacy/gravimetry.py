"""What the gravimetric methods share: a weighing, and the volume of weighed water."""

from provercal_core.legacy import details, deviations, fields, runs, weights
from provercal_core.legacy.budget import NORMAL, Errors
from provercal_core.legacy.evaluation import Evaluation, evaluate_runs
from provercal_core.legacy.scales import Scale
from provercal_core.legacy.sheet import Sheet
from provercal_core.legacy.table import Table
from provercal_core.uncertainty.numbers import total

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Sequence

    from provercal_core.legacy.volumes import Model
    from provercal_core.uncertainty.numbers import Number

RUN_KEYS = runs.RUN_KEYS + " water_density wall_temperature"


class Weighing:
    """A scale's reading, `{ reading, air, typed }`, or a double substitution."""

    def __init__(self, owner: Table, key: str, run: "GravimetricRun") -> None:
        self._scale, self._settings = run.scale, run.sheet.settings
        self.substitution = None
        air = run.air
        if isinstance(owner.data.get(key), dict):
            owner = owner.table(key)
            air = details.air_in(owner) or air
            if owner.has("reading"):
                if owner.allow("reading air typed").flag("typed"):
                    self._settings.typed.add("mass")
                key = "reading"
            else:
                self.substitution = weights.Substitution(owner.allow(weights.SUBSTITUTION_KEYS))
        if self.substitution is None:
            self._reading = owner.quantity(key, fields.MASS_READING)
            run.scale.readings.append(self._reading)
        if air is None:
            raise run.table.error("air", "is missing; a weighing needs the air's density")
        if air.table.flag("typed"):
            self._settings.typed.add("air")
        self._air_density = run.sheet.air_density(air)
        run.airs += [] if air is run.air else [air]
        run.weighings.append(self)

    def air_density(self, errors: Errors) -> "Number":
        return self._air_density + self._settings.air_density_error(errors)

    def indicated(self, errors: Errors) -> "Number":
        """In kg: the mass, less its buoyancy."""
        mass: Number
        if self.substitution:
            mass = self.substitution.indicated(self.air_density(errors))
        else:
            mass = self._scale.curve.indicated(self._reading)
        return (mass + self._scale.weighing_error(errors)) * self._scale.span_factor(errors)


class GravimetricRun(runs.Run):
    def __init__(self, table: Table, sheet: Sheet, scale: Scale) -> None:
        super().__init__(table, sheet)
        self.scale = scale
        self.weighings: list[Weighing] = []
        self._measured_density = table.optional("water_density", fields.WATER_DENSITY)
        self._wall = table.optional("wall_temperature", fields.AIR_TEMPERATURE)

    def weighed(self, pairs: "list[tuple[Weighing, Weighing]]", reading: float) -> "Model":
        """The run's volume: its weighed water, and what glassware added that no weighing holds."""
        volume = self.by_weight_alone(pairs, reading)
        if not self.added:
            return volume
        return lambda errors: volume(errors) + self.by_glassware(self.added, errors)

    def by_weight_alone(self, pairs: "list[tuple[Weighing, Weighing]]", reading: float) -> "Model":
        """From heavy and light weighings: SP 250-72 equations 3 to 7."""
        settings, prover = self.sheet.settings, self.sheet.prover

        def volume(errors: Errors) -> "Number":
            t_error = settings.temperature_error("prover", errors)
            density = self._measured_density or self.sheet.water_density(self.temperature + t_error)
            u = settings.value("water_density")
            density = density + errors.common("density of the water", u, "kg/m3", NORMAL)
            water = total(
                1000
                * (heavy.indicated(errors) - light.indicated(errors))
                / (density - heavy.air_density(errors))
                for heavy, light in pairs
            )
            level = reading + settings.meniscus_error(errors) - settings.bottom_zero_error(errors)
            steel = (self.temperature if self._wall is None else self._wall) + t_error
            return (water - level) * (
                2 - prover.thermal_factor(steel, settings.value("expansion"), errors)
            )

        return volume


def evaluate_weighed(sheet: Sheet, every_run: "Sequence[GravimetricRun]") -> Evaluation:
    substituted = any(weighing.substitution for run in every_run for weighing in run.weighings)
    evaluation = evaluate_runs(sheet, every_run, deviations.SOP_15_AIR if substituted else None)
    scale = every_run[0].scale
    evaluation.parts.update(scale.parts())
    evaluation.deviations += scale.deviations()
    return evaluation
