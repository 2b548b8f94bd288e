"""Take screenshots of the simulated display while the operator works."""

import re
from dataclasses import dataclass

from PIL import Image

from provercal_firmware.screens import Screen
from provercal_sim.bench import Bench


@dataclass
class Screenshot:
    """One screen's file name, step name, content and pixels."""

    name: str
    step: str
    screen: Screen
    picture: Image.Image


class ScreenshotCollector:
    """Keeps one screenshot of each screen. Screens that differ only in numbers count as one."""

    def __init__(self) -> None:
        self.screenshots: dict[str, Screenshot] = {}

    def watch(self, bench: Bench) -> None:
        self._capture(bench)
        bench.watchers.append(lambda screen: self._capture(bench))

    def _capture(self, bench: Bench) -> None:
        screen, step = bench.screen, bench.controller.prompt.step.name
        words = [screen.title, screen.alert, screen.options, bool(screen.rows)]
        words += [screen.text] if screen.is_typing else [screen.text, screen.keys[-1:]]
        kind = re.sub(r"\b[A-Z]-\d+|[-+]?\d[\d.]*|\b(up|down)\b", "", f"{step} {words}")
        first = self.screenshots.get(kind)
        # A later look at the same screen is better if it has more to show: typed digits, a reading.
        if first is None or (
            screen.where == first.screen.where and _digits(screen) > _digits(first.screen)
        ):
            title = re.sub(r"[^a-z0-9]+", "-", screen.title.lower()).strip("-")
            name = first.name if first else f"{len(self.screenshots) + 1:03}-{title}"
            self.screenshots[kind] = Screenshot(name, step, screen, bench.screenshot())


def _digits(screen: Screen) -> int:
    return sum(map(str.isdigit, screen.big + str(screen.rows)))
