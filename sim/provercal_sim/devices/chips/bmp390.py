"""Bosch BMP390 in forced mode. It returns the raw counts that convert to the true air pressure."""

import math
import struct
from collections.abc import Callable

from provercal_sim.devices.chips.buses import RegisterFile, no_acknowledge
from provercal_sim.devices.chips.crc import crc8
from provercal_sim.world.clock import VirtualClock

_CHIP_ID, _STATUS, _DATA, _POWER, _OVERSAMPLING, _TRIM, _COMMAND = 0, 3, 4, 0x1B, 0x1C, 0x31, 0x7E
_PRESSURE_READY, _TEMPERATURE_READY, _COMMAND_READY = 0x20, 0x40, 0x10
_START_S = 0.002
# The chip's calibration constants. They are made up, but within the range of real parts.
_T = (27700, 19200, -7)
_P = (-900, -2600, 35, 0, 25100, 30200, 3, -6, 15900, 6, -55)


class Bmp390(RegisterFile):
    """The barometer."""

    def __init__(self, clock: VirtualClock, air: Callable[[], tuple[float, float]]) -> None:
        """`air` returns the air's temperature in °C and its pressure in Pa."""
        super().__init__()
        self._clock = clock
        self._air = air
        self.reset()
        self._awake_at = -math.inf

    def write(self, data: bytes) -> None:
        if self._clock.time < self._awake_at:
            raise no_acknowledge()
        super().write(data)

    def reset(self) -> None:
        self._registers = bytearray(256)
        self._registers[_CHIP_ID], self._registers[_STATUS] = 0x60, _COMMAND_READY
        self._registers[_OVERSAMPLING] = 0x02
        self._registers[_DATA : _DATA + 6] = b"\x00\x00\x80" * 2
        trim = struct.pack("<HHbhhbbHHbbhbb", *_T, *_P)
        self._registers[_TRIM - 1 : _TRIM + 21] = bytes((crc8(trim, 0x1D) ^ 0xFF,)) + trim
        self._done_at = math.inf
        self._awake_at = self._clock.time + _START_S

    def _store(self, register: int, value: int) -> None:
        if register == _COMMAND and value == 0xB6:
            self.reset()
        elif register == _POWER and value & 0x33 in (0x13, 0x23):
            setting = self._registers[_OVERSAMPLING]
            samples = (1 << (setting & 7)) + (1 << (setting >> 3 & 7))
            self._done_at = self._clock.time + (234 + 392 + 163 + 2020 * samples) * 1e-6
        elif register == _OVERSAMPLING:
            self._registers[register] = value

    def _load(self, register: int) -> int:
        if self._clock.time >= self._done_at:
            self._done_at = math.inf
            self._registers[_DATA : _DATA + 6] = self._measure()
            self._registers[_STATUS] |= _PRESSURE_READY | _TEMPERATURE_READY
        if _DATA <= register < _DATA + 6:
            self._registers[_STATUS] &= ~(_PRESSURE_READY if register < 7 else _TEMPERATURE_READY)
        return self._registers[register]

    def _measure(self) -> bytes:
        celsius, pascals = self._air()
        raw_t = _count_for(celsius, _celsius)
        raw_p = _count_for(pascals, lambda raw: _pascals(raw, _celsius(raw_t)))
        return raw_p.to_bytes(3, "little") + raw_t.to_bytes(3, "little")


def _celsius(raw: float) -> float:
    excess = raw - _T[0] * 256
    return excess * _T[1] / 2**30 + excess**2 * _T[2] / 2**48


def _pascals(raw: float, t: float) -> float:
    p1, p2, p3, p4, p5, p6, p7, p8, p9, p10, p11 = _P
    offset = p5 * 8 + t * (p6 / 2**6 + t * (p7 / 2**8 + t * p8 / 2**15))
    gain = (p1 - 2**14) / 2**20 + t * ((p2 - 2**14) / 2**29 + t * (p3 / 2**32 + t * p4 / 2**37))
    return offset + raw * (gain + raw * ((p9 + p10 * t) / 2**48 + raw * p11 / 2**65))


def _count_for(value: float, reading: Callable[[float], float]) -> int:
    """Return the raw count for which `reading` gives this value, by Newton's method."""
    raw = float(2**23)
    for _ in range(5):
        raw += (value - reading(raw)) / (reading(raw + 1) - reading(raw))
    return max(0, min(round(raw), 2**24 - 1))
