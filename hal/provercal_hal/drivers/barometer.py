"""The driver for the BMP390 barometer."""

from adafruit_bmp3xx import BMP3XX_I2C

from provercal_hal.bus import DeadlineI2C, ReconnectingChip, in_range, require_valid_read

_START_S = 0.005  # it needs 2 ms after a reset, and the library does not wait
_CHIP_ID, _STATUS, _DATA, _TRIM_CRC, _TRIM = 0x00, 0x03, 0x04, 0x30, 0x31
_CHIP_IDS = (b"\x50", b"\x60")  # the BMP388's, and the BMP390's
_DATA_AFTER_RESET = b"\x00\x00\x80" * 2  # these bytes would convert to a plausible pressure


class _CheckedBmp390(BMP3XX_I2C):  # type: ignore[misc]
    """Adafruit's driver, with a check on what it reads.

    The library trusts every byte. It also reads the chip's calibration ("trimming") only once, so
    one bad read would spoil every later pressure.
    """

    def _read_register(self, register: int, length: int) -> bytearray:
        read = super()._read_register
        data: bytearray = read(register, length)
        if register == _STATUS:  # all ones would read as "ready", and give a stale result
            require_valid_read(data != b"\xff")
        elif register in (_DATA, _TRIM):
            require_valid_read(read(_CHIP_ID, 1) in _CHIP_IDS and read(register, length) == data)
            require_valid_read(data != _DATA_AFTER_RESET)
        if register == _TRIM:
            require_valid_read(read(_TRIM_CRC, 1)[0] == _trim_crc(data))
        return data


def _trim_crc(trim: bytearray) -> int:
    """Return the CRC-8 that the chip stores for its calibration bytes."""
    crc = 0xFF
    for byte in trim:
        crc ^= byte
        for _ in range(8):
            crc = crc << 1 ^ (0x11D if crc & 0x80 else 0)
    return crc ^ 0xFF


class Bmp390Barometer:
    """A `Barometer` on a BMP390."""

    def __init__(self, bus: DeadlineI2C, address: int) -> None:
        def connect() -> BMP3XX_I2C:
            sensor = _CheckedBmp390(bus, address)
            bus.clock.sleep(_START_S)
            return sensor

        self._chip = ReconnectingChip(bus, connect)

    def read(self) -> float:
        return self._chip.use(lambda sensor: in_range(sensor.pressure, 500, 1150))
