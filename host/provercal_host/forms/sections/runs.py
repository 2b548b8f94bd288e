"""The sections that a run has in every method."""

from provercal_host.forms.layout import BoxLayout, Printed, SectionLayout
from provercal_host.forms.offered_units import SMALL_VOLUME

NECK_READING = BoxLayout("reading", needed_with_neck=True)

FULL_PROVER = SectionLayout(
    "Run #: prover",
    "run.#",
    (
        BoxLayout("temperature.1", "Water temperature"),
        NECK_READING,
        "temperature.2",
        "temperature.3",
        "adjusted_reading",
        BoxLayout("adjusted_excluded", sets_aside="the adjusted reading"),
        "added",
        "removed",
        "drain_time",
        BoxLayout("pour_time", printed=Printed.ON_REQUEST),
        "air.temperature",
        "air.pressure",
        "air.humidity",
        BoxLayout("air.density", printed=Printed.ON_REQUEST),
        "water_density",
        "wall_temperature",
        "duration",
        "into_dry",
        BoxLayout("refilled_to_zero", printed=Printed.ON_REQUEST),
        BoxLayout("excluded", sets_aside="the run"),
    ),
    hint="When it is full. Above zero is positive. Temperatures are averaged.",
)
SCALE_POINTS = SectionLayout(
    "Run #: scale points",
    "run.#.points",
    (
        "mark",
        "reading",
        BoxLayout("added", units=SMALL_VOLUME),
        BoxLayout("removed", units=SMALL_VOLUME),
    ),
    hint="Further levels on this water, in order.",
    row_name="Point",
    rows=3,
    option="points",
)
