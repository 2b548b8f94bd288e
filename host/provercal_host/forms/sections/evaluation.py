"""The sections on formulas and uncertainties."""

from provercal_core import air, water
from provercal_host.forms.layout import (
    BOTTOM_ZERO,
    GRAVIMETRIC,
    NUMBER,
    VOLUMETRIC,
    Box,
    Section,
)

EVALUATION = (
    Section(
        "Formulas",
        "formulas",
        (
            Box("Water density", "water", choices=tuple(water.DENSITY_FORMULAS)),
            Box("Air density", "air", printed_for=GRAVIMETRIC, choices=tuple(air.DENSITY_FORMULAS)),
        ),
        "Empty for the defaults.",
    ),
    Section(
        "Uncertainty",
        "uncertainty",
        (
            Box("Coverage", "coverage", "share"),
            Box("Expansion", "expansion", "share"),
            Box("Prover temperature", "prover_temperature", "temperature"),
            Box("Standard temperature", "standard_temperature", "temperature", VOLUMETRIC),
            Box("Meniscus", "meniscus", "reading"),
            Box("Lower meniscus", "lower_meniscus", "reading"),
            Box("Lone run sd", "lone_run_sd", "tolerance"),
            Box("Process sd", "process_sd", "volume"),
            Box("Process dof", "process_dof", NUMBER),
            Box("Within-job sd", "within_sd", "volume"),
            Box("Within-job dof", "within_dof", NUMBER),
            Box("Each weighing", "mass", "small mass", GRAVIMETRIC),
            Box("Scale span", "scale_span", "share", GRAVIMETRIC),
            Box("Water density", "water_density", "density", GRAVIMETRIC),
            Box("Air density", "air_density", "density", GRAVIMETRIC),
            Box("Pressure gauge", "gauge", "gauge", "lpg"),
            Box("Lower scale move", "lower_scale_move", "length", "lpg"),
            Box("Thermometer well", "well_temperature", "temperature", "lpg"),
            Box("Glassware", "glassware", "share"),
            Box("Refill to the zero", "refill", "tolerance", BOTTOM_ZERO),
        ),
        "Standard uncertainties. An empty one takes its default, which the result names.",
    ),
    Section(
        "Other uncertainties",
        "uncertainty.other",
        (
            Box("Name", "name"),
            Box("Standard uncertainty", "value", "volume"),
            Box("Degrees of freedom", "dof", NUMBER),
        ),
        "",
        "Item",
        2,
    ),
)
