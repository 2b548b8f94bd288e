"""The bench: the real firmware and drivers, joined to simulated chips, a rig and an operator."""

import re
from collections.abc import Callable
from dataclasses import dataclass
from datetime import datetime, timedelta
from random import Random
from typing import cast

from PIL import Image

from provercal_firmware.controller import TURN_S, Controller
from provercal_firmware.screens import Screen
from provercal_firmware.screens.render import frame_of
from provercal_firmware.storage import Files, Storage
from provercal_firmware.storage.signing_key import load_or_create_signer
from provercal_hal.board import build_board
from provercal_hal.config import BoardConfig, read_config
from provercal_hal.ports import Key
from provercal_sim.bench.scenarios import Scenario
from provercal_sim.devices.disk import Disk
from provercal_sim.devices.electronics import HOST_BAUD, Electronics
from provercal_sim.operator import RULES, Operator, ScreenRule
from provercal_sim.world.clock import MORNING, Process, VirtualClock
from provercal_sim.world.example_rig import build_rig
from provercal_sim.world.rig import STEP_S
from provercal_wire.signatures import SECRET_BYTES

_LONGEST_JOB_S = 12 * 3600
# A long wait simulates only its start and its end finely. The middle uses these long steps.
_FINE_STEPS_S, _LONG_STEP_S, _LONG_TURN_S = 120.0, 6.0, 60.0
_BLANK_SCREEN = Screen("", "", ())


@dataclass(frozen=True)
class Pace:
    """How finely the electronics are simulated. The firmware and the physics do not change."""

    turn_s: float  # the period of the firmware's main loop
    draws: bool = True  # whether frames are rendered and sent to the display


REAL_PACE = Pace(TURN_S)
# For campaigns of many jobs: a slower loop, and no pixels.
QUICK_PACE = Pace(0.2, draws=False)


class _NoDisplay:
    """A `Display` that drops its frames, for a pace that does not draw."""

    def show(self, frame: bytes) -> None:
        pass


class Stuck(Exception):
    """An awaited event did not happen within the simulated time allowed."""


