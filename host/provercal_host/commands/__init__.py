"""The subcommands of `provercal`. Each imports what it needs only when it runs, to start fast."""

import argparse
import json
import sys
from collections.abc import Callable, Iterator, Sequence
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, Any, TypeVar

from provercal_host.errors import Refusal
from provercal_host.files import ARCHIVE_FILE, LAB_FILE, is_file

if TYPE_CHECKING:
    from provercal_host.register import Register

T = TypeVar("T")
Options = argparse.Namespace

DONE, CHECK_FAILED, REFUSED = 0, 1, 2

_FLAGS: dict[str, dict[str, Any]] = {
    "lab": {"type": Path, "metavar": "FILE", "help": "the register; default: lab.toml"},
    "archive": {
        "type": Path,
        "metavar": "FILE",
        "help": "default: archive.sqlite in this folder, or else beside --lab",
    },
    "json": {"action": "store_true", "help": "print JSON, with unrounded numbers"},
    "seed": {"type": int, "default": 1, "metavar": "N", "help": "default: 1"},
    "since": {"default": "", "metavar": "DATE", "help": "from this day, as 2026-03-04"},
    "until": {"default": "", "metavar": "DATE", "help": "up to this day"},
}


class Subcommands:
    """The subcommands of one program. `provercal-sim` uses it too."""

    def __init__(self, parser: argparse.ArgumentParser) -> None:
        self._command = parser.prog
        self._parsers = parser.add_subparsers(required=True, metavar="COMMAND")

    def add(
        self,
        name: str,
        command: Callable[[Options], int],
        summary: str,
        example: str,
        flags: str = "",
    ) -> argparse.ArgumentParser:
        """Add a subcommand, and return its parser.

        `flags` names the shared flags that it takes, as in "lab archive json".
        """
        epilog = f"Example: {self._command} {name} {example}"
        added = self._parsers.add_parser(name, help=summary, description=summary, epilog=epilog)
        added.set_defaults(handler=partial(_with_archive, command))
        for flag in flags.split():
            added.add_argument("--" + flag, **_FLAGS[flag])
        return added


def _with_archive(command: Callable[[Options], int], options: Options) -> int:
    """Run a subcommand, with the default for --archive filled in."""
    if getattr(options, "archive", ARCHIVE_FILE) is None:
        options.archive = _default_archive(getattr(options, "lab", None))
    return command(options)


def _default_archive(lab: Path | None) -> Path:
    """Use this folder's archive, or else the one beside the lab file.

    A lab has one archive, so a command in another folder must not start a second.
    """
    if lab is None:
        return ARCHIVE_FILE
    beside_lab = lab.parent / ARCHIVE_FILE
    if not is_file(ARCHIVE_FILE):
        return beside_lab
    if is_file(beside_lab) and not beside_lab.samefile(ARCHIVE_FILE):
        print(
            f"Warning: this folder's {ARCHIVE_FILE} is used, but the lab has {beside_lab}. Two "
            "archives give the same certificate numbers twice. Choose one with --archive.",
            file=sys.stderr,
        )
    return ARCHIVE_FILE


def lab_file(options: Options) -> Path:
    """Return the lab file's path, which may not exist."""
    return lab_file_if_any(options) or LAB_FILE


def lab_file_if_any(options: Options) -> Path | None:
    """Return the lab file of --lab, or else one in this folder or beside the archive."""
    if options.lab:
        return Path(options.lab)
    usual = LAB_FILE, getattr(options, "archive", ARCHIVE_FILE).parent / LAB_FILE
    return next((path for path in usual if is_file(path)), None)


def register_if_any(options: Options) -> "Register | None":
    """The lab's register. A lab file that only sets the look of certificates is not one."""
    register = read_lab_file_if_any(options)
    return None if register is None or register.is_for_certificates_only else register


def read_lab_file_if_any(options: Options) -> "Register | None":
    """The lab file, which is read only once however often a command asks for it."""
    from provercal_host.register import read_register

    if not hasattr(options, "read_lab_file"):
        path = lab_file_if_any(options)
        options.read_lab_file = path and read_register(path, may_be_for_certificates_only=True)
    register: Register | None = options.read_lab_file
    return register


def date_range(options: Options) -> tuple[str, str]:
    """Return --since and --until as bounds that ISO dates can be compared with."""
    from datetime import date

    bounds = []
    for flag, open_end in (("since", ""), ("until", "9")):
        typed = getattr(options, flag, "")
        try:
            bounds.append(date.fromisoformat(typed).isoformat() if typed else open_end)
        except ValueError:
            raise Refusal(f'--{flag}: "{typed}" is not a date like 2026-03-04') from None
    return bounds[0], bounds[1]


def print_json(value: object) -> None:
    print(json.dumps(value, indent=2))


def print_rows(head: list[str], rows: list[list[str]], if_none: str) -> None:
    """Print a table without its empty columns, or `if_none` if it has no rows."""
    from provercal_host.report.blocks import Grid
    from provercal_host.report.terminal import grid_lines

    grid = Grid(head, rows, "l" * len(head)).without_empty_columns()
    print("\n".join(grid_lines(grid)) if rows else if_none)


def with_progress(items: Sequence[T], doing: str) -> Iterator[T]:
    """Yield the items, and count them on standard error if that is a terminal."""
    shown = len(items) > 20 and sys.stderr.isatty()
    for done, item in enumerate(items):
        if shown and done % 10 == 0:
            print(f"{doing} {done} of {len(items)}", end="\r", file=sys.stderr, flush=True)
        yield item
    if shown:
        print(" " * (len(doing) + 20), end="\r", file=sys.stderr)
