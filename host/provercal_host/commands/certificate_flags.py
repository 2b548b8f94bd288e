"""The flags that change a certificate's appearance. They override the lab file."""

import argparse
from pathlib import Path
from typing import TYPE_CHECKING

from provercal_host.commands import Options, read_lab_file_if_any
from provercal_host.errors import Refusal

if TYPE_CHECKING:
    from provercal_host.certificate.options import CertificateOptions


def add_appearance_flags(command: argparse.ArgumentParser) -> None:
    command.add_argument(
        "--short", action="store_true", help="one page, without the runs and the budgets"
    )
    usual = "default: the lab file's, or else by the prover's unit"
    command.add_argument("--paper", type=str.lower, choices=["letter", "a4"], help=usual)
    command.add_argument("--units", type=str.lower, choices=["us", "metric"], help=usual)
    # One list takes both in the order typed: paths are photographs, and texts their captions.
    for flag, kind, metavar, meaning in (
        ("--photo", Path, "FILE", "a photograph, as of the plate or the valve; may be repeated"),
        ("--caption", str, "TEXT", "of the --photo before it; default: the file's name"),
    ):
        command.add_argument(
            flag, type=kind, action="append", dest="photos", metavar=metavar, help=meaning
        )


def certificate_options(options: Options) -> "CertificateOptions":
    """Return the lab file's options for certificates, with the flags applied."""
    from dataclasses import replace

    from provercal_host.certificate.options import Photo, certificate_options_of

    photos: list[Photo] = []
    previous: Path | str = ""
    for given in options.photos or []:
        if isinstance(given, Path):
            photos.append(Photo(given, checked_text("photo", given.stem)))
        elif isinstance(previous, Path):
            photos[-1] = Photo(previous, checked_text("caption", given))
        else:
            raise Refusal("--caption: each must follow its own --photo")
        previous = given
    usual = certificate_options_of(read_lab_file_if_any(options))
    paper, units = options.paper or usual.paper, options.units or usual.units
    return replace(usual, paper=paper, units=units, photos=tuple(photos), short=options.short)


def checked_text(flag: str, typed: str) -> str:
    """Return a flag's text, once it has passed the same checks as a sheet's text."""
    from provercal_core import SheetError
    from provercal_core.schema.kinds import TEXT
    from provercal_core.schema.table import read_alone

    try:
        return read_alone(TEXT, typed)
    except SheetError as error:
        raise Refusal(f"--{flag}: {error.cause}") from error
