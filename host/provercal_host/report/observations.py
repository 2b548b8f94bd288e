"""The runs: what each gave, and what was observed, digit for digit."""

from typing import Any

from provercal_core.rounding import Rounding
from provercal_host.calibration import Calibration
from provercal_host.report.blocks import Block, Grid, Paragraph, Section, printed

Entries = dict[str, Any]


def runs_section(calibration: Calibration) -> Section:
    prover, result = calibration.legacy.sheet.prover, calibration.legacy.result
    expanded = calibration.legacy.main_volume["expanded_uncertainty_L"]
    shown, on_scale = Rounding(prover.unit, expanded, 3), Rounding(prover.reading_unit, expanded)
    settable = prover.division is not None and "lpg" not in result
    rows = []
    runs = zip(calibration.legacy.entries["run"], result["runs"], strict=True)
    for number, (run, found) in enumerate(runs, 1):
        dry, contained = run.get("into_dry"), found.get("contained_L")
        rows.append(
            [
                str(number),
                shown.text(found["water_L"]) if prover.division else "",
                printed(run.get("reading", "")),
                "" if dry else shown.text(found["volume_L"]),
                "" if contained is None else shown.text(contained),
                on_scale.text(found["water_L"] - prover.nominal, True)
                if settable and not dry
                else "",
                printed(run.get("adjusted_reading", "")),
                shown.text(found["adjusted_volume_L"]) if "adjusted_volume_L" in found else "",
                _note_on(found),
            ]
        )
    head = [
        "Run",
        "Water volume",
        "Reading",
        "Volume",
        "Volume to contain",
        "Correct reading",
        "Reading after adjustment",
        "Volume after adjustment",
    ]
    grid = Grid([*head, "Note"], rows, "lrrrrrrrL").without_empty_columns()
    return Section(
        "Runs at zero pressure, for repeatability" if "lpg" in result else "Runs", [grid]
    )


def _note_on(found: Entries) -> str:
    notes = [
        f"{words}: {found[key]}"
        for key, words in (
            ("excluded", "Set aside"),
            ("adjusted_excluded", "Adjusted reading set aside"),
        )
        if key in found
    ]
    if found.get("outlier"):
        notes.append("Far from the other runs, by Chauvenet's criterion")
    return "; ".join(notes)


def observations_section(calibration: Calibration) -> Section:
    rows, prover_rows = [], []
    for number, run in enumerate(calibration.legacy.entries["run"], 1):
        vessels = [
            (f"Drop {n} from {drop['standard']}", drop)
            for n, drop in enumerate(run.get("drops", []), 1)
        ]
        vessels += (
            [("Received in " + run["received"]["standard"], run["received"])]
            if "received" in run
            else []
        )
        rows += [[str(number), name, *_observed(entries)] for name, entries in vessels]
        prover_rows += [len(rows)] if vessels else []
        rows.append([str(number), "Prover", *_observed(run)])
    head = [
        "Run",
        "Vessel",
        "Water temperature",
        "Wall temperature",
        "Water density",
        "Neck reading",
        "Pour",
        "Drain",
    ]
    grid = Grid([*head, "Note"], rows, "lLrrrrrrl", prover_rows).without_empty_columns()
    blocks: list[Block] = [grid]
    if "Drain" in grid.head:
        text = "A drain time runs from the end of the main flow. Where the prover has three "
        text += "temperatures, they are at its top, middle and bottom, and their mean is used."
        blocks.append(Paragraph(text))
    if further := _further_rows(calibration.legacy.entries["run"]):
        head = ["Run", "Observation", "Value", "Air"]
        blocks.append(Grid(head, further, "llLl").without_empty_columns())
    return Section("Observations", blocks)


def _observed(entry: Entries) -> list[str]:
    temperatures = entry["temperature"]
    notes = {
        "typed": "temperature typed",
        "closed_at_signal": "closed at the signal",
        "into_dry": "dry",
        "refilled_to_zero": "refilled to the zero",
    }
    said = [glassware_text(entry), *(note for key, note in notes.items() if entry.get(key))]
    keys = ("wall_temperature", "water_density", "reading", "pour_time", "drain_time")
    return [
        ", ".join(map(printed, temperatures if isinstance(temperatures, list) else [temperatures])),
        *(printed(entry.get(key, "")) for key in keys),
        "; ".join(filter(None, said)),
    ]


def glassware_text(entry: Entries) -> str:
    return ", ".join(f"{printed(entry[key])} {key}" for key in ("added", "removed") if key in entry)


def _further_rows(runs: list[Entries]) -> list[list[str]]:
    """Weighings and scale points. A run's own air stands beside its first weighing."""
    rows = []
    for number, run in enumerate(runs, 1):
        weighings = [
            (key.capitalize(), run[key]) for key in ("dry", "full", "drained") if key in run
        ]
        for index, pair in enumerate(run.get("weighings", []), 1):
            weighings += [(f"Tank {index}, {key}", pair[key]) for key in ("full", "empty")]
        for index, (name, weighing) in enumerate(weighings):
            own = weighing.get("air") if isinstance(weighing, dict) else None
            air = own or (run.get("air", {}) if index == 0 else {})
            rows.append([str(number), name, weighed(weighing), air_text(air)])
        for point in run.get("points", []):
            name = "Level " + printed(point.get("reading") or point["mark"])
            rows.append([str(number), name, glassware_text(point) or weighed(point["full"]), ""])
    return rows


def weighed_in_pounds(calibration: Calibration) -> bool:
    return any(
        "lb" in value.split() for _, _, value, _ in _further_rows(calibration.legacy.entries["run"])
    )


def weighed(weighing: str | Entries) -> str:
    if isinstance(weighing, str):
        return printed(weighing)
    if "reading" in weighing:
        return printed(weighing["reading"]) + (" (typed)" if weighing.get("typed") else "")
    standard, sensitivity = (
        f"{printed(weighing[key])} at {printed(weighing[key + '_density'])}"
        for key in ("standard", "sensitivity")
    )
    observations = ", ".join(f"{each:.10g}" for each in weighing["observations"])
    return f"Against {standard}, sensitivity {sensitivity}: {observations}"


def air_text(air: Entries) -> str:
    keys = ("temperature", "pressure", "humidity", "density")
    return ", ".join(printed(air[key]) for key in keys if key in air)
