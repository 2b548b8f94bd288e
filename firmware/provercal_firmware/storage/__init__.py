"""The controller's data folder. A write has reached the disk when it returns."""

import os
import shutil
from pathlib import Path
from typing import Protocol


class Files(Protocol):
    """One flat folder, as the operating system offers it. A failure is an OSError."""

    def names(self) -> list[str]: ...

    def read(self, name: str) -> bytes | None: ...

    def write(self, name: str, data: bytes, append: bool) -> None: ...

    def sync(self, name: str) -> None: ...

    def rename(self, old: str, new: str) -> None: ...

    def unlink(self, name: str) -> None: ...

    def sync_folder(self) -> None:
        """A change of names is durable only after this."""

    def free_bytes(self) -> int: ...


class Storage:
    """Writes files so that they survive a power cut."""

    def __init__(self, files: Files) -> None:
        self._files = files
        self.names, self.read, self.free_bytes = files.names, files.read, files.free_bytes

    def append(self, name: str, data: bytes) -> None:
        """Append to a file. A power cut may leave any part of `data` behind."""
        self._files.write(name, data, append=True)
        self._files.sync(name)
        self._files.sync_folder()

    def replace(self, name: str, data: bytes) -> None:
        """Replace a file. A power cut leaves either the old content or the new."""
        self._files.write(name + ".new", data, append=False)
        self._files.sync(name + ".new")
        self._files.rename(name + ".new", name)
        self._files.sync_folder()

    def remove(self, name: str) -> None:
        self._files.unlink(name)
        self._files.sync_folder()


class Folder:
    """The `Files` of a real folder."""

    def __init__(self, path: Path) -> None:
        path.mkdir(parents=True, exist_ok=True)
        self._path = path

    def names(self) -> list[str]:
        return [entry.name for entry in os.scandir(self._path)]

    def read(self, name: str) -> bytes | None:
        try:
            return (self._path / name).read_bytes()
        except FileNotFoundError:
            return None

    def write(self, name: str, data: bytes, append: bool) -> None:
        (self._path / name).touch(0o600)  # one of the files is the signing key
        with (self._path / name).open("ab" if append else "wb") as file:
            file.write(data)

    def sync(self, name: str) -> None:
        _sync(self._path / name, os.O_RDWR)

    def rename(self, old: str, new: str) -> None:
        (self._path / old).replace(self._path / new)

    def unlink(self, name: str) -> None:
        (self._path / name).unlink(missing_ok=True)

    def sync_folder(self) -> None:
        if os.name == "posix":
            _sync(self._path, os.O_RDONLY)

    def free_bytes(self) -> int:
        return shutil.disk_usage(self._path).free


def _sync(path: Path, flags: int) -> None:
    descriptor = os.open(path, flags)
    try:
        os.fsync(descriptor)
    finally:
        os.close(descriptor)
