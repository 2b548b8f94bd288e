"""Words the refusals of an import for someone who has no command line."""

import re

# A flag before a message, and advice to run a command after it.
_FOR_THE_TERMINAL = re.compile(r"^--[a-z-]+: |; (?:run |`)provercal .*$")


def in_plain_words(message: str) -> str:
    return _FOR_THE_TERMINAL.sub("", message)


def held_by(record: str) -> str:
    """Say that a sheet would count a calibration twice."""
    return (
        f"Record {record} already holds this calibration, and differs from it. If that record is "
        "wrong, correct it. If this is another calibration, it needs its own sheet and job number."
    )
