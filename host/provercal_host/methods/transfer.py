"""Volume transfer: standards are emptied into the prover."""

from provercal_host.forms.layout import MethodForm, SectionLayout
from provercal_host.forms.sections.vessels import BOTTOM_ZERO_FIELDS, STANDARD_FIELDS
from provercal_host.methods.interface import HostMethod

DROPS_SECTION = SectionLayout(
    "Run #: drops",
    "run.#.drops",
    ("standard", "temperature", "reading", "drain_time", "pour_time"),
    hint="Delivered from the standards. With one standard, its column may stay empty.",
    row_name="Drop",
    implies_standard=True,
)
_FORM = MethodForm(
    before_prover=(DROPS_SECTION,),
    requests=(*STANDARD_FIELDS, *BOTTOM_ZERO_FIELDS),
    default_drops=15,  # as on SOP 19's form
)

HOST_METHOD = HostMethod(form=_FORM)
