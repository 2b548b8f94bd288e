"""Takes pictures of the simulated display while the operator works."""

import re
from dataclasses import dataclass

from PIL import Image

from provercal_firmware.screens import Screen
from provercal_sim.bench import Bench


@dataclass
class Screenshot:
    name: str
    step: str
    screen: Screen
    picture: Image.Image


class ScreenshotCollector:
    """Keeps one shot of each screen that differs from the others in more than its figures."""

    def __init__(self) -> None:
        self.shots: dict[str, Screenshot] = {}

    def watch(self, bench: Bench) -> None:
        self._shoot(bench)
        bench.watchers.append(lambda screen: self._shoot(bench))

    def _shoot(self, bench: Bench) -> None:
        screen, step = bench.screen, bench.controller.prompt.step.name
        words = [screen.title, screen.alert, screen.options, bool(screen.rows)]
        words += [screen.text] if screen.entry else [screen.text, screen.keys[-1:]]
        kind = re.sub(r"\b[A-Z]-\d+|[-+]?\d[\d.]*|\b(up|down)\b", "", f"{step} {words}")
        first = self.shots.get(kind)
        # A later look at the same screen is better if it has more to show: typed digits, a reading.
        if first is None or (
            screen.where == first.screen.where and _digits(screen) > _digits(first.screen)
        ):
            title = re.sub(r"[^a-z0-9]+", "-", screen.title.lower()).strip("-")
            name = first.name if first else f"{len(self.shots) + 1:03}-{title}"
            self.shots[kind] = Screenshot(name, step, screen, bench.screenshot())


def _digits(screen: Screen) -> int:
    return sum(map(str.isdigit, screen.big + str(screen.rows)))
