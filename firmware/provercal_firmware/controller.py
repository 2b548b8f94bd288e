"""The main loop: one thread, on the board's clock, in which nothing waits."""

import contextlib
import math
from collections.abc import Callable
from dataclasses import replace
from typing import Any

from provercal_core.rounding import amount
from provercal_firmware.data_store import Vault
from provercal_firmware.guide import Guide
from provercal_firmware.link_server import LinkServer
from provercal_firmware.peripherals import Instruments, buzzer
from provercal_firmware.prompts.base import Outcome, Prompt
from provercal_firmware.prompts.pressure import OverPressurePrompt
from provercal_firmware.screens import Screen
from provercal_firmware.screens.render import frame_of
from provercal_firmware.steps import Step, Where
from provercal_firmware.storage import Storage
from provercal_hal.ports import Board, DeviceFault, Key

TURN_S = 0.025
_SLOW_S = 0.005
_REDRAW_S = 0.1
_REFRESH_S = 0.8  # each frame flips the LCD's polarity, which is due once a second
_READING_TIME_S = 0.3  # a key sooner than this after a new screen was meant for the one before
_OVER_PRESSURE = Step("alarm", Where("OVER PRESSURE"), "Shut the gas. Bleed now")


class Controller:
    def __init__(
        self,
        board: Board,
        storage: Storage,
        turn_s: float = TURN_S,
        draw: Callable[[Screen], bytes] = frame_of,
    ) -> None:
        self._draw = draw
        self._turn_s = turn_s
        self._board = board
        self._instruments = Instruments(board)
        self.vault = Vault(storage)
        self.link = LinkServer(board.host_port, self.vault, board) if board.host_port else None
        self.guide = Guide(self.vault, self._instruments)
        self._dialogue = self.guide.dialogue()
        self._asked = next(self._dialogue)
        self._alarm = OverPressurePrompt(_OVER_PRESSURE, self._instruments)
        self.screen: Screen | None = None  # the last one sent to the display
        self._drawn: tuple[Screen, str, str] | None = None
        self._frame = b""
        self._keypad_fault = ""
        self._deaf_until = self._redraw_at = self._refresh_at = -math.inf

    @property
    def prompt(self) -> Prompt[Any]:
        return self._alarm if self._instruments.pressure.is_too_high else self._asked

    def run(self, feed_watchdog: Callable[[], None]) -> None:
        while True:
            feed_watchdog()
            until = self._board.clock.now() + 1
            while self._board.clock.now() < until:
                self.turn()

    def turn(self) -> None:
        clock, instruments = self._board.clock, self._instruments
        began = clock.now()
        if not self._take_keys():  # which get their screen before any slow sensor is read
            instruments.poll()
            self.guide.record_alarm()
            self._move_on(self._interruption())
            self._move_on(self.prompt.tick())
            if self.link:
                self.link.poll()
            if clock.now() - began > _SLOW_S:
                self._take_keys()
        if instruments.beeper.is_about_to_play:  # what the crew hears, it sees at once
            self._redraw_at = -math.inf
        instruments.beeper.poll(clock.now())
        if clock.now() >= self._redraw_at:
            self.guide.record_alarm()  # a key may have set a new guard, whose alarm now shows
            self._redraw()
        clock.sleep(max(began + self._turn_s - clock.now(), 0.0))

    def _take_keys(self) -> bool:
        keypad = self._board.keypad
        try:
            keys = keypad.poll()
        except DeviceFault as fault:
            self._keypad_fault = f"Keypad: {fault}. Check its lead."
            return False
        stuck = keypad.stuck_key()
        self._keypad_fault = f"Key {stuck} is stuck. Work it free." if stuck else ""
        for key in keys:
            self._press(key)
        return bool(keys)

    def _press(self, key: Key) -> None:
        now = self._board.clock.now()
        if now >= self._deaf_until:
            self._instruments.beeper.play(buzzer.CLICK)
            self._redraw_at = -math.inf
            title = self.screen.title if self.screen else ""
            outcome = self.prompt.press(key)
            # A key may change the screen within one prompt, too.
            if key is Key.OK or (outcome is None and self.prompt.screen().title != title):
                self._deaf_until = now + _READING_TIME_S
            self._move_on(outcome)

    def _move_on(self, outcome: Outcome) -> None:
        while outcome is not None:
            self._asked = self._dialogue.send(outcome)
            self._deaf_until = self._board.clock.now() + _READING_TIME_S
            self._redraw_at = -math.inf
            outcome = self._interruption()

    def _interruption(self) -> Outcome:
        return None if self._instruments.pressure.is_too_high else self._asked.interruption()

    def _redraw(self) -> None:
        now = self._board.clock.now()
        self._redraw_at = now + _REDRAW_S
        screen, tag = self.prompt.screen(), self._tag()
        if (screen, tag, self._keypad_fault) != self._drawn:
            self._drawn = screen, tag, self._keypad_fault
            self.screen = replace(screen, tag=tag, alert=self._keypad_fault or screen.alert)
            self._frame = self._draw(self.screen)
        elif now < self._refresh_at:
            return
        self._refresh_at = now + _REFRESH_S
        with contextlib.suppress(DeviceFault):  # there is nowhere to say so; the next frame may do
            self._board.display.show(self._frame)

    def _tag(self) -> str:
        """The prover's name or, more to the point, its pressure."""
        session, pressure = self.guide.session, self._instruments.pressure
        prover = session.job.prover.id if session and session.job else ""
        if pressure.shows and pressure.kpa is not None:
            prover = amount(pressure.kpa, pressure.guard.unit, 3) if pressure.guard else prover
        return f"SIM {prover}".strip() if self._board.simulated else prover
