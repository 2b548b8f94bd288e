"""The `provercal-device` command, which runs the controller or its self-test on real hardware."""

import argparse
import logging
import sys
from collections.abc import Sequence
from pathlib import Path

from provercal_core import VERSION
from provercal_firmware import selftest
from provercal_firmware.controller import Controller
from provercal_firmware.screens import Screen
from provercal_firmware.screens.render import frame_of
from provercal_firmware.storage import Folder, Storage
from provercal_hal import watchdog
from provercal_hal.board import build_board
from provercal_hal.config import REFERENCE_BOARD, BoardError, read_config
from provercal_hal.pi import PiWiring
from provercal_hal.ports import Board

DATA_FOLDER = Path("/var/lib/provercal")
_INSTALLED_BOARD = Path("/etc/provercal/board.toml")


def main(arguments: Sequence[str] | None = None) -> int:
    options = _parser().parse_args(arguments)
    logging.basicConfig(level=logging.INFO, format="%(levelname)s %(message)s")
    try:
        board = build_board(read_config(options.board), PiWiring())
    except BoardError as error:
        return _refuse(str(error))
    try:
        return _run(board, options.data) if options.verb == "run" else print_selftest(board)
    except KeyboardInterrupt:
        return 0
    finally:
        if board.buzzer:
            board.buzzer.sound(False)


def _run(board: Board, data: Path) -> int:
    try:
        controller = Controller(board, Storage(Folder(data)))
    except OSError as error:
        screen = Screen(
            "Storage",
            "The storage is unusable",
            (),
            f"Call the maintainer about {data}.",
            alert=str(error.strerror),
        )
        board.display.show(frame_of(screen))
        return _refuse(f"{data}: the data folder cannot be used: {error}")
    controller.run(watchdog.feed)
    return 0


def print_selftest(board: Board) -> int:
    """Print each part's status. Return the exit status, which is 1 if a part is faulty."""
    states = set()
    for status in selftest.check_parts(board, key_wait_s=10):
        print(status, flush=True)
        states.add(status.state)
    return int(selftest.FAULTY in states)


def _refuse(message: str) -> int:
    print(f"provercal-device: {message}", file=sys.stderr)
    return 2


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog="provercal-device", description="The prover controller, on a Raspberry Pi."
    )
    parser.add_argument("--version", action="version", version=f"provercal {VERSION}")
    verbs = parser.add_subparsers(dest="verb", required=True, metavar="VERB")
    run = verbs.add_parser("run", help="run the controller until it is stopped")
    test = verbs.add_parser("selftest", help="find each part and show its live value")
    for verb in (run, test):
        verb.add_argument(
            "--board",
            type=Path,
            default=_INSTALLED_BOARD if _INSTALLED_BOARD.is_file() else REFERENCE_BOARD,
            metavar="FILE",
            help="the board configuration; default: %(default)s",
        )
    run.add_argument(
        "--data",
        type=Path,
        default=DATA_FOLDER,
        metavar="DIR",
        help="where the key, the journal and the records are kept; default: %(default)s",
    )
    return parser
