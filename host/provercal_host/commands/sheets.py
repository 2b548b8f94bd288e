"""Verbs for what people type: data sheets and comparisons."""

import sys
from pathlib import Path
from typing import TYPE_CHECKING, Any

from provercal_host.commands import (
    CHECK_FAILED,
    DONE,
    Options,
    Verbs,
    lab_at_hand,
    lab_file_if_any,
    print_json,
)
from provercal_host.errors import Refusal, refusals_in
from provercal_host.files import require_absent

if TYPE_CHECKING:
    from provercal_host.calibration import Calibration

# The rows of drops or weighings in a run, unless asked otherwise. SOP 19's form has 15 drops.
_USUAL_DROPS = {
    "transfer": 15,
    "lpg": 5,
    "reverse-transfer": 0,
    "weighing": 0,
    "weighed-fills": 10,
    "weigh-tank": 3,
}
_TRIALS, _SEED = 1_000_000, 1
_GRAVIMETRIC = ("weighing", "weighed-fills", "weigh-tank")
# Further sections of a form, and the methods that can use them.
_EXTRAS = {
    "neck": tuple(_USUAL_DROPS),
    "points": tuple(_USUAL_DROPS),
    "substitution": ("weighing",),
    "corrections": _GRAVIMETRIC,
    "weights": _GRAVIMETRIC,
}


def add_to(verbs: Verbs) -> None:
    _add_blank(verbs)
    compute = verbs.add(
        "compute", _compute, "compute a data sheet's result", "sheet.toml", "lab archive json"
    )
    compute.add_argument(
        "sheet", type=Path, metavar="SHEET", help="a filled form (.xlsx, .csv), TOML or JSON"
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
    compare = verbs.add(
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


def _add_blank(verbs: Verbs) -> None:
    blank = verbs.add(
        "blank", _blank, "write a blank data sheet to fill in", "transfer --drops 4 -o sheet.xlsx"
    )
    add = blank.add_argument
    add("method", type=str.lower, choices=_USUAL_DROPS, metavar="METHOD", help="%(choices)s")
    add("-o", "--output", type=Path, metavar="FILE.xlsx", help="default: METHOD.xlsx")
    add("--runs", type=int, default=2, metavar="N", help="default: 2")
    add("--drops", type=int, metavar="N", help="the drops or tank weighings in a run")
    add("--standards", type=int, default=1, metavar="N", help="default: 1")
    add("--units", choices=("us", "metric"), default="us", help="us on Letter, or metric on A4")
    add(
        "--with",
        dest="extras",
        action="append",
        default=[],
        choices=_EXTRAS,
        metavar="SECTION",
        help="add a section, and again for another: %(choices)s",
    )


def _blank(options: Options) -> int:
    from provercal_host.forms.blank import Blank, write_blank

    method, path = options.method, options.output or Path(f"{options.method}.xlsx")
    for flag, most in (("runs", 100), ("drops", 200), ("standards", 50)):
        count = getattr(options, flag)
        if count is not None and not 1 <= count <= most:
            raise Refusal(f"--{flag}: must be from 1 to {most}")
    if options.drops and not _USUAL_DROPS[method]:
        raise Refusal(f"--drops: the method {method} has none")
    drops = options.drops or _USUAL_DROPS[method]
    if options.runs * drops > 2000:
        raise Refusal("--runs and --drops: a form holds at most 2,000 drops in all")
    for extra in options.extras:
        if method not in _EXTRAS[extra]:
            raise Refusal(f"--with {extra}: is only for {', '.join(_EXTRAS[extra])}")
    require_absent(path)  # it may hold a day's observations
    metric, extras = options.units == "metric", tuple(options.extras)
    write_blank(Blank(method, options.runs, drops, options.standards, metric, extras), path)
    print(f"Wrote {path}")
    return DONE


def _compare(options: Options) -> int:
    from provercal_host.commands.reports import present
    from provercal_host.comparison import report, sides

    comparison = sides.compare(options.a, options.b, options.archive)
    simulated = comparison.a.simulated or comparison.b.simulated
    names = "Comparison of results", f"{Path(options.a).name} and {Path(options.b).name}"
    sections = report.sections(comparison, plots=bool(options.output))
    present(options, *names, sections, comparison.as_json(), simulated)
    if options.json:
        for note in ["SIMULATED"] * simulated + report.notes(comparison):
            print(note, file=sys.stderr)
    return DONE if comparison.passed else CHECK_FAILED


def _compute(options: Options) -> int:
    for flag in ("trials", "seed"):
        if getattr(options, flag) is not None and not options.monte_carlo:
            raise Refusal(f"--{flag}: goes with --monte-carlo")
    sheet, calibration = _read_and_complete(options)
    result = calibration.result
    for line in calibration.taken:
        print(f"Taken from {line}", file=sys.stderr if options.json else sys.stdout)
    if options.monte_carlo:
        from provercal_host.monte_carlo import propagate

        seed = _SEED if options.seed is None else options.seed
        result["monte_carlo"] = propagate(sheet, _trials(options.trials), seed)
    if options.at:
        with refusals_in("--at"):
            result["volume_at"] = calibration.volume_at(options.at)
    if options.json:
        print_json(result)
    else:
        from provercal_host.report import terminal

        print(terminal.report(calibration))
        if options.monte_carlo:
            from provercal_host.monte_carlo.report import sections

            print("\n" + terminal.text(sections(calibration, result["monte_carlo"])))
    return CHECK_FAILED if calibration.failed_checks else DONE


def _read_and_complete(options: Options) -> tuple[dict[str, Any], "Calibration"]:
    """Without --lab, the register is consulted only for a sheet that cannot stand alone."""
    from provercal_host.calibration import Calibration
    from provercal_host.parsing.sheets import read_sheet

    path = options.sheet
    if not options.lab:
        try:
            sheet = read_sheet(path)
            with refusals_in(path):
                return sheet, Calibration.of(sheet)
        except Refusal:
            if not lab_file_if_any(options):
                raise
    from provercal_host.archive import open_archive_if_any
    from provercal_host.sheet_completion import complete

    lab = lab_at_hand(options)
    with open_archive_if_any(options.archive) as archive, refusals_in(path):
        typed = read_sheet(path, lambda sheet: complete(sheet, lab, archive).sheet)
        completed = complete(typed, lab, archive)
        calibration = Calibration.of(completed.sheet)
    calibration.taken = completed.taken
    return completed.sheet, calibration


def _trials(typed: str | None) -> int:
    try:
        if (count := float(_TRIALS if typed is None else typed)).is_integer():
            return int(count)
    except ValueError:
        pass
    raise Refusal(f'--trials: "{typed}" is not a whole number like 200000 or 2e5')
