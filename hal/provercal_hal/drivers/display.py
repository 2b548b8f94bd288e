"""The driver for the Sharp memory LCD."""

import math
import struct

from adafruit_sharpmemorydisplay import SharpMemoryDisplay, reverse_bit

from provercal_hal.ports import DISPLAY_HEIGHT, DISPLAY_WIDTH, Clock, DeviceFault, FaultCode
from provercal_hal.wiring import Pin

_ROWS = struct.Struct(f"{DISPLAY_WIDTH // 8}s" * DISPLAY_HEIGHT)
_ADDRESSES = [bytes((reverse_bit(row + 1),)) for row in range(DISPLAY_HEIGHT)]
_WRITE = {False: b"\x80", True: b"\xc0"}  # the write command for each VCOM polarity
# The LCD cannot be read back, so a regular full frame repairs rows that a loose lead corrupted.
_FULL_FRAME_EVERY_S = 8.0


class _Lcd(SharpMemoryDisplay):  # type: ignore[misc]
    """Adafruit's driver, extended to send only some rows."""

    _vcom: bool

    def show_rows(self, rows: list[bytes]) -> None:
        """Send these rows as `show` sends a frame. Each row starts with its address."""
        mode, self._vcom = _WRITE[self._vcom], not self._vcom
        with self.spi_device as spi:
            spi.write(mode + b"\0".join(rows) + b"\0\0")


class SharpDisplay:
    """A `Display` that usually sends only the changed rows, because a full frame takes 50 ms."""

    def __init__(self, spi: object, select: Pin, clock: Clock) -> None:
        self._clock = clock
        self._lcd = _Lcd(spi, select, DISPLAY_WIDTH, DISPLAY_HEIGHT)
        self._rows: tuple[bytes, ...] = ()
        self._next_full_frame_at = -math.inf

    def show(self, frame: bytes) -> None:
        try:
            self._send(frame)
        except Exception as error:  # Blinka's SPI layer turns a time-out into a bare Exception
            # If the select pin failed, the bus is still locked, and the next frame would spin.
            spi = self._lcd.spi_device.spi
            spi.try_lock()
            spi.unlock()
            self._next_full_frame_at = -math.inf
            raise DeviceFault(FaultCode.NO_ANSWER) from error

    def _send(self, frame: bytes) -> None:
        before, self._rows = self._rows, _ROWS.unpack(frame)
        if self._clock.now() < self._next_full_frame_at:
            rows = zip(_ADDRESSES, self._rows, before, strict=True)
            changed = [address + row for address, row, old in rows if row != old]
            # Send a row even if none changed, because each write flips the LCD's polarity.
            self._lcd.show_rows(changed or [_ADDRESSES[0] + before[0]])
        else:
            self._next_full_frame_at = self._clock.now() + _FULL_FRAME_EVERY_S
            # The library's image() takes 200 ms, and with numpy installed it replaces the buffer.
            self._lcd.buffer[:] = frame
            self._lcd.show()
