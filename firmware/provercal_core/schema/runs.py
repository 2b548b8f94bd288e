"""What a `[[run]]` holds in every method. Each method adds how its water was measured."""

from provercal_core.schema import quantities
from provercal_core.schema.job import Air
from provercal_core.schema.kinds import FLAG, ReasonKind, as_list, list_of, one_or_more
from provercal_core.schema.quantities import NECK_READING, Quantity, VolumeOrShare
from provercal_core.schema.table import Table, declare, field
from provercal_core.uncertainty import series

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Sequence

MOST_POINTS = 20


@declare
class Emptying(Table):
    """The times of one emptying of a vessel. A run's are those of emptying the prover before it."""

    drain_time: Quantity | None = field(quantities.DURATION, default=None)
    """Drain time: How long the vessel really drained, from the end of the main flow."""
    pour_time: Quantity | None = field(quantities.DURATION, default=None)
    """Pour time: How long the pour really took."""
    total_drain_time: Quantity | None = field(quantities.DURATION, default=None)
    """Total drain time: From the start of the flow to the closing of the valve."""
    closed_at_signal: bool = field(FLAG, default=False)
    """Closed at the signal: True if the closing of the valve was not confirmed by a key."""


@declare
class ScalePoint(Table):
    """A further level on a run's water. Without a `mark`, it serves only the neck's line."""

    MISPLACED = {"full": "belongs to a direct weighing; give added or removed"}

    mark: VolumeOrShare | None = field(NECK_READING, default=None)
    """Mark: The mark on the neck whose volume is wanted."""
    reading: VolumeOrShare | None = field(NECK_READING, default=None)
    """Neck reading: Where the level really stood. The default is the mark."""
    added: Quantity | None = field(quantities.VOLUME, default=None)
    """Added: The water put in since the level before."""
    removed: Quantity | None = field(quantities.VOLUME, default=None)
    """Removed: The water taken out since the level before."""

    def validate(self) -> None:
        if self.mark is None and self.reading is None:
            raise self.missing("reading")
        if len([key for key in ("added", "removed", "full") if key in self.__dict__]) != 1:
            raise self.error("added", "give one of added, removed or full")


@declare
class Run(Emptying):
    """One filling of the prover."""

    temperature: Quantity | list[Quantity] = field(one_or_more(quantities.WATER_TEMPERATURE, 20))
    """Water temperature: Of the water in the prover. A list is averaged."""
    reading: VolumeOrShare | None = field(NECK_READING, default=None)
    """Neck reading: Of the prover's neck; above zero is positive. A prover with a division needs
    it."""
    adjusted_reading: VolumeOrShare | None = field(NECK_READING, default=None)
    """Reading after adjusting: The same water's reading, after the scale was moved."""
    excluded: str | None = field(ReasonKind("hose leaked"), default=None)
    """Set aside because: The reason that this run does not count."""
    adjusted_excluded: str | None = field(ReasonKind("the plate slipped"), default=None)
    """That reading left out because: The reason that only the reading after adjusting does not
    count. A later run must count."""
    added: Quantity | None = field(quantities.VOLUME, default=None)
    """Added by glassware: Water put in to bring the level onto the scale. Leave out any that the
    run's weighings already account for."""
    removed: Quantity | None = field(quantities.VOLUME, default=None)
    """Removed by glassware: Water taken out to bring the level onto the scale."""
    refilled_to_zero: bool = field(FLAG, default=False)
    """Refilled to the zero: True if a bottom-zero or LPG prover was drained completely before the
    run, and refilled to its zero."""
    air: Air | None = field(Air, default=None)
    """Air: The air during this run. Every run that weighs needs it, unless each of its
    weighings has its own."""
    typed: bool = field(FLAG, default=False)
    """Typed: True if the crew typed the temperature in place of a probe's."""
    points: "Sequence[ScalePoint]" = field(list_of(ScalePoint, MOST_POINTS), default=())
    """Scale points: Further levels on this water, in order."""
    into_dry = False  # a field of the methods that can fill a dry prover

    def validate(self) -> None:
        if self.adjusted_excluded and self.adjusted_reading is None:
            raise self.error("adjusted_excluded", "this run has no adjusted_reading to set aside")
        if self.points and self.adjusted_reading is not None:
            raise self.error("points", "cannot be in a run in which the scale was moved")

    @property
    def temperatures(self) -> "list[Quantity]":
        return as_list(self.temperature)

    @property
    def mean_temperature(self) -> float:
        return series.mean([each.value for each in self.temperatures])


def net_added(added: "Quantity | None", removed: "Quantity | None") -> float:
    """The litres put in with glassware, less those taken out."""
    return (added.value if added else 0.0) - (removed.value if removed else 0.0)
