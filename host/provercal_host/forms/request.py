"""Turns what a user asks for into one workbook of forms. A refusal names the option at fault."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from pathlib import Path

from provercal_host.archive import open_archive_if_any
from provercal_host.errors import Refusal
from provercal_host.files import safe_file_name
from provercal_host.forms.batch.blank import for_a_batch, forms_for_batch
from provercal_host.forms.blank import BlankForm, options_of
from provercal_host.forms.prefilling import NamedEntries, forms_of_entries, forms_of_job
from provercal_host.forms.printed_form import PrintedForm
from provercal_host.methods import METHODS, host_method
from provercal_host.register import Register

_MOST = {"runs": 100, "drops": 200, "standards": 50, "batch": 200}
_MOST_DROPS_IN_ALL = 2000
_USUAL_BATCH = 20


@dataclass(frozen=True)
class FormRequest:
    """The options of `provercal blank`. A count of None leaves the choice to the form."""

    method: str = ""
    job: str = ""
    customer: str = ""
    listed_standards: Sequence[str] = ()
    listed_provers: Sequence[str] = ()
    is_batch: bool = False
    batch: int | None = None  # how many provers it has room for
    runs: int | None = None
    drops: int | None = None
    standards: int | None = None
    units: str = ""  # "us" or "metric"
    sections: Sequence[str] = ()

    def __post_init__(self) -> None:
        for name, most in _MOST.items():
            count = getattr(self, name)
            if count is not None and not 1 <= count <= most:
                raise Refusal(f"--{name}: must be from 1 to {most}")
        if not (self.method or self.job):
            raise Refusal(f"name a listed job with --job, or a method: {', '.join(METHODS)}")

    @property
    def names_entries(self) -> bool:
        """Whether it needs the register."""
        return bool(self.job or self.customer or self.listed_standards or self.listed_provers)


@dataclass(frozen=True)
class BlankWorkbook:
    """The forms to write, one on each tab."""

    tabs: Sequence[PrintedForm]
    provers: int  # of a batch, or 0 for a single form
    file_name: str


def workbook_for(request: FormRequest, register: Register | None, archive: Path) -> BlankWorkbook:
    """With a register, the forms are prefilled from it, and a job's also from the charts."""
    forms = [_as_asked(form, request) for form in _starting_forms(request, register, archive)]
    first, provers = forms[0], _number_of_provers(request, len(forms))
    tabs = forms_for_batch(forms, provers) if provers else [first.printed()]
    if len(tabs) * first.runs * first.drops > _MOST_DROPS_IN_ALL:
        raise Refusal(
            f"--runs and --drops: a form holds at most {_MOST_DROPS_IN_ALL:,} drops in all"
        )
    name = first.prefill.values.get("job.id") or first.method + "-batch" * bool(provers)
    return BlankWorkbook(tabs, provers, safe_file_name(name) + ".xlsx")


def _starting_forms(
    request: FormRequest, register: Register | None, archive_file: Path
) -> list[BlankForm]:
    """Return a form for each prover that the register gives, or else one form."""
    method = request.method
    if register is None:
        return [BlankForm(method, 2, host_method(method).form.default_drops, 1)]
    if not request.job:
        named = NamedEntries(request.customer, request.listed_standards, request.listed_provers)
        return forms_of_entries(method, named, register)
    if request.customer or request.listed_standards:
        raise Refusal("--customer and --standard: do not go with --job, which gives both")
    with open_archive_if_any(archive_file) as archive:
        forms = forms_of_job(request.job, request.listed_provers, register, archive)
    if method not in ("", forms[0].method):
        raise Refusal(f"--job: the method of {request.job} is {forms[0].method}, not {method}")
    return forms


def _as_asked(form: BlankForm, request: FormRequest) -> BlankForm:
    """Apply the options that set a form's size, units and sections."""
    layout = host_method(form.method).form
    if request.drops and not layout.default_drops:
        raise Refusal(f"--drops: the method {form.method} has none")
    for section in request.sections:
        if section not in options_of(form.method):
            methods = ", ".join(each for each in METHODS if section in options_of(each))
            raise Refusal(f"--with {section}: is only for {methods}")
    if request.is_batch or len(request.listed_provers) > 1:
        form = for_a_batch(form)
    return replace(
        form,
        runs=request.runs or form.runs,
        drops=request.drops or form.drops,
        standards=max(request.standards or 1, form.standards),
        metric=request.units == "metric" if request.units else form.metric,
        options=(*form.options, *request.sections),
    )


def _number_of_provers(request: FormRequest, prefilled: int) -> int:
    """Return how many provers a batch has, or 0 for a single form."""
    if request.batch is not None:
        if request.batch < prefilled:
            raise Refusal(f"--batch: must be at least {prefilled}, for the prefilled provers")
        return request.batch
    if prefilled > 1:
        return prefilled
    return _USUAL_BATCH if request.is_batch else 0
