"""Serves the office on this computer alone."""

import logging
import socket
import threading
from collections.abc import Iterator
from contextlib import closing, contextmanager
from pathlib import Path

from waitress import wasyncore
from waitress.server import create_server

from provercal_host.errors import Refusal
from provercal_host.web.app import LARGEST_REQUEST_BYTES, make_app
from provercal_host.web.guard import LOOPBACK
from provercal_host.web.open_labs import OpenLabs

_THREADS = 8  # a browser asks for six things at once
_TURN_S = 0.1  # how soon the server notices that it should stop


@contextmanager
def open_office(folder: Path, port: int = 0) -> Iterator[str]:
    """Serve a lab's folder until the block ends, and give the address. Port 0 picks a free one."""
    with serving(port) as labs:
        yield labs.open(folder)


@contextmanager
def serving(port: int, announces: bool = False) -> Iterator[OpenLabs]:
    """Run a server, with no lab open yet, until the block ends."""
    try:
        listener = socket.create_server((LOOPBACK, port))
    except (OSError, OverflowError) as error:
        raise Refusal(f"port {port} cannot be used ({error}); try another --port") from error
    logging.getLogger("waitress.queue").setLevel(logging.ERROR)  # it warns of each short wait
    labs, stop = OpenLabs(listener.getsockname()[1], make_app, announces), threading.Event()
    connections: dict[int, socket.socket] = {}
    server = create_server(
        labs,
        connections,
        sockets=[listener],
        threads=_THREADS,
        # Up to this size the app refuses a request itself, with a page that says why.
        max_request_body_size=4 * LARGEST_REQUEST_BYTES,
    )

    def serve() -> None:
        while not stop.is_set():
            wasyncore.loop(_TURN_S, map=connections, count=1)
        server.task_dispatcher.shutdown()
        wasyncore.close_all(connections)

    thread = threading.Thread(target=serve, daemon=True)
    thread.start()
    try:
        with closing(labs):
            yield labs
    finally:
        stop.set()
        thread.join()
