"""Shows a calibration in US or metric units, whichever its prover is marked in."""

from copy import copy
from dataclasses import replace

from provercal_core import units
from provercal_core.results.types import Decision, Result
from provercal_core.schema.quantities import Quantity
from provercal_host.calibration import Calibration
from provercal_host.report.unit_systems import is_metric


def converted_to(calibration: Calibration, system: str) -> Calibration:
    """Return the same result, to be shown in "us" or "metric" units. Empty changes nothing.

    Observations stay as they were made, and a neck is read in the unit that is engraved on it.
    """
    customary = system == "us"
    is_in_system = units.is_customary if customary else is_metric
    if not system or is_in_system(calibration.volume_unit):
        return calibration
    unit = units.GALLON if customary else units.LITRE
    sheet = copy(calibration.sheet)
    prover = sheet.prover = copy(sheet.prover)
    prover.nominal = Quantity.of(repr(unit.from_base(calibration.nominal_l)), unit)
    # The core words its sentences in the prover's unit, so it is asked to word them again.
    result = _with_sentences_of(Calibration.from_sheet(sheet).result, calibration.result)
    return replace(calibration, result=result, converted_prover=prover)


def _with_sentences_of(reworded: Result, original: Result) -> Result:
    """Copy a result with other sentences for its checks, its conformity as found and its advice.

    Every number and verdict stays the original's. So does a sentence whose outcome was so near
    its limit that the conversion changed it.
    """
    result = original.copy()
    result["checks"] = {name: check.copy() for name, check in original["checks"].items()}
    for name, check in result["checks"].items():
        other = reworded["checks"][name]
        if (other["code"], other["passed"]) == (check["code"], check["passed"]):
            check["message"] = other["message"]
    if "as_found" in original and "conformity_code" in original["as_found"]:
        found = result["as_found"] = original["as_found"].copy()
        if reworded["as_found"]["conformity_code"] == found["conformity_code"]:
            found["conformity_message"] = reworded["as_found"]["conformity_message"]
        _take_advice(found, reworded["as_found"])
    _take_advice(result, reworded)
    return result


def _take_advice(decision: Decision, reworded: Decision) -> None:
    is_same = reworded.get("conformity_code") == decision.get("conformity_code")
    if is_same and "conformity_advice" in reworded:
        decision["conformity_advice"] = reworded["conformity_advice"]
