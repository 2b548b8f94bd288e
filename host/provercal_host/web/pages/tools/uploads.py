"""Gives an uploaded file a path, for the readers that take one."""

import re
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from werkzeug.datastructures import FileStorage

from provercal_host.errors import Refusal, refusals_in


def name_of(upload: FileStorage) -> str:
    """The file's name, to show to the user. It never chooses a path."""
    return re.split(r"[/\\]", upload.filename or "")[-1]


@contextmanager
def saved(upload: FileStorage) -> Iterator[Path]:
    """Yield a temporary copy. A refusal within the block names the user's file, not the copy."""
    name, suffix = name_of(upload), re.search(r"\.[A-Za-z]{1,6}\Z", name_of(upload))
    with tempfile.TemporaryDirectory(prefix="provercal-") as folder:
        path = Path(folder, "upload" + (suffix[0] if suffix else ""))
        try:
            with refusals_in(path):
                upload.save(path)
            yield path
        except Refusal as refusal:
            raise Refusal(str(refusal).replace(str(path), name)) from refusal
