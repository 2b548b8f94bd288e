"""The office's end of the serial link. It repeats each request until the controller replies."""

import random
import time
from collections.abc import Iterator
from contextlib import contextmanager
from typing import NamedTuple, Protocol

import serial
from serial.tools import list_ports

from provercal_host.errors import Refusal
from provercal_wire import messages
from provercal_wire.messages import Message

BAUD = 115_200
_GADGET_SERIAL = (0x0525, 0xA4A7)  # the USB vendor and product ids of Linux's g_serial
_FIRST_TRIES = 5  # few, so that a wrong port is soon refused
_LATER_TRIES = 10  # once the controller has answered, silence is most likely noise
_REPLY_DELAY_S = 1.0  # that a controller may take before it starts to reply

try:
    from termios import error as _termios_error

    _PORT_ERRORS: tuple[type[Exception], ...] = (OSError, ValueError, _termios_error)
except ImportError:  # Windows
    _PORT_ERRORS = (OSError, ValueError)


class ControllerRefusal(Refusal):
    """The link works, but the controller cannot do what was asked."""


class Transport(Protocol):
    """What carries the link's bytes: a serial port, or a simulated cable."""

    name: str
    baud: int

    def now(self) -> float:
        """The time in seconds, on a clock that never goes back."""

    def send(self, data: bytes) -> None: ...

    def receive(self) -> bytes:
        """Return the bytes that have arrived. If there are none, wait briefly first."""


class SerialTransport:
    """A real serial port as a `Transport`."""

    def __init__(self, port: serial.Serial, name: str) -> None:
        self._port = port
        self.name = name
        self.baud = port.baudrate

    def now(self) -> float:
        return time.monotonic()

    def send(self, data: bytes) -> None:
        with self._refusing_a_lost_link():
            self._port.write(data)

    def receive(self) -> bytes:
        with self._refusing_a_lost_link():
            return self._port.read(self._port.in_waiting or 1)

    @contextmanager
    def _refusing_a_lost_link(self) -> Iterator[None]:
        try:
            yield
        except _PORT_ERRORS as error:
            raise Refusal(
                f"{self.name}: the link was lost ({error}). Nothing is lost; sync again."
            ) from error


class FoundPort(NamedTuple):
    """One of this computer's serial ports."""

    name: str
    description: str
    is_controller: bool  # by its USB ids


def serial_ports() -> list[FoundPort]:
    return sorted(
        FoundPort(port.device, port.description, (port.vid, port.pid) == _GADGET_SERIAL)
        for port in list_ports.comports()
    )


def controller_ports() -> list[str]:
    """Find controllers by their USB ids, so that nothing is sent to a balance or another device."""
    ports = serial_ports()
    if found := [port.name for port in ports if port.is_controller]:
        return found
    others = ", ".join(port.name for port in ports) or "none"
    raise Refusal(
        f"no controller is on USB. Check its cable and power, or name a port (here: {others})"
    )


@contextmanager
def open_port(name: str, baud: int = BAUD) -> Iterator[SerialTransport]:
    try:
        port = serial.Serial(name, baud, timeout=0.05, write_timeout=30, exclusive=True)
    except _PORT_ERRORS as error:
        raise Refusal(f"{name}: this serial port cannot be opened: {error}") from error
    with port:
        yield SerialTransport(port, name)


class Link:
    """Requests and replies over a transport, one at a time."""

    def __init__(self, transport: Transport) -> None:
        self._transport = transport
        self.name = transport.name
        self._reader = messages.MessageReader()
        # A random start keeps a late reply to an earlier sync from matching a request of this one.
        # The number always has ten digits, so a request's length does not depend on it.
        self._number = random.SystemRandom().randrange(2**30, 2**31)
        self._tries = _FIRST_TRIES

    def ask(self, kind: str, body: bytes = b"", **fields: object) -> Message:
        """Send a request and return the reply. Raises Refusal if none comes, or if it refuses."""
        self._number += 1
        request = Message(self._number, kind, fields, body).framed()
        for _ in range(self._tries):
            self._transport.send(request)
            reply = self._await_reply(len(request))
            if reply and reply.kind == messages.REFUSAL:
                raise ControllerRefusal(
                    f"{self.name}: the controller refused: {reply.fields.get('reason')}"
                )
            if reply:
                self._tries = _LATER_TRIES
                return reply
        raise Refusal(
            f"{self.name}: no controller answers. Check the cable, the port's name, "
            "and that the controller is switched on."
        )

    def _await_reply(self, sent_bytes: int) -> Message | None:
        """The reply to the last request, or None after a deadline that grows as bytes arrive."""
        byte_s = 10 / self._transport.baud
        deadline = self._transport.now() + _REPLY_DELAY_S + sent_bytes * byte_s
        latest = deadline + 2 * messages.CHUNK_BYTES * byte_s
        while self._transport.now() < deadline:
            data = self._transport.receive()
            deadline = min(deadline + len(data) * byte_s, latest)
            for message in self._reader.feed(data):
                is_answer = message.kind in (messages.REPLY, messages.REFUSAL)
                if is_answer and message.number == self._number:
                    return message
        return None
