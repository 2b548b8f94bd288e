"""The kinds of entry in a job's journal. Each has its own value of the key "event".

Journals and records store these as JSON, so a key or an event must never be renamed.
"""

from typing import Literal, NotRequired, TypeAlias, TypedDict

from provercal_firmware.procedures.job import Follows


class _Entry(TypedDict):
    """What any entry can have."""

    n: NotRequired[int]  # its number, from 1; the journal adds it
    migrated: NotRequired[bool]  # only in memory: it was converted from journal format 1


class StepEntry(_Entry, total=False):
    """An entry made at a step. The session adds these keys to each before it is written."""

    time: str  # "" if the controller has no working clock
    where: str
    step: str  # the step's name


class StartEntry(_Entry):
    """The first entry. It holds all that is needed to start the job again in a replay."""

    event: Literal["start"]
    time: str
    format: int
    simulated: bool
    fahrenheit: NotRequired[bool]
    pack: dict[str, object]  # a pack of this one job, as JSON
    follows: NotRequired[Follows]  # since format 3


class CorrectEntry(StepEntry):
    """The crew corrected an earlier answer."""

    event: Literal["correct"]
    entry: int  # the number of that answer
    old: object
    value: object
    to: NotRequired[int]  # the answers from this number on are withdrawn


class AnswerEntry(StepEntry):
    """The answer to the step. `steps.py` gives its type."""

    event: Literal["answer"]
    value: object
    carried_from: NotRequired[str]  # the record in which the crew gave it, earlier in the batch
    corrections: NotRequired[list[CorrectEntry]]  # only in memory: a replay gathers them here


class BackEntry(StepEntry):
    """The crew withdrew answers, to do their steps again."""

    event: Literal["back"]
    to: int  # the number of the first withdrawn answer; format 1 lacks it


class RestartEntry(StepEntry):
    """The crew restarted a part of the job, such as a run."""

    event: Literal["restart"]


class AbandonEntry(StepEntry):
    """The crew ended the job before its last step."""

    event: Literal["abandon"]
    reason: str


class NoteEntry(StepEntry):
    """The crew added a note for the certificate."""

    event: Literal["note"]
    text: str


class PauseEntry(StepEntry):
    """The crew paused the job from the menu."""

    event: Literal["pause"]
    job: str  # its id


class ResumeEntry(StepEntry):
    """The job was taken up again after a pause or a power cut."""

    event: Literal["resume"]
    idle_s: float | None  # since the job last moved on; None if no clock can tell


class LongPauseEntry(StepEntry):
    """Work stopped for so long that the water has changed and the walls have dried."""

    event: Literal["long-pause"]
    seconds: float | None  # None if no clock can tell
    restart: bool  # whether the part that was under way is restarted


class AlarmEntry(StepEntry):
    """The pressure rose above the working pressure."""

    event: Literal["alarm"]
    peak_kpa: float
    over_range: bool  # the transducer was at the top of its range
    overruled: bool  # the crew judged the transducer wrong


class DeviationEntry(_Entry):
    """Only in memory: a deviation that the migration finds in a format 1 journal."""

    event: Literal["deviation"]
    text: str
    lasting: bool  # whether it outlives a restart


class UpgradeEntry(_Entry):
    """The entries after this one are in a newer format than the start."""

    event: Literal["upgrade"]
    format: int


class SealEntry(_Entry):
    """The job's record was signed here, and holds the entries up to this one."""

    event: Literal["seal"]
    sequence: int  # the record's number


class UnreadableEntry(_Entry):
    """Only in a record: a damaged line of the journal, kept as text."""

    event: Literal["unreadable"]
    text: str


# The entries that come from what the crew does, or leaves undone.
CrewEntry: TypeAlias = (
    AnswerEntry
    | CorrectEntry
    | BackEntry
    | RestartEntry
    | AbandonEntry
    | NoteEntry
    | PauseEntry
    | ResumeEntry
    | LongPauseEntry
)
JournalEntry: TypeAlias = (
    StartEntry
    | CrewEntry
    | AlarmEntry
    | DeviationEntry
    | UpgradeEntry
    | SealEntry
    | UnreadableEntry
)
