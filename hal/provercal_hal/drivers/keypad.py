"""The driver for a 4 × 4 keypad on rows 0 to 3 and columns 0 to 3 of a TCA8418."""

import math
import operator

from adafruit_tca8418 import TCA8418

from provercal_hal.bus import DeadlineI2C, ReconnectingChip
from provercal_hal.ports import KEY_LAYOUT, DeviceFault, FaultCode, Key

_PRESSED = 0x80
_FIFO_DEPTH = 10
_RESET_CHECK_S = 1.0
_MOST_GLITCHES = 4
_SCANNED = 0x0F0F  # a bit for each of rows 0 to 3, and of columns 0 to 3
_BOUNCE_S = 0.12  # no gloved finger presses twice so soon
_STUCK_S = 5.0
# The chip numbers its keys from 1, ten to a row.
_KEYS = {10 * r + c + 1: key for r, row in enumerate(KEY_LAYOUT) for c, key in enumerate(row)}


class Tca8418Keypad:
    """A `Keypad` that ignores bounces, and notices a stuck key or a chip that has reset."""

    def __init__(self, bus: DeadlineI2C, address: int) -> None:
        def connect() -> TCA8418:
            chip = TCA8418(bus, address)
            for line in range(4):
                chip.keypad_mode[TCA8418.R0 + line] = True
                chip.keypad_mode[TCA8418.C0 + line] = True
            chip.key_intenable = True
            return chip

        self._clock = bus.clock
        self._chip = ReconnectingChip(bus, connect)
        self._check_at = 0.0
        self._glitches = 0
        self._down_since: dict[Key, float] = {}
        self._pressed_at: dict[Key, float] = {}

    def poll(self) -> list[Key]:
        try:
            return self._chip.use(self._pressed)
        except DeviceFault:
            self._down_since.clear()
            raise

    def stuck_key(self) -> Key | None:
        long_ago = self._clock.now() - _STUCK_S
        for key, since in self._down_since.items():
            if since < long_ago:
                return key
        return None

    def _pressed(self, chip: TCA8418) -> list[Key]:
        """Empty the chip's event queue, and return the keys that were pressed."""
        keys: list[Key] = []
        try:
            count = chip.events_count
            if count > _FIFO_DEPTH:
                raise DeviceFault(FaultCode.NO_ANSWER)
            for _ in range(count):
                keys += self._handle_event(chip.next_event)
            if count == _FIFO_DEPTH:  # a full queue drops events, and so perhaps a release
                self._down_since.clear()
            if count == 0:
                self._check_set_up(chip)
            self._glitches = 0
        except OSError:
            # Setting the chip up afresh would empty its queue, so a loose lead gets a few tries.
            self._glitches += 1
            if self._glitches > _MOST_GLITCHES:
                raise
        return keys

    def _handle_event(self, event: int) -> list[Key]:
        """Track one press or release. Return its key if it is a new press."""
        key, now = _KEYS.get(event & ~_PRESSED), self._clock.now()
        if key is None:
            return []
        if not event & _PRESSED:
            self._down_since.pop(key, None)
            return []
        bounced = now - self._pressed_at.get(key, -math.inf) < _BOUNCE_S
        self._down_since[key] = self._pressed_at[key] = now
        return [] if bounced else [key]

    def _check_set_up(self, chip: TCA8418) -> None:
        """Check once a second that the chip still scans every key.

        After a reset the chip answers but scans no keys. After a corrupted set-up it scans only
        some.
        """
        if self._clock.now() >= self._check_at:
            self._check_at = self._clock.now() + _RESET_CHECK_S
            if operator.index(chip.keypad_mode) != _SCANNED:
                raise DeviceFault("was reset")
