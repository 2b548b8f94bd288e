"""The requests and replies on the serial link. docs/link.md describes each."""

import zlib
from dataclasses import dataclass, field
from typing import TypeVar

from provercal_wire import FormatError, frames, json_bytes

PROTOCOL = 1
CHUNK_BYTES = 8192
RECORDS_PER_LIST = 200

IDENTIFY = "identify"
SET_CLOCK = "set_clock"
LIST_RECORDS = "list_records"
READ_RECORD = "read_record"
WRITE_PACK = "write_pack"
APPLY_PACK = "apply_pack"
REPLY = "reply"
REFUSAL = "refusal"

T = TypeVar("T")


@dataclass(frozen=True)
class Message:
    """One request or reply. A reply has the same `number` as its request."""

    number: int
    kind: str
    fields: dict[str, object] = field(default_factory=dict)
    body: bytes = b""

    def take(self, key: str, kind: type[T]) -> T:
        return json_bytes.take(self.fields, key, kind)

    def framed(self) -> bytes:
        head = json_bytes.dump({**self.fields, "number": self.number, "kind": self.kind})
        return frames.frame(head + b"\n" + (zlib.compress(self.body) if self.body else b""))


class MessageReader:
    """Turns bytes from the line into messages. It drops anything that is not a valid message."""

    def __init__(self) -> None:
        self._deframer = frames.Deframer()

    def feed(self, data: bytes) -> list[Message]:
        messages = []
        for payload in self._deframer.feed(data):
            try:
                messages.append(_parse(payload))
            except (FormatError, zlib.error):
                continue
        return messages


def _parse(payload: bytes) -> Message:
    head, _, packed = payload.partition(b"\n")
    fields = json_bytes.load(head)
    number, kind = json_bytes.take(fields, "number", int), json_bytes.take(fields, "kind", str)
    del fields["number"], fields["kind"]
    unpacker = zlib.decompressobj()
    body = unpacker.decompress(packed, CHUNK_BYTES + 1)
    if (packed and not unpacker.eof) or len(body) > CHUNK_BYTES or not 0 <= number < 2**32:
        raise FormatError("it is cut short or too large")
    return Message(number, kind, fields, body)
