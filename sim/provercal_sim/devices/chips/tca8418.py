"""TI TCA8418 keypad scanner."""

from collections import deque

from provercal_sim.devices.chips.buses import RegisterFile

_INTERRUPTS, _EVENT_COUNT, _NEXT_EVENT, _ROWS_SCANNED, _COLUMNS_SCANNED = 2, 3, 4, 0x1D, 0x1E
_FIFO_DEPTH = 10
_KEY_INTERRUPT, _OVERFLOW_INTERRUPT = 0x01, 0x08


class Tca8418(RegisterFile):
    """The keypad's scanner, with its queue of ten key events."""

    def __init__(self) -> None:
        super().__init__()
        self.reset()

    def reset(self) -> None:
        self._registers = bytearray(256)
        self._events: deque[int] = deque()

    def change(self, row: int, column: int, pressed: bool) -> None:
        """Queue a press or a release, if the chip is set up to scan that key."""
        registers = self._registers
        if not (registers[_ROWS_SCANNED] >> row & 1 and registers[_COLUMNS_SCANNED] >> column & 1):
            return
        if len(self._events) == _FIFO_DEPTH:
            registers[_INTERRUPTS] |= _OVERFLOW_INTERRUPT
            return
        self._events.append(10 * row + column + 1 | pressed << 7)
        registers[_INTERRUPTS] |= _KEY_INTERRUPT

    def _store(self, register: int, value: int) -> None:
        if register == _INTERRUPTS:  # writing a one clears its bit
            self._registers[register] &= ~value
        else:
            self._registers[register] = value

    def _load(self, register: int) -> int:
        if register == _EVENT_COUNT:
            return len(self._events)
        if register == _NEXT_EVENT:
            return self._events.popleft() if self._events else 0
        return self._registers[register]
