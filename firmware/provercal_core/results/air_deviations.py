"""The deviations for air that was outside a procedure's limits, or that changed too fast."""

from provercal_core.parsing import dates
from provercal_core.results.air_limits import AirLimits, AirRange
from provercal_core.results.deviations import deviation

TYPE_CHECKING = False
if TYPE_CHECKING:
    from provercal_core.results.types import Deviation
    from provercal_core.schema.job import Air


def air_deviations(airs: "list[Air]", limits: AirLimits) -> "list[Deviation]":
    temperatures = [(air.time, air.temperature.value) for air in airs if air.temperature]
    humidities = [(air.time, 100 * air.humidity.value) for air in airs if air.humidity]
    return _outside(limits.temperature, temperatures) + _outside(limits.humidity, humidities)


def _outside(allowed: AirRange, observed: "list[tuple[str, float]]") -> "list[Deviation]":
    """`observed` are pairs of a time and a value."""
    found, unit = [], allowed.unit
    values = [value for _, value in observed]
    for value in sorted({min(values), max(values)}) if values else []:
        if not allowed.holds(value):
            message = f"{allowed.name} was {value:.1f} {unit}, outside {allowed.range_text()}."
            code = allowed.code + "_out_of_range"
            found.append(
                deviation(code, message, value=value, low=allowed.low, high=allowed.high, unit=unit)
            )
    timed = [(dates.seconds(time), value) for time, value in observed if dates.has_time(time)]
    change, limit, hours = (
        largest_change(timed, allowed.hours * 3600),
        allowed.change,
        allowed.hours,
    )
    if change > limit + 1e-9:
        message = f"{allowed.name} changed by {change:.1f} {unit} within {hours:g} h; "
        message += f"the limit is {limit:g} {unit}."
        code = allowed.code + "_changed"
        found.append(deviation(code, message, change=change, limit=limit, hours=hours, unit=unit))
    return found


def largest_change(timed: "list[tuple[float, float]]", within: float) -> float:
    """The largest difference of two values whose times are at most `within` apart."""
    largest = 0.0
    for sign in (1, -1):
        lows: list[tuple[float, float]] = []  # from `first` on, the window's rising minima
        first = 0
        for time, value in sorted((time, sign * value) for time, value in timed):
            while len(lows) > first and lows[-1][1] >= value:
                lows.pop()
            lows.append((time, value))
            while time - lows[first][0] > within:
                first += 1
            largest = max(largest, value - lows[first][1])
    return largest
