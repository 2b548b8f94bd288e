"""The `[neck]` table: a calibration of the prover's neck scale."""

import math

from provercal_core.schema import quantities
from provercal_core.schema.kinds import NAME, list_of
from provercal_core.schema.quantities import Quantity, VolumeOrShare
from provercal_core.schema.table import Table, declare, field

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Sequence


def sphere_litres(diameter_mm: float) -> float:
    return math.pi * diameter_mm**3 / 6e6


@declare
class NeckAddition(Table):
    """One step up the neck: a volume of water, or a sphere that displaces one."""

    reading: VolumeOrShare = field(quantities.NECK_READING)
    """Neck reading: After this addition."""
    volume: Quantity | None = field(quantities.VOLUME, default=None)
    """Volume added: The water that was added."""
    sphere: Quantity | None = field(quantities.DIAMETER, default=None)
    """Sphere diameter: Of the sphere that was lowered in, in place of water."""

    def validate(self) -> None:
        if self.volume and self.sphere:
            raise self.error("volume", "cannot stand beside sphere")
        if not (self.volume or self.sphere):
            raise self.missing("volume")

    @property
    def litres(self) -> float:
        if self.volume:
            return self.volume.value
        assert self.sphere
        return sphere_litres(self.sphere.value)


@declare
class NeckCalibration(Table):
    """Known volumes that were added to the neck, one after another."""

    start: VolumeOrShare = field(quantities.NECK_READING)
    """First reading: Before any addition."""
    additions: "Sequence[NeckAddition]" = field(
        list_of(NeckAddition, 100, "the neck needs at least one addition")
    )
    """Additions: In the order in which they were made."""
    graduated_volume: VolumeOrShare | None = field(quantities.NECK_SPAN, default=None)
    """Graduated volume: Of the whole scale. The default is the span of these readings."""
    standard: str = field(NAME, default="")
    """Flask: The id of the standard that the water was measured in."""
