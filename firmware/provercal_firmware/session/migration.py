"""Lets a job that was begun with journal format 1 go on. All that knows that format is here.

The old entries stay in the file as they are, and an "upgrade" entry follows them. They are
converted on each replay. The job resumes at the step that the old controller had reached.
"""

import re
from collections.abc import Callable
from itertools import takewhile
from typing import Any

from provercal_firmware.procedures.job import Job
from provercal_firmware.steps import Enter, Step
from provercal_firmware.storage.journal import Entry

_OLD_FORMAT, _NEW_FORMAT = 1, 2
_MARK = "migrated"
_RENAMED = {"disagreement": "review", "outlier": "review"}
_SCALE_MOVES = ("set-scale", "move-lower")
_LONGEST_PAUSE_S = 15 * 60

# Steps that format 1 never asked. Each gets the answer that adds nothing to the sheet.
_STAND_INS: dict[str, Callable[[Job], Any]] = {
    "operator": lambda job: job.details.get("operator", ""),
    "operator-name": lambda job: "",
    "condition": lambda job: "",
    "bottom-zero": lambda job: "bleed",
    "close-prover": lambda job: True,
    "at-bottom-zero": lambda job: "yes",
    "reading-before-move": lambda job: job.runs[-1]["reading"].split()[0],
    "bad-part": lambda job: "whole",
    "well": lambda job: "no",
    "mark-lower": lambda job: True,
}


def upgrade_entries(entries: list[Entry]) -> list[Entry]:
    """What must be journaled before anything in the new format."""
    is_old = entries[0].get("format") == _OLD_FORMAT
    if is_old and all(entry["event"] != "upgrade" for entry in entries):
        return [{"event": "upgrade", "format": _NEW_FORMAT}]
    return []


def converted(entries: list[Entry]) -> list[Entry]:
    """All entries after the start, in the new format."""
    start, *later = entries
    if start["format"] != _OLD_FORMAT:
        return later
    old = list(takewhile(lambda entry: entry["event"] != "upgrade", later))
    working_kpa = start["pack"]["jobs"][0]["plan"].get("working_kpa", 0.0)
    standing = _without_final_drain(_standing(old))
    marked = [entry | {_MARK: True} for entry in standing]
    return [*_alarms(old, working_kpa), *marked, *later[len(old) :]]


def adapted(entry: Entry, step: Step) -> Entry:
    """Format 1 took the lower scale's move without a sign: it went the way that was asked."""
    is_unsigned = entry.get(_MARK) and step.name == "lower-moved" and "corrections" not in entry
    if is_unsigned and isinstance(step, Enter) and step.usual and sum(step.usual) < 0:
        return entry | {"value": "-" + entry["value"]}
    return entry


def stand_in_for(entry: Entry, step: Step, job: Job) -> tuple[Any] | None:
    """The answer to a new step that comes right after an old entry."""
    if entry.get(_MARK) and step.name in _STAND_INS:
        return (_STAND_INS[step.name](job),)
    return None


def _standing(old: list[Entry]) -> list[Entry]:
    """In format 1, each "back" withdrew the answer before it."""
    standing: list[Entry] = []
    for entry in old:
        event = entry["event"]
        if event == "back":
            last = max(n for n, each in enumerate(standing) if each["event"] == "answer")
            if standing.pop(last)["step"] in _SCALE_MOVES:
                text = (
                    "The crew went back over a move of a scale, which was then not recorded. "
                    "The volume as found, and any move of a lower scale, may be wrong."
                )
                standing.append(_deviation(entry, text, lasting=True))
        elif event == "resume" and (entry.get("idle_s") or 0.0) > _LONGEST_PAUSE_S:
            place = entry["where"].replace(" › ", ", ").lower()
            text = f"Work stopped for {entry['idle_s'] / 60:.0f} min ({place})."
            within_a_run = re.match(r"Run \d+ › (?!Result|Adjust|Dry)", entry["where"])
            standing.append(_deviation(entry, text, lasting=not within_a_run))
        elif event in ("answer", "restart", "abandon"):
            standing.append(entry | {"step": _RENAMED.get(entry["step"], entry["step"])})
    return standing


def _deviation(entry: Entry, text: str, lasting: bool) -> Entry:
    return {"n": entry["n"], "event": "deviation", "text": text, "lasting": lasting}


def _without_final_drain(standing: list[Entry]) -> list[Entry]:
    """An LPG prover was drained and dried before the signing. Those steps now come after it."""
    before = list(takewhile(lambda entry: entry.get("step") != "final-drain", standing))
    after = standing[len(before) :]
    return before + [each for each in after if each["event"] != "answer" or each["step"] == "sign"]


def _alarms(old: list[Entry], working_kpa: float) -> list[Entry]:
    """Format 1 kept the peak in the answer to the next pressure step, withdrawn or not."""
    return [
        {"n": entry["n"], "event": "alarm", "where": entry["where"], "peak_kpa": peak}
        for entry in old
        if isinstance(entry.get("value"), dict)
        and (peak := entry["value"].get("peak_kpa", 0.0)) > working_kpa
    ]
