"""Results in US or metric units, whichever the prover is marked in."""

from copy import copy
from dataclasses import replace

from provercal_core import units
from provercal_host.calibration import Calibration
from provercal_host.report.systems import is_metric


def shown_in(calibration: Calibration, system: str) -> Calibration:
    """The same result, to be printed in `system`. Observations stay as they were made."""
    customary = system == "us"
    is_in_system = units.is_customary if customary else is_metric
    if not system or is_in_system(calibration.legacy.sheet.prover.unit):
        return calibration
    sheet = copy(calibration.legacy.sheet)
    prover = sheet.prover = copy(sheet.prover)
    prover.unit = units.GALLON if customary else units.LITRE
    if prover.division is None:  # a neck scale is read in the unit that is engraved on it
        prover.reading_unit = units.CUBIC_INCH if customary else units.MILLILITRE
    shown = copy(calibration)
    shown.legacy = replace(calibration.legacy, sheet=sheet)
    return shown
