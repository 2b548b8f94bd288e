"""The driver for a USB stick, which the system mounts at a fixed folder while it is plugged in."""

import os
from pathlib import Path

from provercal_hal.ports import DeviceFault


class MountedStick:
    """A `UsbStick` at a mount point."""

    def __init__(self, folder: Path) -> None:
        self._folder = folder

    def put(self, name: str, data: bytes) -> None:
        """Write a file and flush it. The stick is safe to pull out once this returns."""
        path = self._folder / name
        try:
            if not self._folder.is_mount():  # the files would land on the controller itself
                raise DeviceFault("none plugged in")
            if not (path.is_file() and path.read_bytes() == data):
                path.write_bytes(data)
            _sync(path)  # even if it was unchanged, since it may exist only in the cache
            _sync(self._folder)  # the file's name is stored in its folder
        except OSError as error:
            raise DeviceFault((error.strerror or "not writable").lower()) from error


def _sync(path: Path) -> None:
    descriptor = os.open(path, os.O_RDONLY)
    try:
        os.fsync(descriptor)
    finally:
        os.close(descriptor)
