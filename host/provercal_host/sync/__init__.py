"""Syncs with a controller: archives its new records, and then sends it the lab's pack."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from datetime import datetime, timedelta
from functools import partial

from provercal_host.archive.importing import Importer
from provercal_host.errors import Refusal
from provercal_host.register import Register
from provercal_host.sync.link import ControllerRefusal, Link, Transport
from provercal_host.sync.outgoing_pack import pack_to_send
from provercal_wire import FormatError, json_bytes, messages, packs, records, signatures
from provercal_wire.packs import Pack


def sync_with(line: Transport, register: Register, importer: Importer) -> None:
    """Sync the lab with the controller at the other end of `line`."""
    packer = partial(pack_to_send, register, importer.archive, importer.say)
    Sync(Link(line), importer).run(packer, datetime.now().astimezone())


class Sync:
    """One sync with one controller."""

    def __init__(self, link: Link, importer: Importer) -> None:
        self._link = link
        self._importer = importer
        self._archive, self._say = importer.archive, importer.say

    def run(self, pack_for: Callable[[str, bool], Pack], now: datetime) -> None:
        """Set the controller's clock, archive its new records, and send its pack.

        `pack_for` is called with the controller's name and whether it is simulated. `now` must have
        a time zone.
        """
        try:
            identity = self._link.ask(messages.IDENTIFY)
            key = self._trusted_key(identity)
            if not self._link.ask(
                messages.SET_CLOCK, time=now.isoformat(timespec="seconds")
            ).fields.get("set"):
                self._say("The controller has no working clock, so its crew will type the date")
            self._download_records(key, identity)
            pack = pack_for(signatures.controller_name(key), identity.take("simulated", bool))
            offset = (now.utcoffset() or timedelta()) // timedelta(minutes=1)
            self._upload_pack(replace(pack, utc_offset_minutes=offset), identity.take("pack", str))
        except FormatError as error:
            raise Refusal(
                f"{self._link.name}: the controller's reply is unusable: {error}"
            ) from error

    def _trusted_key(self, identity: messages.Message) -> str:
        """Check that this version can talk to the controller and trusts it. Return its key."""
        protocol = identity.take("protocol", int)
        if protocol > messages.PROTOCOL:
            raise Refusal(
                f"{self._link.name}: the controller speaks protocol {protocol}, and this version "
                f"{messages.PROTOCOL}; update provercal"
            )
        key = identity.take("key", str)
        self._say(f"Controller {self._importer.trust(key)}")
        return key

    def _download_records(self, key: str, identity: messages.Message) -> None:
        controller = signatures.controller_name(key)
        archived = self._archive.sequences(controller)
        latest = self._archive.digest_of(
            records.record_name(controller, identity.take("latest", int))
        )
        if latest and latest != identity.take("latest_digest", str):
            archived = set()  # its storage was restored from a backup, so compare every record
        first_gap = min(set(range(1, len(archived) + 2)) - archived)
        for sequence in self._sequences_after(first_gap - 1):
            try:
                if sequence not in archived:
                    self._importer.import_record(self._read_record(sequence), key, sequence)
            except ControllerRefusal as refusal:
                self._importer.set_record_aside(
                    controller, sequence, b"", f"it cannot be read ({refusal})"
                )
        self._importer.finish()

    def _sequences_after(self, last: int) -> Iterator[int]:
        while page := self._link.ask(messages.LIST_RECORDS, after=last).take("sequences", list):
            for sequence in page:
                if not isinstance(sequence, int) or not last < sequence < 10**9:
                    raise FormatError("its list of records is out of order")
                last = sequence
                yield sequence

    def _read_record(self, sequence: int) -> bytes:
        data = b""
        while True:
            reply = self._link.ask(messages.READ_RECORD, sequence=sequence, offset=len(data))
            data += reply.body
            if not reply.body or len(data) >= min(reply.take("size", int), records.LARGEST_BYTES):
                return data

    def _upload_pack(self, pack: Pack, installed_digest: str) -> None:
        data = json_bytes.dump(pack.to_json())
        if len(data) > packs.LARGEST_BYTES:
            raise Refusal("the lab file's open jobs are more than a controller takes (4 MB)")
        digest = signatures.digest(data)
        if digest == installed_digest:
            self._say("The controller's jobs are up to date")
            return
        for offset in range(0, len(data), messages.CHUNK_BYTES):
            chunk = data[offset : offset + messages.CHUNK_BYTES]
            self._link.ask(messages.WRITE_PACK, chunk, offset=offset)
        self._link.ask(messages.APPLY_PACK, digest=digest)
        jobs = len({order.batch or order.id for order in pack.jobs})
        provers = f" with {len(pack.jobs)} provers" if len(pack.jobs) > jobs else ""
        self._say(
            f"Sent down: standards {len(pack.standards)}, probes {len(pack.probes)}, "
            f"open jobs {jobs}{provers}"
        )
