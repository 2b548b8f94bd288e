"""The controller's end of the serial link. It only answers, and any request is safe to repeat."""

import bisect
from collections.abc import Callable
from datetime import datetime

from provercal_core import VERSION
from provercal_firmware.data_store import DataStore
from provercal_hal.ports import Board, DeviceFault, HostPort
from provercal_wire import FormatError, messages, packs, signatures
from provercal_wire.messages import Message

Reply = tuple[dict[str, object], bytes]  # a reply's fields and its body


class LinkServer:
    """Answers the office's requests. docs/link.md describes each."""

    def __init__(self, port: HostPort, store: DataStore, board: Board) -> None:
        self._port = port
        self._store = store
        self._rtc, self._simulated = board.rtc, board.simulated
        self._reader = messages.MessageReader()
        self._outgoing = b""
        self._incoming_pack = b""
        self._handlers: dict[str, Callable[[Message], Reply]] = {
            messages.IDENTIFY: self._identify,
            messages.SET_CLOCK: self._set_clock,
            messages.LIST_RECORDS: self._list_records,
            messages.READ_RECORD: self._read_record,
            messages.WRITE_PACK: self._write_pack,
            messages.APPLY_PACK: self._apply_pack,
        }

    def poll(self) -> None:
        """Read what has arrived, and send as much of the reply as the port takes."""
        if data := self._port.read():
            for request in self._reader.feed(data):
                if request.kind not in (messages.REPLY, messages.REFUSAL):  # an echo of our own
                    # The host has given up on any earlier reply.
                    self._outgoing = self._answer(request).framed()
        if self._outgoing:
            self._outgoing = self._outgoing[self._port.write(self._outgoing) :]

    def _answer(self, request: Message) -> Message:
        try:
            if request.kind not in self._handlers:
                raise FormatError("this controller does not know that request")
            return Message(request.number, messages.REPLY, *self._handlers[request.kind](request))
        except (OSError, OverflowError, ValueError) as error:
            reason = f"{request.kind[:40]}: {str(error)[:200]}"
            return Message(request.number, messages.REFUSAL, {"reason": reason})

    def _identify(self, _: Message) -> Reply:
        latest = self._store.sequences[-1] if self._store.sequences else 0
        return {
            "protocol": messages.PROTOCOL,
            "version": VERSION,
            "key": self._store.signer.public_key,
            "pack": self._store.pack_digest,
            "simulated": self._simulated,
            "latest": latest,
            "latest_digest": self._store.index.digest_of(latest),
        }, b""

    def _set_clock(self, request: Message) -> Reply:
        time = datetime.fromisoformat(request.take("time", str))
        if time.tzinfo is None or not 2001 <= time.year <= 2098:
            raise FormatError("the time needs an offset from UTC, and a year from 2001 to 2098")
        try:
            if self._rtc:
                self._rtc.set(time)
        except DeviceFault:
            return {"set": False}, b""
        return {"set": self._rtc is not None}, b""

    def _list_records(self, request: Message) -> Reply:
        first = bisect.bisect_right(self._store.sequences, request.take("after", int))
        return {"sequences": self._store.sequences[first : first + messages.RECORDS_PER_LIST]}, b""

    def _read_record(self, request: Message) -> Reply:
        data = self._store.record_bytes(request.take("sequence", int))
        if data is None:
            raise FormatError("there is no such record")
        offset = max(request.take("offset", int), 0)
        return {"size": len(data)}, data[offset : offset + messages.CHUNK_BYTES]

    def _write_pack(self, request: Message) -> Reply:
        offset = request.take("offset", int)
        if not 0 <= offset <= len(self._incoming_pack):
            raise FormatError("an earlier part is missing; sync again")
        if offset + len(request.body) > packs.LARGEST_BYTES:
            raise FormatError("the pack is too large")
        self._incoming_pack = self._incoming_pack[:offset] + request.body
        return {}, b""

    def _apply_pack(self, request: Message) -> Reply:
        digest = request.take("digest", str)
        if digest != self._store.pack_digest:
            if digest != signatures.digest(self._incoming_pack):
                raise FormatError("the pack did not arrive whole; sync again")
            self._store.install_pack(self._incoming_pack)
        self._incoming_pack = b""
        return {}, b""
