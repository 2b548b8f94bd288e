"""Takes the lab's logo from a form, and holds it until that form is saved."""

import hashlib
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path

import flask

from provercal_core import SheetError
from provercal_host.certificate.pictures import LARGEST_MB, logo_png
from provercal_host.errors import Refusal
from provercal_host.files import is_file, read_bytes, write_whole
from provercal_host.web.lab_folder import current_lab
from provercal_host.web.pages.register.repair import current_version

_MOST_HELD = 8


@dataclass
class ChosenLogo:
    """A browser forgets a chosen file when a form comes back, so the form carries `name`."""

    name: str = ""  # of the file that it will be saved as
    png: bytes = b""
    error: str = ""


def chosen_logo() -> ChosenLogo:
    """The logo that this request uploads, or that an earlier try at the same form did."""
    upload, held = flask.request.files.get("logo"), _held()
    if not (upload and upload.filename):
        name = flask.request.form.get(":logo", "")
        return ChosenLogo(name, held[name]) if name in held else ChosenLogo()
    try:
        png = logo_png(upload.read(), Path("The logo"))
    except Refusal as refusal:
        return ChosenLogo(error=str(refusal))
    name = f"logo-{hashlib.sha256(png).hexdigest()[:8]}.png"
    held[name] = png
    for oldest in list(held)[:-_MOST_HELD]:
        del held[oldest]
    return ChosenLogo(name, png)


@contextmanager
def saving_logo(chosen: ChosenLogo) -> Iterator[Callable[[], None]]:
    """Write the logo's file for the block. It is removed again unless the block asks to keep it."""
    path, kept = current_lab().path / chosen.name, list[bool]()
    is_new = bool(chosen.name) and not is_file(path)
    if is_new:
        write_whole(path, chosen.png)
    try:
        yield lambda: kept.append(True)
    finally:
        if is_new and not kept:
            path.unlink(missing_ok=True)


def logo() -> flask.Response:
    """A held logo, or else the lab's, as a certificate would print it."""
    png = _held().get(flask.request.args.get("held", ""))
    if png is None:
        try:
            path = current_version().register.lab_file.certificate.logo_file(current_lab().path)
        except SheetError:
            path = None
        png = logo_png(read_bytes(path, LARGEST_MB), path) if path else flask.abort(404)
    return flask.Response(png, mimetype="image/png")


def _held() -> dict[str, bytes]:
    held: dict[str, bytes] = flask.current_app.extensions.setdefault("logos", {})
    return held
