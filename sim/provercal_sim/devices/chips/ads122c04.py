"""TI ADS122C04 (datasheet SBAS751), wired to a four-wire PT100.

The current leaves AIN3 and passes the probe, sensed from AIN1 to AIN0, and the reference resistor.
"""

import math
from collections.abc import Callable
from random import Random

from provercal_sim.world.clock import VirtualClock

_CLOCK_HZ = 1.024e6
_SINGLE_SHOT_CYCLES = (51213, 22805, 11557, 5941, 3141, 1749, 1061, 1061)  # by data rate
_CURRENTS_A = (0.0, 10e-6, 50e-6, 100e-6, 250e-6, 500e-6, 1e-3, 1.5e-3)
_INTERNAL_V, _SUPPLY_V = 2.048, 3.3
_NOISE_V = 0.75e-6  # 2 mK at 1 mA; the datasheet has 0.64 µV on the internal reference
_BURN_OUT_A = 10e-6
_POLARITIES = {0: -1, 3: 1}  # by multiplexer setting: AIN0 to AIN1, and AIN1 to AIN0
_MUX_REFERENCE = 12
_ROUTE_AIN3 = 4
_READY, _COUNTER, _BURN_OUT, _INVERTED = 0x80, 0x40, 0x08, 1


class Ads122c04:
    """The ADC of one temperature probe. `ohms` returns None while the probe is unplugged."""

    def __init__(
        self,
        clock: VirtualClock,
        random: Random,
        ohms: Callable[[], float | None],
        die_celsius: Callable[[], float],
        reference_ohms: float = 1620.0,
    ) -> None:
        self._clock = clock
        self._random = random
        self.ohms = ohms
        self.sense_wire_open = False
        self._die_celsius = die_celsius
        self._reference_ohms = reference_ohms
        self._offset_v = random.gauss(0, 8e-6)
        self._current_error = random.gauss(1, 0.01)
        self.reset()

    def reset(self) -> None:
        self._registers = [0, 0, 0, 0]
        self._output = b""
        self._code = self._count = 0
        self._done_at = math.inf

    def write(self, data: bytes) -> None:
        if not data:
            return
        self._finish_conversion()
        command, registers = data[0], self._registers
        register = command >> 2 & 3
        if command & 0xF0 == 0x20:
            self._send(bytes((registers[register],)))
        elif command & 0xF0 == 0x40:
            read_only = _READY if register == 2 else 0
            registers[register] = data[1] & ~read_only | registers[register] & read_only
            if self._done_at != math.inf:  # a write restarts a conversion under way
                self._start()
        elif command & 0xF0 == 0x10:
            counter = bytes((self._count,)) if registers[2] & _COUNTER else b""
            self._send(counter + self._code.to_bytes(3, "big", signed=True))
            registers[2] &= ~_READY
        elif command & 0xFE == 0x08:
            self._start()
        elif command & 0xFE == 0x06:
            self.reset()

    def read(self, count: int) -> bytes:
        return self._output[:count].ljust(count, b"\xff")

    def _send(self, data: bytes) -> None:
        inverted = self._registers[2] >> 4 & 3 == _INVERTED
        self._output = data + bytes(~byte & 0xFF for byte in data) if inverted else data

    def _start(self) -> None:
        turbo = 2 if self._registers[1] & 0x10 else 1
        cycles = _SINGLE_SHOT_CYCLES[self._registers[1] >> 5]
        self._done_at = self._clock.time + cycles / (_CLOCK_HZ * turbo)

    def _finish_conversion(self) -> None:
        if self._clock.time >= self._done_at:
            self._code = max(-(2**23), min(round(self._convert()), 2**23 - 1))
            self._count = (self._count + 1) & 0xFF
            self._registers[2] |= _READY
            self._done_at = math.inf
            if self._registers[1] & 0x08:  # continuous mode
                self._start()

    def _convert(self) -> float:
        config0, config1, config2, config3 = self._registers
        if config1 & 1:
            return round(self._die_celsius() / 0.03125) << 10
        ohms, mux = self.ohms(), config0 >> 4
        flows = ohms is not None and _ROUTE_AIN3 in (config3 >> 5, config3 >> 2 & 7)
        current = _CURRENTS_A[config2 & 7] * self._current_error if flows else 0.0
        external_v = current * self._reference_ohms
        if mux == _MUX_REFERENCE:  # gain 1 against the internal reference, whatever is set
            return external_v / 4 / _INTERNAL_V * 2**23
        reference_v = (_INTERNAL_V, external_v, _SUPPLY_V, _SUPPLY_V)[config1 >> 1 & 3]
        if reference_v == 0:
            return self._random.uniform(-(2**23), 2**23)
        volts = self._random.gauss(self._offset_v, _NOISE_V)
        if polarity := _POLARITIES.get(mux):
            burn_out = _BURN_OUT_A if config2 & _BURN_OUT else 0.0
            if burn_out and self.sense_wire_open:  # without it, the input holds its charge
                volts = _SUPPLY_V - external_v
            else:
                volts += (polarity * current + burn_out) * (ohms or 0.0)
        return volts * (1 << (config0 >> 1 & 7)) / reference_v * 2**23
