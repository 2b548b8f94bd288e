"""Dates as people spell them. Whether the day or the month comes first is never guessed."""

import re
from collections.abc import Iterable
from datetime import date, time

# English, German, French, Spanish and Portuguese. Any start of three letters will do.
_MONTHS = (
    "january januar janvier enero janeiro",
    "february februar février febrero fevereiro",
    "march märz mrz mars marzo março",
    "april avril abril",
    "may mai mayo maio",
    "june juni juin junio junho",
    "july juli juillet julio julho",
    "august août agosto",
    "september septembre septiembre setembro",
    "october oktober octobre octubre outubro",
    "november novembre noviembre novembro",
    "december dezember décembre diciembre dezembro",
)
_CLOCK = re.compile(
    r"(?:t|,? (?:at )?)(\d\d?):(\d\d)(?::(\d\d)(?:\.\d+)?)? ?(?:([ap])\.?m\.?)? ?"
    r"(z|utc|[-+]\d\d:\d\d)?$"
)
_FILLERS = re.compile(
    r"^(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*|(?<=\d)(?:st|nd|rd|th)|\b(?:of|de)\b"
)
_ISO = re.compile(r"\d{4}-\d\d-\d\d(T\d\d:\d\d(:[\d.]+)?(Z|[-+]\d\d:\d\d)?)?")
_LONGEST = 60


class DateReader:
    """Reads the dates of one file, in which `25/03/2026` settles `03/04/2026`."""

    def __init__(self, every_date: Iterable[str]) -> None:
        readings = [_readings(_split_clock(text)[0]) for text in every_date]
        self._orders = {order for found in readings if len(found) == 1 for order in found} - {""}

    def iso(self, text: str) -> str:
        """Return the date in ISO form, or other text unchanged. Raise ValueError if ambiguous."""
        if _ISO.fullmatch(text):
            return text
        day, clock = _split_clock(text)
        readings = _readings(day)
        days = sorted(set(readings.values()))
        if len(days) < 2:
            return days[0] + clock if days else text
        if "year" in readings:
            why = "its year has only two digits"
        elif len(self._orders) == 1:
            return readings[next(iter(self._orders))] + clock
        else:
            why = "the file uses both orders" if self._orders else "no other date settles it"
        raise ValueError(
            f'"{text}" is ambiguous: it may mean {" or ".join(days)}, and {why}. '
            "Write the one that you mean in that way"
        )


def _split_clock(text: str) -> tuple[str, str]:
    if len(text) > _LONGEST:
        return "", ""
    text = re.sub("[‐-―−]", "-", " ".join(text.lower().split()))
    found = _CLOCK.search(text)
    if not found:
        return text, ""
    hour, minute, second, half, zone = found.groups()
    if half and not 1 <= int(hour) <= 12:
        return "", ""
    hours = int(hour) % 12 + 12 * (half == "p") if half else int(hour)
    try:
        clock = time(hours, int(minute), int(second or 0))
    except ValueError:
        return "", ""
    return text[: found.start()], f"T{clock}{'Z' if zone in ('z', 'utc') else zone or ''}"


def _readings(text: str) -> dict[str, str]:
    """Each day that the text could mean, keyed by the part that comes first, or "" if clear."""
    parts = re.split(r"[-/., ]+", _FILLERS.sub(" ", text).strip(" .,"))
    if re.fullmatch(r"(19|20)\d{6}", text):
        parts = [text[:4], text[4:6], text[6:]]
    if len(parts) != 3:
        return {}
    first, second, third = parts
    if first.isalpha():
        orders = {"": (third, _month(first), second)}
    elif len(first) == 4:
        orders = {"": (first, _month(second), third)}
    elif second.isalpha():
        orders = {"": (third, _month(second), first)}
    else:
        orders = {"day": (third, second, first), "month": (third, first, second)}
        if len(first) == len(third) == 2:
            orders["year"] = (first, second, third)
    days = {order: day for order, numbers in orders.items() if (day := _iso_day(*numbers))}
    return {} if set(days) == {"year"} else days  # 31/04/27 is a slip, not a day in 2031


def _month(word: str) -> str:
    named = [
        str(number)
        for number, names in enumerate(_MONTHS, 1)
        if len(word) >= 3 and any(name.startswith(word) for name in names.split())
    ]
    return named[0] if len(named) == 1 else word


def _iso_day(year: str, month: str, day: str) -> str:
    if len(year) not in (2, 4):
        return ""
    century = "" if len(year) == 4 else "20" if year < "69" else "19"  # as POSIX has it
    try:
        return date(int(century + year), int(month), int(day)).isoformat()
    except (ValueError, OverflowError):
        return ""
