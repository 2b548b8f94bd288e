"""The folder that the office has open. Commands and editors may change its files meanwhile."""

from contextlib import AbstractContextManager
from pathlib import Path

import flask

from provercal_host.archive import Archive, open_archive
from provercal_host.files import ARCHIVE_FILE, EXAMPLE_MARKER, LAB_FILE, is_file, read_bytes
from provercal_host.register import Register, read_register


class LabFolder:
    """A lab's register and archive. Nothing is held open between requests."""

    def __init__(self, path: Path) -> None:
        self.path = path
        self.lab_file = path / LAB_FILE
        self.archive_file = path / ARCHIVE_FILE
        self._last_read: tuple[bytes, Register] | None = None

    @property
    def is_started(self) -> bool:
        return is_file(self.lab_file)

    @property
    def is_example(self) -> bool:
        return is_file(self.path / EXAMPLE_MARKER)

    def register(self) -> Register:
        """The lab file as it is now. Raises Refusal, with every mistake, if it has any."""
        contents, last = read_bytes(self.lab_file), self._last_read
        if last is None or last[0] != contents:
            last = self._last_read = contents, read_register(self.lab_file)
        return last[1]

    def archive(self) -> AbstractContextManager[Archive]:
        """Open the archive for one `with` block."""
        return open_archive(self.archive_file, create=True)


def current_lab() -> LabFolder:
    """The lab of the request that is being answered."""
    lab: LabFolder = flask.current_app.extensions["lab"]
    return lab
