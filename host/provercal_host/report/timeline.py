"""Puts a record's journal into plain words. It reads the JSON that any version wrote."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

from provercal_core.rounding import fixed
from provercal_host.archive.record_fields import list_at, text_at
from provercal_host.report.blocks import sentence_case
from provercal_host.report.step_wording import step_text

_PLACE_SEPARATOR = " › "
# The keys of an answer that a reader wants. The others, such as a probe's ohms, are left out.
_ANSWER_KEYS = {
    "celsius": "{} °C",
    "percent": "{} % humidity",
    "hpa": "{} hPa",
    "kpa": "{} kPa",
    "kg": "{} kg",
    "pour_s": "poured in {} s",
    "drain_s": "drained for {} s",
    "state": "{}",
    "fall_kpa_per_min": "falling by {} kPa a minute",
}
# The events that have no values. {} stands for the place in the job.
_PLAIN_EVENTS = {
    "back": "The crew went back{}, to do earlier steps again.",
    "restart": "The crew restarted this part of the job{}.",
    "pause": "The crew paused the job{}.",
    "unreadable": "One line of the journal was damaged, and cannot be read.",
}


@dataclass
class Moment:
    """One line of the timeline: an event, or a part of the job with its steps."""

    day: str
    time: str  # of the day, by the controller's clock
    text: str
    is_unusual: bool = False
    steps: list["Moment"] = field(default_factory=list)


def timeline(journal: Sequence[Mapping[str, object]]) -> list[Moment]:
    """Gather the answers of each part, such as a run. Any other event stands alone."""
    moments: list[Moment] = []
    for entry in journal:
        written = text_at(entry, "time")
        day, time = written[:10], written[11:19]
        if entry.get("event") != "answer":
            text, is_unusual = _event_text(entry, journal)
            moments.append(Moment(day, time, text, is_unusual))
            continue
        part, _, within = text_at(entry, "where").partition(_PLACE_SEPARATOR)
        if not (moments and moments[-1].steps and moments[-1].text == part):
            moments.append(Moment(day, time, part))
        answer = _answer_text(entry.get("value"))
        text = step_text(text_at(entry, "step")) + (f": {answer}" if answer else "")
        moments[-1].steps.append(Moment(day, time, f"{within}. {text}" if within else text))
    return moments


def _answer_text(value: object) -> str:
    if isinstance(value, Mapping):
        known = (form.format(value[key]) for key, form in _ANSWER_KEYS.items() if key in value)
        return ", ".join(known)
    if isinstance(value, list):
        return ", ".join(map(_answer_text, value))
    return "" if value is None or value is True else str(value)


def _event_text(
    entry: Mapping[str, object], journal: Sequence[Mapping[str, object]]
) -> tuple[str, bool]:
    """Return a sentence, and whether the event is one that an ordinary job lacks."""
    event = text_at(entry, "event")
    if usual := _usual_event_text(event, entry):
        return usual, False
    place = _place_of(entry)
    match event:
        case "correct":
            answer = next((each for each in journal if each.get("n") == entry.get("entry")), entry)
            old, new = (_answer_text(entry.get(key)) or "nothing" for key in ("old", "value"))
            step = step_text(text_at(answer, "step"))
            text = f"The crew corrected “{step}”{_place_of(answer)}, from {old} to {new}."
        case "abandon":
            text = f"The crew gave the job up{place}. Reason: {text_at(entry, 'reason')}"
        case "note":
            text = f"The crew noted: {text_at(entry, 'text')}"
        case "resume":
            text = f"The job was taken up again{_after(entry.get('idle_s'))}."
        case "long-pause":
            text = f"Work went on{_after(entry.get('seconds'))}. That counts as a long pause."
            text += " The part under way was restarted." * bool(entry.get("restart"))
        case "alarm":
            text = _alarm_text(entry)
        case _ if event in _PLAIN_EVENTS:
            text = _PLAIN_EVENTS[event].format(place)
        case _:
            text = text_at(entry, "text") or sentence_case(event.replace("-", " "))
    return text, True


def _usual_event_text(event: str, entry: Mapping[str, object]) -> str:
    match event:
        case "start":
            return "The job was started on the controller."
        case "seal":
            return "The controller signed the record."
        case "upgrade":
            return "The job went on with a newer version of the controller's program."
        case "probe-check":
            return f"Probe {text_at(entry, 'probe')} was checked."
        case "typed":
            lines = [f"The office signed the typed sheet {text_at(entry, 'file')}."]
            if amends := text_at(entry, "amends"):
                lines.append(f"It amends record {amends}.")
            return "\n".join(lines + [f"Taken from {each}" for each in list_at(entry, "taken")])
    return ""


def _alarm_text(entry: Mapping[str, object]) -> str:
    peak = entry.get("peak_kpa")
    text = f"The pressure alarm sounded{_place_of(entry)}."
    if isinstance(peak, int | float):
        text += f" The peak was {'at least ' * bool(entry.get('over_range'))}{fixed(peak, 0)} kPa."
    return text + " The crew judged the transducer wrong." * bool(entry.get("overruled"))


def _place_of(entry: Mapping[str, object]) -> str:
    where = text_at(entry, "where").replace(_PLACE_SEPARATOR, ", ").lower()
    return f" ({where})" if where else ""


def _after(seconds: object) -> str:
    if not isinstance(seconds, int | float):
        return " after an unknown time"
    return f" after {fixed(seconds / 60, 0)} min" if seconds >= 60 else " within a minute"
