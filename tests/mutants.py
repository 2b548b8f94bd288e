"""`make mutants`: cosmic-ray plants one bug at a time; this lists those that no test notices."""

import argparse
import compileall
import json
import os
import shlex
import shutil
import signal
import subprocess
import sys
import tempfile
from pathlib import Path

from cosmic_ray.work_db import use_db
from cosmic_ray.work_item import TestOutcome

ROOT = Path(__file__).parent.parent
SOURCES = ("firmware", "hal", "host", "sim")
HOST = "host/provercal_host/"
# These need no fixture, and start several times faster without the simulator.
BARE = "--noconftest "
FIGURES = "tests/host/test_printed_figures.py"
# Each part's sources, and the arguments of pytest for it.
PARTS = {
    "checks": (
        [f"firmware/provercal_core/results/{name}.py" for name in ("checks", "conformity")],
        BARE + "tests/core/test_checks.py",
    ),
    "dcc": ([HOST + "certificate/dcc/measurements.py"], BARE + "tests/host/test_dcc_figures.py"),
    "figures": (
        [
            HOST + "certificate/contents.py",
            HOST + "report/results.py",
            HOST + "report/budgets.py",
        ],
        BARE + FIGURES,
    ),
    "certificate": (
        [HOST + "certificate", HOST + "report"],
        "tests/host -k 'figures or certificate or dcc or issue or field_work or verify or reports'",
    ),
    "assurance": (
        [HOST + "control_charts"],
        "tests/host -k 'test_control_charts or test_outliers'",
    ),
    "pressure": (
        ["firmware/provercal_firmware/peripherals/pressure.py"],
        "tests/firmware/test_alarms.py tests/firmware/test_lpg_job.py",
    ),
}
# Slips that nobody makes, and which nearly always just raise.
UNLIKELY = [
    r"core/ReplaceBinaryOperator_\w+_(Pow|Mod|FloorDiv|[LR]Shift|Bit\w+)",
    r"core/ReplaceBinaryOperator_BitOr_\w+",
    r"core/ReplaceComparisonOperator_[A-Za-z]+_Is(Not)?$",
]


def mutate(part, copy, minutes):
    paths, tests = PARTS[part]
    command = f"{shlex.quote(sys.executable)} -m pytest -xq -p no:cacheprovider {tests}"
    (copy / "mutants.toml").write_text(
        f"[cosmic-ray]\nmodule-path = {json.dumps(paths)}\ntest-command = {json.dumps(command)}\n"
        'timeout = 600\nexcluded-modules = []\ndistributor.name = "local"\n'
        f"filters.operators-filter.exclude-operators = {json.dumps(UNLIKELY)}\n"
    )
    environment = os.environ | {"PYTHONPATH": os.pathsep.join(str(copy / top) for top in SOURCES)}
    if tests.startswith(BARE):
        environment["PYTEST_DISABLE_PLUGIN_AUTOLOAD"] = "1"

    def start(tool, *arguments):
        program = Path(sys.executable).with_name(tool)
        return subprocess.Popen([program, *arguments], cwd=copy, env=environment)

    for step in (
        ("cosmic-ray", "baseline", "mutants.toml"),
        ("cosmic-ray", "init", "mutants.toml", "session.sqlite"),
        ("cr-filter-operators", "session.sqlite", "mutants.toml"),
    ):
        if start(*step).wait():
            sys.exit(f"{part}: `{' '.join(step)}` failed")
    running = start("cosmic-ray", "exec", "mutants.toml", "session.sqlite")
    try:
        running.wait(minutes and 60 * minutes)
    except subprocess.TimeoutExpired:
        running.send_signal(signal.SIGTERM)
        running.wait()
    report(part, copy / "session.sqlite")


def report(part, session):
    with use_db(session) as database:
        tried = [pair for pair in database.completed_work_items if pair[1].test_outcome]
        untried = len(list(database.pending_work_items))
    survivors = [pair for pair in tried if pair[1].test_outcome == TestOutcome.SURVIVED]
    for path, line, diff in sorted(
        (str(item.mutations[0].module_path), item.mutations[0].start_pos[0], result.diff)
        for item, result in survivors
    ):
        changed = [text[1:].strip() for text in diff.splitlines() if text[:1] == "+" != text[1:2]]
        print(f"{path}:{line}: {' '.join(changed)}")
    print(f"{part}: {len(survivors)} of {len(tried)} survived; {untried} not tried", flush=True)


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("parts", nargs="*", help=", ".join(PARTS))
    parser.add_argument("--minutes", type=float, help="for each part")
    options = parser.parse_args()
    if unknown := set(options.parts) - set(PARTS):
        parser.error(f"no such part: {', '.join(sorted(unknown))}")
    for part in options.parts or PARTS:
        # In a copy, so that a run that is stopped leaves no planted bug in the checkout.
        with tempfile.TemporaryDirectory(prefix="mutants-") as folder:
            copy = Path(folder)
            for top in (*SOURCES, "tests", "examples"):
                shutil.copytree(
                    ROOT / top, copy / top, ignore=shutil.ignore_patterns("__pycache__")
                )
            shutil.copy(ROOT / "pyproject.toml", copy)
            compileall.compile_dir(copy, quiet=1)
            mutate(part, copy, options.minutes)


if __name__ == "__main__":
    main()
