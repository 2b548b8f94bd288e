"""The lab file's `[certificate]` table."""

import re
from dataclasses import dataclass
from pathlib import Path

from PIL import ImageFont

from provercal_core.legacy.table import Table, root
from provercal_host.errors import refusals_in
from provercal_host.parsing import read_table


@dataclass(frozen=True)
class Photo:
    path: Path
    caption: str


@dataclass(frozen=True)
class CertificateOptions:
    """An empty `paper` or `units` follows the unit that the prover is marked in."""

    logo: Path | None = None
    paper: str = ""
    units: str = ""
    fonts: tuple[Path, ...] = ()
    prefix: str = "C-"
    authorised_by: str = ""
    country: str = ""
    accreditation: str = ""
    us_spelling: bool = False
    photos: tuple[Photo, ...] = ()  # from the command line


DEFAULTS = CertificateOptions()


def read_options(path: Path | None) -> CertificateOptions:
    if path is None:
        return DEFAULTS
    with refusals_in(path):
        table = root(read_table(path)).optional_table("certificate")
        table.allow("logo paper units fonts prefix authorised_by country accreditation spelling")
        logo = table.optional_text("logo")
        return CertificateOptions(
            logo=_file(table, "logo", logo, path.parent) if logo else None,
            paper=table.choice("paper", ["letter", "a4"]) if table.has("paper") else "",
            units=table.choice("units", ["us", "metric"]) if table.has("units") else "",
            fonts=tuple(_font(table, name, path.parent) for name in table.texts("fonts", 20)),
            prefix=_prefix(table),
            authorised_by=table.optional_text("authorised_by"),
            country=_country(table),
            accreditation=table.optional_text("accreditation"),
            us_spelling=table.has("spelling") and table.choice("spelling", ["us", "uk"]) == "us",
        )


def _file(table: Table, key: str, typed: str, folder: Path) -> Path:
    path = folder / typed.replace("\\", "/")  # a lab file from Windows may be read elsewhere
    if not path.is_file():
        raise table.error(key, f"there is no file {path}")
    return path


def _font(table: Table, typed: str, folder: Path) -> Path:
    path = _file(table, "fonts", typed, folder)
    try:
        with path.open("rb") as file:
            ImageFont.truetype(file)
    except OSError:
        raise table.error("fonts", f"{path} is not a TrueType or OpenType font") from None
    return path


def _prefix(table: Table) -> str:
    prefix = table.optional_text("prefix") if table.has("prefix") else DEFAULTS.prefix
    if not re.fullmatch(r"([A-Za-z0-9][A-Za-z0-9._-]{0,19})?", prefix):
        raise table.error(
            "prefix",
            'goes into file names, so it is at most 20 of A-Z, 0-9, ".", "_" and "-", '
            "and starts with a letter or a digit",
        )
    return prefix


def _country(table: Table) -> str:
    country = table.optional_text("country").upper()
    if not re.fullmatch("([A-Z]{2})?", country):
        raise table.error("country", 'must be a two-letter ISO 3166 code, like "US"')
    return country
