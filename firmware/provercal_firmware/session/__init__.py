"""One job under way. Its journal is its only state: the procedure is replayed from that."""

import logging
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from provercal_core.parsing import dates
from provercal_firmware.procedures.job import Job
from provercal_firmware.session import migration
from provercal_firmware.session.replay import JOURNAL_FORMAT, Replay
from provercal_firmware.steps import Answered, Step
from provercal_firmware.storage.journal import Entry, Journal
from provercal_wire import records
from provercal_wire.packs import Pack

_log = logging.getLogger(__name__)


@dataclass(frozen=True)
class Correction:
    """A change of an entry that was tried out, and fits all that was done since."""

    details: Entry  # for the journal
    next_step: Step | None  # what the job will ask for after it


class Session:
    """`step` is what the job asks for now. `status` is set once it is signed, or has ended."""

    def __init__(self, journal: Journal, local_time: Callable[[], str]) -> None:
        self.journal = journal
        self._local_time = local_time
        self._replay = Replay()
        self._unsaved_alarm: Entry | None = None
        self.is_stale = False  # an alarm was journaled that the job has not yet heard of
        self.refresh()

    @staticmethod
    def begin(
        journal: Journal,
        pack: Pack,
        simulated: bool,
        local_time: Callable[[], str],
        fahrenheit: bool = False,
    ) -> "Session":
        start = {"format": JOURNAL_FORMAT, "simulated": simulated, "fahrenheit": fahrenheit}
        journal.append({"event": "start", "time": local_time(), **start, "pack": pack.to_json()})
        return Session(journal, local_time)

    @property
    def job(self) -> Job | None:
        return self._replay.job

    @property
    def step(self) -> Step | None:
        return self._replay.step

    @property
    def status(self) -> str:
        return self._replay.status

    @property
    def reason(self) -> str:
        return self._replay.reason

    @property
    def answered(self) -> list[Answered]:
        """What the crew may look back at. Nothing, once the record is signed."""
        return self.job.answered if self.job and not self.status else []

    def can_redo(self, answered: Answered) -> bool:
        """Whether nothing has happened at the rig since this answer."""
        return answered.number > self._replay.last_event

    def answer(self, value: Any) -> None:
        self._record("answer", value=value)

    def restart(self) -> None:
        self._record("restart")

    def abandon(self, reason: str) -> None:
        self._record("abandon", reason=reason)

    def note_long_pause(self, seconds: float | None, restart: bool) -> None:
        self._record("long-pause", seconds=seconds and round(seconds), restart=restart)

    def add_note(self, text: str) -> None:
        self._write("note", text=text)
        self.refresh()

    def redo(self, answered: Answered) -> None:
        """Withdraws this answer and all later ones."""
        assert self.can_redo(answered)
        self._write("back", to=answered.number)
        self.refresh()

    def try_correction(self, answered: Answered, value: Any) -> Correction | None:
        """None if what was done since could not have followed from the new value."""
        details = {"entry": answered.number, "old": answered.value, "value": value}
        trial = Replay()
        try:
            trial.run([*self.journal.entries, *self._upgrade(), {"event": "correct", **details}])
        except Exception:  # whatever would stop the procedure, the job itself must go on
            return None
        if trial.has_impossible_entry():
            return None
        if outdated := trial.outdated_decision():
            return Correction(details | {"to": outdated.number}, outdated.step)
        return Correction(details, trial.step)

    def correct(self, correction: Correction) -> None:
        self._write("correct", **correction.details)
        self.refresh()

    def note_alarm(self, alarm: Entry) -> None:
        """Held until it is saved, and then saved before any other entry."""
        self._unsaved_alarm = self._entry("alarm", **alarm)
        self._save_alarm()

    def pause(self) -> None:
        self._write("pause", job=self.job.id if self.job else "")

    def note_resumed(self) -> float | None:
        """The seconds since the job last moved on, or None if no clock can tell."""
        moves = ("start", "answer", "long-pause")
        last = next(each for each in reversed(self.journal.entries) if each["event"] in moves)
        times = last.get("time"), self._local_time()
        idle = dates.seconds(times[1]) - dates.seconds(times[0]) if times[0] and times[1] else None
        self._write("resume", idle_s=idle)
        return idle

    def refresh(self) -> None:
        self._replay, self.is_stale = Replay(), False
        self._guarded(self._replay_journal)

    def _replay_journal(self) -> None:
        if self.journal.has_gap or not self.journal.entries:
            raise ValueError("its journal is damaged")
        self._replay.run(self.journal.entries)

    def _record(self, event: str, **details: Any) -> None:
        entry = self._write(event, **details)
        if self.is_stale:
            self.refresh()
        else:
            self._guarded(lambda: self._replay.apply(entry))

    def _entry(self, event: str, **details: Any) -> Entry:
        assert self.step is not None
        place = {"where": self.step.where.text, "step": self.step.name}
        return {"event": event, "time": self._local_time(), **place, **details}

    def _write(self, event: str, **details: Any) -> Entry:
        self._save_alarm()
        return self._append(self._entry(event, **details))

    def _save_alarm(self) -> None:
        if self._unsaved_alarm:
            self._append(self._unsaved_alarm)
            self._unsaved_alarm, self.is_stale = None, True

    def _append(self, entry: Entry) -> Entry:
        for upgrade in self._upgrade():
            self.journal.append(upgrade)
        return self.journal.append(entry)

    def _upgrade(self) -> list[Entry]:
        return migration.upgrade_entries(self.journal.entries)

    def _guarded(self, action: Callable[[], None]) -> None:
        """Whatever stops the procedure, its observations must still reach the office."""
        try:
            action()
        except Exception as error:
            _log.exception("the job in %s cannot go on", self.journal.name)
            self._replay.end(records.UNFINISHED, f"it could not be replayed: {error}")


def paused_job(journal: Journal) -> str | None:
    """The job's id, if the crew paused it. An alarm may have sounded since."""
    last = next((each for each in reversed(journal.entries) if each["event"] != "alarm"), {})
    return str(last.get("job", "")) if last.get("event") == "pause" else None
