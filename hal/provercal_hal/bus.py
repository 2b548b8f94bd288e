"""An I2C bus with a deadline, and a wrapper that reconnects a chip after a fault."""

import contextlib
import math
from collections.abc import Callable
from typing import Generic, TypeVar

from provercal_hal.ports import Clock, DeviceFault, FaultCode
from provercal_hal.wiring import I2C

DEADLINE_S = 0.06
RETRY_S = 1.0

Driver = TypeVar("Driver")
T = TypeVar("T")


class DeadlineI2C:
    """An I2C bus that raises TimeoutError once `deadline` has passed.

    The Adafruit drivers poll without a time-out, so a dead chip would otherwise hang the loop.
    """

    def __init__(self, bus: I2C, clock: Clock) -> None:
        self._bus = bus
        self.clock = clock
        self.deadline = -math.inf

    def try_lock(self) -> bool:
        self._check()
        return self._bus.try_lock()

    def unlock(self) -> None:
        self._bus.unlock()

    def writeto(self, address: int, buffer: bytes, **span: int | None) -> None:
        self._check()
        self._bus.writeto(address, buffer, **span)

    def readfrom_into(self, address: int, buffer: bytearray, **span: int | None) -> None:
        self._check()
        self._bus.readfrom_into(address, buffer, **span)

    def writeto_then_readfrom(
        self, address: int, sent: bytes, into: bytearray, **span: int | None
    ) -> None:
        self._check()
        self._bus.writeto_then_readfrom(address, sent, into, **span)

    def scan(self) -> set[int]:
        """Return the addresses at which a chip answers."""
        answering = set()
        for address in range(0x08, 0x78):
            self.deadline = self.clock.now() + DEADLINE_S
            with contextlib.suppress(OSError):
                self.writeto(address, b"")
                answering.add(address)
        return answering

    def _check(self) -> None:
        if self.clock.now() > self.deadline:
            raise TimeoutError("the bus deadline has passed")


class ReconnectingChip(Generic[Driver]):
    """Holds a chip's driver.

    It builds the driver on first use, and again a second after a fault.
    """

    def __init__(self, bus: DeadlineI2C, connect: Callable[[], Driver]) -> None:
        self._bus = bus
        self._connect = connect
        self._driver: Driver | None = None
        self._fault = ""
        self._retry_at = -math.inf

    def use(self, action: Callable[[Driver], T]) -> T:
        """Call `action` with the driver, within the bus deadline. A failure raises DeviceFault."""
        bus = self._bus
        if self._driver is None and bus.clock.now() < self._retry_at:
            raise DeviceFault(self._fault)
        bus.deadline = bus.clock.now() + DEADLINE_S
        try:
            if self._driver is None:
                self._driver = self._connect()
            return action(self._driver)
        # The drivers raise ValueError for an absent chip and RuntimeError for a bad checksum.
        except (DeviceFault, OSError, RuntimeError, ValueError) as error:
            self._driver, self._retry_at = None, bus.clock.now() + RETRY_S
            self._fault = error.cause if isinstance(error, DeviceFault) else FaultCode.NO_ANSWER
            raise DeviceFault(self._fault) from error


def require_valid_read(is_valid: bool) -> None:
    """Raise DeviceFault if a check on the bytes just read has failed.

    The bus reports no error when a lead comes loose during a read. The remaining bits just read as
    ones, so each driver must check them.
    """
    if not is_valid:
        raise DeviceFault(FaultCode.NO_ANSWER)


def in_range(value: float, low: float, high: float) -> float:
    """Return the value, or raise DeviceFault if it is outside the limits.

    The Adafruit drivers return some failures as ordinary numbers.
    """
    if not low <= value <= high:
        raise DeviceFault("out of range")
    return value
