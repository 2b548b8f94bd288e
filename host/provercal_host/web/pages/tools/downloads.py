"""Sends the browser a file that a writer of the commands puts at a path."""

import shutil
import tempfile
from collections.abc import Callable
from pathlib import Path

import flask

from provercal_host.errors import Refusal
from provercal_host.web.guard import mime_type_of


def download(name: str, write: Callable[[Path], object]) -> flask.Response:
    """Have `write` make the file in a temporary folder. It may be too large to hold in memory."""
    with tempfile.TemporaryDirectory(prefix="provercal-") as folder:
        path = Path(folder, "download" + Path(name).suffix)
        try:
            write(path)
        except Refusal as refusal:
            raise Refusal(str(refusal).replace(str(path), name)) from refusal
        sent = tempfile.TemporaryFile()  # noqa: SIM115  the server closes it, which deletes it
        with path.open("rb") as written:
            shutil.copyfileobj(written, sent)
    sent.seek(0)
    return flask.send_file(sent, mime_type_of(name), as_attachment=True, download_name=name)
