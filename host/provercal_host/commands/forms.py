"""The `blank` command, which writes an Excel form to fill in."""

from collections.abc import Iterator
from pathlib import Path

from provercal_host.commands import DONE, Options, Subcommands
from provercal_host.errors import Refusal
from provercal_host.files import require_absent
from provercal_host.methods import METHODS, host_method

_MOST = {"runs": 100, "drops": 200, "standards": 50}
_MOST_DROPS_IN_ALL = 2000


class _SectionChoices:
    """The choices of --with. Finding them loads every method, so it waits until argparse asks."""

    def __iter__(self) -> Iterator[str]:
        from provercal_host.forms.blank import options_of

        return iter(dict.fromkeys(option for method in METHODS for option in options_of(method)))


def add_to(subcommands: Subcommands) -> None:
    blank = subcommands.add(
        "blank", _blank, "write a blank data sheet to fill in", "transfer --drops 4 -o sheet.xlsx"
    )
    add = blank.add_argument
    add("method", type=str.lower, choices=METHODS, metavar="METHOD", help="%(choices)s")
    add("-o", "--output", type=Path, metavar="FILE.xlsx", help="default: METHOD.xlsx")
    add("--runs", type=int, default=2, metavar="N", help="default: 2")
    add("--drops", type=int, metavar="N", help="the drops or tank weighings in a run")
    add("--standards", type=int, default=1, metavar="N", help="default: 1")
    add("--units", choices=("us", "metric"), default="us", help="us on Letter, or metric on A4")
    add(
        "--with",
        dest="sections",
        action="append",
        default=[],
        choices=_SectionChoices(),
        metavar="SECTION",
        help="add a section, and again for another: %(choices)s",
    )


def _blank(options: Options) -> int:
    from provercal_host.forms.blank import BlankForm, options_of, write_blank

    method, path = options.method, options.output or Path(f"{options.method}.xlsx")
    for flag, most in _MOST.items():
        count = getattr(options, flag)
        if count is not None and not 1 <= count <= most:
            raise Refusal(f"--{flag}: must be from 1 to {most}")
    default_drops = host_method(method).form.default_drops
    if options.drops and not default_drops:
        raise Refusal(f"--drops: the method {method} has none")
    drops = options.drops or default_drops
    if options.runs * drops > _MOST_DROPS_IN_ALL:
        raise Refusal(
            f"--runs and --drops: a form holds at most {_MOST_DROPS_IN_ALL:,} drops in all"
        )
    for section in options.sections:
        if section not in options_of(method):
            methods = ", ".join(each for each in METHODS if section in options_of(each))
            raise Refusal(f"--with {section}: is only for {methods}")
    require_absent(path)  # an existing file may hold a day's observations
    metric, sections = options.units == "metric", tuple(options.sections)
    write_blank(BlankForm(method, options.runs, drops, options.standards, metric, sections), path)
    print(f"Wrote {path}")
    return DONE
