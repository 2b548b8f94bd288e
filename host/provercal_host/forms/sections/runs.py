"""The sections that hold observations."""

from provercal_host.forms.layout import (
    AIR,
    BOTTOM_ZERO,
    FLAG,
    GRAVIMETRIC,
    NUMBER,
    YES_OR_NO,
    Box,
    Section,
)

_NECK_READING = Box("Neck reading", "reading", "reading")
_DROP = (
    Box("Standard", "standard"),
    Box("Water temperature", "temperature", "temperature"),
    _NECK_READING,
    Box("Drain time", "drain_time", "time"),
    Box("Pour time", "pour_time", "time"),
)
_ADJUSTED_IN_A_RUN = "transfer reverse-transfer " + GRAVIMETRIC
_READ_ON_THE_PROVER = "transfer lpg " + GRAVIMETRIC
_STATES = ("dry", "full", "drained")
_SUBSTITUTION = (
    Box("Standard mass", "standard", "mass"),
    Box("Standard density", "standard_density", "density"),
    Box("Sensitivity weight", "sensitivity", "small mass"),
    Box("Sensitivity density", "sensitivity_density", "density"),
    *(Box(f"Observation {n}", f"observations.{n}", NUMBER) for n in (1, 2, 3, 4)),
)

RUN = (
    Section(
        "Run #: drops",
        "run.#.drops",
        _DROP,
        "Delivered from the standards. With one standard, its column may stay empty.",
        "Drop",
        printed_for="transfer lpg",
    ),
    Section(
        "Run #: weighings",
        "run.#.weighings",
        (
            Box("Tank full", "full", "mass"),
            Box("Tank empty", "empty", "mass"),
        ),
        "",
        "Weighing",
        printed_for="weighed-fills weigh-tank",
    ),
    Section(
        "Run #: masses",
        "run.#",
        tuple(Box(state.capitalize(), state, "mass") for state in _STATES),
        "The prover on the scale. A dry mass carries over to later runs.",
        printed_for="direct",
    ),
    *(
        Section(
            f"Run #: {state} by substitution",
            f"run.#.{state}",
            _SUBSTITUTION,
            "Standard; prover; prover and sensitivity weight; standard and that weight.",
            printed_for="substitution",
        )
        for state in _STATES
    ),
    Section(
        "Run #: prover",
        "run.#",
        (
            Box("Water temperature", "temperature.1", "temperature"),
            _NECK_READING,
            Box("Water temperature 2", "temperature.2", "temperature"),
            Box("Water temperature 3", "temperature.3", "temperature"),
            Box("Reading after adjusting", "adjusted_reading", "reading", _ADJUSTED_IN_A_RUN),
            Box(
                "That reading left out because",
                "adjusted_excluded",
                printed_for=_ADJUSTED_IN_A_RUN,
            ),
            Box("Added by glassware", "added", "volume", _READ_ON_THE_PROVER),
            Box("Removed by glassware", "removed", "volume", _READ_ON_THE_PROVER),
            Box("Drain time", "drain_time", "time"),
            Box("Pour time", "pour_time", "time", "weighing reverse-transfer"),
            *AIR,
            Box("Measured air density", "air.density", "density", GRAVIMETRIC),
            Box("Measured water density", "water_density", "density", GRAVIMETRIC),
            Box("Wall temperature", "wall_temperature", "temperature", GRAVIMETRIC),
            Box("Duration", "duration", "time", "weighed-fills"),
            Box("Filled from dry", "into_dry", FLAG, "transfer weighed-fills", YES_OR_NO),
            Box("Refilled to the zero", "refilled_to_zero", FLAG, BOTTOM_ZERO, YES_OR_NO),
            Box("Set aside because", "excluded"),
        ),
        "When it is full. Above zero is positive. Temperatures are averaged.",
    ),
    Section(
        "Run #: received",
        "run.#.received",
        (
            *_DROP[:3],
            Box("Added by glassware", "added", "volume"),
            Box("Removed by glassware", "removed", "volume"),
        ),
        "In the standard, after the prover was emptied into it.",
        printed_for="reverse-transfer",
    ),
    Section(
        "Run #: scale points",
        "run.#.points",
        (
            Box("Mark", "mark", "reading"),
            _NECK_READING,
            Box("Added", "added", "reading"),
            Box("Removed", "removed", "reading"),
            Box("Full", "full", "mass", "weighing"),
        ),
        "Further levels on this water, in order.",
        "Point",
        3,
        "points",
    ),
)

AFTER_RUNS = (
    Section(
        "Pressure test",
        "lpg",
        (
            Box("Reference pressure", "reference_pressure", "gauge"),
            Box("Working pressure", "working_pressure", "gauge"),
            Box("Lower neck diameter", "lower_neck_diameter", "length"),
            Box("Lower scale moved up", "lower_scale_moved", "length"),
            *(
                Box(f"As-found {what} {n}", f"as_found_{what}s.{n}", what)
                for n in (1, 2, 3)
                for what in ("reading", "temperature")
            ),
            Box("As-found uncertainty", "as_found_uncertainty", "reading"),
        ),
        "As found: at the reference pressure, before the upper scale was moved.",
        printed_for="lpg",
    ),
    Section(
        "Pressure readings",
        "lpg.readings",
        (
            Box("Gauge", "pressure", "gauge"),
            _NECK_READING,
            Box("Transducer", "transducer", "gauge"),
            Box("Well temperature", "temperature", "temperature"),
        ),
        "In the order taken, on the water of the last run, with the upper scale as left.",
        "Step",
        13,
        "lpg",
    ),
    Section(
        "Neck scale",
        "neck",
        (
            Box("First reading", "start", "reading"),
            Box("Graduated volume", "graduated_volume", "reading"),
            Box("Flask", "standard"),
        ),
        printed_for="neck",
    ),
    Section(
        "Neck additions",
        "neck.additions",
        (
            Box("Volume added", "volume", "reading"),
            Box("Sphere diameter", "sphere", "length"),
            _NECK_READING,
        ),
        "A volume or a sphere, then the reading.",
        "Step",
        8,
        "neck",
    ),
)

REMARKS = Section(
    "Remarks",
    "job.deviations",
    (Box("Remark", ""),),
    "Each is printed on the certificate as a deviation.",
    "Item",
    3,
)
NOTES = Section(
    "Notes",
    "job.notes",
    (Box("Note", ""),),
    "Each is printed on the certificate, and is no deviation.",
    "Item",
    2,
)
