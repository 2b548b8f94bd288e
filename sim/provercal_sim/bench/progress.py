"""Prints a simulated job's progress in the terminal."""

from collections.abc import Callable

from provercal_firmware.screens import Screen

_DETAILED_PLACES = ("Result", "Adjust", "Trouble")


class ProgressPrinter:
    """A bench watcher that prints a line for each part of the job, and for each alert."""

    def __init__(self, now: Callable[[], float]) -> None:
        self._now = now
        self._last: tuple[str, str] = ("", "")

    def __call__(self, screen: Screen) -> None:
        if screen.where.startswith("Controller"):
            return
        is_detailed = screen.where.endswith(_DETAILED_PLACES)
        line = (screen.where, screen.alert or (screen.title if is_detailed else ""))
        if line != self._last:
            self._last = line
            minutes, seconds = divmod(round(self._now()), 60)
            words = screen.alert or screen.title
            print(f"  {minutes:3}:{seconds:02}  {screen.where:26} {words}", flush=True)
