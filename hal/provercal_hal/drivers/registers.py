"""Read and write whole registers, where a library cannot or would use read-modify-write."""

from contextlib import AbstractContextManager
from typing import Protocol


class _I2CDevice(Protocol):
    """The part of Adafruit's `I2CDevice` that this module uses."""

    def write(self, data: bytes, /) -> None: ...

    def write_then_readinto(self, sent: bytes, into: bytearray, /) -> None: ...


class ChipLibrary(Protocol):
    """A CircuitPython driver for an I2C chip."""

    i2c_device: AbstractContextManager[_I2CDevice]


def read(chip: ChipLibrary, first: int, count: int = 1) -> bytearray:
    """Read `count` bytes, starting at register `first`, in one transfer."""
    data = bytearray(count)
    with chip.i2c_device as device:
        device.write_then_readinto(bytes((first,)), data)
    return data


def write(chip: ChipLibrary, register: int, value: int) -> None:
    with chip.i2c_device as device:
        device.write(bytes((register, value)))
