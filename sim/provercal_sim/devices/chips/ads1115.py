"""TI ADS1115 in single-shot mode, with a voltage on input A0 and the others grounded."""

import math
from collections.abc import Callable

from provercal_sim.world.clock import VirtualClock

_CONVERSION, _CONFIG = 0, 1
_START = _IDLE = 0x8000
_A0_TO_GROUND = 4
_SPANS_V = (6.144, 4.096, 2.048, 1.024, 0.512, 0.256, 0.256, 0.256)
_RATES = (8, 16, 32, 64, 128, 250, 475, 860)


class Ads1115:
    """The ADC that measures the pressure transducer's loop current."""

    def __init__(self, clock: VirtualClock, volts: Callable[[], float]) -> None:
        self._clock = clock
        self._volts = volts
        self.reset()

    def reset(self) -> None:
        self._registers = [0x0000, 0x8583, 0x8000, 0x7FFF]
        self._pointer = _CONVERSION
        self._done_at = math.inf

    def write(self, data: bytes) -> None:
        if data:
            self._pointer = data[0] & 3
        if len(data) == 3 and self._pointer != _CONVERSION:
            value = data[1] << 8 | data[2]
            if self._pointer == _CONFIG:
                if value & _START and not self._clock.time < self._done_at < math.inf:
                    seconds = 1 / _RATES[value >> 5 & 7] + 25e-6
                    self._done_at = self._clock.time + seconds
                value = value & ~_IDLE | (_IDLE if self._done_at == math.inf else 0)
            self._registers[self._pointer] = value

    def read(self, count: int) -> bytes:
        if self._clock.time >= self._done_at:
            config = self._registers[_CONFIG]
            volts = self._volts() if config >> 12 & 7 == _A0_TO_GROUND else 0.0
            code = round(volts / _SPANS_V[config >> 9 & 7] * 2**15)
            self._registers[_CONVERSION] = max(-(2**15), min(code, 2**15 - 1)) & 0xFFFF
            self._registers[_CONFIG] |= _IDLE
            self._done_at = math.inf
        return self._registers[self._pointer].to_bytes(2, "big")[:count]
