"""The commands `sync` and `import`, which bring records into the archive."""

import sys
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import TYPE_CHECKING, NotRequired, TypedDict

from provercal_host.commands import (
    CHECK_FAILED,
    DONE,
    REFUSED,
    Options,
    Subcommands,
    lab_file,
    print_json,
    register_if_any,
    with_progress,
)
from provercal_host.commands.probe import print_warnings
from provercal_host.errors import Refusal
from provercal_host.files import is_file

if TYPE_CHECKING:
    from provercal_host.archive import Archive
    from provercal_host.archive.importing import Importer


def add_to(subcommands: Subcommands) -> None:
    summary = "bring records up from controllers, and send jobs down"
    sync = subcommands.add("sync", _sync, summary, "--trust 5B7AB53D", "lab archive json")
    sync.add_argument(
        "ports",
        nargs="*",
        metavar="PORT",
        help="such as COM3 or /dev/ttyACM0; default: each controller on USB",
    )
    sync.add_argument("--baud", type=int, default=115_200, help="default: 115200")
    summary = "archive typed sheets, or records that came on a USB stick"
    import_ = subcommands.add("import", _import, summary, "filled.xlsx", "lab archive json")
    import_.add_argument("places", type=Path, nargs="+", metavar="FILE_OR_FOLDER")
    import_.add_argument(
        "--amends",
        default="",
        metavar="RECORD",
        help="this sheet takes that record's place; for all of a batch, give its job number",
    )
    for command in (sync, import_):
        command.add_argument(
            "--trust",
            action="append",
            default=[],
            metavar="NAME",
            help="trust the new controller of this name, without being asked",
        )


def _sync(options: Options) -> int:

    from provercal_host.register import read_register
    from provercal_host.sync import sync_with
    from provercal_host.sync.link import controller_ports, open_port

    if options.baud < 300:
        raise Refusal("--baud: must be 300 or more")
    register, session = read_register(lab_file(options)), _ImportSession(options)
    print_warnings(register.warnings, session.say)
    for port in options.ports or controller_ports():
        with (
            session.continue_after_refusal(),
            open_port(port, options.baud) as line,
            session.archive() as archive,
        ):
            sync_with(line, register, session.importer(archive))
    return session.finish()


def _import(options: Options) -> int:
    from provercal_host.archive.importing import files_in

    paths, lab, session = (
        files_in(options.places),
        register_if_any(options),
        _ImportSession(options),
    )
    if options.amends and len(paths) > 1:
        raise Refusal("--amends goes with one typed sheet")
    with session.archive() as archive:
        importer = session.importer(archive)
        for path in with_progress(paths, "File"):
            with session.continue_after_refusal():
                for message in importer.import_file(path, lab, options.amends):
                    session.refuse(message)
        importer.finish()
    return session.finish()


class _ImportOutput(TypedDict):
    """What `sync --json` and `import --json` print. The first three list records by name."""

    archived: list[str]
    failed: list[str]  # archived, but a check failed
    set_aside: list[str]
    refused: list[str]  # a message for each port, file or measure
    not_done: NotRequired[list[str]]  # the provers that a form lists without observations
    taken: NotRequired[dict[str, list[str]]]  # from the register, by record
    new_archive: NotRequired[str]  # its path


class _ImportSession:
    """Collects the outcomes of all the ports or files of one command."""

    def __init__(self, options: Options) -> None:
        self._options = options
        self._importers: list[Importer] = []
        self._refused: list[str] = []
        self._new_archive = ""

    def say(self, message: str, end: str = "\n") -> None:
        """Print a message. With --json it goes to standard error."""
        print(message, end=end, file=sys.stderr if self._options.json else sys.stdout, flush=True)

    @contextmanager
    def archive(self) -> Iterator["Archive"]:
        """Open the archive. If it has to be made, say so."""
        from provercal_host.archive import open_archive

        path = self._options.archive
        is_new = not is_file(path)
        with open_archive(path, create=True) as archive:
            if is_new:
                self._new_archive = str(path.resolve())
                self.say(
                    f"Made a NEW archive, {self._new_archive}. Its certificates are numbered from "
                    "1. If your lab has an archive already, name it with --archive."
                )
            yield archive

    def importer(self, archive: "Archive") -> "Importer":
        from provercal_host.archive.importing import Importer

        self._importers.append(Importer(archive, self.say, self._confirm_controller))
        return self._importers[-1]

    @contextmanager
    def continue_after_refusal(self) -> Iterator[None]:
        """Report a refusal and go on, so that one bad port or file does not stop the others."""
        try:
            yield
        except Refusal as refusal:
            self.refuse(str(refusal))

    def refuse(self, message: str) -> None:
        print(f"provercal: {message}", file=sys.stderr)
        self._refused.append(message)

    def finish(self) -> int:
        """Print the JSON if it was asked for, and return the exit status."""
        importers = self._importers
        outcome: _ImportOutput = {
            "archived": [name for each in importers for name in each.archived],
            "failed": [name for each in importers for name in each.failed],
            "set_aside": [name for each in importers for name in each.set_aside],
            "refused": self._refused,
        }
        if taken := {k: lines for each in importers for k, lines in each.taken.items() if lines}:
            outcome["taken"] = taken
        if not_done := [name for each in importers for name in each.not_done]:
            outcome["not_done"] = not_done
        if self._new_archive:
            outcome["new_archive"] = self._new_archive
        if self._options.json:
            print_json(outcome)
        if self._refused:
            return REFUSED
        return CHECK_FAILED if outcome["failed"] or outcome["set_aside"] else DONE

    def _confirm_controller(self, name: str) -> bool:
        """Tell whether the user trusts a new controller, by --trust or by answering a prompt."""
        if name in (each.strip().upper() for each in self._options.trust):
            return True
        if not sys.stdin.isatty():
            return False
        self.say(
            f"Controller {name} is new. Is that the name at the top of its job list? [y/N] ", ""
        )
        return sys.stdin.readline().strip().lower() in ("y", "yes")
