"""The `example-lab` command. The office runs it, and reads its progress, to show the example."""

from datetime import date
from pathlib import Path

from provercal_host.commands import DONE, Options, Subcommands


def add_to(subcommands: Subcommands) -> None:
    summary = "write a simulated lab with a year of history"
    command = subcommands.add("example-lab", _example_lab, summary, "example")
    command.add_argument("folder", type=Path, help="a new or empty folder")


def _example_lab(options: Options) -> int:
    from provercal_sim.example_lab import write_example_lab

    def show(done: int, total: int, doing: str) -> None:
        print(f"{done}/{total} {doing}", flush=True)

    write_example_lab(options.folder, date.today(), show)
    return DONE
