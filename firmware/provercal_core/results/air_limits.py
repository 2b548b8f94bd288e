"""Each procedure's limits on the air, and the deviations for air outside them."""

from provercal_core.parsing import dates
from provercal_core.results.deviations import deviation
from provercal_core.uncertainty import series

TYPE_CHECKING = False
if TYPE_CHECKING:
    from provercal_core.results.types import Deviation
    from provercal_core.schema.job import Air


class AirRange:
    """The range of one property of the air, and how far it may change within some hours."""

    def __init__(self, code: str, name: str, unit: str, limits: "tuple[float, ...]") -> None:
        self.code = code
        self.name = name
        self.unit = unit
        self.low, self.high, self.change, self.hours = limits

    def holds(self, value: float) -> bool:
        return self.low - 1e-9 <= value <= self.high + 1e-9

    def range_text(self) -> str:
        return f"{self.low:g} to {self.high:g} {self.unit}"

    def deviations(self, observed: "list[tuple[str, float]]") -> "list[Deviation]":
        """`observed` are pairs of a time and a value."""
        found, unit = [], self.unit
        values = [value for _, value in observed]
        for value in sorted({min(values), max(values)}) if values else []:
            if not self.holds(value):
                message = f"{self.name} was {value:.1f} {unit}, outside {self.range_text()}."
                code = self.code + "_out_of_range"
                found.append(
                    deviation(code, message, value=value, low=self.low, high=self.high, unit=unit)
                )
        timed = [(dates.seconds(time), value) for time, value in observed if dates.has_time(time)]
        change, limit, hours = (
            series.largest_change(timed, self.hours * 3600),
            self.change,
            self.hours,
        )
        if change > limit + 1e-9:
            message = f"{self.name} changed by {change:.1f} {unit} within {hours:g} h; "
            message += f"the limit is {limit:g} {unit}."
            code = self.code + "_changed"
            found.append(
                deviation(code, message, change=change, limit=limit, hours=hours, unit=unit)
            )
        return found


class AirLimits:
    """A procedure's limits. Each is given as the lowest, the highest, the change, and its hours."""

    def __init__(self, temperature: "tuple[float, ...]", humidity: "tuple[float, ...]") -> None:
        self.temperature = AirRange("air_temperature", "The air temperature", "°C", temperature)
        self.humidity = AirRange("humidity", "The relative humidity", "%", humidity)

    def deviations(self, airs: "list[Air]") -> "list[Deviation]":
        return self.temperature.deviations(
            [(air.time, air.temperature.value) for air in airs if air.temperature]
        ) + self.humidity.deviations(
            [(air.time, 100 * air.humidity.value) for air in airs if air.humidity]
        )


SOP_19 = AirLimits((18, 27, 2, 1), (35, 65, 20, 4))  # table 1
SOP_15 = AirLimits((20, 23, 1, 1), (40, 60, 10, 4))  # table 1
SOP_21 = AirLimits((18, 27, 2, 1), (40, 60, 20, 4))  # table 1
