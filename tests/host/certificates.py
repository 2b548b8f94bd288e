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

FORMATS = Path(__file__).parents[1] / "formats" / "1"
HAND_HELD, LPG, WEIGHED = (f"5B7AB53D-000{n}" for n in (1, 2, 3))  # J-102, J-104 and J-106
FIRST, SECOND, THIRD = (f"C-{date.today().year}-000{n}" for n in (1, 2, 3))
BY = ("--by", "Operator 2")
AWKWARD = 'Müller & Søn <#1> $x$ *Ltd* ]]> #panic("x") São João Łódź Пример'


def enter_office(folder, monkeypatch):
    shutil.copyfile(FORMATS / "archive.sqlite", folder / "archive.sqlite")
    monkeypatch.chdir(folder)


def record_bytes(sequence):
    return (FORMATS / "controller" / f"{sequence:06d}.record").read_bytes()


def record(sequence):
    return json.loads(record_bytes(sequence).split(b"\n")[1])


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


def attachments(pdf):
    return {name: data for name, (data,) in PdfReader(io.BytesIO(pdf)).attachments.items()}


def damage(statement, *values):
    """Changes the archive as no verb would."""
    with closing(sqlite3.connect("archive.sqlite")) as database, database:
        triggers = database.execute("SELECT name FROM sqlite_master WHERE type = 'trigger'")
        for (name,) in triggers.fetchall():
            database.execute(f"DROP TRIGGER {name}")
        database.execute(statement, values)
