"""The driver for a balance on a serial port. It polls the balance, and never waits for a reply."""

import math
from collections.abc import Callable

from provercal_hal.drivers.balance_protocols import PROTOCOLS, BalanceReply
from provercal_hal.drivers.poll_gaps import PollGapDetector
from provercal_hal.drivers.serial_port import ReopeningPort
from provercal_hal.ports import Clock, DeviceFault, FaultCode, MassReading, ScaleSetup
from provercal_hal.wiring import SerialPort

_PERIOD_S = 0.3
_SILENT_S = 2.0
_LONGEST_LINE = 64
_BACKLOG_BYTES = 1024  # a read this long may have left more bytes in the buffer
_KG_IN = {"kg": 1.0, "g": 1e-3, "mg": 1e-6, "lb": 0.45359237}

OpenPort = Callable[[int, str], SerialPort]  # takes the baud rate, and a framing such as 7E1


class SerialBalance:
    """A `MassSensor` on a serial port. It reconnects when the job's scale setup changes."""

    def __init__(self, open_port: OpenPort, clock: Clock) -> None:
        self._open_port = open_port
        self._clock = clock
        self._connection: _BalanceConnection | None = None

    def poll(self, setup: ScaleSetup) -> MassReading | None:
        if self._connection is None or self._connection.setup != setup:
            if self._connection:
                self._connection.port.close()
            self._connection = _BalanceConnection(setup, self._open_port, self._clock)
        reply = self._connection.poll(self._clock.now())
        return _in_kilograms(reply, setup.unit) if reply else None


class _BalanceConnection:
    """The exchange with a balance, in one protocol and with one set of line settings."""

    def __init__(self, setup: ScaleSetup, open_port: OpenPort, clock: Clock) -> None:
        self.setup = setup
        self._protocol = protocol = PROTOCOLS[setup.kind]
        line = setup.baud or protocol.baud, setup.framing or protocol.framing
        self.port = ReopeningPort(lambda: open_port(*line), clock)
        self._poll_gaps = PollGapDetector()
        self._backlogged = False
        self._pending = b""
        self._asked_at = self._last_reply_at = self._garbled_at = -math.inf

    def poll(self, now: float) -> BalanceReply | None:
        """Send a request if one is due, and return the newest reply, if any.

        Raise DeviceFault if the balance reports an error, or gives no valid reply for 2 s.
        """
        lines = self._fresh_lines(now)
        if now - self._asked_at >= _PERIOD_S:
            self._asked_at = now
            self.port.write(self._protocol.read_command)
        if lines:
            try:
                reply = self._protocol.parse(lines[-1].decode("ascii", "replace"))
            except DeviceFault:
                self._last_reply_at = now
                raise
            if reply:
                self._last_reply_at = now
                return reply
            self._garbled_at = now
        if now - self._last_reply_at > _SILENT_S:
            noisy = self._pending or now - self._garbled_at < _SILENT_S
            raise DeviceFault(FaultCode.GARBLED if noisy else FaultCode.SILENT)
        return None

    def _fresh_lines(self, now: float) -> list[bytes]:
        """Return the complete lines received since the last poll.

        After a gap in polling, the buffered lines may be of an earlier load, so they are dropped. A
        balance that sends continuously can leave a backlog that takes several reads to drop.
        """
        received = self.port.read()
        if self._poll_gaps.follows_a_gap(now) or self._backlogged:
            self._backlogged = len(received) >= _BACKLOG_BYTES
            self._pending, self._last_reply_at = b"", now
            return []
        *lines, pending = (self._pending + received).split(b"\r\n")
        self._pending = pending[-_LONGEST_LINE:]
        return lines


def _in_kilograms(reply: BalanceReply, unit: str) -> MassReading:
    if not reply.unit:  # SBI leaves the unit out while the load moves
        return MassReading(None, stable=False)
    if reply.unit != unit:
        raise DeviceFault(f"shows {reply.unit[:6]}, not {unit}")
    return MassReading(reply.value * _KG_IN[unit], reply.stable)
