"""What the office remembers for one user of this computer, outside any lab.

That is the labs that were opened lately, and the address of each office that is running.
"""

import hashlib
import os
import sqlite3
from collections.abc import Iterator
from contextlib import ExitStack, closing, contextmanager, suppress
from pathlib import Path

from provercal_host.errors import Refusal
from provercal_host.files import LAB_FILE, write_whole

_RECENT_FILE, _MOST_RECENT = "recent-labs.txt", 8


def user_folder() -> Path:
    """The folder for these files. Only its owner may read it, since an address holds a token."""
    base = os.environ.get("LOCALAPPDATA" if os.name == "nt" else "XDG_STATE_HOME")
    folder = Path(base or Path.home() / ".local" / "state", "provercal")
    with suppress(OSError):  # the office also works without it
        folder.mkdir(mode=0o700, parents=True, exist_ok=True)
    return folder


def recent_labs() -> list[Path]:
    """The labs that were opened before and are still there, the latest first."""
    return [each for each in _remembered() if os.path.exists(each / LAB_FILE)]  # noqa: PTH110


def usual_lab_folder() -> Path:
    """The lab that was open last, or else a place for a first one."""
    documents = Path.home() / "Documents"
    return next(iter(recent_labs()), (documents if documents.is_dir() else Path.home()) / "My lab")


def remember_lab(folder: Path) -> None:
    folders = list(dict.fromkeys([folder, *_remembered()]))[:_MOST_RECENT]
    with suppress(Refusal):
        write_whole(user_folder() / _RECENT_FILE, b"\n".join(map(os.fsencode, folders)))


def _remembered() -> list[Path]:
    try:
        lines = (user_folder() / _RECENT_FILE).read_bytes().splitlines()
        return [Path(os.fsdecode(line)) for line in lines if line]
    except (OSError, ValueError):
        return []


@contextmanager
def announcing(folder: Path, address: str) -> Iterator[None]:
    """Let `running_address` find this office until the block ends.

    The address is in an SQLite file whose write lock is held meanwhile. On every system, that lock
    ends with the process, so an office that crashed is never taken for a running one.
    """
    with ExitStack() as stack:
        with suppress(sqlite3.Error):
            database = stack.enter_context(closing(_address_file(folder)))
            database.execute("CREATE TABLE IF NOT EXISTS office (address TEXT)")
            database.execute("REPLACE INTO office (rowid, address) VALUES (1, ?)", (address,))
            database.execute("BEGIN IMMEDIATE")
        yield


def running_address(folder: Path) -> str | None:
    """The address of the office that has this folder open, if one is running."""
    with suppress(sqlite3.Error), closing(_address_file(folder)) as database:
        try:
            database.execute("BEGIN IMMEDIATE")
        except sqlite3.OperationalError as error:
            if error.sqlite_errorcode == sqlite3.SQLITE_BUSY:
                return next((str(a) for (a,) in database.execute("SELECT * FROM office")), None)
    return None


def _address_file(folder: Path) -> sqlite3.Connection:
    name = hashlib.sha256(os.fsencode(os.path.normcase(folder.resolve()))).hexdigest()[:16]
    path = user_folder() / f"office-{name}.sqlite"
    return sqlite3.connect(path, timeout=0.1, isolation_level=None, check_same_thread=False)
