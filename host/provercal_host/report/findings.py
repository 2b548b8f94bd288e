"""What a calibration finds beside its volumes, where its sheet has the data."""

from provercal_host.calibration import Calibration
from provercal_host.report import neck, pressure, weighing
from provercal_host.report.blocks import Section

_SECTIONS = (
    ("lpg", pressure.corrections_section),
    ("lpg", pressure.adjustment_section),
    ("points", neck.points_section),
    ("neck", neck.neck_section),
    ("scale", weighing.scale_section),
    ("weights", weighing.weights_section),
)


def sections(calibration: Calibration) -> list[Section]:
    return [section(calibration) for key, section in _SECTIONS if key in calibration.legacy.result]
