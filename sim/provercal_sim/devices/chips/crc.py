"""The chips' checksums, by long division, so as to share nothing with the drivers' way."""


def crc8(data: bytes, polynomial: int) -> int:
    """Starting from 0xFF."""
    remainder = int.from_bytes(data + b"\0") ^ 0xFF << 8 * len(data)
    while remainder > 0xFF:
        remainder ^= (0x100 | polynomial) << remainder.bit_length() - 9
    return remainder
