"""The buses, pins and ports that drivers are built on. A Pi or the simulator supplies them."""

from collections.abc import Callable
from typing import Protocol

from provercal_hal.ports import Clock, UsbStick


class I2C(Protocol):
    """The part of Blinka's `busio.I2C` that the drivers use."""

    def try_lock(self) -> bool: ...

    def unlock(self) -> None: ...

    # Each of these takes an address and its buffers, with start and end offsets as keywords.
    @property
    def writeto(self) -> Callable[..., None]: ...

    @property
    def readfrom_into(self) -> Callable[..., None]: ...

    @property
    def writeto_then_readfrom(self) -> Callable[..., None]: ...


class Pin(Protocol):
    """A GPIO pin. True is high."""

    value: bool


class SerialPort(Protocol):
    """The part of pyserial's `Serial` that the drivers use."""

    def read(self, size: int) -> bytes: ...

    def write(self, data: bytes, /) -> int | None: ...

    def close(self) -> None: ...


class Wiring(Protocol):
    """Opens the buses, pins and ports of one board."""

    @property
    def clock(self) -> Clock: ...

    @property
    def simulated(self) -> bool: ...

    def i2c(self) -> I2C: ...

    def spi(self) -> object:
        """Return the SPI bus, which has the interface of Blinka's `busio.SPI`."""

    def output_pin(self, gpio: int) -> Pin:
        """Claim a pin as an output, and drive it low."""

    def input_pin(self, gpio: int) -> Pin:
        """Claim a pin as an input, with its pull-up on."""

    def stick(self, folder: str) -> UsbStick: ...

    def open_serial(self, path: str, baud: int, framing: str = "8N1") -> SerialPort:
        """Open a serial port that never blocks."""
