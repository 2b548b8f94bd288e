"""Has the simulator write the example lab. The host may not import it, so it is another process."""

import os
import re
import subprocess
import sys
from collections.abc import Callable
from datetime import date
from pathlib import Path

from provercal_host.errors import Refusal, refusals_in
from provercal_host.files import EXAMPLE_MARKER, LAB_FILE, is_file
from provercal_host.web.user_folder import user_folder

_PROGRESS = re.compile(r"(\d+)/(\d+) (.*)")


def example_folder() -> Path:
    """The example's usual place. Its history ends today, so each day has its own."""
    return user_folder() / f"example-lab-{date.today()}"


def is_written(folder: Path) -> bool:
    return is_file(folder / EXAMPLE_MARKER) and is_file(folder / LAB_FILE)


def write_unless_there(folder: Path, show: Callable[[int, int, str], None]) -> None:
    """Write the example lab. `show` is told the jobs done, their total, and the next one."""
    if is_written(folder):
        return
    # -P keeps files in the current folder from being imported.
    command = [sys.executable, "-P", "-m", "provercal_sim", "example-lab", str(folder.resolve())]
    other_lines = [""]
    with (
        refusals_in("the simulator"),
        subprocess.Popen(
            command,
            stdin=subprocess.DEVNULL,
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
            encoding="utf-8",
            errors="replace",
            env=os.environ | {"PYTHONIOENCODING": "utf-8"},
            creationflags=getattr(subprocess, "CREATE_NO_WINDOW", 0),
        ) as simulator,
    ):
        for line in simulator.stdout or ():
            if progress := _PROGRESS.match(line):
                show(int(progress[1]), int(progress[2]), progress[3])
            else:
                other_lines.append(line.strip().removeprefix("provercal-sim: "))
    if simulator.returncode:
        raise Refusal(f"The example lab could not be written. {other_lines[-1]}")
