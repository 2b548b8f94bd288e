"""Checks the probes at the ice point, or against a reference thermometer."""

import math
from dataclasses import dataclass

from provercal_core.units import Unit
from provercal_firmware.procedures.job import Entries
from provercal_firmware.steps import Choose, Confirm, Enter, Procedure, Settle, Where
from provercal_wire.packs import Probe

_WHERE = Where("Probe check")
_ICE_U, _REFERENCE_U = 0.01, 0.03  # °C, standard: of a bath made on site, and of a comparison


@dataclass
class Checked:
    observed: list[Entries]
    passed: dict[str, bool]  # by each probe's calibration_id
    summary: str
    step: Confirm  # that shows the outcome


def check_probes(probes: list[Probe], unit: Unit) -> Procedure[Checked]:
    options = {"ice": "At the ice point", "reference": "By a reference thermometer"}
    on_ice = (yield Choose("check-how", _WHERE, "Check the probes", options=options)) == "ice"
    if on_ice:
        text = "Crushed ice of pure water, with just enough water to fill the gaps."
        yield Confirm("check-ice", _WHERE, "Make an ice bath", text)
    else:
        text = "Water near the air's temperature, well stirred, with the reference in it."
        yield Confirm("check-bath", _WHERE, "Make a water bath", text)
    observed, passed = [], {}
    for probe in probes:
        text = f"{probe.id}, 10 cm deep, and clear of the sides."
        yield Confirm("check-probe", _WHERE, "Put it in the bath", text, ok="It is in")
        (taken,) = yield Settle(
            "temperature", _WHERE, "Let it settle", probes=(probe,), unit=unit, checking=True
        )
        true = 0.0
        if not on_ice:
            title, possible = "Read the reference", (unit.from_base(0.0), unit.from_base(45.0))
            digits = yield Enter(
                "check-reference", _WHERE, title, unit=unit.symbol, possible=possible
            )
            true = unit.to_base(float(digits))
        error = round(taken["celsius"] - true, 3)
        limit = 2 * math.hypot(probe.uncertainty_c, _ICE_U if on_ice else _REFERENCE_U)
        passed[probe.calibration_id] = abs(error) <= limit
        observed.append(
            taken
            | {
                "probe": probe.id,
                "true_celsius": true,
                "error_celsius": error,
                "limit_celsius": round(limit, 3),
            }
        )
    per_kelvin = unit.from_base(1.0) - unit.from_base(0.0)
    rows = tuple(
        (
            each["probe"] + ("" if good else " FAILED"),
            f"{per_kelvin * each['error_celsius']:+.3f} {unit.symbol}",
        )
        for each, good in zip(observed, passed.values(), strict=True)
    )
    title = "The probes are good" if all(passed.values()) else "Send a failed probe back"
    summary = ", ".join(f"{name} {error}" for name, error in rows)
    return Checked(observed, passed, summary, Confirm("check-result", _WHERE, title, rows=rows))
