"""The lab file's `[[check_standard]]` and `[assurance]`, which the control charts use."""

from provercal_core.schema.kinds import DATE, NAME, WholeNumberKind
from provercal_core.schema.quantities import VOLUME, Quantity
from provercal_core.schema.table import Table, declare, field

DEFAULT_LEAST_DOF = 10
_PAIRS = (("reference_volume", "reference_uncertainty"), ("accepted_mean", "accepted_sd"))


@declare
class ListedCheckStandard(Table):
    """A prover of the lab's own, which is calibrated again and again and never adjusted."""

    prover: str = field(NAME)
    """Prover: The id of a listed prover."""
    reference_volume: Quantity | None = field(VOLUME, default=None)
    """Reference volume: From its certificate, to show the lab's bias. It needs the next key."""
    reference_uncertainty: Quantity | None = field(VOLUME, default=None)
    """Reference uncertainty: The expanded uncertainty of the reference volume."""
    accepted_mean: Quantity | None = field(VOLUME, default=None)
    """Accepted mean: Fixes the centre of its chart. It needs the next key."""
    accepted_sd: Quantity | None = field(VOLUME, default=None)
    """Accepted sd: The standard deviation that fixes the limits of its chart."""
    retired: str = field(DATE, default="")
    """Retired: The day on which it went out of use. It stays listed for its history."""

    def validate(self) -> None:
        for volume, scatter in _PAIRS:
            if self.is_given(volume) != self.is_given(scatter):
                raise self.missing(scatter if self.is_given(volume) else volume)


@declare
class Assurance(Table):
    """The settings of the control charts."""

    since: str = field(DATE, default="")
    """Since: The first day that the charts show."""
    least_dof: int = field(WholeNumberKind(2, 10**6), default=DEFAULT_LEAST_DOF)
    """Least dof: The degrees of freedom that a chart needs before jobs use its figures."""
