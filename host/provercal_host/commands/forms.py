"""The `blank` command, which writes an Excel form to fill in."""

from collections.abc import Iterator
from pathlib import Path

from provercal_host.commands import DONE, Options, Subcommands, lab_file
from provercal_host.files import require_absent
from provercal_host.methods import METHODS

_USUAL_SIZE = object()  # the value of --batch without a number


class _SectionChoices:
    """The choices of --with. Finding them loads every method, so it waits until argparse asks."""

    def __iter__(self) -> Iterator[str]:
        from provercal_host.forms.blank import options_of

        return iter(dict.fromkeys(option for method in METHODS for option in options_of(method)))


def add_to(subcommands: Subcommands) -> None:
    summary = "write a data sheet to fill in: blank, or prefilled from the register"
    blank = subcommands.add("blank", _blank, summary, "--job J-120 -o sheet.xlsx", "lab archive")
    add = blank.add_argument
    add(
        "method",
        type=str.lower,
        nargs="?",
        choices=METHODS,
        metavar="METHOD",
        help="%(choices)s; not needed with --job",
    )
    add("-o", "--output", type=Path, metavar="FILE.xlsx", help="default: JOB.xlsx or METHOD.xlsx")
    add("--job", default="", metavar="ID", help="prefill all that this listed job gives")
    add("--customer", default="", metavar="ID", help="prefill this listed customer")
    for noun in ("standard", "prover"):
        again = f"prefill this listed {noun}, and again for another"
        add(f"--{noun}", action="append", default=[], metavar="ID", help=again)
    add(
        "--batch",
        type=int,
        nargs="?",
        const=_USUAL_SIZE,
        metavar="N",
        help="make room for N provers; default: those that are prefilled, or 20",
    )
    add("--runs", type=int, metavar="N", help="default: 2")
    add("--drops", type=int, metavar="N", help="the drops or tank weighings in a run")
    add("--standards", type=int, metavar="N", help="how many standards; default: 1")
    add("--units", choices=("us", "metric"), help="us on Letter, or metric on A4")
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
    from provercal_host.forms.blank import write_forms
    from provercal_host.forms.request import FormRequest, workbook_for
    from provercal_host.register import read_register

    request = FormRequest(
        method=options.method or "",
        job=options.job,
        customer=options.customer,
        listed_standards=options.standard,
        listed_provers=options.prover,
        is_batch=options.batch is not None,
        batch=None if options.batch is _USUAL_SIZE else options.batch,
        runs=options.runs,
        drops=options.drops,
        standards=options.standards,
        units=options.units or "",
        sections=options.sections,
    )
    register = read_register(lab_file(options)) if request.names_entries or options.lab else None
    workbook = workbook_for(request, register, options.archive)
    path = options.output or Path(workbook.file_name)
    require_absent(path)  # an existing file may hold a day's observations
    write_forms(workbook.tabs, path)
    each, provers = "row" if workbook.tabs[0].landscape else "tab", workbook.provers
    print(f"Wrote {path}" + f", with a {each} for each of {provers} provers" * (provers > 1))
    return DONE
