"""A USB stick, which the system mounts at a fixed folder for as long as it is plugged in."""

import os
from pathlib import Path

from provercal_hal.ports import DeviceFault


class MountedStick:
    def __init__(self, folder: Path) -> None:
        self._folder = folder

    def put(self, name: str, data: bytes) -> None:
        """The stick may be pulled once this returns."""
        path = self._folder / name
        try:
            if not self._folder.is_mount():  # the files would land on the controller itself
                raise DeviceFault("none plugged in")
            if not (path.is_file() and path.read_bytes() == data):
                path.write_bytes(data)
            _sync(path)  # even an equal file, which may have come from the cache
            _sync(self._folder)  # which holds the name
        except OSError as error:
            raise DeviceFault((error.strerror or "not writable").lower()) from error


def _sync(path: Path) -> None:
    descriptor = os.open(path, os.O_RDONLY)
    try:
        os.fsync(descriptor)
    finally:
        os.close(descriptor)
