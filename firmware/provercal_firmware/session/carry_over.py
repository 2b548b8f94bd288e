"""Decides which answers a prover of a batch may take over from the one before it."""

import logging
from typing import NamedTuple, cast

from provercal_core.parsing import dates
from provercal_firmware.procedures.job import Follows
from provercal_firmware.session.incidents import LONGEST_PAUSE_S
from provercal_firmware.session.replay import Replay
from provercal_firmware.steps import AnyStep, RigEvent
from provercal_firmware.storage.journal_entries import JournalEntry
from provercal_wire import records
from provercal_wire.packs import Pack
from provercal_wire.records import Record

# The reasons to abandon a job that cast doubt on the set-up too.
SET_UP_TROUBLES = ("Our equipment failed", "Weather, water or time")

_log = logging.getLogger(__name__)


class CarriedAnswer(NamedTuple):
    """An answer, and the name of the record in which the crew gave it."""

    value: object
    record: str


class CarryOver:
    """What the controller's last record confirmed of the set-up."""

    def __init__(self, record: Record) -> None:
        self._record = record
        self.name = record.name
        self._entries = cast(list[JournalEntry], record.journal)
        self._replay = Replay()
        if record.status in (records.FINISHED, records.ABANDONED):
            try:
                self._replay.run(self._entries)
            except Exception:  # nothing is carried over, so the crew is simply asked
                _log.exception("the journal of %s cannot be replayed", record.name)
                self._replay = Replay()

    def follows(self, pack: Pack) -> Follows | None:
        """Return what a new journal says of this record, or None if the set-up must be checked.

        `pack` holds the new prover's order alone.
        """
        job, start = self._replay.job, self._entries[0] if self._entries else None
        if job is None or start is None or start["event"] != "start":
            return None
        earlier = Pack.from_json(start["pack"])
        if earlier.jobs[0].job != pack.jobs[0].job or self._is_in_doubt():
            return None
        if (earlier.standards, earlier.probes) != (pack.standards, pack.probes):
            return None
        return Follows(record=self._record.name, water_celsius=job.last_water_celsius)

    def is_fresh(self, now: str, idle_s: float | None) -> bool:
        """Whether that work began today, and ended too lately to count as a long pause.

        `now` is "" with no working clock. `idle_s` then tells, unless the power was cut since.
        """
        times = [str(each.get("time", "")) for each in self._entries if "time" in each]
        if now and times and times[0] and times[-1]:
            idle_s = dates.seconds(now) - dates.seconds(times[-1])
            if now[:10] != times[0][:10]:
                return False
        return idle_s is not None and 0 <= idle_s <= LONGEST_PAUSE_S

    def answer_to(self, step: AnyStep) -> CarriedAnswer | None:
        """Return the earlier answer to a step with the very same words, if it may be carried."""
        job = self._replay.job
        if job is None or not step.once_per_batch:
            return None
        for each in job.answered:
            if each.step == step:
                source = self._entries[each.number - 1].get("carried_from", self._record.name)
                return CarriedAnswer(each.value, str(source))
        return None

    def _is_in_doubt(self) -> bool:
        """Whether the set-up was never used, or something has since undone what was confirmed."""
        assert self._replay.job is not None
        answered = self._replay.job.answered
        once = {each.number for each in answered if each.step.once_per_batch}
        return (
            self._record.reason in SET_UP_TROUBLES
            or not any(each.step.event is RigEvent.WATER for each in answered)
            or any(
                each["event"] == "long-pause"
                or (each["event"] == "correct" and each["entry"] in once)
                for each in self._entries
            )
        )
