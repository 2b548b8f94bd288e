"""Connect a bench's controller to a pseudo-terminal, which real programs can open as a port."""

import os
import threading
import time
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, suppress

from provercal_hal.drivers.serial_port import open_serial
from provercal_host.errors import Refusal
from provercal_sim.bench import Bench
from provercal_sim.devices.electronics import HOST_BAUD


class NullModem:
    """Two pseudo-terminals, back to back. Bytes cross when `carry` is called."""

    def __init__(self, masters: list[int], paths: list[str]) -> None:
        self._masters = masters
        self.controller_path, self.host_path = paths
        self._waiting = [b"", b""]

    def carry(self) -> None:
        for side, master in enumerate(self._masters):
            with suppress(BlockingIOError):
                self._waiting[side] += os.read(master, 4096)
            with suppress(BlockingIOError):
                if self._waiting[side]:
                    sent = os.write(self._masters[1 - side], self._waiting[side])
                    self._waiting[side] = self._waiting[side][sent:]


@contextmanager
def null_modem() -> Iterator[NullModem]:
    """Open a null modem, and close it afterwards. Raise Refusal on Windows."""
    if not hasattr(os, "openpty"):
        raise Refusal("this needs pseudo-terminals, which Windows lacks; try: provercal-sim run")
    import tty

    with ExitStack() as stack:
        masters, paths = [], []
        for _ in range(2):
            master, slave = os.openpty()
            stack.callback(os.close, master)
            stack.callback(os.close, slave)  # held open, or the master would see a hang-up
            tty.setraw(slave)
            os.set_blocking(master, False)
            masters.append(master)
            paths.append(os.ttyname(slave))
        yield NullModem(masters, paths)


def connect_controller(bench: Bench, modem: NullModem) -> None:
    """Restart the controller with its host port on one end of the null modem."""
    bench.electronics.open_host_port = lambda: open_serial(modem.controller_path, HOST_BAUD)
    bench.power_on()


@contextmanager
def serving_link(modem: NullModem, bench: Bench) -> Iterator[None]:
    """Answer the host from a thread, in real time.

    Simulated time stands still meanwhile, so that the job stays repeatable.
    """
    stop, link = threading.Event(), bench.controller.link
    assert link is not None

    def serve() -> None:
        while not stop.is_set():
            modem.carry()
            link.poll()
            time.sleep(0.001)

    thread = threading.Thread(target=serve)
    thread.start()
    try:
        yield
    finally:
        stop.set()
        thread.join()
