"""What the tests of certificates share."""

import io
import json
import re
import shutil
import sqlite3
from contextlib import closing
from datetime import date
from pathlib import Path

import pypdfium2
from pypdf import PdfReader

from tests.sheets import case, changed

FORMATS = Path(__file__).parents[1] / "formats" / "1"
HAND_HELD, LPG, WEIGHED = (f"5B7AB53D-000{n}" for n in (1, 2, 3))  # J-102, J-104 and J-106
FIRST, SECOND, THIRD = (f"C-{date.today().year}-000{n}" for n in (1, 2, 3))
NARROW_MARGIN = 15  # in mm, of a short certificate and a summary
BY = ("--by", "Operator 2")
AWKWARD = 'Müller & Søn <#1> $x$ *Ltd* ]]> #panic("x") São João Łódź Пример'


def enter_office(folder, monkeypatch):
    shutil.copyfile(FORMATS / "archive.sqlite", folder / "archive.sqlite")
    monkeypatch.chdir(folder)


def record_bytes(sequence):
    return (FORMATS / "controller" / f"{sequence:06d}.record").read_bytes()


def record(sequence):
    return json.loads(record_bytes(sequence).split(b"\n")[1])


def thorough_weighing():
    """With scale points, a calibration of the scale, and a working weight."""
    air = {"temperature": "22 degC", "pressure": "1000 hPa", "humidity": "45 %"}
    weight = {"density": "8000 kg/m3", "mass": "80 kg", "expanded_uncertainty": "1 g", "k": 2}
    substitution = {
        "standard": "45.00003 kg",
        "standard_density": "7950 kg/m3",
        "sensitivity": "200.001 g",
        "sensitivity_density": "8000 kg/m3",
        "standard_uncertainty": "0.1 g",
        "reading_sd": "0.5 g",
        "air": air,
        "observations": [45.001, 45.013, 45.2135, 45.2005],
    }
    readings = {"": 0.001, "A": 79.998, "AB": 159.999, "ABC": 239.991, "BC": 159.996}
    loads = [{"weights": list(ids), "reading": f"{kg} kg"} for ids, kg in readings.items()]
    sheet = case("weighing-neck-scale")
    for run in sheet["run"]:
        kg, reading = float(run["full"].split()[0]), float(run["reading"].split()[0])
        run["points"] = [
            {"reading": f"{reading + rise:.1f} in3", "full": f"{kg + rise * 0.0167:.4f} kg"}
            | {"mark": f"{rise} in3"}
            for rise in (-30, 30)
        ]
    weights = [weight | {"id": name, "certificate": "EX-" + name} for name in "ABC"]
    weights.append({"id": "X", "density": "7200 kg/m3", "substitution": substitution})
    return changed(
        sheet, {"scale": {"calibration": {"air": air, "loads": loads}}, "weight": weights}
    )


def pages(pdf):
    """Of a file, or of its bytes."""
    document = pypdfium2.PdfDocument(pdf if isinstance(pdf, bytes) else Path(pdf).read_bytes())
    return [re.sub(r"\s+", " ", page.get_textpage().get_text_range()) for page in document]


def text(pdf):
    return " ".join(pages(pdf))


def lines(pdf):
    document = pypdfium2.PdfDocument(pdf)
    every_page = (page.get_textpage().get_text_range().splitlines() for page in document)
    return "\n".join("".join(line.strip() + "\n" for line in page) for page in every_page)


def words_of(page):
    """Each word with its left, bottom, right and top. The watermark lies behind them by design."""
    letters, words, fresh = page.get_textpage(), [], True
    for index in range(letters.count_chars()):
        letter = chr(pypdfium2.raw.FPDFText_GetUnicode(letters, index))
        if letter.isspace() or pypdfium2.raw.FPDFText_GetFontSize(letters, index) > 50:
            fresh = True
            continue
        box = letters.get_charbox(index)
        # A step back is a new word, or text printed over text would join into one.
        if fresh or not -2 < box[0] - words[-1][3] < 4:
            words.append([letter, *box])
        else:
            word, *old = words[-1]
            ends = (end(a, b) for end, a, b in zip((min, min, max, max), old, box, strict=True))
            words[-1] = [word + letter, *ends]
        fresh = False
    return words


def faults(pdf, margin_mm=19):
    """Each word that is in a margin, or over another."""
    found, margin = [], margin_mm * 72 / 25.4 - 1.5  # in points, less what a letter may overhang
    for page in pypdfium2.PdfDocument(pdf):
        (width, height), words = page.get_size(), sorted(words_of(page), key=lambda word: word[2])
        for index, (word, left, bottom, right, top) in enumerate(words):
            if left < margin or right > width - margin or bottom < 12 or top > height - 12:
                found.append(f"{word} is off the page")
            for other, other_left, other_bottom, other_right, _ in words[index + 1 :]:
                if other_bottom > top - 1:
                    break
                if min(right, other_right) - max(left, other_left) > 1:
                    found.append(f"{word} is over {other}")
    return found


def attachments(pdf):
    return {name: data for name, (data,) in PdfReader(io.BytesIO(pdf)).attachments.items()}


def damage(statement, *values):
    """Changes the archive as no command would."""
    with closing(sqlite3.connect("archive.sqlite")) as database, database:
        triggers = database.execute("SELECT name FROM sqlite_master WHERE type = 'trigger'")
        for (name,) in triggers.fetchall():
            database.execute(f"DROP TRIGGER {name}")
        database.execute(statement, values)
