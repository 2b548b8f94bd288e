"""Checks the probes at the ice point, or against a reference thermometer."""

import math
from dataclasses import dataclass

from provercal_core.units import Unit
from provercal_firmware.answers import ProbeAnswer
from provercal_firmware.steps import Choose, Confirm, Enter, Procedure, Settle, Where
from provercal_wire.packs import Probe

_WHERE = Where("Probe check")
# Standard uncertainties in °C: of an ice bath made on site, and of a comparison.
_ICE_U, _REFERENCE_U = 0.01, 0.03


class CheckedProbe(ProbeAnswer):
    """One probe's reading beside the true temperature. The check's record stores it."""

    probe: str  # its id
    true_celsius: float
    error_celsius: float
    limit_celsius: float


@dataclass
class ProbeCheck:
    """The result of checking all the probes."""

    probes: list[CheckedProbe]
    passed: dict[str, bool]  # by each probe's calibration_id
    summary: str
    result_screen: Confirm


def check_probes(probes: list[Probe], unit: Unit) -> Procedure[ProbeCheck]:
    """Check each probe. It passes if its error is within the check's expanded uncertainty."""
    options = {"ice": "At the ice point", "reference": "By a reference thermometer"}
    on_ice = (yield from Choose("check-how", _WHERE, "Check the probes", options=options)) == "ice"
    if on_ice:
        text = "Crushed ice of pure water, with just enough water to fill the gaps."
        yield Confirm("check-ice", _WHERE, "Make an ice bath", text)
    else:
        text = "Water near the air's temperature, well stirred, with the reference in it."
        yield Confirm("check-bath", _WHERE, "Make a water bath", text)
    checked, passed = [], {}
    for probe in probes:
        reading = yield from _read_in_the_bath(probe, unit)
        true = 0.0 if on_ice else (yield from _read_the_reference(unit))
        error = round(reading["celsius"] - true, 3)
        limit = 2 * math.hypot(probe.uncertainty_c, _ICE_U if on_ice else _REFERENCE_U)
        passed[probe.calibration_id] = abs(error) <= limit
        checked.append(
            CheckedProbe(
                **reading,
                probe=probe.id,
                true_celsius=true,
                error_celsius=error,
                limit_celsius=round(limit, 3),
            )
        )
    per_kelvin = unit.from_base(1.0) - unit.from_base(0.0)
    rows = tuple(
        (
            each["probe"] + ("" if good else " FAILED"),
            f"{per_kelvin * each['error_celsius']:+.3f} {unit.symbol}",
        )
        for each, good in zip(checked, passed.values(), strict=True)
    )
    title = "The probes are good" if all(passed.values()) else "Send a failed probe back"
    summary = ", ".join(f"{name} {error}" for name, error in rows)
    return ProbeCheck(checked, passed, summary, Confirm("check-result", _WHERE, title, rows=rows))


def _read_in_the_bath(probe: Probe, unit: Unit) -> Procedure[ProbeAnswer]:
    text = f"{probe.id}, 10 cm deep, and clear of the sides."
    yield Confirm("check-probe", _WHERE, "Put it in the bath", text, ok="It is in")
    settled = yield from Settle(
        "temperature", _WHERE, "Let it settle", probes=(probe,), unit=unit, is_probe_check=True
    )
    assert settled  # a probe check offers no typing
    return settled[0]


def _read_the_reference(unit: Unit) -> Procedure[float]:
    title, possible = "Read the reference", (unit.from_base(0.0), unit.from_base(45.0))
    digits = yield from Enter("check-reference", _WHERE, title, unit=unit.symbol, possible=possible)
    return unit.to_base(float(digits))
