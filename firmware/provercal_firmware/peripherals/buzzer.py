"""Plays patterns of beeps on the buzzer, without blocking the loop."""

from collections import deque

from provercal_hal.ports import Buzzer

# Each pattern gives seconds of sound and of silence, in turn.
CLICK = (0.02,)
TICK = (0.08,)
TAKEN = (0.08, 0.08, 0.08)
REFUSED = (0.25, 0.08, 0.25)
NOW = (0.9,)
ARRIVED = (0.4,)
ALARM = (0.15, 0.1, 0.15, 0.1, 0.15, 0.1, 0.15)


class Beeper:
    """Plays one pattern at a time. A new pattern replaces the one that is playing."""

    def __init__(self, buzzer: Buzzer | None) -> None:
        self._buzzer = buzzer
        self._pattern: deque[float] = deque()
        self._on = False
        self._until = 0.0

    def play(self, pattern: tuple[float, ...]) -> None:
        self._pattern = deque((*pattern, 0.0))
        self._on, self._until = False, 0.0

    @property
    def is_about_to_play(self) -> bool:
        return bool(self._buzzer and self._pattern) and not self._until

    def poll(self, now: float) -> None:
        if self._buzzer and self._pattern and now >= self._until:
            self._on, self._until = not self._on, now + self._pattern.popleft()
            self._buzzer.sound(self._on)
