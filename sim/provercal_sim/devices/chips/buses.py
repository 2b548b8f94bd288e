"""Simulated I2C, SPI and GPIO, with Blinka's interfaces. Each transfer takes virtual time."""

import errno
from collections.abc import Callable
from typing import Protocol

from provercal_sim.world.clock import VirtualClock

_I2C_BYTE_S = 9 / 100_000


class I2CTarget(Protocol):
    """A chip on the I2C bus. Either method may raise `no_acknowledge()`."""

    def write(self, data: bytes) -> None: ...

    def read(self, count: int) -> bytes: ...


def no_acknowledge() -> OSError:
    """Return the error that Linux raises when a chip does not acknowledge."""
    return OSError(errno.EIO, "Remote I/O error")


class _Lockable:
    """The lock that Blinka's buses have."""

    def __init__(self, clock: VirtualClock) -> None:
        self._clock = clock
        self._locked = False

    def try_lock(self) -> bool:
        was_locked, self._locked = self._locked, True
        return not was_locked

    def unlock(self) -> None:
        self._locked = False


class I2CBus(_Lockable):
    """An I2C bus at 100 kHz. `targets` holds its chips by address."""

    def __init__(self, clock: VirtualClock) -> None:
        super().__init__(clock)
        self.targets: dict[int, I2CTarget] = {}

    def writeto(
        self, address: int, buffer: bytes, *, start: int = 0, end: int | None = None
    ) -> None:
        data = bytes(buffer[start:end])
        self._target(address, len(data)).write(data)

    def readfrom_into(
        self, address: int, buffer: bytearray, *, start: int = 0, end: int | None = None
    ) -> None:
        count = (len(buffer) if end is None else end) - start
        buffer[start:end] = self._target(address, count).read(count)

    def writeto_then_readfrom(
        self,
        address: int,
        sent: bytes,
        into: bytearray,
        *,
        out_start: int = 0,
        out_end: int | None = None,
        in_start: int = 0,
        in_end: int | None = None,
    ) -> None:
        data, count = bytes(sent[out_start:out_end]), len(into[in_start:in_end])
        target = self._target(address, len(data) + 1 + count)  # the address is sent twice
        target.write(data)
        into[in_start:in_end] = target.read(count)

    def _target(self, address: int, count: int) -> I2CTarget:
        self._clock.sleep((count + 1) * _I2C_BYTE_S)
        if address not in self.targets:
            raise no_acknowledge()
        return self.targets[address]


class SPIBus(_Lockable):
    """A write-only SPI bus, which passes its bytes to `listener`."""

    def __init__(self, clock: VirtualClock, listener: Callable[[bytes], None]) -> None:
        super().__init__(clock)
        self._listener = listener
        self._baud = 100_000

    def configure(self, baudrate: int, polarity: int, phase: int) -> None:
        self._baud = baudrate

    def write(self, data: bytes) -> None:
        self._clock.sleep(8 * len(data) / self._baud)
        self._listener(bytes(data))


class OutputPin:
    """An output pin, which calls `on_change` with each new level."""

    def __init__(self, on_change: Callable[[bool], None] = lambda level: None) -> None:
        self._on_change = on_change
        self._level = False

    def switch_to_output(self, value: bool = False) -> None:
        self.value = value

    @property
    def value(self) -> bool:
        return self._level

    @value.setter
    def value(self, level: bool) -> None:
        if level != self._level:
            self._level = level
            self._on_change(level)


class InputPin:
    """An input pin, whose value comes from calling `level`."""

    def __init__(self, level: Callable[[], bool]) -> None:
        self.level = level

    @property
    def value(self) -> bool:
        return self.level()

    @value.setter
    def value(self, _: bool) -> None:
        raise AttributeError("not an output")


class RegisterFile:
    """A base for chips with numbered registers.

    The first byte of a write selects a register, and later bytes go to the registers after it.
    """

    def __init__(self) -> None:
        self._pointer = 0

    def write(self, data: bytes) -> None:
        if data:
            self._pointer = data[0]
            for offset, value in enumerate(data[1:]):
                self._store(self._pointer + offset, value)

    def read(self, count: int) -> bytes:
        if count == 1:
            return bytes((self._load(self._pointer),))
        return bytes(self._load(self._pointer + offset) for offset in range(count))

    def _store(self, register: int, value: int) -> None:
        raise NotImplementedError

    def _load(self, register: int) -> int:
        raise NotImplementedError
