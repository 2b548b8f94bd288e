"""The sections on the weighing scale and its weights."""

from provercal_host.forms.layout import BoxLayout, SectionLayout
from provercal_host.forms.offered_units import SMALL_MASS

# What a method requests if it weighs the water.
WEIGHING_FIELDS = (
    "formulas.air",
    "run.air.density",
    "uncertainty.mass",
    "uncertainty.scale_span",
    "uncertainty.water_density",
    "uncertainty.air_density",
)

SCALE_AND_WEIGHTS = (
    SectionLayout(
        "Weighing scale",
        "scale",
        (
            "id",
            BoxLayout("division", units=SMALL_MASS),
            "certificate",
            "due",
            BoxLayout("polynomial.1", "Polynomial A"),
            BoxLayout("polynomial.2", "Polynomial B"),
            BoxLayout("polynomial.3", "Polynomial C"),
        ),
        hint="The polynomial is in kg. With none, the scale shows conventional mass.",
    ),
    SectionLayout(
        "Scale corrections",
        "scale.corrections",
        ("reading", BoxLayout("correction", units=SMALL_MASS)),
        hint="From its certificate.",
        row_name="Load",
        rows=6,
        option="corrections",
    ),
    SectionLayout(
        "Weights",
        "weight",
        ("id", "mass", "density", "expanded_uncertainty", "k", "certificate", "due"),
        row_name="Weight",
        rows=6,
        option="weights",
    ),
    SectionLayout(
        "Scale calibration",
        "scale.calibration",
        ("air.temperature", "air.pressure", "air.humidity"),
        option="weights",
    ),
    SectionLayout(
        "Scale loads",
        "scale.calibration.loads",
        ("weights", "reading"),
        hint="Five or more. Join the names of the weights with +.",
        row_name="Load",
        rows=8,
        option="weights",
    ),
)
