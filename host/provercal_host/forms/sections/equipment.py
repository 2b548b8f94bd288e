"""The sections on the scale, its weights and other instruments."""

from provercal_host.forms.layout import AIR, CERTIFIED, GRAVIMETRIC, NAMES, NUMBER, Box, Section

EQUIPMENT = (
    Section(
        "Weighing scale",
        "scale",
        (
            Box("Serial number", "id"),
            Box("Division", "division", "small mass"),
            *CERTIFIED,
            *(
                Box(f"Polynomial {name}", f"polynomial.{n}", NUMBER)
                for n, name in enumerate("ABC", 1)
            ),
        ),
        "The polynomial is in kg. With none, the scale shows conventional mass.",
        printed_for=GRAVIMETRIC,
    ),
    Section(
        "Scale corrections",
        "scale.corrections",
        (
            Box("Reading", "reading", "mass"),
            Box("Correction", "correction", "small mass"),
        ),
        "From its certificate.",
        "Load",
        6,
        "corrections",
    ),
    Section(
        "Weights",
        "weight",
        (
            Box("Name", "id"),
            Box("True mass", "mass", "mass"),
            Box("Density", "density", "density"),
            Box("Expanded uncertainty", "expanded_uncertainty", "small mass"),
            Box("Coverage factor k", "k", NUMBER),
            *CERTIFIED,
        ),
        "",
        "Weight",
        6,
        "weights",
    ),
    Section("Scale calibration", "scale.calibration", AIR, printed_for="weights"),
    Section(
        "Scale loads",
        "scale.calibration.loads",
        (
            Box("Weights", "weights", NAMES),
            Box("Reading", "reading", "mass"),
        ),
        "Five or more. Join the names of the weights with +.",
        "Load",
        8,
        "weights",
    ),
    Section(
        "Other instruments",
        "instrument",
        (
            Box("Serial number", "id"),
            Box("Use", "use"),
            Box("Uncertainty", "uncertainty"),
            *CERTIFIED,
        ),
        "Such as thermometers.",
        "Item",
        2,
    ),
)
