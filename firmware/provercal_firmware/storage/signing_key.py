"""The signing key, kept twice with a checksum so that one bad file cannot change it."""

import contextlib
import secrets
import zlib

from provercal_firmware.storage import Storage
from provercal_wire.signatures import SECRET_BYTES, Signer

_COPIES = ("signing.key", "signing.key.copy")


def load_or_create_signer(storage: Storage, new_secret: bytes | None = None) -> Signer:
    """Read the key, or make one if there is none. Repair a damaged copy where possible."""
    found = [_read(storage, name) for name in _COPIES]
    secret = found[0] or found[1]
    if secret is None:
        secret = found[0] = new_secret or secrets.token_bytes(SECRET_BYTES)
        storage.replace(_COPIES[0], _with_checksum(secret))
    for name, copy in zip(_COPIES, found, strict=True):
        if copy != secret:
            with contextlib.suppress(OSError):
                storage.replace(name, _with_checksum(secret))
    return Signer(secret)


def _with_checksum(secret: bytes) -> bytes:
    return secret + zlib.crc32(secret).to_bytes(4, "big")


def _read(storage: Storage, name: str) -> bytes | None:
    try:
        data = storage.read(name) or b""
    except OSError:
        return None
    secret = data[:SECRET_BYTES]
    return secret if len(secret) == SECRET_BYTES and data == _with_checksum(secret) else None