class Bench:
    """One simulated controller at one site. The same scenario and seed give the same numbers."""

    def __init__(
        self, scenario: Scenario, seed: int, pace: Pace = REAL_PACE, files: Files | None = None
    ) -> None:
        """Switch a new controller on. It stores its data in `files`, or on a simulated disk."""

        def stream(name: str) -> Random:
            return Random(f"{seed} {name}")

        self.clock = VirtualClock()
        self.morning = MORNING  # the date and time at which that clock reads zero
        self.disk = Disk()
        self._storage = Storage(files or self.disk)
        self.random = stream("trouble")  # for faults and power cuts
        self.pace = pace
        self.rig = build_rig(scenario, stream("world"))
        self.electronics = Electronics(self.clock, self.rig, stream("chips"))
        self.config = _board_without(scenario.not_fitted)
        load_or_create_signer(self._storage, stream("key").randbytes(SECRET_BYTES))
        self._job = scenario.job
        rules = (ScreenRule("Choose a job|No open jobs", self._open_the_job), *RULES)
        self.operator = Operator(
            self.rig, stream("operator"), lambda: self.screen, self.electronics.press, rules
        )
        self.operator.one_time_rules = list(scenario.extra_rules)
        self.operator.reading_sd = scenario.reading_sd
        self.operator.reaction_s += pace.turn_s - TURN_S
        # Identifies the running operator process, if any.
        self._operator_token: object | None = None
        self.watchers: list[Callable[[Screen], None]] = []  # each is called with every new screen
        self._watched: Screen | None = None
        # Called after each turn of the loop while the operator works.
        self.between_turns: Callable[[], None] | None = None
        self.power_cuts = 0
        self.longest_turn_s = 0.0
        self.clock.start(self.rig.process())
        self.power_on()

    @property
    def screen(self) -> Screen:
        return self.controller.screen or _BLANK_SCREEN

    def screenshot(self) -> Image.Image:
        """Return the simulated LCD's pixels.

        At a pace that does not draw, draw this frame first.
        """
        if not self.pace.draws:
            self._display.show(frame_of(self.screen))
        return self.electronics.lcd.picture()

    def office_time(self) -> datetime:
        """Return the true date and time, as the office's computer has it."""
        return self.morning + timedelta(seconds=self.clock.time)

    def power_on(self) -> None:
        """Build the drivers and the firmware afresh, as a boot does."""
        with self.clock.driving_libraries():
            board, draw = build_board(self.config, self.electronics), frame_of
            self.board = board
            self._display = board.display
            if not self.pace.draws:
                board.display, draw = _NoDisplay(), lambda screen: b""
            self.controller = Controller(board, self._storage, self.pace.turn_s, draw)
            self.powered = True
            self._turn()

    def power_off(self) -> None:
        """Cut the power: the chips reset, and the disk loses what was not synced."""
        self.stop_operator()
        self.electronics.lose_power()
        self.disk.lose_power(self.random)
        if self.board.host_port:
            self.board.host_port.close()  # or its lock would keep the next start off the port
        self.powered = False
        self.power_cuts += 1

    def cut_power(self, seconds: float) -> None:
        """Switch off for this long, then on. Water keeps flowing, and the operator waits."""
        was_working = self.operator_is_working
        self.power_off()
        self.wait(seconds)
        self.power_on()
        if was_working:
            self.start_operator()

    def start_operator(self) -> None:
        """Let the scripted operator take over, from whichever screen is showing."""
        if self._operator_token is None:
            self._operator_token = token = object()
            self.clock.start(self._operator_process(token))

    def stop_operator(self) -> None:
        if self._operator_token is not None:
            self.operator.release_regulator()
        self._operator_token = None

    @property
    def operator_is_working(self) -> bool:
        return self._operator_token is not None

    def run_until(self, happened: Callable[[], object], limit_s: float = _LONGEST_JOB_S) -> None:
        """Run the controller until `happened` is true. Raise Stuck after `limit_s` seconds."""
        clock, deadline = self.clock, self.clock.time + limit_s
        with clock.driving_libraries():
            while not happened():
                if clock.time > deadline:
                    raise Stuck(f"after {limit_s:g} s, at {self.screen.where}: {self.screen.title}")
                self._turn()
                if self.between_turns and self._operator_token is not None:
                    began = clock.time
                    self.between_turns()
                    deadline += clock.time - began

    def press(self, *keys: Key) -> None:
        """Press keys at a person's pace, so that the screen can change between them."""
        for key in keys:
            self.run_for(0.4)
            self.electronics.press(key)
            self.run_for(0.3)

    def wait(self, seconds: float) -> None:
        """Let time pass while nobody works. Long waits use long steps, so hours pass quickly."""
        self.stop_operator()
        until = self.clock.time + seconds
        if seconds > 3 * _FINE_STEPS_S:
            self.run_for(_FINE_STEPS_S)
            self.rig.step_s = _LONG_STEP_S
            with self.clock.driving_libraries():
                while self.clock.time + _LONG_TURN_S < until - _FINE_STEPS_S / 4:
                    self.clock.sleep(_LONG_TURN_S)
                    self._turn()
            self.rig.step_s = STEP_S
        if self.powered:
            self.run_for(until - self.clock.time)
        else:
            self.clock.sleep(until - self.clock.time)

    def run_for(self, seconds: float) -> None:
        until = self.clock.time + seconds
        self.run_until(lambda: self.clock.time >= until, seconds + 1)

    def run_job(self) -> None:
        """Let the operator work until the job ends."""
        self.start_operator()
        self.run_until(lambda: self.operator.done)

    def _open_the_job(self, operator: Operator) -> Process:
        """Choose the scenario's job from the job list, or resume the job in progress."""
        store = self.controller.store
        listed = [order.job for order in store.open_jobs()]
        if self._job in listed or store.journals():
            yield from operator.choose(f"Resume |{re.escape(self._job)}:")
        elif store.sequences:  # the job was signed just before a power cut
            operator.done = True
        yield 1.0

    def _turn(self) -> None:
        """Run one turn of the firmware's loop, and show any new screen to the watchers."""
        if not self.powered:
            self.clock.sleep(self.pace.turn_s)
            return
        began = self.clock.time
        self.controller.turn()
        if self.clock.time - began > self.longest_turn_s:
            self.longest_turn_s = self.clock.time - began
        if self.controller.screen is not self._watched:
            self._watched = self.controller.screen
            for watch in self.watchers:
                watch(self.screen)

    def _operator_process(self, token: object) -> Process:
        """Run the operator until `stop_operator` withdraws this token."""
        work = self.operator.work()
        while self._operator_token is token and (wait := next(work, None)) is not None:
            yield wait


def _board_without(sections: tuple[str, ...]) -> BoardConfig:
    """Return the reference board's configuration with these sections left out."""
    kept: dict[str, object] = dict(read_config())
    for section in sections:
        del kept[section]
    return cast(BoardConfig, {"probe": []} | kept)


class BenchLine:
    """The host's end of a bench's serial cable. The controller runs while the host reads."""

    name = "the simulated cable"
    baud = HOST_BAUD

    def __init__(self, bench: Bench) -> None:
        self._bench = bench

    def now(self) -> float:
        return self._bench.clock.time

    def send(self, data: bytes) -> None:
        self._bench.electronics.host_end.write(data)

    def receive(self) -> bytes:
        self._bench.run_for(0.001)
        return self._bench.electronics.host_end.read()
