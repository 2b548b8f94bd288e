"""Results in US or metric units, whichever the prover is marked in."""

from copy import copy
from dataclasses import replace

from provercal_core import units
from provercal_host.calibration import Calibration


def shown_in(calibration: Calibration, system: str) -> Calibration:
    """The same result, to be printed in `system`. Observations stay as they were made."""
    customary = system == "us"
    unit = calibration.sheet.prover.unit
    if not system or (customary == units.is_customary(unit) and unit is not units.IMPERIAL_GALLON):
        return calibration
    sheet = copy(calibration.sheet)
    prover = sheet.prover = copy(sheet.prover)
    prover.unit = units.GALLON if customary else units.LITRE
    if prover.division is None:  # a neck scale is read in the unit that is engraved on it
        prover.reading_unit = units.CUBIC_INCH if customary else units.MILLILITRE
    return replace(calibration, sheet=sheet)
