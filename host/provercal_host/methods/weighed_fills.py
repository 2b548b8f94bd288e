"""Weighed fills: water is weighed in a tank before it fills the prover."""

from provercal_host.forms.layout import MethodForm
from provercal_host.forms.sections.vessels import BOTTOM_ZERO_FIELDS
from provercal_host.forms.sections.weighing import WEIGHING_FIELDS
from provercal_host.methods.interface import HostMethod
from provercal_host.methods.weigh_tank import TANK_LOADS_SECTION

_FORM = MethodForm(
    before_prover=(TANK_LOADS_SECTION,),
    requests=(*WEIGHING_FIELDS, *BOTTOM_ZERO_FIELDS),
    default_drops=10,
)

HOST_METHOD = HostMethod(form=_FORM)
