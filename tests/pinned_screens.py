"""Every screen's words and a hash of its pixels, as git holds them.

`make screens` records them afresh, and writes the pictures of those that changed. Look at each.
"""

import hashlib
import tempfile
from pathlib import Path

from provercal_firmware.screens.render import frame_of
from provercal_sim.studies.gallery import every_screen

PINNED = Path(__file__).with_name("pinned_screens.txt")


def digest(pixels):
    return hashlib.sha256(pixels).hexdigest()[:16]


def words_of(screen):
    pairs = (" ".join(pair).strip() for pair in (*screen.rows, *screen.keys))
    figure = f"{screen.big} {screen.unit}".strip()
    parts = (screen.where, screen.title, figure, screen.text, screen.alert, *screen.options, *pairs)
    return " | ".join(filter(None, parts)).replace("\n", " / ")


def line_of(screen):
    return f"{digest(frame_of(screen))}  {words_of(screen)}"


def main():
    before = PINNED.read_text("utf-8").splitlines() if PINNED.exists() else []
    shots = every_screen()
    lines = [line_of(shot.screen) for shot in shots]
    PINNED.write_text("".join(line + "\n" for line in lines), "utf-8", newline="\n")
    folder = Path(tempfile.mkdtemp(prefix="provercal-screens-"))
    changed = [shot for shot, line in zip(shots, lines, strict=True) if line not in before]
    for shot in changed:
        shot.picture.save(folder / f"{shot.name}.png")
    print(f"Pinned {len(lines)} screens. Look at the {len(changed)} that changed, in {folder}")


if __name__ == "__main__":
    main()
