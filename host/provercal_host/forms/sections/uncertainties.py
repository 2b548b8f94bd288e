"""The sections on formulas and uncertainties.

Every sheet declares all of these fields. Those that only some calculations use are printed on
request.
"""

from provercal_host.forms.layout import BoxLayout, Printed, SectionLayout
from provercal_host.forms.offered_units import SHARE_OF_VOLUME, SMALL_VOLUME

FORMULAS = SectionLayout(
    "Formulas",
    "formulas",
    ("water", BoxLayout("air", printed=Printed.ON_REQUEST)),
    hint="Empty for the defaults.",
)
UNCERTAINTY = SectionLayout(
    "Uncertainty",
    "uncertainty",
    (
        "coverage",
        "expansion",
        "prover_temperature",
        BoxLayout("standard_temperature", printed=Printed.ON_REQUEST),
        "reading_per_division",
        BoxLayout("meniscus", units=SMALL_VOLUME),
        BoxLayout("lower_meniscus", units=SMALL_VOLUME),
        BoxLayout("lone_run_sd", units=SHARE_OF_VOLUME),
        "process_sd",
        "process_dof",
        "within_sd",
        "within_dof",
        BoxLayout("mass", printed=Printed.ON_REQUEST),
        BoxLayout("scale_span", printed=Printed.ON_REQUEST),
        BoxLayout("water_density", printed=Printed.ON_REQUEST),
        BoxLayout("air_density", printed=Printed.ON_REQUEST),
        BoxLayout("gauge", printed=Printed.ON_REQUEST),
        BoxLayout("lower_scale_move", printed=Printed.ON_REQUEST),
        BoxLayout("well_temperature", printed=Printed.ON_REQUEST),
        "glassware",
        BoxLayout("refill", units=SHARE_OF_VOLUME, printed=Printed.ON_REQUEST),
    ),
    hint="Standard uncertainties. An empty one takes its default, which the result names.",
)
OTHER_UNCERTAINTIES = SectionLayout(
    "Other uncertainties",
    "uncertainty.other",
    ("name", "value", "dof"),
    row_name="Item",
    rows=2,
    is_optional=True,
)
