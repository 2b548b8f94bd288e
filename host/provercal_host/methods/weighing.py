"""Direct weighing: the prover itself is weighed."""

from provercal_core.schema.weighing import Substitution
from provercal_host.forms.layout import BoxLayout, MethodForm, SectionLayout
from provercal_host.forms.offered_units import SMALL_MASS
from provercal_host.forms.sections.weighing import WEIGHING_FIELDS
from provercal_host.methods.interface import HostMethod

_WEIGHINGS = ("dry", "full", "drained")

_MASSES_SECTION = SectionLayout(
    "Run #: masses",
    "run.#",
    _WEIGHINGS,
    hint="The prover on the scale. A dry mass carries over to later runs.",
    replaced_by="substitution",
)
_SUBSTITUTION_SECTIONS = tuple(
    SectionLayout(
        f"Run #: {key} by substitution",
        f"run.#.{key}",
        (
            "standard",
            "standard_density",
            BoxLayout("sensitivity", units=SMALL_MASS),
            "sensitivity_density",
            BoxLayout("observations", "Observation"),
        ),
        hint="Standard; prover; prover and sensitivity weight; standard and that weight.",
        option="substitution",
        table=Substitution,
    )
    for key in _WEIGHINGS
)
_FORM = MethodForm(
    before_prover=(_MASSES_SECTION, *_SUBSTITUTION_SECTIONS),
    requests=(*WEIGHING_FIELDS, "run.pour_time"),
)

HOST_METHOD = HostMethod(form=_FORM)
