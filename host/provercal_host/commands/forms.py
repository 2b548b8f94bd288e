"""The `blank` command, which writes an Excel form to fill in."""

from collections.abc import Iterator
from pathlib import Path
from typing import TYPE_CHECKING

from provercal_host.commands import DONE, Options, Subcommands, lab_file
from provercal_host.errors import Refusal
from provercal_host.files import require_absent, safe_file_name
from provercal_host.methods import METHODS, host_method

if TYPE_CHECKING:
    from provercal_host.forms.blank import BlankForm

_MOST = {"runs": 100, "drops": 200, "standards": 50, "batch": 200}
_MOST_DROPS_IN_ALL = 2000
_USUAL_BATCH = 20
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
        help=f"make room for N provers; default: those that are prefilled, or {_USUAL_BATCH}",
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
    from provercal_host.forms.batch.blank import forms_for_batch
    from provercal_host.forms.blank import write_forms

    for flag, most in _MOST.items():
        count = getattr(options, flag)
        if isinstance(count, int) and not 1 <= count <= most:
            raise Refusal(f"--{flag}: must be from 1 to {most}")
    forms = [_as_asked(form, options) for form in _starting_forms(options)]
    first, provers = forms[0], _number_of_provers(options, len(forms))
    printed = forms_for_batch(forms, provers) if provers else [first.printed()]
    if len(printed) * first.runs * first.drops > _MOST_DROPS_IN_ALL:
        raise Refusal(
            f"--runs and --drops: a form holds at most {_MOST_DROPS_IN_ALL:,} drops in all"
        )
    name = first.prefill.values.get("job.id") or first.method + "-batch" * bool(provers)
    path = options.output or Path(safe_file_name(name) + ".xlsx")
    require_absent(path)  # an existing file may hold a day's observations
    write_forms(printed, path)
    each = "row" if printed[0].landscape else "tab"
    print(f"Wrote {path}" + f", with a {each} for each of {provers} provers" * (provers > 1))
    return DONE


def _starting_forms(options: Options) -> "list[BlankForm]":
    """Return a form for each prover that the register gives, or else one form."""
    from provercal_host.forms.blank import BlankForm

    method = options.method
    if not (method or options.job):
        raise Refusal(f"name a listed job with --job, or a method: {', '.join(METHODS)}")
    if not (options.job or options.customer or options.standard or options.prover or options.lab):
        return [BlankForm(method, 2, host_method(method).form.default_drops, 1)]
    from provercal_host.archive import open_archive_if_any
    from provercal_host.forms.prefilling import NamedEntries, forms_of_entries, forms_of_job
    from provercal_host.register import read_register

    register = read_register(lab_file(options))
    if not options.job:
        named = NamedEntries(options.customer, options.standard, options.prover)
        return forms_of_entries(method, named, register)
    if options.customer or options.standard:
        raise Refusal("--customer and --standard: do not go with --job, which gives both")
    with open_archive_if_any(options.archive) as archive:
        forms = forms_of_job(options.job, options.prover, register, archive)
    if method not in (None, forms[0].method):
        raise Refusal(f"--job: the method of {options.job} is {forms[0].method}, not {method}")
    return forms


def _as_asked(form: "BlankForm", options: Options) -> "BlankForm":
    """Apply the options that set a form's size, units and sections."""
    from dataclasses import replace

    from provercal_host.forms.batch.blank import for_a_batch
    from provercal_host.forms.blank import options_of

    layout = host_method(form.method).form
    if options.drops and not layout.default_drops:
        raise Refusal(f"--drops: the method {form.method} has none")
    for section in options.sections:
        if section not in options_of(form.method):
            methods = ", ".join(each for each in METHODS if section in options_of(each))
            raise Refusal(f"--with {section}: is only for {methods}")
    if options.batch is not None or len(options.prover) > 1:
        form = for_a_batch(form)
    return replace(
        form,
        runs=options.runs or form.runs,
        drops=options.drops or form.drops,
        standards=max(options.standards or 1, form.standards),
        metric=options.units == "metric" if options.units else form.metric,
        options=(*form.options, *options.sections),
    )


def _number_of_provers(options: Options, prefilled: int) -> int:
    """Return how many provers a batch has, or 0 for a single form."""
    if isinstance(options.batch, int):
        if options.batch < prefilled:
            raise Refusal(f"--batch: must be at least {prefilled}, for the prefilled provers")
        return int(options.batch)
    if prefilled > 1:
        return prefilled
    return 0 if options.batch is None else _USUAL_BATCH
