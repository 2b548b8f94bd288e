"""The metrology: one pure function from a sheet to a result. Runs on CPython and MicroPython."""

from provercal_core.calculation import compute, resolve
from provercal_core.errors import SheetError

VERSION = "0.3.0"

__all__ = ["VERSION", "SheetError", "compute", "resolve"]
