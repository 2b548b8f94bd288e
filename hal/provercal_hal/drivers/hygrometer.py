"""The driver for the SHT45 temperature and humidity sensor."""

from adafruit_sht4x import SHT4x

from provercal_hal.bus import DeadlineI2C, ReconnectingChip, in_range


class Sht45Hygrometer:
    """A `Hygrometer` on an SHT45."""

    def __init__(self, bus: DeadlineI2C, address: int) -> None:
        self._chip = ReconnectingChip(bus, lambda: SHT4x(bus, address))

    def read(self) -> tuple[float, float]:
        return self._chip.use(_measure)


def _measure(sensor: SHT4x) -> tuple[float, float]:
    celsius, percent = sensor.measurements
    return in_range(celsius, -30, 55), in_range(percent, 0.5, 100)
