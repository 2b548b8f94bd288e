"""The labs that one running office has open. Each has its own app, token and address.

A page that was left open in another tab therefore never posts into a different lab.
"""

import secrets
import threading
from collections.abc import Callable, Iterable
from contextlib import ExitStack
from pathlib import Path
from wsgiref.types import StartResponse, WSGIEnvironment

import flask

from provercal_host.archive.backup import Backup
from provercal_host.files import EXAMPLE_MARKER, is_file
from provercal_host.web.guard import LOOPBACK, behind_tokens
from provercal_host.web.syncing import SyncOutcome
from provercal_host.web.tasks import TaskSlot
from provercal_host.web.user_folder import announcing, remember_lab


class OpenLabs:
    """A WSGI app that passes each request to the lab whose token it has."""

    def __init__(
        self,
        port: int,
        make_app: Callable[[Path, int, "OpenLabs"], flask.Flask],
        announces: bool = False,
    ) -> None:
        """With `announces`, the labs are noted in the user's folder, for a later start to find."""
        self.quit_asked = threading.Event()
        self.example: TaskSlot[str] = TaskSlot()  # which gives the example's address
        self.backup: TaskSlot[Backup] = TaskSlot()
        self.sync: TaskSlot[SyncOutcome] = TaskSlot()  # one at a time, whichever lab it is for
        self.own_lab: Path | None = None  # the latest that is not the example: the way back
        self._port, self._make_app, self._announces = port, make_app, announces
        self._tokens: dict[Path, str] = {}
        self._apps: dict[str, flask.Flask] = {}
        self._lock, self._announcements = threading.Lock(), ExitStack()

    def __call__(self, environ: WSGIEnvironment, start_response: StartResponse) -> Iterable[bytes]:
        return behind_tokens(dict(self._apps))(environ, start_response)

    def open(self, folder: Path) -> str:
        """Serve a lab's folder, if it is not served yet, and return its address."""
        folder = folder.resolve()
        with self._lock:
            is_new = folder not in self._tokens
            token = self._tokens.setdefault(folder, secrets.token_urlsafe(16))
            address = f"http://{LOOPBACK}:{self._port}/{token}/"
            if is_new:
                app = self._apps[token] = self._make_app(folder, self._port, self)
                app.config["SESSION_COOKIE_PATH"] = f"/{token}/"
            if is_new and self._announces:
                self._announcements.enter_context(announcing(folder, address))
            if not is_file(folder / EXAMPLE_MARKER):
                self.own_lab = folder
                if self._announces:
                    remember_lab(folder)
        return address

    def close(self) -> None:
        self._announcements.close()


def open_labs() -> OpenLabs:
    """The labs of the office that is answering this request."""
    labs: OpenLabs = flask.current_app.extensions["open_labs"]
    return labs
