"""The last resort for a lab file that no form can mend, as after a slip in a text editor."""

import hashlib

import flask
from flask.typing import ResponseReturnValue

from provercal_host.errors import Refusal
from provercal_host.files import read_bytes
from provercal_host.parsing.encodings import decode
from provercal_host.register.editing import LabVersion, write_if_unchanged
from provercal_host.register.file_text import encoded_like
from provercal_host.web.lab_folder import current_lab

_CHANGED = (
    "Nothing was saved: the file was changed elsewhere after this page was opened. Your text is "
    "still below. Open the Register in another tab to see the file as it is now."
)


class NeedsRepair(Refusal):
    """The lab file cannot be read far enough to show its entries."""


def current_version() -> LabVersion:
    """The lab file as it is now, with any mistakes that a form can mend."""
    try:
        version = LabVersion.read(current_lab().lab_file)
        _ = version.register
    except Refusal as refusal:
        raise NeedsRepair(str(refusal)) from refusal
    return version


def go_to_repair(refusal: NeedsRepair) -> ResponseReturnValue:
    if flask.request.method == "GET":
        return flask.redirect(flask.url_for("register.repair"))
    text = f"{refusal}\nRepair it from the Register in another tab, then reload this page."
    return flask.render_template("error.html", title="Nothing was saved yet", text=text), 409


def repair() -> ResponseReturnValue:
    path, posted = current_lab().lab_file, flask.request.form
    data = read_bytes(path)
    text, digest = decode(data, path), hashlib.sha256(data).hexdigest()
    mistakes, notice = _mistakes(data), ""
    if posted:
        text = posted.get("text", "").replace("\r\n", "\n")
        new = encoded_like(text, data, path)
        left = _mistakes(new)
        if posted.get("digest") != digest:
            notice, digest = _CHANGED, posted.get("digest", "")
        elif left[0] or (not mistakes[0] and len(left[1]) > len(mistakes[1])):
            notice, mistakes = "Nothing was saved: the text still has these mistakes.", left
        else:
            write_if_unchanged(path, data, new)
            flask.flash("The lab file is saved.", "good")
            return flask.redirect(flask.url_for("register.index"))
    return flask.render_template(
        "register/repair.html",
        title="Repair the lab file",
        text=text,
        digest=digest,
        notice=notice,
        mistakes=[mistakes[0]] if mistakes[0] else mistakes[1],
    )


def _mistakes(data: bytes) -> tuple[str, list[str]]:
    """Why these contents cannot be read at all, or else their mistakes."""
    path = current_lab().lab_file
    try:
        return "", [str(each) for each in LabVersion(path, data).mistakes()]
    except Refusal as refusal:
        return str(refusal).replace(str(path), "The file", 1), []
