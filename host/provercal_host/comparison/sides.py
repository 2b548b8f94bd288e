"""Finds the two sides of a comparison, and refuses calibrations that state different things."""

from pathlib import Path

from provercal_core.legacy.methods.lpg import SAME_PRESSURE_KPA
from provercal_core.rounding import trimmed
from provercal_host import find_calibration
from provercal_host.calibration import Calibration
from provercal_host.comparison.points import Comparison, Point, Side
from provercal_host.comparison.typed import is_heading, read_side
from provercal_host.errors import Refusal
from provercal_host.files import is_file, read_bytes
from provercal_host.forms.box_finder import find_title, is_label
from provercal_host.parsing.sheets import is_spreadsheet
from provercal_host.report.blocks import printed
from provercal_host.spreadsheets.reading import read_worksheets

_SAME_TEMPERATURE = 0.01  # so that 15.56 °C is 60 °F


def compare(a: str, b: str, archive: Path) -> Comparison:
    first, second = _load(a, archive), _load(b, archive)
    calibrations = [each for each in (first, second) if isinstance(each, Calibration)]
    stated = [
        key for key in ("delivered", "contained") if all(key in c.result for c in calibrations)
    ]
    if not stated:
        raise Refusal(f"{a} and {b}: one has only a delivered volume, the other only a contained")
    sides = [
        each if isinstance(each, Side) else _side(source, each, stated[0])
        for source, each in ((a, first), (b, second))
    ]
    if len(calibrations) == 2:
        sides[1].notes += _cautions(f"{a} and {b}", *calibrations)
    return Comparison(*sides)


def _load(source: str, archive: Path) -> Side | Calibration:
    path = Path(source)
    if is_file(path):
        data = read_bytes(path)
        if is_spreadsheet(data, path):
            pages = read_worksheets(data, path, lambda text: is_heading(text) or is_label(text))
            if not any(map(find_title, pages)):
                return read_side(pages, path)
    return find_calibration.load(source, archive)


def _side(source: str, calibration: Calibration, stated: str) -> Side:
    prover, result = calibration.legacy.sheet.prover, calibration.legacy.result
    volumes = [result[stated]]
    if result[stated] is calibration.legacy.main_volume:
        volumes = result.get("points") or volumes
    points = []
    for volume in volumes:
        nominal = prover.nominal + volume.get("mark_L", 0.0)
        name, number = trimmed(nominal, prover.unit), prover.unit.from_base(nominal)
        error, uncertainty = volume["error_L"], volume["expanded_uncertainty_L"]
        points.append(Point(name, error, uncertainty, prover.unit, number, nominal))
    as_left = ", as left after its scale was moved" if "as_found" in result else ""
    reference = printed(calibration.legacy.entries["prover"]["reference_temperature"])
    notes = [f"The {stated} volume of prover {prover.id} at {reference}{as_left}."]
    if calibration.failed_checks:
        notes.append(f"It failed these checks: {', '.join(calibration.failed_checks)}.")
    return Side(source, points, notes + calibration.provenance, calibration.simulated)


def _cautions(place: str, a: Calibration, b: Calibration) -> list[str]:
    one, other = a.legacy.sheet.prover, b.legacy.sheet.prover
    if abs(one.reference_temperature - other.reference_temperature) > _SAME_TEMPERATURE:
        raise Refusal(f"{place}: their volumes are at different reference temperatures")
    if abs(a.reference_pressure - b.reference_pressure) > SAME_PRESSURE_KPA:
        raise Refusal(f"{place}: their volumes are at different pressures")
    cautions = []
    if one.id.casefold() != other.id.casefold():
        cautions.append(f"Its prover is {other.id}, while that of A is {one.id}.")
    used = [{standard.id for standard in each.legacy.sheet.standards.all} for each in (a, b)]
    if shared := used[0] & used[1]:
        cautions.append(
            f"It shares a standard with A ({', '.join(sorted(shared))}), whose error this "
            "comparison cannot show."
        )
    return cautions
