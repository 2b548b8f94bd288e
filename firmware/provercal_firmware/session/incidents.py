"""Turns the journal's alarms and long pauses into deviations, which no restart removes."""

from provercal_core.rounding import amount, trimmed
from provercal_firmware.procedures.job import Job
from provercal_firmware.steps import Where
from provercal_firmware.storage.journal_entries import AlarmEntry, LongPauseEntry

LONGEST_PAUSE_S = 15 * 60


def note_alarms(job: Job, alarms: list[AlarmEntry]) -> None:
    """Note one deviation for each place at which the alarm sounded, with its highest peak."""
    guard = job.guard
    if guard is None:
        return
    working = trimmed(guard.working_kpa, guard.unit, 6)
    for place in dict.fromkeys(alarm["where"] for alarm in alarms):
        there = [alarm for alarm in alarms if alarm["where"] == place]
        peak = "reached " + amount(max(alarm["peak_kpa"] for alarm in there), guard.unit, 4)
        if guard.transducer and any(alarm.get("over_range") for alarm in there):
            full = trimmed(guard.transducer.full_kpa, guard.unit, 4)
            peak = f"passed the transducer's range of {full}"
        text = f"The pressure {peak}, above the prover's working pressure of {working}"
        text += f" ({Where(place).in_sentence})."
        if any(alarm.get("overruled") for alarm in there):
            text += " The crew judged the transducer wrong."
        job.note_deviation(text, lasting=True)


def note_long_pause(job: Job, where: Where, entry: LongPauseEntry) -> None:
    """Note the deviation. Water warms and walls dry, so the next run needs a new wet-down."""
    job.water_is_stale, job.last_water_celsius = True, None
    stopped = f"Work stopped for {duration_text(entry['seconds'])}"
    if not where.restart:
        text = f"{stopped} ({where.in_sentence}). The plate was checked again."
    elif entry["restart"]:
        text = f"{stopped} during {where.restart}, which was then made again."
    else:
        text = f"{stopped} during {where.restart}, and the crew went on with it."
    job.note_deviation(text, lasting=True)


def duration_text(seconds: float | None) -> str:
    """Return a pause's length in words. None stands for a long pause that no clock timed."""
    if seconds is None:
        return f"over {LONGEST_PAUSE_S // 60} min"
    return f"{seconds / 60:.0f} min" if seconds < 2 * 3600 else f"{seconds / 3600:.1f} h"
