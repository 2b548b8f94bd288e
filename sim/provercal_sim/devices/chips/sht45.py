"""Sensirion SHT45, taking the longest times that its datasheet allows."""

import math
from collections.abc import Callable

from provercal_sim.devices.chips.buses import no_acknowledge
from provercal_sim.devices.chips.crc import crc8
from provercal_sim.world.clock import VirtualClock

_MEASURING_S = {0xFD: 0.0083, 0xF6: 0.0045, 0xE0: 0.0016}
_SOFT_RESET, _RESET_S = 0x94, 0.001


class Sht45:
    """The hygrometer. `air` returns the temperature in °C and the humidity in per cent."""

    def __init__(self, clock: VirtualClock, air: Callable[[], tuple[float, float]]) -> None:
        self._clock = clock
        self._air = air
        self._busy_until = -math.inf
        self._output = b""

    def reset(self) -> None:
        self._busy_until, self._output = self._clock.time + _RESET_S, b""

    def write(self, data: bytes) -> None:
        if self._clock.time < self._busy_until:
            raise no_acknowledge()
        if data == bytes((_SOFT_RESET,)):
            self.reset()
        elif data and data[0] in _MEASURING_S:
            celsius, percent = self._air()
            self._busy_until = self._clock.time + _MEASURING_S[data[0]]
            self._output = _word((celsius + 45) / 175) + _word((percent + 6) / 125)

    def read(self, count: int) -> bytes:
        if self._clock.time < self._busy_until or not self._output:
            raise no_acknowledge()
        output, self._output = self._output, b""
        return output[:count].ljust(count, b"\xff")


def _word(share: float) -> bytes:
    """Encode a share of the full scale as two bytes and their CRC."""
    ticks = max(0, min(round(share * 65535), 65535)).to_bytes(2)
    return ticks + bytes((crc8(ticks, 0x31),))
