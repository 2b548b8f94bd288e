"""One file for each calibration method, with all that the host knows only about that method.

The file is named as the core's, and its `HOST_METHOD` is a `HostMethod`.
"""

from importlib import import_module
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from provercal_core.schema.sheet import Sheet
    from provercal_host.calibration import Calibration
    from provercal_host.lab_file.jobs import ListedJob
    from provercal_host.methods.interface import HostMethod
    from provercal_host.report.method_report import MethodReport

METHODS = (
    "transfer",
    "lpg",
    "reverse-transfer",
    "weighing",
    "weighed-fills",
    "weigh-tank",
)


def host_method(name: str) -> "HostMethod":
    """Load one of METHODS. None is loaded before it is needed, so that commands start quickly."""
    found: HostMethod = import_module(f"{__name__}.{name.replace('-', '_')}").HOST_METHOD
    return found


def job_tables() -> dict[str, type["ListedJob"]]:
    """Each method's `[[job]]` table, by the method's name."""
    return {name: host_method(name).job for name in METHODS}


def method_report(calibration: "Calibration") -> "MethodReport[Sheet]":
    """The calibration, as its own method describes it."""
    return host_method(calibration.sheet.method).report(calibration)
