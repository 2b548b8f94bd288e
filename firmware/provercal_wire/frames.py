"""Splits a byte stream into checksummed frames. After any noise, the next frame is found again."""

import zlib

LARGEST_PAYLOAD = 12_000

_FLAG, _ESCAPE = b"\x7e", b"\x7d"
_ESCAPED_FLAG, _ESCAPED_ESCAPE = b"\x7d\x5e", b"\x7d\x5d"
_LARGEST_FRAME = 2 * (LARGEST_PAYLOAD + 4)


def frame(payload: bytes) -> bytes:
    """Add a CRC-32 to the payload, escape it, and put a flag byte at each end."""
    if len(payload) > LARGEST_PAYLOAD:
        raise ValueError(f"a frame holds {LARGEST_PAYLOAD} bytes at most")
    content = payload + _checksum(payload)
    return _FLAG + content.replace(_ESCAPE, _ESCAPED_ESCAPE).replace(_FLAG, _ESCAPED_FLAG) + _FLAG


class Deframer:
    """Collects bytes from the line, and returns the payload of each whole, undamaged frame."""

    def __init__(self) -> None:
        self._pending = b""

    def feed(self, data: bytes) -> list[bytes]:
        *ended, pending = (self._pending + data).split(_FLAG)
        self._pending = pending if len(pending) <= _LARGEST_FRAME else b""
        contents = (
            each.replace(_ESCAPED_FLAG, _FLAG).replace(_ESCAPED_ESCAPE, _ESCAPE) for each in ended
        )
        return [
            content[:-4]
            for content in contents
            if 4 < len(content) <= LARGEST_PAYLOAD + 4 and content[-4:] == _checksum(content[:-4])
        ]


def _checksum(payload: bytes) -> bytes:
    return zlib.crc32(payload).to_bytes(4, "big")
