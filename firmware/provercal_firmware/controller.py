"""The controller's main loop. It runs in one thread on the board's clock, and never blocks."""

import contextlib
import math
from collections.abc import Callable
from dataclasses import replace

from provercal_core.rounding import amount
from provercal_firmware.data_store import DataStore
from provercal_firmware.guide import Guide
from provercal_firmware.link_server import LinkServer
from provercal_firmware.peripherals import Peripherals, buzzer
from provercal_firmware.prompts.base import AnyPrompt, Response
from provercal_firmware.prompts.pressure import OverPressurePrompt
from provercal_firmware.screens import Screen
from provercal_firmware.screens.render import frame_of
from provercal_firmware.steps import Confirm, Where
from provercal_firmware.storage import Storage
from provercal_hal.ports import Board, DeviceFault, Key

TURN_S = 0.025  # the loop's period
_SLOW_S = 0.005  # after a turn that took longer, the keys are read again
_REDRAW_S = 0.1
_REFRESH_S = 0.8  # each frame flips the LCD's polarity, which is due once a second
_READING_TIME_S = 0.3  # a key this soon after a new screen was meant for the screen before
_OVER_PRESSURE = Confirm("alarm", Where("OVER PRESSURE"), "Shut the gas. Bleed now")


class Controller:
    """Joins the board, the stored data, the link to the office and the guide."""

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
        self._peripherals = Peripherals(board)
        self.store = DataStore(storage)
        self.link = LinkServer(board.host_port, self.store, board) if board.host_port else None
        self.guide = Guide(self.store, self._peripherals)
        self._flow = self.guide.prompts()
        self._guide_prompt = next(self._flow)
        self._alarm = OverPressurePrompt(_OVER_PRESSURE, self._peripherals)
        self.screen: Screen | None = None  # the last one sent to the display
        self._drawn: tuple[Screen, str, str] | None = None
        self._frame = b""
        self._keypad_fault = ""
        self._ignore_keys_until = self._redraw_at = self._refresh_at = -math.inf

    @property
    def prompt(self) -> AnyPrompt:
        """The prompt on the screen. The over-pressure alarm covers any other."""
        return self._alarm if self._peripherals.pressure.is_too_high else self._guide_prompt

    def run(self, feed_watchdog: Callable[[], None]) -> None:
        """Run the loop for ever, and feed the watchdog once a second."""
        while True:
            feed_watchdog()
            until = self._board.clock.now() + 1
            while self._board.clock.now() < until:
                self.turn()

    def turn(self) -> None:
        """Run one turn of the loop: keys, sensors, the link, sound and the display."""
        clock, peripherals = self._board.clock, self._peripherals
        began = clock.now()
        if not self._take_keys():  # a key gets its screen before any slow sensor is read
            peripherals.poll()
            self.guide.record_alarm()
            self._move_on(self._interruption())
            self._move_on(self.prompt.tick())
            if self.link:
                self.link.poll()
            if clock.now() - began > _SLOW_S:
                self._take_keys()
        if peripherals.beeper.is_about_to_play:  # the screen must change with the sound
            self._redraw_at = -math.inf
        peripherals.beeper.poll(clock.now())
        if clock.now() >= self._redraw_at:
            self.guide.record_alarm()  # a key may have set a new guard, whose alarm now shows
            self._redraw()
        clock.sleep(max(began + self._turn_s - clock.now(), 0.0))

    def _take_keys(self) -> bool:
        """Handle every waiting key. Return whether there was any."""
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
        if now >= self._ignore_keys_until:
            self._peripherals.beeper.play(buzzer.CLICK)
            self._redraw_at = -math.inf
            title = self.screen.title if self.screen else ""
            response = self.prompt.press(key)
            # A key may change the screen within one prompt, too.
            if key is Key.OK or (response is None and self.prompt.screen().title != title):
                self._ignore_keys_until = now + _READING_TIME_S
            self._move_on(response)

    def _move_on(self, response: Response) -> None:
        """Pass a prompt's response to the guide, and take its next prompt."""
        while response is not None:
            self._guide_prompt = self._flow.send(response)
            self._ignore_keys_until = self._board.clock.now() + _READING_TIME_S
            self._redraw_at = -math.inf
            response = self._interruption()

    def _interruption(self) -> Response:
        return None if self._peripherals.pressure.is_too_high else self._guide_prompt.interruption()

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
        with contextlib.suppress(DeviceFault):  # it cannot be shown; the next frame may work
            self._board.display.show(self._frame)

    def _tag(self) -> str:
        """Return the top bar's tag: the prover's id, or its pressure while it has any."""
        session, pressure = self.guide.session, self._peripherals.pressure
        prover = session.job.prover.id if session and session.job else ""
        if pressure.is_pressurised and pressure.kpa is not None:
            prover = amount(pressure.kpa, pressure.guard.unit, 3) if pressure.guard else prover
        return f"SIM {prover}".strip() if self._board.simulated else prover
