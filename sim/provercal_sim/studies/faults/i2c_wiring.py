"""Faults between the I2C bus and a chip. Each wraps the chip, and takes its place on the bus."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from random import Random

from provercal_sim.devices.chips.buses import I2CBus, I2CTarget, no_acknowledge

_START, _WRITE_CONFIG_0, _READ_DATA, _PROBE_INPUTS = 0x08, 0x40, 0x10, 3  # of the ADS122C04


class WireFault:
    """A wrapper that passes every transfer on to its chip. A subclass spoils some of them."""

    def __init__(self, chip: I2CTarget) -> None:
        self._chip = chip

    def write(self, data: bytes) -> None:
        self._chip.write(data)

    def read(self, count: int) -> bytes:
        return self._chip.read(count)


class LooseLead(WireFault):
    """One write in twenty is not acknowledged."""

    def __init__(self, random: Random, chip: I2CTarget) -> None:
        super().__init__(chip)
        self._random = random

    def write(self, data: bytes) -> None:
        if self._random.random() < 0.05:
            raise no_acknowledge()
        super().write(data)


class ReadsAllOnes(WireFault):
    """Every read gives all ones, as when the data line is open."""

    def read(self, count: int) -> bytes:
        return b"\xff" * count


class NeverReady(WireFault):
    """The ADS122C04 never receives its start command, so it never converts."""

    def write(self, data: bytes) -> None:
        if data != bytes((_START,)):
            super().write(data)


class FrozenReading(WireFault):
    """The ADS122C04 repeats the probe's first code for ever, and otherwise works."""

    _inputs, _command, _first = 0, b"", b""

    def write(self, data: bytes) -> None:
        self._command = data
        if len(data) == 2 and data[0] == _WRITE_CONFIG_0:
            self._inputs = data[1] >> 4
        super().write(data)

    def read(self, count: int) -> bytes:
        reply = super().read(count)
        if self._inputs != _PROBE_INPUTS or self._command != bytes((_READ_DATA,)):
            return reply
        self._first = self._first or reply
        return self._first


def rewire(
    bus: I2CBus, wire: Callable[[I2CTarget], WireFault], *addresses: int
) -> Callable[[], None]:
    """Wrap the chips at these addresses, or every chip. Return a function that undoes it."""
    sound = dict(bus.targets)
    bus.targets.update({address: wire(sound[address]) for address in addresses or sound})
    return lambda: bus.targets.update(sound)


@contextmanager
def rewired(bus: I2CBus, wire: Callable[[I2CTarget], WireFault]) -> Iterator[None]:
    """Wrap every chip for the length of a `with` block."""
    mend = rewire(bus, wire)
    try:
        yield
    finally:
        mend()
