"""Reads a folder's path as a user types it, or copies it from Windows' Explorer."""

import os
import re
from pathlib import Path

from provercal_host.errors import Refusal

EXAMPLE_PATH = "E:\\" if os.name == "nt" else "/media/backups"


def typed_folder(typed: str, may_be_new: bool = False) -> Path:
    """Return the folder. A new one is allowed only within one that exists, to catch a slip."""
    text = typed.strip().strip('"')  # "Copy as path" adds the quotes
    if not text:
        raise Refusal("Type or paste a folder.")
    try:
        folder = Path(text + "\\" * bool(re.fullmatch("[A-Za-z]:", text))).expanduser()
        if not folder.is_absolute():
            raise Refusal(f"Give the folder's whole path, such as {EXAMPLE_PATH}")
        folder = folder.resolve()
        if folder.is_file():
            raise Refusal("That is a file. Give the folder that holds it.")
        needed = folder.parent if may_be_new else folder
        if not needed.is_dir():
            raise Refusal(f"There is no folder {needed}. Is its drive plugged in?")
    except (OSError, ValueError, RuntimeError) as error:
        raise Refusal(f"That cannot be a folder's path ({error}).") from error
    return folder
