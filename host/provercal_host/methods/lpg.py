"""An LPG prover: a volume transfer, then readings under pressure."""

from provercal_host.forms.layout import BoxLayout, MethodForm, SectionLayout
from provercal_host.forms.offered_units import SMALL_VOLUME
from provercal_host.forms.sections.vessels import BOTTOM_ZERO_FIELDS, STANDARD_FIELDS
from provercal_host.methods.interface import HostMethod
from provercal_host.methods.transfer import DROPS_SECTION


def _as_found_boxes(number: int) -> tuple[BoxLayout, BoxLayout]:
    """One as-found reading, and the well's temperature beside it."""
    reading = BoxLayout(f"as_found_readings.{number}", f"As-found reading {number}")
    return reading, BoxLayout(
        f"as_found_temperatures.{number}", f"As-found temperature {number}", goes_with=reading.key
    )


_PRESSURE_TEST_SECTION = SectionLayout(
    "Pressure test",
    "lpg",
    (
        "reference_pressure",
        "working_pressure",
        "lower_neck_diameter",
        "lower_scale_moved",
        *(box for number in (1, 2, 3) for box in _as_found_boxes(number)),
        BoxLayout("as_found_uncertainty", units=SMALL_VOLUME),
    ),
    hint="As found: at the reference pressure, before the upper scale was moved.",
)
_PRESSURE_READINGS_SECTION = SectionLayout(
    "Pressure readings",
    "lpg.readings",
    ("pressure", "reading", "transducer", "temperature"),
    hint="In the order taken, on the water of the last run, with the upper scale as left.",
    row_name="Step",
    rows=13,
)
_FORM = MethodForm(
    before_prover=(DROPS_SECTION,),
    after_runs=(_PRESSURE_TEST_SECTION, _PRESSURE_READINGS_SECTION),
    requests=(
        *STANDARD_FIELDS,
        *BOTTOM_ZERO_FIELDS,
        "uncertainty.gauge",
        "uncertainty.lower_scale_move",
        "uncertainty.well_temperature",
    ),
    omits=("run.adjusted_excluded",),  # an LPG run has no adjusted reading to set aside
    default_drops=5,
)

HOST_METHOD = HostMethod(form=_FORM)
