"""The sections on the prover and the standards."""

from provercal_host.forms.layout import BoxLayout, Printed, SectionLayout
from provercal_host.forms.offered_units import SHARE_OF_VOLUME

# What a method requests if it measures the water in standards.
STANDARD_FIELDS = ("standard", "uncertainty.standard_temperature")
# What a method requests if its prover may be emptied to a bottom zero.
BOTTOM_ZERO_FIELDS = ("run.refilled_to_zero", "uncertainty.refill")

_VESSEL = ("reference_temperature", "expansion", "division", "material", "emptying", "drain_time")

PROVER = SectionLayout(
    "Prover",
    "prover",
    (
        "id",
        "nominal",
        *_VESSEL,
        BoxLayout("tolerance", units=SHARE_OF_VOLUME),
        "specification",
        "description",
        "manufacturer",
        "construction",
        "markings",
        "condition",
        "trailer",
        "compartment",
    ),
    hint="No scale division: a slicker plate. Expansion may be mild steel or stainless.",
)
STANDARD = SectionLayout(
    "Standard #",
    "standard.#",
    (
        "id",
        "volume",
        *_VESSEL,
        "expanded_uncertainty",
        "k",
        "certificate",
        "due",
        "drift",
        "correlation_group",
    ),
    hint="From its certificate.",
    printed=Printed.ON_REQUEST,
)
