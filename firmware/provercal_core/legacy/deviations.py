"""Departures from the procedure that leave the result standing but belong on the certificate."""

from provercal_core.legacy import vessels
from provercal_core.legacy.details import Air
from provercal_core.legacy.runs import Run, Timing
from provercal_core.legacy.sheet import Sheet
from provercal_core.parsing import dates
from provercal_core.uncertainty import series

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Sequence

# Bleeding to a bottom zero must not end before the drain time, so it may end well after it.
_BOTTOM_ZERO_GRACE_S = 30.0


class AirLimit:
    """A range for one property of the air, and how far it may change within some hours."""

    def __init__(
        self, name: str, unit: str, low: float, high: float, change: float, hours: float
    ) -> None:
        self.name = name
        self.unit = unit
        self.low = low
        self.high = high
        self.change = change
        self.hours = hours

    def holds(self, value: float) -> bool:
        return self.low - 1e-9 <= value <= self.high + 1e-9

    def range_text(self) -> str:
        return f"{self.low:g} to {self.high:g} {self.unit}"

    def departures(self, observed: "list[tuple[str, float]]") -> "list[str]":
        found = []
        values = [value for _, value in observed]
        for value in sorted({min(values), max(values)}) if values else []:
            if not self.holds(value):
                found.append(
                    f"{self.name} was {value:.1f} {self.unit}, outside {self.range_text()}."
                )
        change = self._largest_change(observed)
        if change > self.change + 1e-9:
            found.append(
                f"{self.name} changed by {change:.1f} {self.unit} within {self.hours:g} h; "
                + f"the limit is {self.change:g} {self.unit}."
            )
        return found

    def _largest_change(self, observed: "list[tuple[str, float]]") -> float:
        timed = [(dates.seconds(time), value) for time, value in observed if dates.has_time(time)]
        return series.largest_change(timed, self.hours * 3600)


class Environment:
    """A procedure's limits on the air."""

    def __init__(self, temperature: "tuple[float, ...]", humidity: "tuple[float, ...]") -> None:
        self.temperature = AirLimit("The air temperature", "°C", *temperature)
        self.humidity = AirLimit("The relative humidity", "%", *humidity)

    def departures(self, airs: "list[Air]") -> "list[str]":
        return self.temperature.departures(
            [(air.time, air.temperature) for air in airs if air.temperature is not None]
        ) + self.humidity.departures(
            [(air.time, 100 * air.humidity) for air in airs if air.humidity is not None]
        )


SOP_19_AIR = Environment((18, 27, 2, 1), (35, 65, 20, 4))  # table 1
SOP_15_AIR = Environment((20, 23, 1, 1), (40, 60, 10, 4))  # table 1
SOP_21_AIR = Environment((18, 27, 2, 1), (40, 60, 20, 4))  # table 1


def mistimed(vessel: vessels.Vessel, drain: "float | None", pour: "float | None") -> str:
    """What was wrong with the timing of one emptying, or ""."""
    slack = vessels.TIME_TOLERANCE_S
    if pour is not None and abs(pour - vessels.POUR_TIME_S) > slack:
        return f"poured in {pour:.1f} s, not {vessels.POUR_TIME_S:g} s"
    late = _BOTTOM_ZERO_GRACE_S if vessel.emptying == vessels.BOTTOM_ZERO else slack
    if drain is not None and not -slack <= drain - vessel.drain_time <= late:
        return f"drained for {drain:.1f} s, not {vessel.drain_time:g} s"
    return ""


def is_overdue(due: str, date: str) -> bool:
    return bool(due and date) and due[:10] < date[:10]


def overdue_text(name: str, due: str) -> str:
    return f"{name} was due for calibration on {due[:10]}."


def listed(sheet: Sheet, runs: "Sequence[Run]", environment: "Environment | None") -> "list[str]":
    counted = [run for run in runs if not run.excluded]
    found = list(sheet.job.deviations)
    for name, due in sheet.equipment:
        if is_overdue(due, sheet.job.date):
            found.append(overdue_text(name, due))
    if environment:
        airs = [sheet.job.air] + [air for run in counted for air in run.airs]
        found += environment.departures([air for air in airs if air])
    for run in counted:
        found += [text for text in map(_timing_departure, run.timings) if text]
    return found


def _timing_departure(timing: Timing) -> str:
    trouble = mistimed(timing.vessel, timing.drain, timing.pour)
    return f"In {timing.place}, {timing.vessel.name} was {trouble}." if trouble else ""
