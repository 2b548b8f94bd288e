"""Sheets for tests. The cases' expected values come from publications, GTC and SciPy."""

import copy
import json
from pathlib import Path

from provercal_host.parsing import read_table

CASES = Path(__file__).with_name("cases")
EVERY_CASE = sorted(path.stem for path in CASES.glob("*.toml"))
GALLON = 3.785411784
CUBIC_INCH = GALLON / 231
ABSENT = object()


def case(name):
    return read_table(CASES / f"{name}.toml")


def expectations(name):
    return json.loads((CASES / f"{name}.expected.json").read_text())


def look_up(table, path):
    for step in path.split("."):
        table = table[int(step)] if isinstance(table, list) else table[step]
    return table


def changed(sheet, changes):
    """A copy with a new value, or ABSENT, at each dotted path."""
    sheet = copy.deepcopy(sheet)
    for path, value in changes.items():
        table = sheet
        *steps, key = (int(step) if step.isdigit() else step for step in path.split("."))
        for step in steps:
            table = table[step] if isinstance(table, list) else table.setdefault(step, {})
        if value is ABSENT:
            del table[key]
        else:
            table[key] = value
    return sheet


def plain(changes=None):
    """100 gal from two drops of 50 gal, in two runs that agree."""
    return changed(case("typed-windows"), changes or {})


def by_hand(readings, changes=None):
    """100 L of water in each run, all at the reference temperature, so a volume is 100 L − h.

    A pair of readings is one before and one after the scale was moved.
    """
    vessel = {"expansion": "5e-5 /degC", "reference_temperature": "20 degC"}
    standard = {"id": "S", "volume": "100 L", "expanded_uncertainty": "4 mL", "k": 2}
    prover = {"id": "P", "nominal": "100 L", "division": "10 mL", "tolerance": "0.1 %"}
    runs = [
        {"drops": [{"standard": "S", "temperature": "20 degC"}], "temperature": "20 degC"}
        | {
            key: f"{ml} mL"
            for key, ml in zip(
                ("reading", "adjusted_reading"),
                each if isinstance(each, tuple) else [each],
                strict=False,
            )
        }
        for each in readings
    ]
    sheet = {
        "format": 1,
        "method": "transfer",
        "prover": vessel | prover,
        "standard": [vessel | standard],
        "uncertainty": {"process_sd": "8 mL", "process_dof": 30},
        "run": runs,
    }
    return changed(sheet, changes or {})


def eventful(changes=None):
    """A transfer whose as-found runs disagree, with a slipped plate and corrected entries."""
    events = {
        "prover.emptying": "bottom-zero",
        "prover.condition": "Dented; lower seal broken",
        "run.0.added": "2.5 L",
        "run.1.added": "2.5 L",
        "run.1.adjusted_excluded": "the plate slipped",
        "run.2.added": "2.5 L",
        "run.3.added": "3 L",
        "run.3.removed": "0.5 L",
        "run.3.refilled_to_zero": True,
        "job.far_from_nominal_confirmed": True,
        "job.notes": ["Wind from the north", "=1+1"],
        "job.corrections": [
            {
                "entry": "Run 1, neck reading",
                "old": "-40 mL",
                "new": "40 mL",
                "time": "2026-03-04T09:30:00-07:00",
            },
            {"entry": "Seal", "old": "", "new": "A-17"},
        ],
    }
    return changed(by_hand([40, (-40, 90), 2, 4], events), changes or {})


def warming(changes=None):
    """An LPG test on 100 L, run at 20 °C. The well then reads 21 °C as found, and 22 to 26 °C."""
    levels = [(0, 80, 22), (700, -2, 23), (1400, -84, 24), (700, 36, 25), (0, 156, 26)]
    lpg = {
        "reference_pressure": "700 kPa",
        "as_found_readings": ["-150 mL"],
        "as_found_temperatures": ["21 degC"],
        "readings": [
            {"pressure": f"{kpa} kPa", "reading": f"{ml} mL", "temperature": f"{t} degC"}
            for kpa, ml, t in levels
        ],
    }
    return changed(by_hand([48, 50], {"method": "lpg", "lpg": lpg}), changes or {})
