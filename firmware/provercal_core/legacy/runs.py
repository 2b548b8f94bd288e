"""A run, whatever the method, and the sorting of runs into as found and as left."""

from provercal_core.errors import SheetError
from provercal_core.legacy import details, fields
from provercal_core.legacy.budget import EXACT, Errors
from provercal_core.legacy.table import Table
from provercal_core.legacy.vessels import BOTTOM_ZERO, Vessel
from provercal_core.uncertainty import series
from provercal_core.uncertainty.numbers import value_of

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Sequence
    from typing import Any

    from provercal_core.legacy.sheet import Sheet
    from provercal_core.legacy.volumes import Model
    from provercal_core.uncertainty.numbers import Number

TIMING_KEYS = " drain_time pour_time total_drain_time closed_at_signal"
GLASSWARE_KEYS = " added removed"
RUN_KEYS = (
    " temperature reading adjusted_reading excluded adjusted_excluded air typed points"
    " refilled_to_zero" + GLASSWARE_KEYS + TIMING_KEYS
)


class Timing:
    """How long one emptying of a vessel really took."""

    def __init__(self, table: Table, vessel: Vessel) -> None:
        self.place = table.place
        self.vessel = vessel
        self.drain = table.optional("drain_time", fields.DURATION)
        self.pour = table.optional("pour_time", fields.DURATION)
        table.optional("total_drain_time", fields.DURATION)
        table.flag("closed_at_signal")


class Run:
    """The observations of the prover itself. A method adds how the water was measured."""

    def __init__(self, table: Table, sheet: "Sheet") -> None:
        prover = sheet.prover
        self.table = table
        self.sheet = sheet
        self.temperature = series.mean(
            table.quantities("temperature", fields.WATER_TEMPERATURE, 20)
        )
        self.reading = prover.reading(table)
        self.adjusted_reading = None
        if table.has("adjusted_reading"):
            if prover.division is None:
                raise table.error("adjusted_reading", prover.id + " has no scale to adjust")
            self.adjusted_reading = prover.reading(table, "adjusted_reading")
        self.excluded = _reason(table, "excluded", "hose leaked")
        self.adjusted_excluded = _reason(table, "adjusted_excluded", "the plate slipped")
        if self.adjusted_excluded and self.adjusted_reading is None:
            raise table.error("adjusted_excluded", "this run has no adjusted_reading to set aside")
        self.added = net_added(table)
        self.refilled_to_zero = table.flag("refilled_to_zero")
        if self.refilled_to_zero and prover.emptying != BOTTOM_ZERO:
            raise table.error("refilled_to_zero", 'needs a prover with emptying = "bottom-zero"')
        self.air = details.air_in(table)
        self.timings = [Timing(table, prover)]
        self.airs = [self.air] if self.air else []  # and those of its single weighings
        self._into_dry = table.flag("into_dry")
        if self._into_dry:
            prover.require_neck("sliding a plate on spills water, so none is filled dry")
        if table.flag("typed"):
            sheet.settings.typed.add("prover")

    def volume_by(self, reading: float) -> "Model":
        """The prover's volume at the scale's zero, if this is what the scale read."""
        raise NotImplementedError

    def by_glassware(self, litres: float, errors: Errors) -> "Number":
        """What water as warm as the prover's adds to its volume at the reference temperature."""
        settings = self.sheet.settings
        return settings.by_glassware(litres, errors) / self.sheet.prover.thermal_factor(
            self.temperature, settings.value("expansion"), errors
        )

    def delivered_by(self, reading: float) -> "Model | None":
        return None if self._into_dry else self.volume_by(reading)

    def contained_by(self, reading: float) -> "Model | None":
        return self.volume_by(reading) if self._into_dry else None

    def weighed_point(self, table: Table, reading: float) -> "Model":
        raise table.error("full", "belongs to a direct weighing; give added or removed")

    def summary(self) -> "dict[str, Any]":
        summary: dict[str, Any] = {
            "water_L": value_of(self.volume_by(0.0)(EXACT)),
            "volume_L": value_of(self.volume_by(self.reading)(EXACT)),
        }
        if self.adjusted_reading is not None:
            summary["adjusted_volume_L"] = value_of(self.volume_by(self.adjusted_reading)(EXACT))
        if contained := self.contained_by(self.reading):
            summary["contained_L"] = value_of(contained(EXACT))
        if self.excluded:
            summary["excluded"] = self.excluded
        if self.adjusted_excluded:
            summary["adjusted_excluded"] = self.adjusted_excluded
        return summary


def net_added(table: Table) -> float:
    """The water put in with glassware, less the water taken out."""
    added, removed = (table.optional(key, fields.VOLUME) or 0.0 for key in ("added", "removed"))
    return added - removed


def _reason(table: Table, key: str, example: str) -> str:
    if table.data.get(key) is False:
        del table.data[key]
    if not table.has(key):
        return ""
    if table.data[key] is True or not table.optional_text(key):
        raise table.error(key, f'needs the reason, like {key} = "{example}"')
    return table.text(key)


def as_found(runs: "Sequence[Run]") -> "list[tuple[Run, float]]":
    """The counted runs before the scale first moved, each with its reading; none if it never did.

    A run that is set aside still marks where the scale moved.
    """
    moves = _moves(runs)
    return [(run, run.reading) for run in runs[: moves[0] + 1] if not run.excluded] if moves else []


def as_left(runs: "Sequence[Run]") -> "list[tuple[Run, float]]":
    """The counted runs since the scale last moved, each with its reading on the scale as left."""
    moves = _moves(runs)
    counted = [
        (run, run.reading if run.adjusted_reading is None else run.adjusted_reading)
        for run in runs[moves[-1] if moves else 0 :]
        if not (run.excluded or run.adjusted_excluded)
    ]
    if not counted:
        if moves and runs[moves[-1]].adjusted_excluded:
            raise runs[moves[-1]].table.error(
                "adjusted_excluded", "no later run counts, so nothing gives the volume as left"
            )
        since = " since the scale was last moved" if moves else ""
        raise SheetError("run", "every run" + since + " is excluded; no runs are left to count")
    return counted


def on_the_scale_as_left(runs: "Sequence[Run]") -> "list[tuple[Run, float]]":
    """Every counted run, with what it would have read had the scale already been moved.

    A move whose adjusted reading was set aside has no known size, so no run is carried over it.
    """
    runs = runs[max([0] + [n + 1 for n, run in enumerate(runs) if run.adjusted_excluded]) :]
    shifts = [
        0.0 if run.adjusted_reading is None else run.adjusted_reading - run.reading for run in runs
    ]
    return [(run, run.reading + sum(shifts[n:])) for n, run in enumerate(runs) if not run.excluded]


def _moves(runs: "Sequence[Run]") -> "list[int]":
    return [index for index, run in enumerate(runs) if run.adjusted_reading is not None]
