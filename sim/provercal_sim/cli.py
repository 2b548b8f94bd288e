"""The `provercal-sim` command."""

import argparse
from collections.abc import Sequence

from provercal_core import VERSION
from provercal_host.cli import run_command
from provercal_host.commands import Subcommands
from provercal_sim.commands import controller, example_lab, jobs, studies


def main(arguments: Sequence[str] | None = None) -> int:
    """Run `provercal-sim`, and return its exit status."""
    return run_command(_parser(), arguments)


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog="provercal-sim", description="Run the real controller on simulated hardware."
    )
    parser.add_argument("--version", action="version", version=f"provercal {VERSION}")
    subcommands = Subcommands(parser)
    for group in (jobs, studies, controller, example_lab):
        group.add_to(subcommands)
    return parser
