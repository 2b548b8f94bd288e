"""The `[uncertainty]` table: the lab's standard uncertainties, and their defaults."""

from provercal_core.schema import quantities
from provercal_core.schema.kinds import NAME, NumberKind, list_of
from provercal_core.schema.quantities import (
    SHARE,
    TEMPERATURE_UNCERTAINTY,
    UNCERTAINTY_OR_SHARE,
    VOLUME_OR_SHARE,
    Quantity,
    VolumeOrShare,
)
from provercal_core.schema.table import Table, declare, field, reported_field

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Sequence

DEFAULT_TEMPERATURE = "0.058 degC"
_DOF = NumberKind(1, 1e6)
# The lower limit catches a tenth of a division that was typed as "0.1 %".
_SHARE_OF_A_DIVISION = quantities.QuantityKind(
    SHARE.dimension, 0.02, 1, "from 2 % to 100 % of a division", "10 %"
)


@declare
class OtherUncertainty(Table):
    """A further line of the budget, which the lab adds."""

    name: str = field(NAME)
    """Name: What the budget calls it."""
    value: VolumeOrShare = field(UNCERTAINTY_OR_SHARE)
    """Standard uncertainty: Its contribution to the prover's volume."""
    dof: float | None = field(_DOF, default=None)
    """Degrees of freedom: Leave it out for infinitely many."""


@declare
class Uncertainties(Table):
    """Standard uncertainties. The result names each default that it used."""

    coverage: Quantity = reported_field(quantities.COVERAGE, default="95.45 %")
    """Coverage: The coverage probability of the expanded uncertainty."""
    standard_temperature: Quantity = reported_field(
        TEMPERATURE_UNCERTAINTY, default=DEFAULT_TEMPERATURE
    )
    """Standard temperature: Of the water's temperature in the standards. The default is the limit
    of SOP 19 2.3.5, 0.1 °C, taken as rectangular."""
    prover_temperature: Quantity = reported_field(
        TEMPERATURE_UNCERTAINTY, default=DEFAULT_TEMPERATURE
    )
    """Prover temperature: Of the water's temperature in the prover. The default is the same."""
    expansion: Quantity = reported_field(SHARE, default="5.8 %")
    """Expansion: Of each expansion coefficient. The default is the 10 % of SOP 19 table 5, taken
    as rectangular."""
    reading_per_division: Quantity | None = field(_SHARE_OF_A_DIVISION, default=None)
    """Reading, share of a division: Of reading any neck, a prover's or a standard's, as a share of
    its division (SOP 19 5.2 and 5.4). The default is 25 %."""
    meniscus: VolumeOrShare | None = field(UNCERTAINTY_OR_SHARE, default=None)
    """Meniscus: Of reading this prover's neck, in place of that share of its division."""
    lower_meniscus: VolumeOrShare | None = field(UNCERTAINTY_OR_SHARE, default=None)
    """Lower meniscus: Of setting a bottom zero. The default is that of reading the neck."""
    gauge: Quantity = reported_field(quantities.GAUGE_PRESSURE, default="1.25 psig")
    """Pressure gauge: Of reading an LPG prover's gauge. The default is a quarter of a 5 psi
    division."""
    lower_scale_move: Quantity = reported_field(quantities.LENGTH_UNCERTAINTY, default="0.3 mm")
    """Lower scale move: Of measuring that move on an LPG prover. The default is for a rule that
    is read to ±0.5 mm."""
    well_temperature: Quantity = reported_field(TEMPERATURE_UNCERTAINTY, default="0.15 degC")
    """Thermometer well: Of an LPG prover's well, against the mean temperature of its water."""
    mass: Quantity | None = field(quantities.MASS_UNCERTAINTY, default=None)
    """Each weighing: Of one weighing. The default is 20 mg for each litre of the prover."""
    scale_span: Quantity = reported_field(SHARE, default="0.005 %")
    """Scale span: Of the scale and its weights. All weighings share this error."""
    water_density: Quantity = reported_field(quantities.DENSITY_UNCERTAINTY, default="0.01 kg/m3")
    """Water density: Of the water's density, in a gravimetric method."""
    air_density: Quantity = reported_field(quantities.DENSITY_UNCERTAINTY, default="0.003 kg/m3")
    """Air density: Of the air's density, in a gravimetric method."""
    glassware: Quantity = reported_field(SHARE, default="0.1 %")
    """Glassware: Of water that is added or removed, in a run or for a scale point."""
    refill: VolumeOrShare = reported_field(UNCERTAINTY_OR_SHARE, default="0.005 %")
    """Refill to the zero: Of refilling to a bottom zero. The SOPs give no figure, so the default
    is our own estimate."""
    process_sd: VolumeOrShare | None = field(VOLUME_OR_SHARE, default=None)
    """Process sd: The standard deviation from the control chart. Without it, the scatter of these
    runs is used."""
    process_dof: float | None = field(_DOF, default=None)
    """Process dof: The degrees of freedom of that standard deviation."""
    within_sd: VolumeOrShare | None = field(VOLUME_OR_SHARE, default=None)
    """Within-job sd: The standard deviation pooled within jobs, for the F-test. The default is the
    process's."""
    within_dof: float | None = field(_DOF, default=None)
    """Within-job dof: The degrees of freedom of that standard deviation."""
    lone_run_sd: VolumeOrShare = reported_field(VOLUME_OR_SHARE, default="0.01 %")
    """Lone run sd: Used only for a single run with no other scatter to go by. The default is half
    the range that SOP 19 allows between runs."""
    other: "Sequence[OtherUncertainty]" = field(list_of(OtherUncertainty, 50), default=())
    """Other uncertainties: The lab's own lines of the budget."""

    def validate(self) -> None:
        for sd, dof in (("process_sd", "process_dof"), ("within_sd", "within_dof")):
            if self.is_given(sd) != self.is_given(dof):
                given, missing = (sd, dof) if self.is_given(sd) else (dof, sd)
                raise self.error(missing, "is missing; it goes with " + given)
