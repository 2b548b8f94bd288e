"""The `blank` command, which writes an Excel form to fill in."""

from pathlib import Path

from provercal_host.commands import DONE, Options, Subcommands
from provercal_host.errors import Refusal
from provercal_host.files import require_absent

# The rows of drops or weighings in a run, unless asked otherwise. SOP 19's form has 15 drops.
_USUAL_DROPS = {
    "transfer": 15,
    "lpg": 5,
    "reverse-transfer": 0,
    "weighing": 0,
    "weighed-fills": 10,
    "weigh-tank": 3,
}
_GRAVIMETRIC = ("weighing", "weighed-fills", "weigh-tank")
# Further sections of a form, and the methods that can use them.
_EXTRAS = {
    "neck": tuple(_USUAL_DROPS),
    "points": tuple(_USUAL_DROPS),
    "substitution": ("weighing",),
    "corrections": _GRAVIMETRIC,
    "weights": _GRAVIMETRIC,
}


def add_to(subcommands: Subcommands) -> None:
    blank = subcommands.add(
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
