"""The lab file's `[certificate]` table."""

from collections.abc import Sequence
from pathlib import Path

from provercal_core.schema.kinds import TEXT, ChoiceKind, list_of
from provercal_core.schema.table import Table, declare, field
from provercal_host.lab_file.kinds import PatternKind

DEFAULT_PREFIX = "C-"
_PREFIX = PatternKind(
    r"([A-Za-z0-9][A-Za-z0-9._-]{0,19})?",
    'at most 20 of A-Z, 0-9, ".", "_" and "-", and start with a letter or a digit, since it '
    "goes into file names",
    any_case=False,
)
_COUNTRY = PatternKind("([A-Z]{2})?", 'a two-letter ISO 3166 code, like "US"')


@declare
class CertificateSettings(Table):
    """How certificates look. A path starts from the lab file's folder."""

    logo: str = field(TEXT, default="")
    """Logo: The path of a picture, best as PNG."""
    paper: str = field(ChoiceKind("letter", "a4"), default="")
    """Paper: The default is Letter for a prover in gallons, and otherwise A4."""
    units: str = field(ChoiceKind("us", "metric"), default="")
    """Units: Of all computed figures. The default follows the prover's unit."""
    fonts: Sequence[str] = field(list_of(TEXT, 20), default=())
    """Fonts: The paths of TrueType or OpenType files, for letters beyond Latin, Greek and
    Cyrillic."""
    prefix: str = field(_PREFIX, default=DEFAULT_PREFIX)
    """Prefix: The text before the year in a certificate's number."""
    authorised_by: str = field(TEXT, default="")
    """Authorised by: Who authorises a certificate when `provercal issue` has no `--by`."""
    country: str = field(_COUNTRY, default="")
    """Country: The lab's country. The Digital Calibration Certificate is not valid without it."""
    accreditation: str = field(TEXT, default="")
    """Accreditation: A statement that is printed above the signature."""
    spelling: str = field(ChoiceKind("us", "uk"), default="uk")
    """Spelling: With "us", certificates say "Authorized" and "meter"."""

    def logo_file(self, folder: Path) -> Path | None:
        """Raises SheetError if the file is not there."""
        return self._existing_file("logo", self.logo, folder) if self.logo else None

    def font_files(self, folder: Path) -> tuple[Path, ...]:
        """Raises SheetError if a file is not there, or is no font."""
        paths = tuple(self._existing_file("fonts", name, folder) for name in self.fonts)
        for path in paths:
            from PIL import ImageFont  # here, since it is slow to load and few labs add a font

            try:
                with path.open("rb") as file:
                    ImageFont.truetype(file)
            except OSError:
                raise self.error("fonts", f"{path} is not a TrueType or OpenType font") from None
        return paths

    def _existing_file(self, key: str, name: str, folder: Path) -> Path:
        path = folder / name.replace("\\", "/")  # a lab file from Windows may be read elsewhere
        if not path.is_file():
            raise self.error(key, f"there is no file {path}")
        return path
