"""Which volume a calibration states. Only volumes of one basis can be compared."""

import re
from typing import NamedTuple

from provercal_host.calibration import Calibration

_STORED_FORM = re.compile(r"(delivered|contained) at (\S+) °C(?:, (\d+) kPa)?")


class VolumeBasis(NamedTuple):
    """Delivered or contained, at a reference temperature and a gauge pressure."""

    delivered: bool
    celsius: float
    kpa: float = 0.0

    @staticmethod
    def of(calibration: Calibration) -> "VolumeBasis":
        sheet = calibration.sheet
        celsius = sheet.prover.reference_temperature.value
        return VolumeBasis("delivered" in calibration.result, celsius, sheet.reference_pressure_kpa)

    @staticmethod
    def from_stored(text: str) -> "VolumeBasis | None":
        """Read what `stored` gave. Return None for a record that has no volume."""
        found = _STORED_FORM.fullmatch(text)
        if found is None:
            return None
        return VolumeBasis(found[1] == "delivered", float(found[2]), float(found[3] or 0))

    def stored(self) -> str:
        """Return the form in the archive and in JSON. A change to it needs a migration."""
        kind = "delivered" if self.delivered else "contained"
        return f"{kind} at {self.celsius:.1f} °C" + (f", {self.kpa:.0f} kPa" if self.kpa else "")
