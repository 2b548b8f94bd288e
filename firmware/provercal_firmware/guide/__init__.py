"""Decides which prompt comes next: from the job list, through a job, to its record."""

from dataclasses import replace
from functools import partial

from provercal_firmware.data_store import DataStore
from provercal_firmware.guide import home_menu
from provercal_firmware.guide.alarms import AlarmRecorder
from provercal_firmware.guide.dialogs import Dialogs, PromptFlow
from provercal_firmware.guide.job_runner import JobRunner
from provercal_firmware.peripherals import Peripherals
from provercal_firmware.prompts.home import HomePrompt
from provercal_firmware.prompts.record import RecordPrompt
from provercal_firmware.session import JobSession, paused_job
from provercal_firmware.steps import Answer
from provercal_firmware.storage.journal import Journal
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
            if self.session:
                yield from self._work(self.session, is_resumed=isinstance(chosen, Journal))

    def _work(self, session: JobSession, is_resumed: bool) -> PromptFlow[None]:
        """Work a job until it ends or is paused, and store its record as soon as it is signed."""
        self._peripherals.pressure.reset()
        self._alarms.follow(session)
        runner = JobRunner(session, self._dialogs)
        store_record = partial(self._store.store_job_record, session)
        was_stored = bool(session.journal.signed_entries())
        if is_resumed:
            yield from runner.resume()
        yield from runner.work(until=lambda: session.status)
        if session.status and session.step:  # signed, with steps still to do
            record = yield from self._dialogs.save(store_record)
            if record and not was_stored:
                yield RecordPrompt(record, self._peripherals, ok="Go on")
            yield from runner.work()
        if session.step is None and (record := (yield from self._dialogs.save(store_record))):
            yield RecordPrompt(record, self._peripherals)

    def _choose(self) -> PromptFlow[Order | Journal | None]:
        """Show the job list. Return a new job, a paused job's journal, or None to show it again."""
        self._peripherals.utc_offset_minutes = self._store.pack.utc_offset_minutes
        home = HomePrompt(self._store, self._peripherals)
        response = yield home
        if isinstance(response, Answer):
            return None if response.value is None else home.choices[str(response.value)]
        return (yield from home_menu.menu(self._store, self._dialogs))

    def _begin(self, job: Order) -> JobSession:
        board, store = self._peripherals.board, self._store
        probes = [probe for probe in store.usable_probes() if probe.channel in board.thermometers]
        pack = replace(store.pack.for_job(job), probes=probes)
        return JobSession.begin(
            store.new_journal(),
            pack,
            board.simulated,
            self._peripherals.local_time,
            store.shows_fahrenheit,
        )
