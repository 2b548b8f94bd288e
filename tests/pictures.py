"""Redraws the pictures in docs/pictures. Run it with `make pictures`."""

import contextlib
import io
import re
import tempfile
from datetime import date, timedelta
from pathlib import Path
from random import Random

import pypdfium2
from PIL import Image

from provercal_host import cli
from provercal_host.web.server import open_office
from provercal_sim.example_lab import write_example_lab
from provercal_sim.panel import open_panel
from provercal_sim.studies.gallery import every_screen
from tests.browser import open_browser
from tests.office import Lab, sheet_of

FOLDER = Path(__file__).parent.parent / "docs" / "pictures"
GLASS, INK, BEZEL, GAP = (226, 230, 220), (20, 22, 24), (58, 64, 72), 10
# Each picture's screens, as the start of their titles.
PICTURES = {
    "display": ("Let it settle", "Let it drain", "Set the scale"),
    "transfer": (
        *("Choose a job", "Fill S-50", "Read the neck of"),
        *("Let it drain", "Close the valve", "Error "),
        *("Set the scale", "2 runs disagree", "In tolerance"),
    ),
    "lpg": (
        *("Zero the transducer", "Add ", "The neck scale is"),
        *("Raise to", "Let the gas settle", "Tap the gauge"),
        *("Read the neck at", "Move the lower", "Bleed to zero$"),
    ),
    "reading": ("Read the prover's neck", "Above or below", "Unusual"),
    "correcting": ("This cannot be undone", "Which entry", "Corrected"),
    "signing": ("In tolerance", "Deviation 1", "Pressure corrections"),
    "weighing": ("Weigh the full prover", "Hands off", "Put on the weights"),
    "lpg-trouble": ("Shut the gas", "A leak: the pressure", "Likely trapped air"),
}


def montage(screens):
    rows = -(-len(screens) // 3)
    whole = Image.new("RGB", (3 * (400 + GAP) + GAP, rows * (240 + GAP) + GAP), BEZEL)
    for index, screen in enumerate(screens):
        corner = GAP + index % 3 * (400 + GAP), GAP + index // 3 * (240 + GAP)
        whole.paste(INK, (*corner, corner[0] + 400, corner[1] + 240))
        whole.paste(GLASS, corner, screen)
    return whole.quantize(3)


def draw_the_panel():
    with open_browser() as browser, open_panel("lpg", 1, 0) as panel:
        bench = panel.session.bench
        with panel.session.lock:
            panel.session.speed = "0"
            bench.start_operator()
            bench.run_until(lambda: bench.screen.title == "Tap the gauge")
            bench.run_for(1)
        page = browser.new_page(viewport={"width": 1366, "height": 770})
        page.goto(panel.url)
        page.wait_for_selector("[data-needle][transform]", state="attached")
        page.evaluate("document.querySelector('#sync').hidden = true")
        page.screenshot(path=FOLDER / "panel.png")


def draw_the_office():
    with tempfile.TemporaryDirectory() as folder:
        write_example_lab(Path(folder), date.today(), lambda *progress: None)
        with open_office(Path(folder)) as address, open_browser() as browser:
            page = browser.new_page(viewport={"width": 1280, "height": 940})
            page.goto(address)
            page.wait_for_selector("[data-running]", state="detached")
            picture = Image.open(io.BytesIO(page.screenshot()))
    picture.quantize(256, Image.Quantize.MAXCOVERAGE).save(FOLDER / "office.png", optimize=True)


def draw_a_chart():
    def provercal(*arguments):
        with contextlib.redirect_stdout(io.StringIO()) as out:
            return cli.main(arguments), out.getvalue(), ""

    random = Random(4)
    with tempfile.TemporaryDirectory() as folder, contextlib.chdir(folder):
        office = Lab(provercal, Path())
        for check in range(24):
            day, offset = date(2025, 1, 6) + timedelta(21 * check), 3.5 * (check == 23)
            readings = [random.gauss(offset, 0.9) for _ in range(2)]
            office.archive(sheet_of(readings, str(day), simulated=True))
        provercal("chart", "-o", "chart.pdf")
        page = pypdfium2.PdfDocument(Path("chart.pdf").read_bytes())[0].render(scale=1.6).to_pil()
    page.crop((0, 0, page.width, 566)).quantize(64).save(FOLDER / "chart.png", optimize=True)


def main():
    draw_the_office()
    draw_the_panel()
    draw_a_chart()
    shots = every_screen()
    FOLDER.mkdir(exist_ok=True)
    for name, titles in PICTURES.items():
        chosen = [next(s for s in shots if re.match(title, s.screen.title)) for title in titles]
        montage([shot.picture for shot in chosen]).save(FOLDER / f"{name}.png", optimize=True)


if __name__ == "__main__":
    main()
