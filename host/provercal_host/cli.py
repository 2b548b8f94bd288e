"""The `provercal` command."""

import argparse
import os
import sys
from collections.abc import Callable, Sequence
from functools import cache
from types import ModuleType

from provercal_core import VERSION
from provercal_host import console
from provercal_host.commands import (
    REFUSED,
    Subcommands,
    certificates,
    charts,
    forms,
    importing,
    office,
    probe,
    records,
    register,
    schema,
    sheets,
    validation,
)
from provercal_host.errors import Refusal

_INTERRUPTED = 130
# Each module adds its subcommands, in the order in which --help lists them.
_MODULES = (
    office,
    register,
    probe,
    importing,
    forms,
    sheets,
    records,
    charts,
    certificates,
    validation,
    schema,
)


def main(arguments: Sequence[str] | None = None) -> int:
    """Run `provercal`, and return its exit status."""
    arguments = sys.argv[1:] if arguments is None else arguments
    # Adding every subcommand takes milliseconds, and scripts call `compute` in loops.
    is_compute = list(arguments[:1]) == ["compute"]
    return run_command(_parser((sheets,)) if is_compute else _parser(), arguments)


def run_command(parser: argparse.ArgumentParser, arguments: Sequence[str] | None) -> int:
    """Run the subcommand that the arguments name, and return its exit status.

    A refusal is printed as one message, without a traceback.
    """
    console.prepare_streams()
    options = parser.parse_args(
        console.expand_wildcards(sys.argv[1:] if arguments is None else arguments)
    )
    command: Callable[[argparse.Namespace], int] = options.handler
    try:
        console.refuse_unmatched(list(vars(options).values()))
        status = command(options)
        sys.stdout.flush()
    except Refusal as refusal:
        print(f"{parser.prog}: {refusal}", file=sys.stderr)
        return REFUSED
    except KeyboardInterrupt:
        return _INTERRUPTED
    except BrokenPipeError:  # as in `provercal records | head`
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return _INTERRUPTED
    return status


@cache  # a caller may run many subcommands in one process
def _parser(modules: tuple[ModuleType, ...] = _MODULES) -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog="provercal",
        description="Compute prover calibrations, sync controllers and write certificates.",
        epilog="Exit status: 0 done; 1 done, but a check failed; 2 refused.",
    )
    parser.add_argument("--version", action="version", version=f"provercal {VERSION}")
    subcommands = Subcommands(parser)
    for module in modules:
        module.add_to(subcommands)
    return parser
