"""Weigh tank: the prover is emptied into a tank, and its water is weighed there."""

from provercal_host.forms.layout import MethodForm, SectionLayout
from provercal_host.forms.sections.vessels import BOTTOM_ZERO_FIELDS
from provercal_host.forms.sections.weighing import WEIGHING_FIELDS
from provercal_host.methods.interface import HostMethod

TANK_LOADS_SECTION = SectionLayout(
    "Run #: weighings", "run.#.weighings", ("full", "empty"), row_name="Weighing"
)
_FORM = MethodForm(
    before_prover=(TANK_LOADS_SECTION,),
    requests=(*WEIGHING_FIELDS, *BOTTOM_ZERO_FIELDS),
    default_drops=3,
)

HOST_METHOD = HostMethod(form=_FORM)
