"""Feeds a journal's entries to its procedure."""

from collections.abc import Callable
from typing import Any

from provercal_firmware.procedures import PROCEDURES
from provercal_firmware.procedures.job import Job
from provercal_firmware.session import incidents, migration
from provercal_firmware.steps import (
    Abandon,
    Answered,
    Choose,
    Enter,
    Event,
    Procedure,
    Restart,
    Sign,
    Step,
)
from provercal_firmware.storage.journal import Entry
from provercal_wire import json_bytes, records
from provercal_wire.packs import Pack

JOURNAL_FORMAT = 2
_HEARD_IN_ORDER = ("answer", "restart", "abandon", "long-pause", "deviation")


class Replay:
    def __init__(self) -> None:
        self.job: Job | None = None
        self.step: Step | None = None
        self.status = self.reason = ""
        self.last_event = 0  # the number of the last entry that changed the rig
        self._water_has_moved = False

    def run(self, entries: list[Entry]) -> None:
        start = entries[0]
        json_bytes.require_version(start, "format", JOURNAL_FORMAT)
        pack, fahrenheit = Pack.from_json(start["pack"]), start.get("fahrenheit", False)
        job = self.job = Job(pack, start["time"], start["simulated"], fahrenheit)
        self._procedure: Procedure[None] = PROCEDURES[job.sheet["method"]](job)
        self.step = next(self._procedure)
        later = migration.converted(entries)
        incidents.note_alarms(job, [each for each in later if each["event"] == "alarm"])
        if notes := [each["text"] for each in later if each["event"] == "note"]:
            job.details["notes"] = notes
        standing = _still_standing(later)
        for entry, upcoming in zip(standing, _upcoming_steps(standing), strict=True):
            job.upcoming = upcoming
            self.apply(entry)

    def apply(self, entry: Entry) -> None:
        job, step, event = self.job, self.step, entry["event"]
        assert job is not None
        if step is None or (_names_its_step(entry) and entry["step"] != step.name):
            raise ValueError(f"entry {entry['n']} answers a step that this version does not ask")
        if event == "answer":
            self._answer(job, step, migration.adapted(entry, step))
        elif event == "abandon":
            self.end(records.ABANDONED, entry["reason"])
        elif event == "deviation":
            job.note_deviation(entry["text"], entry["lasting"])
        else:
            self.last_event = entry["n"]
            if event == "long-pause" and self._water_has_moved:
                incidents.note_long_pause(job, step.where, entry)
            if _names_its_step(entry):
                self._advance(lambda: self._procedure.throw(Restart()))
        while self.step and (stand_in := migration.stand_in_for(entry, self.step, job)):
            self._send(*stand_in)

    def end(self, status: str, reason: str) -> None:
        """A signed job stays finished, whatever becomes of its last steps."""
        self.step = None
        if not self.status:
            self.status, self.reason = status, reason

    def has_impossible_entry(self) -> bool:
        """A number's limits may follow from an earlier one, which was perhaps corrected."""
        assert self.job is not None
        return any(
            not each.step.possible[0] <= float(each.value) <= each.step.possible[1]
            for each in self.job.answered
            if isinstance(each.step, Enter) and each.is_entry
        )

    def outdated_decision(self) -> Answered | None:
        """A choice that a correction took off its screen, and that nothing has yet acted on."""
        assert self.job is not None
        for each in self.job.answered:
            is_open = each.number > self.last_event and isinstance(each.step, Choose)
            if is_open and not each.step.wording(each.value):
                return each
        return None

    def _answer(self, job: Job, step: Step, entry: Entry) -> None:
        answered = Answered(entry["n"], step, entry["value"])
        job.answered.append(answered)
        for each in entry.get("corrections", []):
            job.note_correction(answered, each["old"], each["value"], each.get("time", ""))
        if step.event:
            self.last_event = entry["n"]
            self._water_has_moved |= step.event is Event.WATER
        if isinstance(step, Sign):
            self.status = records.FINISHED
        self._send(entry["value"])

    def _send(self, value: Any) -> None:
        self._advance(lambda: self._procedure.send(value))

    def _advance(self, resume: Callable[[], Step]) -> None:
        try:
            self.step = resume()
        except StopIteration:
            self.end(records.FINISHED, "")
        except Abandon as reason:
            self.end(records.ABANDONED, str(reason))


def _names_its_step(entry: Entry) -> bool:
    """Whether the procedure must be at the entry's own step to hear of it."""
    return entry["event"] in ("answer", "restart") or bool(entry.get("restart"))


def _still_standing(entries: list[Entry]) -> list[Entry]:
    """The entries that the procedure hears of: less those withdrawn, and as last corrected."""
    standing: list[Entry] = []
    for entry in entries:
        if entry["event"] == "correct":
            at = next(n for n, each in enumerate(standing) if each["n"] == entry["entry"])
            corrections = [*standing[at].get("corrections", []), entry]
            standing[at] = standing[at] | {"value": entry["value"], "corrections": corrections}
        if entry["event"] in _HEARD_IN_ORDER:
            standing.append(entry)
        elif "to" in entry:
            standing = [e for e in standing if e["event"] != "answer" or e["n"] < entry["to"]]
    return standing


def _upcoming_steps(standing: list[Entry]) -> list[str]:
    """For each entry, the step that the journal has next, or "" at its end."""
    upcoming, names = "", []
    for entry in reversed(standing):
        names.append(upcoming)
        upcoming = entry["step"] if _names_its_step(entry) else upcoming
    return names[::-1]
