"""The commands `compute` and `compare`."""

import sys
from pathlib import Path
from typing import TYPE_CHECKING, TypedDict

from provercal_host.commands import (
    CHECK_FAILED,
    DONE,
    REFUSED,
    Options,
    Subcommands,
    lab_file_if_any,
    print_json,
    register_if_any,
)
from provercal_host.errors import Refusal, refusals_in

if TYPE_CHECKING:
    from provercal_host.calibration import Calibration, VolumeAtReading
    from provercal_host.forms.measures import Measure
    from provercal_host.monte_carlo import MonteCarloResult
    from provercal_host.parsing.sheets import SheetFile

    class ComputeAdditions(TypedDict, total=False):
        """What the flags of `compute` add to the core's result."""

        monte_carlo: MonteCarloResult
        volume_at: VolumeAtReading


_TRIALS, _SEED = 1_000_000, 1


def add_to(subcommands: Subcommands) -> None:
    compute = subcommands.add(
        "compute", _compute, "compute a data sheet's result", "sheet.toml", "lab archive json"
    )
    compute.add_argument(
        "sheet",
        type=Path,
        metavar="SHEET",
        help="a filled form (.xlsx, .csv), TOML or JSON; FILE#SERIAL picks one of a batch",
    )
    compute.add_argument(
        "--at",
        metavar="READING",
        help='also give the volume at a neck reading, as in --at="-40 in3"',
    )
    compute.add_argument(
        "--monte-carlo", action="store_true", help="check the interval by Monte Carlo (JCGM 101)"
    )
    compute.add_argument("--trials", metavar="N", help=f"of Monte Carlo; default: {_TRIALS}")
    compute.add_argument("--seed", type=int, metavar="N", help=f"of Monte Carlo; default: {_SEED}")
    compare = subcommands.add(
        "compare",
        _compare,
        "compare two results by their normalized errors",
        "ours.xlsx theirs.csv -o comparison.pdf",
        "lab archive json",
    )
    for name in "ab":
        compare.add_argument(
            name, metavar=name.upper(), help="a record, a job, a sheet, or a table (.xlsx, .csv)"
        )
    compare.add_argument("-o", "--output", type=Path, metavar="FILE.pdf", help="write a report")


def _compare(options: Options) -> int:
    from provercal_host.commands.report_output import output_report
    from provercal_host.comparison import report, sources

    comparison = sources.compare(options.a, options.b, options.archive)
    simulated = comparison.a.simulated or comparison.b.simulated
    names = report.TITLE, f"{Path(options.a).name} and {Path(options.b).name}"
    sections = report.sections(comparison, plots=bool(options.output))
    output_report(options, *names, sections, comparison.as_json(), simulated)
    if options.json:
        for note in ["SIMULATED"] * simulated + report.notes(comparison):
            print(note, file=sys.stderr)
    return DONE if comparison.passed else CHECK_FAILED


def _compute(options: Options) -> int:
    for flag in ("trials", "seed"):
        if getattr(options, flag) is not None and not options.monte_carlo:
            raise Refusal(f"--{flag}: goes with --monte-carlo")
    from provercal_host.parsing.sheets import only_sheet, read_sheets

    found = read_sheets(options.sheet)
    if isinstance(found, list) and not (options.monte_carlo or options.at):
        return _compute_measures(found, options)
    calibration = _compute_sheet_file(only_sheet(found), options)
    for line in calibration.taken_from_register:
        print(f"Taken from {line}", file=sys.stderr if options.json else sys.stdout)
    additions: ComputeAdditions = {}
    if options.monte_carlo:
        from provercal_host.monte_carlo import propagate

        seed = _SEED if options.seed is None else options.seed
        additions["monte_carlo"] = propagate(calibration, _trials(options.trials), seed)
    if options.at:
        with refusals_in("--at"):
            additions["volume_at"] = calibration.volume_at(options.at)
    if options.json:
        print_json({**calibration.result, **additions})
    else:
        from provercal_host.report import terminal

        print(terminal.report(calibration, additions.get("volume_at")))
        if "monte_carlo" in additions:
            from provercal_host.monte_carlo.report import sections

            print("\n" + terminal.text(sections(calibration, additions["monte_carlo"])))
    return CHECK_FAILED if calibration.failed_checks else DONE


def _compute_sheet_file(file: "SheetFile", options: Options) -> "Calibration":
    """Compute one sheet.

    Without --lab, the register is loaded only if the sheet is refused without it. Loading it is
    slow, and a whole sheet needs nothing from it. One of a batch is always completed.
    """
    from provercal_host.calibration import Calibration

    if not (options.lab or file.measure):
        try:
            with file.refusals():
                return Calibration.from_json(file.written)
        except Refusal:
            if not lab_file_if_any(options):
                raise
    from provercal_host.archive import open_archive_if_any
    from provercal_host.computed_sheets import calibration_from_file

    lab = register_if_any(options)
    with open_archive_if_any(options.archive) as archive:
        return calibration_from_file(file, lab, archive)


def _compute_measures(measures: "list[Measure]", options: Options) -> int:
    """Print a line for each measure of a file, and then each refusal."""
    from provercal_host.archive import open_archive_if_any
    from provercal_host.computed_sheets import compute_measures
    from provercal_host.report.batch_lines import batch_json, batch_text

    lab = register_if_any(options)
    with open_archive_if_any(options.archive) as archive:
        batch = compute_measures(measures, lab, archive)
    for line in dict.fromkeys(line for each in batch.sheets for line in each.completed.taken):
        print(f"Taken from {line}", file=sys.stderr if options.json else sys.stdout)
    if options.json:
        print_json(batch_json(batch))
    else:
        print(batch_text(batch), flush=True)
    for message in batch.refusals():
        print(f"provercal: {message}", file=sys.stderr)
    if batch.refusals():
        return REFUSED
    failed = any(each.calibration and each.calibration.failed_checks for each in batch.sheets)
    return CHECK_FAILED if failed else DONE


def _trials(typed: str | None) -> int:
    try:
        if (count := float(_TRIALS if typed is None else typed)).is_integer():
            return int(count)
    except ValueError:
        pass
    raise Refusal(f'--trials: "{typed}" is not a whole number like 200000 or 2e5')
