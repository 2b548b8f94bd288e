"""The observations of a run, in the one shape that every method gives them for printing."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

from provercal_core.schema.job import Air
from provercal_core.schema.quantities import Quantity, VolumeOrShare
from provercal_core.schema.runs import Emptying, Run, ScalePoint
from provercal_host.report.blocks import printed

# The keys that the report deals with in every method. Any other is printed by its label.
EMPTYING_KEYS = ("drain_time", "pour_time", "total_drain_time", "closed_at_signal")
RUN_KEYS = (
    *EMPTYING_KEYS,
    *("temperature", "typed", "reading", "adjusted_reading", "excluded", "adjusted_excluded"),
    *("added", "removed", "refilled_to_zero", "into_dry", "air", "points"),
)


@dataclass
class VesselRow:
    """What was observed in one vessel: the prover, or a standard."""

    name: str
    table: Emptying  # the run or the drop that the row comes from
    known_keys: Sequence[str]  # those of `table` that the report deals with
    temperatures: Sequence[Quantity]
    reading: VolumeOrShare | None
    typed: bool  # whether the crew typed the temperature
    standard: str = ""  # its id, if the vessel is a standard
    glassware: str = ""  # from `glassware_text`
    remarks: Sequence[str] = ()
    wall_temperature: Quantity | None = None
    water_density: Quantity | None = None


@dataclass
class ValueRow:
    """Any other observation, such as a weighing or a scale point."""

    name: str
    value: str
    air: Air | None = None


class RunObservations(NamedTuple):
    """The rows of one run."""

    prover: VesselRow
    standards: Sequence[VesselRow] = ()
    values: Sequence[ValueRow] = ()

    @property
    def vessels(self) -> list[VesselRow]:
        return [*self.standards, self.prover]


def prover_row(run: Run) -> VesselRow:
    states = (("dry", run.into_dry), ("refilled to the zero", run.refilled_to_zero))
    return VesselRow(
        "Prover",
        run,
        RUN_KEYS,
        run.temperatures,
        run.reading,
        run.typed,
        glassware=glassware_text(run.added, run.removed),
        remarks=[remark for remark, holds in states if holds],
    )


def scale_point_row(point: ScalePoint) -> ValueRow:
    name = "Level " + printed(point.reading or point.mark)
    return ValueRow(name, glassware_text(point.added, point.removed))


def glassware_text(added: Quantity | None, removed: Quantity | None) -> str:
    """Say what water was added or removed with glassware, if any."""
    moved = ((added, "added"), (removed, "removed"))
    return ", ".join(f"{printed(volume)} {how}" for volume, how in moved if volume)


def air_text(air: Air | None) -> str:
    readings = (air.temperature, air.pressure, air.humidity, air.density) if air else ()
    return ", ".join(printed(each) for each in readings if each)
