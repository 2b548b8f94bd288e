"""How one certificate looks: the lab file's settings, with the command line's on top."""

from dataclasses import dataclass
from pathlib import Path

from provercal_host.errors import refusals_in
from provercal_host.lab_file.certificate import DEFAULT_PREFIX
from provercal_host.register import Register


@dataclass(frozen=True)
class Photo:
    """A photograph that is printed on the certificate."""

    path: Path
    caption: str


@dataclass(frozen=True)
class CertificateOptions:
    """The options for one certificate. An empty `paper` or `units` follows the prover's unit."""

    logo: Path | None = None
    paper: str = ""
    units: str = ""
    fonts: tuple[Path, ...] = ()
    prefix: str = DEFAULT_PREFIX
    authorised_by: str = ""
    country: str = ""
    accreditation: str = ""
    us_spelling: bool = False
    photos: tuple[Photo, ...] = ()  # from the command line
    short: bool = False  # likewise


DEFAULTS = CertificateOptions()


def certificate_options_of(register: Register | None) -> CertificateOptions:
    """The options that the lab file sets. Raises Refusal for a mistake in its `[certificate]`."""
    if register is None:
        return DEFAULTS
    settings, folder = register.certificate_settings(), register.path.parent
    with refusals_in(register.path):
        return CertificateOptions(
            logo=settings.logo_file(folder),
            paper=settings.paper,
            units=settings.units,
            fonts=settings.font_files(folder),
            prefix=settings.prefix,
            authorised_by=settings.authorised_by,
            country=settings.country,
            accreditation=settings.accreditation,
            us_spelling=settings.spelling == "us",
        )
