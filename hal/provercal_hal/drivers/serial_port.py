"""A serial port that never blocks, and that reopens itself after a hang-up."""

import contextlib
import errno
import math
import os
from collections.abc import Callable
from typing import TYPE_CHECKING, TypeVar

import serial

from provercal_hal.bus import RETRY_S
from provercal_hal.ports import Clock
from provercal_hal.wiring import SerialPort

if TYPE_CHECKING:
    from _typeshed import ReadableBuffer

try:
    from termios import error as _termios_error

    _HANG_UPS: tuple[type[Exception], ...] = (OSError, _termios_error)
except ImportError:  # Windows
    _HANG_UPS = (OSError,)

T = TypeVar("T")


class _NonBlockingSerial(serial.Serial):
    """pyserial's port, with a write that returns at once."""

    def write(self, data: "ReadableBuffer", /) -> int:
        """Write what fits. pyserial 3.5 spins for ever on a full buffer, whatever its time-out."""
        try:
            return os.write(self.fileno(), data)
        except BlockingIOError:
            return 0


def open_serial(path: str, baud: int, framing: str = "8N1") -> SerialPort:
    """Open a port for exclusive, non-blocking use. Raise OSError if it cannot be opened."""
    bits, parity, stop_bits = list(framing)
    try:
        port = _NonBlockingSerial(
            path, baud, int(bits), parity, int(stop_bits), timeout=0, exclusive=True
        )
    except ValueError as error:  # pyserial raises this if the adapter refuses the baud rate
        raise OSError(errno.EINVAL, str(error)) from error
    if parity != serial.PARITY_NONE:
        _check_parity(port.fileno())
    return port


def _check_parity(descriptor: int) -> None:
    """Turn on the kernel's parity check, so that a damaged byte arrives as NUL.

    By itself pyserial sends parity, but does not check it.
    """
    import termios

    modes = termios.tcgetattr(descriptor)
    modes[0] = modes[0] & ~termios.IGNPAR | termios.INPCK
    termios.tcsetattr(descriptor, termios.TCSANOW, modes)


class ReopeningPort:
    """A `HostPort` that opens on first use, and tries again each second after a failure."""

    def __init__(self, open_port: Callable[[], SerialPort], clock: Clock) -> None:
        self._open = open_port
        self._clock = clock
        self._port: SerialPort | None = None
        self._retry_at = -math.inf

    def read(self) -> bytes:
        return self._use(lambda port: port.read(4096), b"")

    def write(self, data: bytes) -> int:
        """Send what fits. If the port is gone, drop the bytes: the other end will ask again."""
        return self._use(lambda port: port.write(data) or 0, len(data))

    def close(self) -> None:
        if self._port is not None:
            with contextlib.suppress(*_HANG_UPS):
                self._port.close()
        self._port = None

    def _use(self, action: Callable[[SerialPort], T], when_gone: T) -> T:
        if self._port is None and self._clock.now() < self._retry_at:
            return when_gone
        try:
            if self._port is None:
                self._port = self._open()
            return action(self._port)
        except _HANG_UPS:
            self.close()
            self._retry_at = self._clock.now() + RETRY_S
            return when_gone
