"""Feed systemd's watchdog (sd_notify), so that systemd restarts a stalled controller."""

import contextlib
import os
import socket


def feed() -> None:
    """Tell systemd that the main loop is alive. Do nothing if systemd did not start us."""
    address = os.environ.get("NOTIFY_SOCKET", "")
    if not address:
        return
    if address.startswith("@"):  # the abstract namespace
        address = "\0" + address[1:]
    with contextlib.suppress(OSError), socket.socket(socket.AF_UNIX, socket.SOCK_DGRAM) as sender:
        sender.setblocking(False)
        sender.sendto(b"READY=1\nWATCHDOG=1", address)
