"""Sorts the runs into those that give the volume as found and those that give it as left.

A run with an `adjusted_reading` marks a move of the scale. Its first reading belongs to the scale
before the move, and its adjusted reading to the scale after it.
"""

from provercal_core.errors import SheetError
from provercal_core.models.mean_volume import MeanVolume

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Sequence

    from provercal_core.models.run import Basis, RunModel


class CountedRun:
    """A run that counts, and its reading on the scale that the volume is stated for."""

    def __init__(self, model: "RunModel", reading: float) -> None:
        self.model = model
        self.reading = reading


def scale_moves(runs: "Sequence[RunModel]") -> "list[int]":
    """The indices of the runs after which the scale was moved, even if they are set aside."""
    return [index for index, run in enumerate(runs) if run.adjusted_reading is not None]


def as_found(runs: "Sequence[RunModel]") -> "list[CountedRun]":
    """The runs up to the first move of the scale; none if it never moved."""
    moves = scale_moves(runs)
    before = runs[: moves[0] + 1] if moves else []
    return [CountedRun(each, each.reading) for each in before if not each.run.excluded]


def as_left(runs: "Sequence[RunModel]") -> "list[CountedRun]":
    """The runs since the last move of the scale. Raises SheetError if none counts."""
    moves = scale_moves(runs)
    since = runs[moves[-1] if moves else 0 :]
    counted = [
        CountedRun(each, each.reading if each.adjusted_reading is None else each.adjusted_reading)
        for each in since
        if not (each.run.excluded or each.run.adjusted_excluded)
    ]
    if counted:
        return counted
    if since[0].run.adjusted_excluded:
        cause = "no later run counts, so nothing gives the volume as left"
        raise since[0].run.error("adjusted_excluded", cause)
    which = "every run since the scale was last moved" if moves else "every run"
    raise SheetError("run", which + " is excluded; no runs are left to count")


def carried_to_the_scale_as_left(runs: "Sequence[RunModel]") -> "list[CountedRun]":
    """Every run that counts, with what it would have read had the scale already been moved.

    A move whose adjusted reading was set aside has no known size, so no run is carried over it.
    """
    unknown = [index for index, each in enumerate(runs) if each.run.adjusted_excluded]
    runs = runs[unknown[-1] + 1 :] if unknown else runs
    shifts = [
        0.0 if each.adjusted_reading is None else each.adjusted_reading - each.reading
        for each in runs
    ]
    return [
        CountedRun(each, each.reading + sum(shifts[index:]))
        for index, each in enumerate(runs)
        if not each.run.excluded
    ]


def giving(basis: "Basis", counted: "list[CountedRun]") -> "list[CountedRun]":
    """Those runs that give this volume."""
    return [each for each in counted if basis in each.model.bases]


def mean_volume(basis: "Basis", counted: "list[CountedRun]") -> MeanVolume:
    """The mean of these runs, each at its counted reading."""
    volumes = [each.model.volume(each.reading, basis) for each in counted]
    return MeanVolume(counted[0].model.context, volumes, [each.model for each in counted])
