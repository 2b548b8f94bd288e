"""Each procedure's limits on the air."""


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


class AirLimits:
    """A procedure's limits. Each is given as the lowest, the highest, the change, and its hours."""

    def __init__(self, temperature: "tuple[float, ...]", humidity: "tuple[float, ...]") -> None:
        self._temperature = temperature
        self._humidity = humidity

    @property
    def temperature(self) -> AirRange:
        return AirRange("air_temperature", "The air temperature", "°C", self._temperature)

    @property
    def humidity(self) -> AirRange:
        return AirRange("humidity", "The relative humidity", "%", self._humidity)


SOP_19 = AirLimits((18, 27, 2, 1), (35, 65, 20, 4))  # table 1
SOP_15 = AirLimits((20, 23, 1, 1), (40, 60, 10, 4))  # table 1
SOP_21 = AirLimits((18, 27, 2, 1), (40, 60, 20, 4))  # table 1
