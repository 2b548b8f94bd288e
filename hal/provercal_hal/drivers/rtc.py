"""The driver for the DS3231 real-time clock, which keeps UTC."""

from datetime import UTC, datetime, timedelta

from adafruit_ds3231 import DS3231

from provercal_hal.bus import DeadlineI2C, ReconnectingChip, require_valid_read
from provercal_hal.drivers import registers
from provercal_hal.ports import DeviceFault, FaultCode

_HOURS, _TWELVE_HOUR = 0x02, 0x40
_YEARS = range(2001, 2100)  # it starts from 2000, and counts only two digits


class Ds3231Clock:
    """A `RealTimeClock` on a DS3231."""

    def __init__(self, bus: DeadlineI2C) -> None:
        self._chip = ReconnectingChip(bus, lambda: DS3231(bus))

    def read(self) -> datetime:
        time = self._chip.use(_read)
        if time is None:  # raised outside `use`, so that the clock can be set at once
            raise DeviceFault(FaultCode.LOST_TIME)
        return time

    def set(self, time: datetime) -> None:
        self._chip.use(lambda chip: setattr(chip, "datetime", time.astimezone(UTC).timetuple()))


def _read(chip: DS3231) -> datetime | None:
    """Return the time, or None if the chip has lost it. Read twice, as there is no checksum."""
    first = _time(chip)
    if chip.lost_power or _counts_twelve_hours(chip):
        return None
    second = _time(chip)
    if first is None or second is None:
        return None
    require_valid_read(timedelta(0) <= second - first <= timedelta(seconds=1))
    return second


def _counts_twelve_hours(chip: DS3231) -> bool:
    """Return True if other software left the chip in 12-hour mode.

    The library would then read 1 p.m. as 21:00.
    """
    return bool(registers.read(chip, _HOURS)[0] & _TWELVE_HOUR)


def _time(chip: DS3231) -> datetime | None:
    year, month, day, hour, minute, second = chip.datetime[:6]
    if year not in _YEARS:
        return None
    try:
        return datetime(year, month, day, hour, minute, second, tzinfo=UTC)
    except ValueError:
        return None
