"""A recalibration interval, such as "12 months", and the date that follows from it."""

import calendar
import re
from datetime import date

from provercal_core.errors import SheetError, quoted
from provercal_core.parsing.decimal_marks import DecimalMarks
from provercal_core.parsing.text import folded
from provercal_core.schema.kinds import TextKind

NEVER = "none"  # in place of an interval: no recall, whatever the default
_MOST_MONTHS = 240
_INTERVAL = re.compile(r"([0-9]{1,4}) ?(month|year)s?")


class IntervalKind(TextKind):
    """A whole number of months or years, or "none". It may be empty."""

    def read(self, written: object, path: str, marks: DecimalMarks) -> str:
        text = folded(super().read(written, path, marks))
        if text not in ("", NEVER) and not 1 <= months_in(text) <= _MOST_MONTHS:
            raise SheetError(
                path,
                f"{quoted(written)} must be whole months or years, up to 20 years, like "
                f'"18 months" or "2 years"; or "{NEVER}"',
            )
        return text


INTERVAL = IntervalKind(may_be_empty=True)


def months_in(interval: str) -> int:
    """The length of an interval, or 0 if the text gives none."""
    found = _INTERVAL.fullmatch(interval)
    return int(found[1]) * (12 if found[2] == "year" else 1) if found else 0


def months_later(day: date, months: int) -> date:
    """The same day of a later month, or that month's last day if it is too short."""
    years, month_index = divmod(day.month - 1 + months, 12)
    year, month = day.year + years, month_index + 1
    return date(year, month, min(day.day, calendar.monthrange(year, month)[1]))
