"""The sections on a calibration of the neck scale."""

from provercal_host.forms.layout import BoxLayout, SectionLayout
from provercal_host.forms.offered_units import SMALL_VOLUME

NECK = SectionLayout("Neck scale", "neck", ("start", "graduated_volume", "standard"), option="neck")
ADDITIONS = SectionLayout(
    "Neck additions",
    "neck.additions",
    (BoxLayout("volume", units=SMALL_VOLUME), "sphere", "reading"),
    hint="A volume or a sphere, then the reading.",
    row_name="Step",
    rows=8,
    option="neck",
)
