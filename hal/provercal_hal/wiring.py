"""The buses and pins that drivers are built on: a Pi's, or a simulator's."""

from collections.abc import Callable
from typing import Protocol

from provercal_hal.ports import Clock, UsbStick


class I2C(Protocol):
    def try_lock(self) -> bool: ...

    def unlock(self) -> None: ...

    # Each takes an address, its buffers, and their spans as keywords.
    @property
    def writeto(self) -> Callable[..., None]: ...

    @property
    def readfrom_into(self) -> Callable[..., None]: ...

    @property
    def writeto_then_readfrom(self) -> Callable[..., None]: ...


class Pin(Protocol):
    value: bool


class SerialPort(Protocol):
    def read(self, size: int) -> bytes: ...

    def write(self, data: bytes, /) -> int | None: ...

    def close(self) -> None: ...


class Wiring(Protocol):
    @property
    def clock(self) -> Clock: ...

    @property
    def simulated(self) -> bool: ...

    def i2c(self) -> I2C: ...

    def spi(self) -> object:
        """With the interface of Blinka's `busio.SPI`."""

    def output_pin(self, gpio: int) -> Pin:
        """Driven low."""

    def input_pin(self, gpio: int) -> Pin:
        """Pulled up."""

    def stick(self, folder: str) -> UsbStick: ...

    def open_serial(self, path: str, baud: int, framing: str = "8N1") -> SerialPort:
        """A port that never blocks."""
