"""A simulated memory card. After a power cut, only what was synced is sure to be there."""

import errno
import os
from collections.abc import Callable
from dataclasses import dataclass
from random import Random

_FREE_BYTES = 10**9


@dataclass(eq=False)
class _File:
    """A file's present content, and its content when it was last synced."""

    content: bytes = b""
    synced: bytes = b""

    def after_a_cut(self, random: Random) -> bytes:
        """Draw what a power cut leaves of this file.

        Data that was not synced may be lost, cut short, partly replaced by zeros, or intact.
        """
        if self.content == self.synced:
            return self.content
        sure = len(self.synced) if self.content.startswith(self.synced) else 0
        torn = self.content[: random.randint(sure, len(self.content))]
        size = len(self.content)
        holed = self.content[:sure].ljust(len(torn), b"\0") + self.content[len(torn) :]
        return random.choice((self.synced, torn, torn.ljust(size, b"\0"), holed, self.content))


class Disk:
    """The firmware's `Files`, kept in memory. It can be made full or read-only."""

    def __init__(self, contents: dict[str, bytes] | None = None) -> None:
        self._files = {name: _File(data, data) for name, data in (contents or {}).items()}
        self._synced_names = dict(self._files)
        self.full = self.read_only = False
        self.after_each_change: Callable[[], None] = lambda: None

    def after_a_cut(self, random: Random) -> dict[str, bytes]:
        """Draw the files that a power cut would leave now, without changing the disk.

        Each creation, rename or deletion that was not synced survives or not, independently.
        """
        found = {}
        for name in sorted({*self._files, *self._synced_names}):
            if file := random.choice((self._files, self._synced_names)).get(name):
                found[name] = file.after_a_cut(random)
        return found

    def lose_power(self, random: Random) -> None:
        """Replace the files with what a power cut leaves."""
        self._files = {name: _File(data, data) for name, data in self.after_a_cut(random).items()}
        self._synced_names = dict(self._files)

    def put(self, name: str, data: bytes) -> None:
        """Overwrite a file from outside the controller, as decay or tampering would."""
        self._files[name] = self._synced_names[name] = _File(data, data)

    def names(self) -> list[str]:
        return list(self._files)

    def read(self, name: str) -> bytes | None:
        return self._files[name].content if name in self._files else None

    def write(self, name: str, data: bytes, append: bool) -> None:
        """Write or append. A full disk takes half of the data, and then raises OSError."""
        self._fail_if(self.read_only, errno.EROFS)
        file = self._files.setdefault(name, _File())
        fitting = data[: len(data) // 2] if self.full else data
        file.content = file.content + fitting if append else fitting
        self.after_each_change()
        self._fail_if(self.full, errno.ENOSPC)

    def sync(self, name: str) -> None:
        self._files[name].synced = self._files[name].content
        self.after_each_change()

    def rename(self, old: str, new: str) -> None:
        self._fail_if(self.read_only, errno.EROFS)
        self._files[new] = self._files.pop(old)
        self.after_each_change()

    def unlink(self, name: str) -> None:
        self._fail_if(self.read_only, errno.EROFS)
        self._files.pop(name, None)
        self.after_each_change()

    def sync_folder(self) -> None:
        self._synced_names = dict(self._files)
        self.after_each_change()

    def free_bytes(self) -> int:
        return 0 if self.full else _FREE_BYTES

    @staticmethod
    def _fail_if(failing: bool, code: int) -> None:
        if failing:
            raise OSError(code, os.strerror(code))
