"""One module for each method, with all that its reports and certificates say of it alone.

Each module's `REPORT` is its subclass of `MethodReport`.
"""

from importlib import import_module

from provercal_core.schema.sheet import Sheet
from provercal_host.calibration import Calibration
from provercal_host.report.method_report import MethodReport

_MODULES = {
    "transfer": "transfer",
    "lpg": "lpg",
    "reverse-transfer": "reverse_transfer",
    "weighing": "weighing",
    "weighed-fills": "weighed_fills",
    "weigh-tank": "weigh_tank",
}


def method_report(calibration: Calibration) -> MethodReport[Sheet]:
    """Return the report of the calibration's method. Only that method's module is loaded."""
    module = import_module(f"{__name__}.{_MODULES[calibration.sheet.method]}")
    report: MethodReport[Sheet] = module.REPORT(calibration)
    return report
