"""One job in progress. Its journal is its only state, and its procedure is replayed from that."""

import logging
from collections.abc import Callable
from dataclasses import dataclass

from provercal_core.parsing import dates
from provercal_firmware.procedures.job import Follows, Job
from provercal_firmware.session import migration
from provercal_firmware.session.replay import JOURNAL_FORMAT, Replay
from provercal_firmware.steps import AnsweredStep, AnyStep
from provercal_firmware.storage.journal import Journal
from provercal_firmware.storage.journal_entries import (
    AbandonEntry,
    AlarmEntry,
    AnswerEntry,
    BackEntry,
    CorrectEntry,
    CrewEntry,
    JournalEntry,
    LongPauseEntry,
    NoteEntry,
    PauseEntry,
    RestartEntry,
    ResumeEntry,
    StartEntry,
    StepEntry,
)
from provercal_wire import records
from provercal_wire.packs import Pack

_log = logging.getLogger(__name__)


@dataclass(frozen=True)
class TestedCorrection:
    """A new value for an earlier answer. A trial replay has shown that the later answers fit it."""

    answered: AnsweredStep
    value: object
    next_step: AnyStep | None  # what the job will ask for afterwards
    withdraws_from: int | None = None  # the number of a later choice that must be made again


class JobSession:
    """Writes each action of the crew to the journal, and only then passes it to the procedure."""

    def __init__(self, journal: Journal, local_time: Callable[[], str]) -> None:
        self.journal = journal
        self._local_time = local_time
        self._replay = Replay()
        self._unsaved_alarm: AlarmEntry | None = None
        self.needs_replay = False  # the journal has an alarm that the job's sheet still lacks
        self.replay()

    @staticmethod
    def begin(
        journal: Journal,
        pack: Pack,
        simulated: bool,
        local_time: Callable[[], str],
        fahrenheit: bool = False,
        follows: Follows | None = None,
    ) -> "JobSession":
        """Start the pack's one job in an empty journal."""
        start = StartEntry(
            event="start",
            time=local_time(),
            format=JOURNAL_FORMAT,
            simulated=simulated,
            fahrenheit=fahrenheit,
            pack=pack.to_json(),
        )
        if follows:
            start["follows"] = follows
        journal.append(start)
        return JobSession(journal, local_time)

    @property
    def job(self) -> Job | None:
        """None if the journal is so damaged that the job cannot even start."""
        return self._replay.job

    @property
    def step(self) -> AnyStep | None:
        """The step that the job asks for now, or None after its last."""
        return self._replay.step

    @property
    def status(self) -> str:
        """The status of the job's record. It is "" until the job is signed or has ended."""
        return self._replay.status

    @property
    def reason(self) -> str:
        """Why the job ended without a result."""
        return self._replay.reason

    @property
    def answered(self) -> list[AnsweredStep]:
        """The answers that the crew may look back at. There are none once the record is signed."""
        return self.job.answered if self.job and not self.status else []

    def can_redo(self, answered: AnsweredStep) -> bool:
        """Whether nothing has happened at the rig since this answer."""
        return answered.number > self._replay.last_rig_event

    def answer(self, value: object) -> None:
        self._write_and_apply(AnswerEntry(event="answer", value=value))

    def carry_over(self, value: object, record: str) -> None:
        """Answer the step as the crew did for an earlier prover, whose record is named."""
        self._write_and_apply(AnswerEntry(event="answer", value=value, carried_from=record))

    def restart(self) -> None:
        self._write_and_apply(RestartEntry(event="restart"))

    def abandon(self, reason: str) -> None:
        self._write_and_apply(AbandonEntry(event="abandon", reason=reason))

    def note_long_pause(self, seconds: float | None, restart: bool) -> None:
        whole = seconds and round(seconds)
        entry = LongPauseEntry(event="long-pause", seconds=whole, restart=restart)
        self._write_and_apply(entry)

    def add_note(self, text: str) -> None:
        self._write(NoteEntry(event="note", text=text))
        self.replay()

    def redo(self, answered: AnsweredStep) -> None:
        """Withdraw this answer and all later ones."""
        assert self.can_redo(answered)
        self._write(BackEntry(event="back", to=answered.number))
        self.replay()

    def try_correction(self, answered: AnsweredStep, value: object) -> TestedCorrection | None:
        """Replay the job with a new value. Return None if the later answers do not fit it."""
        entry = _correct_entry(TestedCorrection(answered, value, None))
        entries, trial = self.journal.entries, Replay()
        try:
            trial.run([*entries, *migration.upgrade_entries(entries), entry])
        except Exception:  # whatever stops the trial, the real job must go on
            return None
        if trial.has_impossible_entry():
            return None
        if outdated := trial.outdated_choice():
            return TestedCorrection(answered, value, outdated.step, outdated.number)
        return TestedCorrection(answered, value, trial.step)

    def correct(self, correction: TestedCorrection) -> None:
        self._write(_correct_entry(correction))
        self.replay()

    def note_alarm(self, peak_kpa: float, over_range: bool, overruled: bool) -> None:
        """Journal an alarm. If the disk fails, the alarm is written before the next entry."""
        self._unsaved_alarm = AlarmEntry(
            event="alarm",
            peak_kpa=peak_kpa,
            over_range=over_range,
            overruled=overruled,
        )
        self._stamp(self._unsaved_alarm)
        self._save_alarm()

    def pause(self) -> None:
        self._write(PauseEntry(event="pause", job=self.job.id if self.job else ""))

    def note_resumed(self) -> float | None:
        """Return the seconds since the job last moved on, or None if no clock can tell."""
        last = next(
            each.get("time")
            for each in reversed(self.journal.entries)
            if each["event"] in ("start", "answer", "long-pause")
        )
        now = self._local_time()
        idle = dates.seconds(now) - dates.seconds(last) if last and now else None
        self._write(ResumeEntry(event="resume", idle_s=idle))
        return idle

    def replay(self) -> None:
        """Build the job afresh from its journal."""
        self._replay, self.needs_replay = Replay(), False
        self._end_job_on_error(self._replay_journal)

    def _replay_journal(self) -> None:
        if self.journal.has_gap or not self.journal.entries:
            raise ValueError("its journal is damaged")
        self._replay.run(self.journal.entries)

    def _stamp(self, entry: StepEntry) -> None:
        """Add the time and the current step to an entry."""
        assert self.step is not None
        entry["time"] = self._local_time()
        entry["where"], entry["step"] = self.step.where.text, self.step.name

    def _write_and_apply(self, entry: CrewEntry) -> None:
        written = self._write(entry)
        if self.needs_replay:
            self.replay()
        else:
            self._end_job_on_error(lambda: self._replay.apply(written))

    def _write(self, entry: CrewEntry) -> JournalEntry:
        self._save_alarm()
        self._stamp(entry)
        return self._append(entry)

    def _save_alarm(self) -> None:
        if self._unsaved_alarm:
            self._append(self._unsaved_alarm)
            self._unsaved_alarm, self.needs_replay = None, True

    def _append(self, entry: JournalEntry) -> JournalEntry:
        for upgrade in migration.upgrade_entries(self.journal.entries):
            self.journal.append(upgrade)
        return self.journal.append(entry)

    def _end_job_on_error(self, action: Callable[[], None]) -> None:
        """Any error ends the job as unfinished, so that its observations still reach the office."""
        try:
            action()
        except Exception as error:
            _log.exception("the job in %s cannot go on", self.journal.name)
            self._replay.end(records.UNFINISHED, f"it could not be replayed: {error}")


def paused_job(journal: Journal) -> str | None:
    """Return the job's id if the crew paused it, even if an alarm has sounded since."""
    last = next((each for each in reversed(journal.entries) if each["event"] != "alarm"), None)
    return last.get("job", "") if last and last["event"] == "pause" else None


def _correct_entry(correction: TestedCorrection) -> CorrectEntry:
    answered = correction.answered
    entry = CorrectEntry(
        event="correct", entry=answered.number, old=answered.value, value=correction.value
    )
    if correction.withdraws_from is not None:
        entry["to"] = correction.withdraws_from
    return entry
