"""Reverse transfer: the prover is emptied into a standard with a neck scale."""

from provercal_host.forms.layout import MethodForm, SectionLayout
from provercal_host.forms.sections.vessels import STANDARD_FIELDS
from provercal_host.methods.interface import HostMethod

_RECEIVED_SECTION = SectionLayout(
    "Run #: received",
    "run.#.received",
    ("standard", "temperature", "reading", "added", "removed"),
    hint="In the standard, after the prover was emptied into it.",
    implies_standard=True,
)
_FORM = MethodForm(after_prover=(_RECEIVED_SECTION,), requests=(*STANDARD_FIELDS, "run.pour_time"))

HOST_METHOD = HostMethod(form=_FORM)
