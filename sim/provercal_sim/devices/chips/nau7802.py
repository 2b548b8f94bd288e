"""Nuvoton NAU7802, with a bridge on channel 1. Its gain differs a little after each reset."""

import math
from collections.abc import Callable
from random import Random

from provercal_sim.devices.chips.buses import RegisterFile
from provercal_sim.world.clock import VirtualClock

_POWER, _GAIN, _CONTROL, _RESULT = 0x00, 0x01, 0x02, 0x12
_RESET, _DIGITAL, _ANALOGUE, _POWER_READY = 0x01, 0x02, 0x04, 0x08
_CYCLE_START, _CYCLE_READY, _REGULATOR = 0x10, 0x20, 0x80
_CONVERTING = _DIGITAL | _ANALOGUE | _CYCLE_START
_CALIBRATING = 0x04
_RATES = (10, 20, 40, 80, 10, 10, 10, 320)
_FIRST_RESULT_S = 0.6
# The datasheet gives neither of these.
_CALIBRATION_S = 0.35
_SPAN_STEP_SD = 0.003


class Nau7802(RegisterFile):
    """The load cells' ADC."""

    def __init__(self, clock: VirtualClock, random: Random, counts: Callable[[], float]) -> None:
        """`counts` returns the bridge's signal in ADC counts, at a gain of 128."""
        super().__init__()
        self._clock = clock
        self._random = random
        self._counts = counts
        self.reset()

    def reset(self) -> None:
        self._registers = bytearray(32)
        self.span = self._random.gauss(1, _SPAN_STEP_SD)
        self._offset = self._random.gauss(0, 3000)  # until it is calibrated away
        self._next_at = self._calibrated_at = math.inf
        self._code = 0

    def _store(self, register: int, value: int) -> None:
        if register == _POWER and value & _RESET:
            self.reset()
            value = _RESET
        elif register == _POWER:
            value &= ~(_POWER_READY | _CYCLE_READY)
            value |= self._registers[_POWER] & _CYCLE_READY | _POWER_READY * bool(value & _DIGITAL)
            if value & _CONVERTING != _CONVERTING:
                self._next_at = math.inf
            elif self._next_at == math.inf:
                self._next_at = self._clock.time + _FIRST_RESULT_S
        elif register == _CONTROL and value & _CALIBRATING:
            self._calibrated_at = self._clock.time + _CALIBRATION_S
        self._registers[register] = value

    def _load(self, register: int) -> int:
        registers, now = self._registers, self._clock.time
        if now >= self._calibrated_at:
            registers[_CONTROL] &= ~_CALIBRATING
            self._offset, self._calibrated_at = 0.0, math.inf
        if now >= self._next_at:
            period = 1 / _RATES[registers[_CONTROL] >> 4 & 7]
            self._next_at += period * (1 + (now - self._next_at) // period)
            self._convert()
        if register == _RESULT:  # reading the first byte latches all three
            registers[_RESULT : _RESULT + 3] = self._code.to_bytes(3, signed=True)
            registers[_POWER] &= ~_CYCLE_READY
        return registers[register]

    def _convert(self) -> None:
        registers = self._registers
        excited = bool(registers[_POWER] & _REGULATOR)
        gain = self.span * (1 << (registers[_GAIN] & 7)) / 128
        code = round(self._counts() * excited * gain + self._offset)
        self._code = max(-(2**23), min(code, 2**23 - 1))
        registers[_POWER] |= _CYCLE_READY
