"""Leads the crew from the job list through a job to its record."""

from dataclasses import replace
from functools import partial

from provercal_firmware.data_store import Vault
from provercal_firmware.guide import home_menu
from provercal_firmware.guide.alarms import AlarmRecorder
from provercal_firmware.guide.dialogs import Dialogue, Talk
from provercal_firmware.guide.job_runner import Working
from provercal_firmware.peripherals import Instruments
from provercal_firmware.prompts.base import Answer
from provercal_firmware.prompts.home import HomePrompt
from provercal_firmware.prompts.record import RecordPrompt
from provercal_firmware.session import Session, paused_job
from provercal_firmware.storage.journal import Journal
from provercal_wire.packs import Order


class Guide:
    def __init__(self, vault: Vault, instruments: Instruments) -> None:
        self._vault = vault
        self._instruments = instruments
        self._talk = Talk(instruments)
        self._alarms = AlarmRecorder(instruments)
        self.record_alarm = self._alarms.poll
        self.session: Session | None = None

    def dialogue(self) -> Dialogue[None]:
        while True:
            self.session = None
            stopped = [each for each in self._vault.journals() if paused_job(each) is None]
            chosen = stopped[0] if stopped else (yield from self._choose())
            if isinstance(chosen, Journal):  # to which an alarm may have added since it was listed
                self.session = Session(chosen.reread(), self._instruments.local_time)
            elif chosen:
                self.session = yield from self._talk.save(
                    partial(self._begin, chosen), may_give_up=True
                )
            if self.session:
                yield from self._work(self.session, is_resumed=isinstance(chosen, Journal))

    def _work(self, session: Session, is_resumed: bool) -> Dialogue[None]:
        self._instruments.pressure.forget()
        self._alarms.follow(session)
        working, seal = Working(session, self._talk), partial(self._vault.seal, session)
        was_sealed = bool(session.journal.up_to("seal"))
        if is_resumed:
            yield from working.pick_up()
        yield from working.work(until=lambda: session.status)
        if session.status and session.step:  # signed, with steps still to do
            record = yield from self._talk.save(seal)
            if record and not was_sealed:
                yield RecordPrompt(record, self._instruments, ok="Go on")
            yield from working.work()
        if session.step is None and (record := (yield from self._talk.save(seal))):
            yield RecordPrompt(record, self._instruments)

    def _choose(self) -> Dialogue[Order | Journal | None]:
        self._instruments.utc_offset_minutes = self._vault.pack.utc_offset_minutes
        outcome = yield HomePrompt(self._vault, self._instruments)
        if isinstance(outcome, Answer):
            chosen: Order | Journal | None = outcome.value
            return chosen
        return (yield from home_menu.menu(self._vault, self._talk))

    def _begin(self, job: Order) -> Session:
        board, vault = self._instruments.board, self._vault
        probes = [probe for probe in vault.sound_probes() if probe.channel in board.thermometers]
        pack = replace(vault.pack.for_job(job), probes=probes)
        return Session.begin(
            vault.new_journal(),
            pack,
            board.simulated,
            self._instruments.local_time,
            vault.shows_fahrenheit,
        )
