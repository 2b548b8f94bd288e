"""Lets a job that was begun with journal format 1 go on. No other module knows that format.

The old entries stay in the file as they are, and an "upgrade" entry follows them. They are
converted on each replay. The job resumes at the step that the old controller had reached.

Format 2 needs no converting. Only a start with `follows`, which it never has, changes the steps.
"""

import re
from collections.abc import Callable
from itertools import takewhile

from provercal_firmware.procedures.job import Job
from provercal_firmware.procedures.parts import neck_reading
from provercal_firmware.steps import AnyStep, Enter, Where
from provercal_firmware.storage.journal_entries import (
    AlarmEntry,
    AnswerEntry,
    DeviationEntry,
    JournalEntry,
    StartEntry,
    UpgradeEntry,
)
from provercal_wire.packs import Pack

_OLD_FORMAT, _NEW_FORMAT = 1, 2
_RENAMED = {"disagreement": "review", "outlier": "review"}
_SCALE_MOVES = ("set-scale", "move-lower")
_LONGEST_PAUSE_S = 15 * 60

# The steps that format 1 never asked. Each gets the answer that adds nothing to the sheet.
_NEUTRAL_ANSWERS: dict[str, Callable[[Job], object]] = {
    "operator": lambda job: job.details.operator,
    "operator-name": lambda job: "",
    "condition": lambda job: "",
    "bottom-zero": lambda job: "bleed",
    "close-prover": lambda job: True,
    "at-bottom-zero": lambda job: "yes",
    "reading-before-move": lambda job: neck_reading.digits_of(neck_reading.of_run(job.runs[-1])),
    "bad-part": lambda job: "whole",
    "well": lambda job: "no",
    "mark-lower": lambda job: True,
}


def upgrade_entries(entries: list[JournalEntry]) -> list[JournalEntry]:
    """Return what must be journaled before the first entry in the new format, if anything."""
    is_old = entries[0].get("format") == _OLD_FORMAT
    if is_old and all(entry["event"] != "upgrade" for entry in entries):
        return [UpgradeEntry(event="upgrade", format=_NEW_FORMAT)]
    return []


def converted(start: StartEntry, later: list[JournalEntry]) -> list[JournalEntry]:
    """Return the entries after the start, in the new format."""
    if start["format"] != _OLD_FORMAT:
        return later
    old = list(takewhile(lambda entry: entry["event"] != "upgrade", later))
    in_force = [entry.copy() for entry in _without_final_drain(_entries_in_force(old))]
    for entry in in_force:
        entry["migrated"] = True
    return [*_alarms(start, old), *in_force, *later[len(old) :]]


def with_sign(entry: AnswerEntry, step: AnyStep) -> AnswerEntry:
    """Format 1 took the lower scale's move without a sign. Give it the sign that was asked for."""
    is_unsigned = entry.get("migrated") and step.name == "lower-moved"
    was_down = isinstance(step, Enter) and step.usual and sum(step.usual) < 0
    if is_unsigned and was_down and "corrections" not in entry:
        return entry | {"value": f"-{entry['value']}"}
    return entry


def is_new(step: AnyStep) -> bool:
    """Whether format 1 never asked this step."""
    return step.name in _NEUTRAL_ANSWERS


def neutral_answer(step: AnyStep, job: Job) -> object:
    """Return the answer to a new step that comes right after an old entry."""
    return _NEUTRAL_ANSWERS[step.name](job)


def _entries_in_force(old: list[JournalEntry]) -> list[JournalEntry]:
    """In format 1, each "back" withdrew the answer before it, and no entry marked a long pause."""
    kept: list[JournalEntry] = []
    for entry in old:
        if entry["event"] == "back":
            last = max(n for n, each in enumerate(kept) if each["event"] == "answer")
            if kept.pop(last).get("step") in _SCALE_MOVES:
                text = (
                    "The crew went back over a move of a scale, which was then not recorded. "
                    "The volume as found, and any move of a lower scale, may be wrong."
                )
                kept.append(
                    DeviationEntry(n=entry["n"], event="deviation", text=text, lasting=True)
                )
        elif entry["event"] == "resume" and (idle_s := entry.get("idle_s") or 0) > _LONGEST_PAUSE_S:
            text = f"Work stopped for {idle_s / 60:.0f} min ({Where(entry['where']).in_sentence})."
            lasting = not re.match(r"Run \d+ › (?!Result|Adjust|Dry)", entry["where"])
            kept.append(DeviationEntry(n=entry["n"], event="deviation", text=text, lasting=lasting))
        elif entry["event"] in ("answer", "restart", "abandon"):
            renamed = entry.copy()
            renamed["step"] = _RENAMED.get(entry["step"], entry["step"])
            kept.append(renamed)
    return kept


def _without_final_drain(entries: list[JournalEntry]) -> list[JournalEntry]:
    """An LPG prover was drained and dried before the signing. Those steps now come after it."""
    before = list(takewhile(lambda entry: entry.get("step") != "final-drain", entries))
    after = entries[len(before) :]
    return before + [each for each in after if each["event"] != "answer" or each["step"] == "sign"]


def _alarms(start: StartEntry, old: list[JournalEntry]) -> list[JournalEntry]:
    """Format 1 kept an alarm's peak in the answer to the next pressure step, withdrawn or not."""
    working_kpa = Pack.from_json(start["pack"]).jobs[0].plan.get("working_kpa", 0.0)
    return [
        AlarmEntry(
            n=entry["n"],
            event="alarm",
            where=entry["where"],
            peak_kpa=peak,
            over_range=False,
            overruled=False,
        )
        for entry in old
        if entry["event"] == "answer"
        and isinstance(entry["value"], dict)
        and (peak := entry["value"].get("peak_kpa", 0.0)) > working_kpa
    ]
