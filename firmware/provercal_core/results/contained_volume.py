"""The contained volume beside the delivered one, and the viscosity correction that they allow."""

import math

from provercal_core import water
from provercal_core.models.run import CONTAINED, DELIVERED, RunModel
from provercal_core.results import counted_runs
from provercal_core.results.deviations import deviation
from provercal_core.results.evaluation import Evaluation
from provercal_core.uncertainty import series
from provercal_core.uncertainty.budget import RECTANGULAR
from provercal_core.uncertainty.numbers import value_of


def add_contained_volume(evaluation: Evaluation, wet_runs: "list[RunModel]") -> None:
    """State the contained volume from the dry runs. One before an adjustment will do."""
    runs = evaluation.runs
    counted = counted_runs.giving(CONTAINED, counted_runs.as_left(runs))
    counted = counted or counted_runs.giving(
        CONTAINED, counted_runs.carried_to_the_scale_as_left(runs)
    )
    if not counted:
        message = "An adjusted reading was set aside after the dry run, "
        message += "so no contained volume is stated."
        evaluation.deviations.append(deviation("no_contained_volume", message))
        return
    contained = evaluation.volumes[CONTAINED] = counted_runs.mean_volume(CONTAINED, counted)
    contained.other_run_volumes = evaluation.main.run_volumes
    _add_viscosity_correction(evaluation, series.mean([run.temperature for run in wet_runs]))


def _add_viscosity_correction(evaluation: Evaluation, water_temperature: float) -> None:
    """Bring the film on the walls to the reference temperature: SP 250-72 section 5.

    The corrected volume is only reported. Its distance from the delivered one joins the budget.
    """
    delivered, contained = evaluation.volumes[DELIVERED], evaluation.volumes[CONTAINED]
    ends = evaluation.context.prover.reference_temperature.value, water_temperature
    at_reference, in_use = [value_of(water.kinematic_viscosity(t)) for t in ends]
    film = (contained.value - delivered.value) * math.sqrt(at_reference / in_use)
    corrected = evaluation.parts["viscosity_corrected_L"] = contained.value - film
    u = abs(corrected - delivered.value) / math.sqrt(3)
    name = "viscosity of the water"
    delivered.shared_error = lambda errors: errors.common(name, u, "L", RECTANGULAR)
    low, high = min(ends), max(ends)
    if low < 10 or high > 30:
        message = "The viscosity's formula was used outside its range of 10 to 30 °C."
        found = deviation("viscosity_out_of_range", message, lowest_degC=low, highest_degC=high)
        evaluation.deviations.append(found)
