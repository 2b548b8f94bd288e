"""One file for each calibration method, with all that the host knows only about that method.

The file is named as the core's, and its `HOST_METHOD` is a `HostMethod`.
"""

from importlib import import_module
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from provercal_host.methods.interface import HostMethod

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
