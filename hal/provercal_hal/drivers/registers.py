"""Whole registers, where a library has no way to them or writes back what it has just read."""

from typing import Any, Protocol


class ChipLibrary(Protocol):
    i2c_device: Any


def read(chip: ChipLibrary, first: int, count: int = 1) -> bytearray:
    data = bytearray(count)
    with chip.i2c_device as device:
        device.write_then_readinto(bytes((first,)), data)
    return data


def write(chip: ChipLibrary, register: int, value: int) -> None:
    with chip.i2c_device as device:
        device.write(bytes((register, value)))
