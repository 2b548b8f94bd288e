"""Runs a job's procedure on the entries of its journal."""

from collections.abc import Callable

from provercal_firmware.procedures import job_class
from provercal_firmware.procedures.job import Job
from provercal_firmware.session import incidents, migration
from provercal_firmware.steps import (
    Abandon,
    AnsweredStep,
    AnyStep,
    Choose,
    Enter,
    Procedure,
    Restart,
    RigEvent,
    Sign,
)
from provercal_firmware.storage.journal_entries import AnswerEntry, JournalEntry
from provercal_wire import json_bytes, records
from provercal_wire.packs import Pack

JOURNAL_FORMAT = 3
# The entries that reach the procedure one by one, in their order.
_APPLIED_IN_ORDER = ("answer", "restart", "abandon", "long-pause", "deviation")


class Replay:
    """A job and its running procedure. `run` starts them, and `apply` adds one more entry."""

    def __init__(self) -> None:
        self.job: Job | None = None
        self.step: AnyStep | None = None
        self.status = self.reason = ""
        self.last_rig_event = 0  # the number of the last entry that changed the rig
        self._water_has_moved = False

    def run(self, entries: list[JournalEntry]) -> None:
        """Start the job, and apply a whole journal. Raise an error if it does not fit."""
        start = entries[0]
        json_bytes.require_version(start, "format", JOURNAL_FORMAT)
        assert start["event"] == "start"
        pack, fahrenheit = Pack.from_json(start["pack"]), start.get("fahrenheit", False)
        job = job_class(pack.jobs[0])(pack, start["time"], start["simulated"], fahrenheit)
        job.follows = start.get("follows")
        self.job = job
        self._procedure: Procedure[None] = job.procedure()
        self.step = next(self._procedure)
        later = migration.converted(start, entries[1:])
        incidents.note_alarms(job, [each for each in later if each["event"] == "alarm"])
        if notes := [each["text"] for each in later if each["event"] == "note"]:
            job.details.notes = notes
        in_force = _entries_in_force(later)
        for entry, next_step in zip(in_force, _next_journaled_steps(in_force), strict=True):
            job.next_journaled_step = next_step
            self.apply(entry)

    def apply(self, entry: JournalEntry) -> None:
        job, step, required = self.job, self.step, _required_step(entry)
        assert job is not None
        if step is None or required not in (None, step.name):
            raise ValueError(f"entry {entry['n']} answers a step that this version does not ask")
        if entry["event"] == "answer":
            self._answer(job, step, migration.with_sign(entry, step))
        elif entry["event"] == "abandon":
            self.end(records.ABANDONED, entry["reason"])
        elif entry["event"] == "deviation":
            job.note_deviation(entry["text"], entry["lasting"])
        else:
            self.last_rig_event = entry["n"]
            if entry["event"] == "long-pause" and self._water_has_moved:
                incidents.note_long_pause(job, step.where, entry)
            if required is not None:
                self._advance(lambda: self._procedure.throw(Restart()))
        while self.step and entry.get("migrated") and migration.is_new(self.step):
            self._send(migration.neutral_answer(self.step, job))

    def end(self, status: str, reason: str) -> None:
        """End the job. One that is signed stays finished, whatever becomes of its last steps."""
        self.step = None
        if not self.status:
            self.status, self.reason = status, reason

    def has_impossible_entry(self) -> bool:
        """Whether a typed number is outside its limits, which a correction may have moved."""
        assert self.job is not None
        return any(
            not each.step.possible[0] <= float(str(each.value)) <= each.step.possible[1]
            for each in self.job.answered
            if isinstance(each.step, Enter) and each.can_be_corrected
        )

    def outdated_choice(self) -> AnsweredStep | None:
        """Return the first choice that is no longer on offer, and that nothing has yet acted on."""
        assert self.job is not None
        for each in self.job.answered:
            is_open = each.number > self.last_rig_event
            if is_open and isinstance(each.step, Choose) and each.value not in each.step.options:
                return each
        return None

    def _answer(self, job: Job, step: AnyStep, entry: AnswerEntry) -> None:
        answered = AnsweredStep(entry["n"], step, entry["value"])
        job.answered.append(answered)
        for each in entry.get("corrections", []):
            job.note_correction(answered, each["old"], each["value"], each.get("time", ""))
        if step.event:
            self.last_rig_event = entry["n"]
            self._water_has_moved |= step.event is RigEvent.WATER
        if isinstance(step, Sign):
            self.status = records.FINISHED
        self._send(entry["value"])

    def _send(self, value: object) -> None:
        self._advance(lambda: self._procedure.send(value))

    def _advance(self, resume: Callable[[], AnyStep]) -> None:
        try:
            self.step = resume()
        except StopIteration:
            self.end(records.FINISHED, "")
        except Abandon as reason:
            self.end(records.ABANDONED, str(reason))


def _required_step(entry: JournalEntry) -> str | None:
    """Return the name of the step that the procedure must be at, for an answer or a restart."""
    if entry["event"] == "long-pause":
        return entry["step"] if entry["restart"] else None
    return entry["step"] if entry["event"] in ("answer", "restart") else None


def _entries_in_force(entries: list[JournalEntry]) -> list[JournalEntry]:
    """Return the entries to apply: without withdrawn answers, and with corrected values."""
    kept: list[JournalEntry] = []
    for entry in entries:
        if entry["event"] == "correct":
            at = next(n for n, each in enumerate(kept) if each["n"] == entry["entry"])
            old = kept[at]
            assert old["event"] == "answer"
            corrections = [*old.get("corrections", []), entry]
            kept[at] = old | {"value": entry["value"], "corrections": corrections}
        if entry["event"] in ("correct", "back") and "to" in entry:
            kept = [each for each in kept if each["event"] != "answer" or each["n"] < entry["to"]]
        elif entry["event"] in _APPLIED_IN_ORDER:
            kept.append(entry)
    return kept


def _next_journaled_steps(entries: list[JournalEntry]) -> list[str]:
    """Return, for each entry, the name of the next step that the journal has, or "" at its end."""
    following, names = "", []
    for entry in reversed(entries):
        names.append(following)
        following = _required_step(entry) or following
    return names[::-1]
