"""Loads the two results of a comparison, from records, sheets or tables."""

from pathlib import Path
from typing import Literal

from provercal_core.methods.lpg import SAME_PRESSURE_KPA
from provercal_core.rounding import trimmed
from provercal_host import find_calibration
from provercal_host.calibration import Calibration
from provercal_host.comparison.points import ComparedPoint, Comparison, PointSet
from provercal_host.comparison.table_reader import is_heading, read_point_set
from provercal_host.errors import Refusal
from provercal_host.files import is_file, read_bytes
from provercal_host.forms.box_finder import find_title, is_label
from provercal_host.parsing.sheets import is_spreadsheet
from provercal_host.report.blocks import printed
from provercal_host.spreadsheets.reading import read_worksheets

_VolumeKind = Literal["delivered", "contained"]
_COMPARED_VOLUMES: tuple[_VolumeKind, ...] = ("delivered", "contained")  # in order of preference
_SAME_TEMPERATURE = 0.01  # so that 15.56 °C is 60 °F


def compare(a: str, b: str, archive: Path) -> Comparison:
    """Compare two files or archived records."""
    return compare_loaded(a, load(a, archive), b, load(b, archive))


def compare_loaded(
    a: str, first: PointSet | Calibration, b: str, second: PointSet | Calibration
) -> Comparison:
    """Compare the sources named `a` and `b`. Refuse two that state different kinds of volume."""
    calibrations = [each for each in (first, second) if isinstance(each, Calibration)]
    stated = [key for key in _COMPARED_VOLUMES if all(key in c.result for c in calibrations)]
    if not stated:
        raise Refusal(f"{a} and {b}: one has only a delivered volume, the other only a contained")
    point_sets = [
        each if isinstance(each, PointSet) else _point_set(source, each, stated[0])
        for source, each in ((a, first), (b, second))
    ]
    if len(calibrations) == 2:
        point_sets[1].notes += _cautions(f"{a} and {b}", *calibrations)
    return Comparison(*point_sets)


def load(source: str, archive: Path) -> PointSet | Calibration:
    """Read a spreadsheet that is not one of our forms as a table, and all else as a calibration."""
    path = Path(source)
    if is_file(path):
        data = read_bytes(path)
        if is_spreadsheet(data, path):
            pages = read_worksheets(data, path, lambda text: is_heading(text) or is_label(text))
            if not any(map(find_title, pages)):
                return read_point_set(pages, path)
    return find_calibration.load(source, archive)


def _point_set(source: str, calibration: Calibration, stated: _VolumeKind) -> PointSet:
    """Take a calibration's scale points, or else its one stated volume."""
    prover, result = calibration.sheet.prover, calibration.result
    volumes_by_mark = [(0.0, result[stated])]
    if "points" in result and result[stated] is calibration.main_volume:
        volumes_by_mark = [(each["mark_L"], each) for each in result["points"]]
    points = []
    for mark, volume in volumes_by_mark:
        nominal = calibration.nominal_l + mark
        name, number = trimmed(nominal, prover.unit), prover.unit.from_base(nominal)
        error, uncertainty = volume["error_L"], volume["expanded_uncertainty_L"]
        points.append(ComparedPoint(name, error, uncertainty, prover.unit, number, nominal))
    as_left = ", as left after its scale was moved" if "as_found" in result else ""
    reference = printed(prover.reference_temperature)
    notes = [f"The {stated} volume of prover {prover.id} at {reference}{as_left}."]
    if calibration.failed_checks:
        notes.append(f"It failed these checks: {', '.join(calibration.failed_checks)}.")
    return PointSet(source, points, notes + calibration.provenance, calibration.simulated)


def _cautions(place: str, a: Calibration, b: Calibration) -> list[str]:
    """Return notes on what weakens the comparison. Refuse volumes at unlike conditions."""
    one, other = a.sheet.prover, b.sheet.prover
    if abs(one.reference_temperature.value - other.reference_temperature.value) > _SAME_TEMPERATURE:
        raise Refusal(f"{place}: their volumes are at different reference temperatures")
    if abs(a.sheet.reference_pressure_kpa - b.sheet.reference_pressure_kpa) > SAME_PRESSURE_KPA:
        raise Refusal(f"{place}: their volumes are at different pressures")
    cautions = []
    if one.id.casefold() != other.id.casefold():
        cautions.append(f"Its prover is {other.id}, while that of A is {one.id}.")
    used = [{standard.id for standard in each.sheet.standard} for each in (a, b)]
    if shared := used[0] & used[1]:
        cautions.append(
            f"It shares a standard with A ({', '.join(sorted(shared))}), whose error this "
            "comparison cannot show."
        )
    return cautions
