"""The panel's state. The page itself holds none, so reloading it loses nothing."""

import logging
import tempfile
import threading
import time
from pathlib import Path

from provercal_hal.ports import Key
from provercal_host import register
from provercal_host.archive.recompute import recompute
from provercal_host.calibration import Calibration
from provercal_host.errors import Refusal
from provercal_sim.bench import Bench
from provercal_sim.bench.null_modem import NullModem, connect_controller
from provercal_sim.bench.office import SimulatedOffice
from provercal_sim.bench.scenarios import SCENARIOS
from provercal_sim.operator.scripted_operator import UnexpectedScreen
from provercal_sim.panel import time_speed
from provercal_sim.panel.debrief import Debrief, DebriefTable
from provercal_sim.panel.rig_controls import RigControls
from provercal_wire import records

_SLICE_S = 0.05  # the most real time to simulate before requests get the lock
_LONGEST_TICK_S = 0.25  # after the computer sleeps, catch up on no more than this

_log = logging.getLogger(__name__)


class PanelSession:
    """One bench, and how a person is running it. Hold `lock` during any use."""

    def __init__(self, scenario: str, seed: int, modem: NullModem | None) -> None:
        self.lock = threading.Lock()
        self.modem = modem
        self.speed = "skip"
        self._behind_s = 0.0  # real seconds that have not been simulated yet
        self._start(scenario, seed)

    def do(self, what: str, which: str) -> None:
        """Carry out one request from the page. Raise Refusal if there is no such action."""
        self.notice = ""
        if what == "key" and which in tuple(Key):
            self._take_over()
            self.bench.electronics.press(Key(which))
        elif what == "hand" and (control := self.rig_controls.controls().get(which)):
            if not control.is_trouble:
                self._take_over()
            control.action()
        elif what == "speed" and which in time_speed.SPEEDS:
            self.speed = which
        elif what == "worker" and which in ("person", "operator"):
            self._take_over()
            self.operator_works = which == "operator"
        elif what == "scenario" and which in SCENARIOS:
            self.bench.power_off()
            self._start(which, self.seed + 1)  # another prover, and a controller with another key
        else:
            raise Refusal(f'there is no {what or "action"} "{which}"')

    def advance(self, real_s: float) -> None:
        """Run the simulation for this much real time, at the chosen speed."""
        bench, deadline = self.bench, time.monotonic() + _SLICE_S
        self._serve_the_office()
        self._behind_s = min(self._behind_s + real_s, _LONGEST_TICK_S)
        if self.operator_works and bench.powered:
            bench.start_operator()

        counted_to = bench.clock.time

        def caught_up() -> bool:
            nonlocal counted_to
            speed = time_speed.speed_factor(self.speed, bench, self.operator_works)
            self._behind_s -= (bench.clock.time - counted_to) / speed if speed else self._behind_s
            counted_to = bench.clock.time
            return self._behind_s <= 0 or time.monotonic() > deadline

        try:
            bench.run_until(caught_up)
        except Exception as error:  # a person may leave the rig in a state that no rule expects
            if not isinstance(error, UnexpectedScreen):
                _log.exception("the simulation failed")
            self._take_over()
            self.notice = f"The operator cannot go on from here ({bench.screen.title})."
        self._check_for_new_record()
        self._follow_the_batch()

    def _start(self, scenario: str, seed: int) -> None:
        self.scenario, self.seed = scenario, seed
        self.bench = bench = Bench(SCENARIOS[scenario], seed)
        pack = register.read_pack(register.EXAMPLE)
        pack.jobs[:] = [job for job in pack.jobs if job.job == SCENARIOS[scenario].job]
        with tempfile.TemporaryDirectory(prefix="provercal-") as folder:
            SimulatedOffice(Path(folder, "archive.sqlite"), pack).sync(bench)
        if self.modem:
            connect_controller(bench, self.modem)
        self._order = pack.jobs[0]  # a batch's orders differ only in their provers' ids
        self.rig_controls = RigControls(bench, self._order)
        self._debrief, self._prover = Debrief(bench), bench.rig.prover
        self.operator_works = False
        self.notice = ""
        self.calibration: Calibration | None = None
        self.outcome: DebriefTable | None = None
        self._records = 0

    def _follow_the_batch(self) -> None:
        """Put the prover that the controller has started in place, with its own buttons."""
        bench, session = self.bench, self.bench.controller.guide.session
        job = session.job if session else None
        if job is None or bench.rig.provers.get(job.prover.id, self._prover) is self._prover:
            return
        bench.rig.put_in_place(job.prover.id)
        self._debrief.stop_watching()
        self._debrief, self._prover = Debrief(bench), bench.rig.prover
        self.rig_controls = RigControls(bench, self._order)
        self.calibration = self.outcome = None

    def _take_over(self) -> None:
        """Stop the scripted operator, and give the controls to the person."""
        if self.operator_works and (shell := self.bench.rig.shell):
            shell.requested_kpa_per_s = 0.0
        self.operator_works = self.bench.operator.done = False
        self.bench.stop_operator()

    def _serve_the_office(self) -> None:
        """Answer the host's sync in real time, so that it works while the simulation is paused."""
        link = self.bench.controller.link
        if self.modem and link and self.bench.powered:
            with self.bench.clock.driving_libraries():
                for _ in range(3):
                    self.modem.carry()
                    link.poll()

    def _check_for_new_record(self) -> None:
        """If the controller has signed a new record, stop the operator and prepare the debrief."""
        store = self.bench.controller.store
        if len(store.sequences) == self._records:
            return
        self._records, signed = len(store.sequences), store.record_bytes(store.sequences[-1]) or b""
        record = records.read_verified(signed)
        self._take_over()
        if record.status == records.FINISHED:
            self.calibration, _ = recompute(record)
            self.calibration.signed_record = signed
            self.outcome = self._debrief.outcome(self.calibration)
        if self.speed in ("10", "most"):
            self.speed = "skip"
