"""Sharp LS027B7DH01 memory LCD, 400 × 240. Its select line is active high."""

import math

from PIL import Image

from provercal_sim.world.clock import VirtualClock

WIDTH, HEIGHT = 400, 240
_LINE_BYTES = WIDTH // 8
_WRITE, _POLARITY, _CLEAR = 0x80, 0x40, 0x20
# Line addresses count from 1, and are sent with their lowest bit first.
_ROW_OF = {int(f"{row + 1:08b}"[::-1], 2): row for row in range(HEIGHT)}


class SharpLcd:
    """The display. It decodes SPI messages into `pixels`."""

    def __init__(self, clock: VirtualClock) -> None:
        self._clock = clock
        self.pixels = bytearray(b"\xff" * (_LINE_BYTES * HEIGHT))
        self.longest_unflipped_s = 0.0  # the liquid crystal degrades under a steady polarity
        self._selected = False
        self._received = b""
        self._polarity = 0
        self._flipped_at = math.inf

    def picture(self) -> Image.Image:
        return Image.frombytes("1", (WIDTH, HEIGHT), bytes(self.pixels))

    def receive(self, data: bytes) -> None:
        if self._selected:
            self._received += data

    def select(self, selected: bool) -> None:
        self._selected = selected
        received, self._received = self._received, b""
        if received:
            self._obey(received[0], received[1:])

    def _obey(self, mode: int, lines: bytes) -> None:
        if mode & _POLARITY != self._polarity:
            held = self._clock.time - self._flipped_at
            self.longest_unflipped_s = max(self.longest_unflipped_s, held)
            self._polarity, self._flipped_at = mode & _POLARITY, self._clock.time
        if mode & _CLEAR:
            self.pixels[:] = b"\xff" * len(self.pixels)
        elif mode & _WRITE:
            for start in range(0, len(lines) - _LINE_BYTES - 1, _LINE_BYTES + 2):
                at = _ROW_OF[lines[start]] * _LINE_BYTES
                self.pixels[at : at + _LINE_BYTES] = lines[start + 1 : start + 1 + _LINE_BYTES]
