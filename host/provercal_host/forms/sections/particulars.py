"""The sections on the job and its vessels."""

from provercal_host.forms.layout import (
    AIR,
    CERTIFIED,
    DATE,
    FLAG,
    NUMBER,
    TITLE,
    VOLUMETRIC,
    YES_OR_NO,
    Box,
    Section,
)

_VESSEL = (
    Box("Reference temperature", "reference_temperature", "reference"),
    Box("Cubical expansion", "expansion", "expansion", choices=("mild steel", "stainless")),
    Box("Scale division", "division", "reading"),
    Box("Material", "material"),
    Box("Emptying", "emptying", choices=("drain", "pour", "bottom-zero")),
    Box("Drain time", "drain_time", "time"),
)

HEAD = Section(
    TITLE,
    "",
    (Box("Method", "method"), Box("Format", "format", NUMBER)),
    "Fill in the shaded cells, and check each unit. Dates: 2026-03-04.",
)
JOB = Section(
    "Job",
    "",
    (
        Box("Laboratory", "lab.name"),
        Box("Laboratory address", "lab.address"),
        Box("Job number", "job.id"),
        Box("Date", "job.date", DATE),
        Box("Customer", "job.customer"),
        Box("Customer address", "job.customer_address"),
        Box("Order number", "job.order"),
        Box("Date received", "job.received", DATE),
        Box("Operator", "job.operator"),
        Box("Location", "job.location"),
        Box("Field or laboratory", "job.place", choices=("field", "laboratory")),
        *(Box(box.label, "job." + box.key, box.kind) for box in AIR),
        *(Box(f"Seal {n}", f"job.seals.{n}") for n in (1, 2)),
        *(Box(f"Seal {n}", f"job.seals.{n}", printed_for="none") for n in range(3, 21)),
        Box("Remark 1", "job.remarks.1"),
        *(Box(f"Remark {n}", f"job.remarks.{n}", printed_for="none") for n in range(2, 21)),
        Box("Over 2 % out, confirmed", "job.far_from_nominal_confirmed", FLAG, "", YES_OR_NO),
        Box("Simulated", "job.simulated", FLAG, "none"),
    ),
)
PROVER = Section(
    "Prover",
    "prover",
    (
        Box("Serial number", "id"),
        Box("Nominal volume", "nominal", "volume"),
        *_VESSEL,
        Box("Tolerance", "tolerance", "tolerance"),
        *(
            Box(key.capitalize(), key)
            for key in (
                "specification",
                "description",
                "manufacturer",
                "construction",
                "markings",
                "condition",
            )
        ),
    ),
    "No scale division: a slicker plate. Expansion may be mild steel or stainless.",
)
STANDARD = Section(
    "Standard #",
    "standard.#",
    (
        Box("Serial number", "id"),
        Box("Reported volume", "volume", "volume"),
        *_VESSEL,
        Box("Expanded uncertainty", "expanded_uncertainty", "volume"),
        Box("Coverage factor k", "k", NUMBER),
        *CERTIFIED,
        Box("Drift", "drift", "volume"),
        Box("Correlation group", "correlation_group"),
    ),
    "From its certificate.",
    printed_for=VOLUMETRIC,
)
