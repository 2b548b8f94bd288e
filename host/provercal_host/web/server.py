"""Serves the office on this computer alone."""

import secrets
import socket
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from waitress.server import create_server

from provercal_host.errors import Refusal
from provercal_host.web.app import make_app
from provercal_host.web.guard import LOOPBACK, behind_token


@contextmanager
def open_office(folder: Path, port: int = 0) -> Iterator[str]:
    """Serve a lab's folder until the block ends, and give the address. Port 0 picks a free one."""
    try:
        listener = socket.create_server((LOOPBACK, port))
    except (OSError, OverflowError) as error:
        raise Refusal(f"port {port} cannot be used ({error}); try another --port") from error
    port, token = listener.getsockname()[1], secrets.token_urlsafe(16)
    server = create_server(behind_token(make_app(folder, port), token), sockets=[listener])
    threading.Thread(target=server.run, daemon=True).start()
    try:
        yield f"http://{LOOPBACK}:{port}/{token}/"
    finally:
        server.close()
