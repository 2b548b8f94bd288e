"""One simulated site: the real firmware and drivers on simulated chips, a rig and an operator."""

import re
from collections.abc import Callable
from dataclasses import dataclass
from datetime import datetime, timedelta
from random import Random

from PIL import Image

from provercal_firmware.controller import TURN_S, Controller
from provercal_firmware.screens import Screen
from provercal_firmware.screens.render import frame_of
from provercal_firmware.storage import Files, Storage
from provercal_firmware.storage.signing_key import signer_of
from provercal_hal.board import build_board
from provercal_hal.config import read_config
from provercal_hal.ports import Key
from provercal_sim.bench.scenarios import Scenario
from provercal_sim.devices.disk import Disk
from provercal_sim.devices.electronics import HOST_BAUD, Electronics
from provercal_sim.operator import SCRIPT, Operator, ScreenRule
from provercal_sim.world.clock import MORNING, Process, VirtualClock
from provercal_sim.world.example_rig import build_rig
from provercal_sim.world.rig import STEP_S
from provercal_wire.signatures import SECRET_BYTES

_LONGEST_JOB_S = 12 * 3600
# In a long wait, all but its start and end pass in long steps of the world, and few turns.
_CLOSELY_S, _LONG_STEP_S, _LONG_TURN_S = 120.0, 6.0, 60.0
_DARK = Screen("", "", ())


@dataclass(frozen=True)
class Pace:
    """How closely the electronics are simulated. The firmware and the physics are the same."""

    turn_s: float
    draws: bool = True


REAL_PACE = Pace(TURN_S)
# For campaigns of many jobs: a slower loop, and no pixels.
QUICK_PACE = Pace(0.2, draws=False)


class _NoDisplay:
    def show(self, frame: bytes) -> None:
        pass


class Stuck(Exception):
    """What was waited for did not happen in the simulated time allowed."""


class Bench:
    """The same scenario and seed give the same numbers."""

    def __init__(
        self, scenario: Scenario, seed: int, pace: Pace = REAL_PACE, files: Files | None = None
    ) -> None:
        """The controller keeps its data in `files`, or else on a new simulated disk."""

        def stream(name: str) -> Random:
            return Random(f"{seed} {name}")

        self.clock = VirtualClock()
        self.disk = Disk()
        self._storage = Storage(files or self.disk)
        self.random = stream("trouble")
        self.pace = pace
        self.rig = build_rig(scenario, stream("world"))
        self.electronics = Electronics(self.clock, self.rig, stream("chips"))
        self.config = read_config()
        for section in scenario.not_fitted:
            del self.config[section]
        self.config.setdefault("probe", [])
        signer_of(self._storage, stream("key").randbytes(SECRET_BYTES))
        self._job = scenario.job
        script = (ScreenRule("Choose a job|No open jobs", self._take_up_the_job), *SCRIPT)
        self.operator = Operator(
            self.rig, stream("operator"), lambda: self.screen, self.electronics.press, script
        )
        self.operator.one_time_rules = list(scenario.extra_rules)
        self.operator.glance_s += pace.turn_s - TURN_S
        self._shift: object | None = None
        self.watchers: list[Callable[[Screen], None]] = []  # each sees every new screen
        self._watched: Screen | None = None
        self.between_turns: Callable[[], None] | None = None  # while the operator works
        self.power_cuts = 0
        self.longest_turn_s = 0.0
        self.clock.start(self.rig.process())
        self.power_on()

    @property
    def screen(self) -> Screen:
        return self.controller.screen or _DARK

    def screenshot(self) -> Image.Image:
        """The display's glass. At a pace that draws nothing, this one frame is sent to it."""
        if not self.pace.draws:
            self._display.show(frame_of(self.screen))
        return self.electronics.lcd.picture()

    def office_time(self) -> datetime:
        return MORNING + timedelta(seconds=self.clock.time)

    def power_on(self) -> None:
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
        self.stop_operator()
        self.electronics.lose_power()
        self.disk.lose_power(self.random)
        if self.board.host_port:
            self.board.host_port.close()  # or its lock would keep the next start off the port
        self.powered = False
        self.power_cuts += 1

    def cut_power(self, seconds: float) -> None:
        """The water runs on meanwhile, and the operator waits for the screen."""
        was_working = self.operator_is_working
        self.power_off()
        self.wait(seconds)
        self.power_on()
        if was_working:
            self.start_operator()

    def start_operator(self) -> None:
        """The scripted operator takes over, from whatever the screen says."""
        if self._shift is None:
            self._shift = shift = object()
            self.clock.start(self._working(shift))

    def stop_operator(self) -> None:
        if self._shift is not None:
            self.operator.let_go()
        self._shift = None

    @property
    def operator_is_working(self) -> bool:
        return self._shift is not None

    def run_until(self, happened: Callable[[], object], limit_s: float = _LONGEST_JOB_S) -> None:
        clock, deadline = self.clock, self.clock.time + limit_s
        with clock.driving_libraries():
            while not happened():
                if clock.time > deadline:
                    raise Stuck(f"after {limit_s:g} s, at {self.screen.where}: {self.screen.title}")
                self._turn()
                if self.between_turns and self._shift is not None:
                    began = clock.time
                    self.between_turns()
                    deadline += clock.time - began

    def press(self, *keys: Key) -> None:
        """As a person would: each after the screen before it could be read."""
        for key in keys:
            self.run_for(0.4)
            self.electronics.press(key)
            self.run_for(0.3)

    def wait(self, seconds: float) -> None:
        """Time passes with nobody at work. Hours of it take a moment."""
        self.stop_operator()
        until = self.clock.time + seconds
        if seconds > 3 * _CLOSELY_S:
            self.run_for(_CLOSELY_S)
            self.rig.step_s = _LONG_STEP_S
            with self.clock.driving_libraries():
                while self.clock.time + _LONG_TURN_S < until - _CLOSELY_S / 4:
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
        """Let the operator work to the end."""
        self.start_operator()
        self.run_until(lambda: self.operator.done)

    def _take_up_the_job(self, operator: Operator) -> Process:
        vault = self.controller.vault
        listed = [job.id for job in vault.open_jobs()]
        if self._job in listed or vault.journals():
            yield from operator.choose(f"Resume |{re.escape(self._job)}:")
        elif vault.sequences:  # it was signed, and a power cut took its last screen
            operator.done = True
        yield 1.0

    def _turn(self) -> None:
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

    def _working(self, shift: object) -> Process:
        work = self.operator.work()
        while self._shift is shift and (wait := next(work, None)) is not None:
            yield wait


class BenchLine:
    """The host's end of a bench's cable. The controller runs while the host waits."""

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
