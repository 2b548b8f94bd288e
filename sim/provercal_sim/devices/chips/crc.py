"""The chips' CRC-8. It uses long division, so that it shares no code with the drivers."""


def crc8(data: bytes, polynomial: int) -> int:
    """Return the CRC-8 of the data, with an initial value of 0xFF."""
    remainder = int.from_bytes(data + b"\0") ^ 0xFF << 8 * len(data)
    while remainder > 0xFF:
        remainder ^= (0x100 | polynomial) << remainder.bit_length() - 9
    return remainder
