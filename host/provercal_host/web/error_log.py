"""Keeps the details of an unexpected error, which the user may have no console to see."""

import traceback
from datetime import datetime
from pathlib import Path

from provercal_core import VERSION

LOG_FILE = "provercal-errors.log"


def log_error(folder: Path, doing: str, error: BaseException) -> str:
    """Add the traceback to the folder's log. Return a sentence that tells the user where it is."""
    path, now = folder / LOG_FILE, datetime.now().astimezone().isoformat(timespec="seconds")
    entry = f"{now} provercal {VERSION}: {doing}\n{''.join(traceback.format_exception(error))}\n"
    try:
        with path.open("a", encoding="utf-8", errors="replace") as log:
            log.write(entry)
    except OSError:
        return f"The details could not be written to {path}. The error was {error!r}."
    return f"The details are in {path}. Please send that file to whoever looks after provercal."
