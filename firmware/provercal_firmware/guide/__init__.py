"""Decides which prompt comes next: from the job list, through a job, to its record."""

from dataclasses import replace
from functools import partial

from provercal_firmware.data_store import DataStore
from provercal_firmware.guide import home_menu
from provercal_firmware.guide.alarms import AlarmRecorder
from provercal_firmware.guide.batch_menu import BatchMenu, BatchStart, show_record
from provercal_firmware.guide.dialogs import Dialogs, PromptFlow
from provercal_firmware.guide.job_runner import JobRunner
from provercal_firmware.peripherals import Peripherals
from provercal_firmware.procedures.parts.preparing import IDENTIFY
from provercal_firmware.prompts.home import HomePrompt
from provercal_firmware.prompts.record import RecordPrompt
from provercal_firmware.session import JobSession, paused_job
from provercal_firmware.session.carry_over import CarriedAnswer, CarryOver
from provercal_firmware.steps import Answer, AnyStep
from provercal_firmware.storage.journal import Journal
from provercal_wire import records
from provercal_wire.packs import Order


class Guide:
    """Leads the crew through one job after another. `session` is the job in progress, if any."""

    def __init__(self, store: DataStore, peripherals: Peripherals) -> None:
        self._store = store
        self._peripherals = peripherals
        self._dialogs = Dialogs(peripherals)
        self._alarms = AlarmRecorder(peripherals)
        self.record_alarm = self._alarms.poll
        self.session: JobSession | None = None
        self._batch_menu = BatchMenu(store, self._dialogs)
        self._ended_at: float | None = (
            None  # when the last job ended, unless the power was cut since
        )

    def prompts(self) -> PromptFlow[None]:
        """Yield prompts for ever. A job that a power cut stopped is resumed first."""
        while True:
            self.session = None
            cut_off = [each for each in self._store.journals() if paused_job(each) is None]
            chosen = cut_off[0] if cut_off else (yield from self._choose())
            if isinstance(chosen, Journal):  # read it again: an alarm may have been added since
                self.session = JobSession(chosen.reread(), self._peripherals.local_time)
            elif chosen:
                self.session = yield from self._dialogs.save(
                    partial(self._begin, chosen), may_give_up=True
                )
            if self.session and isinstance(chosen, BatchStart):
                yield from self._confirm_plate(self.session)
            if self.session:
                yield from self._work(self.session, is_resumed=isinstance(chosen, Journal))

    def _work(self, session: JobSession, is_resumed: bool) -> PromptFlow[None]:
        """Work a job until it ends or is paused, and store its record as soon as it is signed."""
        self._peripherals.pressure.reset()
        self._alarms.follow(session)
        job = session.job
        if job:
            self._store.set_open_batch(job.batch)
        last = self._carry_over() if job and job.follows else None
        runner = JobRunner(session, self._dialogs, partial(self._carried, session, last))
        store_record = partial(self._store.store_job_record, session)
        was_stored = bool(session.journal.signed_entries())
        if is_resumed:
            yield from runner.resume()
        had_ended = bool(session.status)
        yield from runner.work(until=lambda: session.status)
        if session.status:
            self._ended_at = None if had_ended else self._peripherals.now()
        if session.status and session.step:  # signed, with steps still to do
            record = yield from self._dialogs.save(store_record)
            if record and not was_stored:
                yield RecordPrompt(record, self._peripherals, ok="Go on")
            yield from runner.work()
        if session.step:  # it was paused, and the job list offers to resume it
            self._store.set_open_batch("")
            return
        record = yield from self._dialogs.save(store_record)
        # A batch's next screen gives the outcome, unless the controller ended the job.
        if record and (not self._store.open_batch or record.status == records.UNFINISHED):
            yield from show_record(record, self._store, self._dialogs)

    def _choose(self) -> PromptFlow[Order | BatchStart | Journal | None]:
        """Offer the open batch's next prover, or else the job list.

        Return a new job, a paused job's journal, or None to ask again.
        """
        self._peripherals.utc_offset_minutes = self._store.pack.utc_offset_minutes
        if self._store.open_batch:
            return (yield from self._batch_menu.next_prover())
        home = HomePrompt(self._store, self._peripherals)
        response = yield home
        if not isinstance(response, Answer):
            return (yield from home_menu.menu(self._store, self._dialogs))
        chosen = None if response.value is None else home.choices[str(response.value)]
        if isinstance(chosen, Order) and chosen.batch:
            self._store.set_open_batch(chosen.batch)
            return None
        return chosen

    def _begin(self, chosen: Order | BatchStart) -> JobSession:
        board, store = self._peripherals.board, self._store
        job = chosen if isinstance(chosen, Order) else chosen.order
        probes = [probe for probe in store.usable_probes() if probe.channel in board.thermometers]
        pack = replace(store.pack.for_job(job), probes=probes)
        goes_on = isinstance(chosen, BatchStart) and not chosen.has_new_operator
        last = self._carry_over() if goes_on else None
        return JobSession.begin(
            store.new_journal(),
            pack,
            board.simulated,
            self._peripherals.local_time,
            store.shows_fahrenheit,
            last.follows(pack) if last and self._is_fresh(last) else None,
        )

    def _confirm_plate(self, session: JobSession) -> PromptFlow[None]:
        """Journal the check of the plate that the crew made on the batch's screen."""
        if session.step and session.step.name == IDENTIFY:
            yield from self._dialogs.save(partial(session.answer, True))

    def _carry_over(self) -> CarryOver | None:
        record = self._store.read_record(self._store.next_sequence - 1)
        return CarryOver(record) if record else None

    def _is_fresh(self, last: CarryOver) -> bool:
        idle_s = None if self._ended_at is None else self._peripherals.now() - self._ended_at
        return last.is_fresh(self._peripherals.local_time(), idle_s)

    def _carried(
        self, session: JobSession, last: CarryOver | None, step: AnyStep
    ) -> CarriedAnswer | None:
        """Carry an answer over only from the record that the job follows, and only while fresh."""
        follows = session.job.follows if session.job else None
        if not (step.once_per_batch and last and follows and follows["record"] == last.name):
            return None
        return last.answer_to(step) if self._is_fresh(last) else None
