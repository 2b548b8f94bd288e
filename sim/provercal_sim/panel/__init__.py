"""The panel: a web page on which a person works the simulated rig and controller by hand."""

import logging
import socket
import threading
import time
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, suppress
from dataclasses import dataclass

from werkzeug.serving import make_server

from provercal_host.errors import Refusal
from provercal_sim.bench.null_modem import null_modem
from provercal_sim.panel.app import make_app
from provercal_sim.panel.session import PanelSession

_LOOPBACK = "127.0.0.1"
_TICK_S = 0.02


@dataclass
class Panel:
    """A running panel: its address and its simulation."""

    url: str
    session: PanelSession


@contextmanager
def open_panel(scenario: str, seed: int, port: int) -> Iterator[Panel]:
    """Serve the panel and run its simulation until the block ends. Port 0 picks a free port."""
    logging.getLogger("werkzeug").setLevel(logging.ERROR)
    with ExitStack() as stack:
        try:
            listener = stack.enter_context(socket.create_server((_LOOPBACK, port)))
        except (OSError, OverflowError) as error:
            raise Refusal(f"port {port} cannot be used ({error}); try another --port") from error
        port, modem = listener.getsockname()[1], None
        with suppress(Refusal):  # Windows has no pseudo-terminals, and the rest works without
            modem = stack.enter_context(null_modem())
        session, stop = PanelSession(scenario, seed, modem), threading.Event()
        app = make_app(session, port)
        server = make_server(_LOOPBACK, port, app, threaded=True, fd=listener.fileno())
        stack.callback(server.server_close)
        for thread in (
            threading.Thread(target=server.serve_forever, args=(0.1,)),
            threading.Thread(target=_keep_time, args=(session, stop)),
        ):
            thread.start()
            stack.callback(thread.join)
        stack.callback(server.shutdown)
        stack.callback(stop.set)
        yield Panel(f"http://{_LOOPBACK}:{port}/", session)


def _keep_time(session: PanelSession, stop: threading.Event) -> None:
    """Advance the simulation in step with real time until `stop` is set."""
    last = time.monotonic()
    while not stop.wait(max(last + _TICK_S - time.monotonic(), 0.003)):
        now = time.monotonic()
        with session.lock:
            session.advance(now - last)
        last = now
