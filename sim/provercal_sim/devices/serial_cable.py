"""A simulated serial cable, on the virtual clock."""

from collections import deque

from provercal_sim.world.clock import VirtualClock


class OneWayWire:
    """One direction of a cable. Bytes arrive after the time that their baud rate takes."""

    def __init__(self, clock: VirtualClock, baud: int) -> None:
        self._clock = clock
        self._byte_s = 10 / baud
        self._in_flight: deque[tuple[float, bytes]] = deque()

    def put(self, data: bytes) -> None:
        at = max(self._clock.time, self._in_flight[-1][0] if self._in_flight else 0.0)
        for start in range(0, len(data), 16):
            piece = data[start : start + 16]
            at += len(piece) * self._byte_s
            self._in_flight.append((at, piece))

    def take(self) -> bytes:
        arrived = b""
        while self._in_flight and self._in_flight[0][0] <= self._clock.time:
            arrived += self._in_flight.popleft()[1]
        return arrived


class CableEnd:
    """One end of a cable, as a `SerialPort`."""

    def __init__(self, incoming: OneWayWire, outgoing: OneWayWire) -> None:
        self._incoming = incoming
        self._outgoing = outgoing

    def read(self, size: int = 0) -> bytes:
        return self._incoming.take()

    def write(self, data: bytes) -> int:
        self._outgoing.put(data)
        return len(data)

    def close(self) -> None:
        """Do nothing, since a simulated port holds no resource."""


def virtual_cable(clock: VirtualClock, baud: int) -> tuple[CableEnd, CableEnd]:
    """Return the two ends of a new cable."""
    there, back = OneWayWire(clock, baud), OneWayWire(clock, baud)
    return CableEnd(there, back), CableEnd(back, there)
