"""Maxim DS3231 real-time clock, in 24-hour mode. It runs on its battery through a power cut."""

from datetime import datetime, timedelta

from provercal_sim.devices.chips.buses import RegisterFile
from provercal_sim.world.clock import VirtualClock

_CONTROL, _STATUS = 0x0E, 0x0F
_OSCILLATOR_STOPPED = 0x80


class Ds3231(RegisterFile):
    """The real-time clock.

    Like a new chip, it starts in 2000 with its oscillator flagged as stopped.
    """

    def __init__(self, clock: VirtualClock) -> None:
        super().__init__()
        self._clock = clock
        self._registers = bytearray(256)
        self.lose_time()

    def lose_time(self) -> None:
        self._set(datetime(2000, 1, 1))
        self._registers[_CONTROL], self._registers[_STATUS] = 0x1C, _OSCILLATOR_STOPPED | 0x08

    def write(self, data: bytes) -> None:
        """Latch the present time into the registers, then take the write."""
        now = self._at_zero + timedelta(seconds=self._clock.time)
        time = now.second, now.minute, now.hour
        date = now.isoweekday(), now.day, now.month, now.year % 100
        self._registers[:7] = bytes(part // 10 << 4 | part % 10 for part in time + date)
        super().write(data)
        if len(data) > 1 and data[0] < 7:
            second, minute, hour, _, day, month, year = (
                10 * (byte >> 4) + (byte & 15) for byte in self._registers[:7]
            )
            self._set(datetime(2000 + year, month, day, hour, minute, second))

    def _set(self, time: datetime) -> None:
        self._at_zero = time - timedelta(seconds=self._clock.time)

    def _store(self, register: int, value: int) -> None:
        if register == _STATUS:  # the flag can be cleared, but not set
            value &= self._registers[register] | ~_OSCILLATOR_STOPPED
        self._registers[register] = value

    def _load(self, register: int) -> int:
        return self._registers[register]
