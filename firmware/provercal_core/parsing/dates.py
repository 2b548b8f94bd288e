"""ISO 8601 dates and times, without a datetime module."""

_MONTH_DAYS = (31, 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31)


def seconds(text: str) -> float:
    """Seconds since the year 1 of `2026-03-04`, `2026-03-04T09:30` or `…T09:30:15-07:00`."""
    if text[10:11] not in ("", "T", " "):
        raise ValueError(text)
    total = 86400.0 * _days(text[:10])
    clock = text[11:].rstrip("Z")
    if clock[-6:-5] in ("+", "-"):
        total -= _clock_seconds(clock[-5:]) * (1 if clock[-6] == "+" else -1)
        clock = clock[:-6]
    return total + (_clock_seconds(clock) if clock else 0)


def has_time(text: str) -> bool:
    return len(text) > 11


def _numbers(text: str, separator: str, widths: "list[int]") -> "list[int]":
    parts = text.split(separator)
    if [len(part) for part in parts] != widths or not all(part.isdigit() for part in parts):
        raise ValueError(text)
    return [int(part) for part in parts]


def _days(text: str) -> int:
    year, month, day = _numbers(text, "-", [4, 2, 2])
    lengths = list(_MONTH_DAYS)
    if year % 4 == 0 and (year % 100 != 0 or year % 400 == 0):
        lengths[1] = 29
    if not (year >= 1 and 1 <= month <= 12 and 1 <= day <= lengths[month - 1]):
        raise ValueError(text)
    past = year - 1
    return past * 365 + past // 4 - past // 100 + past // 400 + sum(lengths[: month - 1]) + day - 1


def _clock_seconds(text: str) -> int:
    hour, minute, second = _numbers((text.split(".")[0] + ":00")[:8], ":", [2, 2, 2])
    if hour > 23 or minute > 59 or second > 60:
        raise ValueError(text)
    return hour * 3600 + minute * 60 + second
