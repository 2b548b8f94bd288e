import json
from datetime import date
from pathlib import Path

import font_roboto
import pytest
from PIL import Image
from pypdf import PdfReader

from tests.host.certificates import enter_office, record, text
from tests.sheets import GALLON, plain

DRAFT = ("certificate", "J-102", "-o", "d.pdf")
DEJAVU = Path("/usr/share/fonts/truetype/dejavu/DejaVuSans.ttf")


@pytest.fixture(autouse=True)
def office(tmp_path, monkeypatch):
    enter_office(tmp_path, monkeypatch)


def settings(lines, path="lab.toml"):
    Path(path).write_text("[certificate]\n" + lines, encoding="utf-8")


def width_mm():
    return round(PdfReader("d.pdf").pages[0].mediabox.width * 25.4 / 72)


def images():
    return [each.image for page in PdfReader("d.pdf").pages for each in page.images]


def test_flags_win_over_the_lab_file(provercal):
    litres = record(1)["result"]["delivered"]["volume_L"]
    settings('paper = "A4"\nunits = "Metric"')
    provercal(*DRAFT)
    assert (width_mm(), f"left {litres:.4f} L" in text("d.pdf")) == (210, True)
    assert "5 gal prover" in text("d.pdf")
    provercal(*DRAFT, "--paper", "Letter", "--units", "us")
    assert (width_mm(), f"left {litres / GALLON:.5f} gal" in text("d.pdf")) == (216, True)


def test_a_metric_prover_prints_in_gallons(provercal):
    Path("s.json").write_text(json.dumps(plain({"prover.nominal": "378.5 L"})))
    provercal("certificate", "s.json", "-o", "d.pdf", "--units", "us")
    assert width_mm() == 210
    assert "378.5 L prover" in text("d.pdf")
    assert "Contribution (gal)" in text("d.pdf")


def test_the_lab_file_gives_prefix_and_authoriser(provercal):
    settings('prefix = "EX_"\nauthorised_by = "Operator 3"')
    assert provercal("issue", "J-102")[0] == 0
    assert "Operator 3" in text(f"EX_{date.today().year}-0001.pdf")


def test_the_logo_is_found_beside_the_lab_file_and_photos_are_upright_and_small(provercal):
    Path("Büro/art").mkdir(parents=True)
    Image.new("RGBA", (60, 20)).save("Büro/art/logo.png")
    settings(r"logo = 'art\logo.png'", "Büro/lab.toml")
    exif = Image.Exif()
    exif[0x0112], exif[0x010F] = 6, "A camera's name"  # held on its side
    Image.new("RGB", (2800, 1400)).save("plate.jpg", exif=exif)
    Image.new("I;16", (30, 20), 0x8080).save("Drain valve.png")
    photos = ("--photo", "plate.jpg", "--caption", "The <#1> plate", "--photo", "Drain valve.png")
    assert provercal(*DRAFT, "--lab", "Büro/lab.toml", *photos)[0] == 0
    logo, plate, valve = images()
    assert (logo.getpixel((0, 0)), plate.size) == ((255, 255, 255), (700, 1400))
    assert valve.getpixel((0, 0)) == pytest.approx((128, 128, 128), abs=2)
    assert "The <#1> plate Drain valve" in text("d.pdf")
    assert b"A camera's name" not in Path("d.pdf").read_bytes()


@pytest.mark.parametrize(
    ("lines", "cause"),
    [
        ('papers = "a4"', 'did you mean "paper"'),
        ('paper = "a3"', "certificate, paper"),
        ('logo = "absent.png"', "certificate, logo: there is no file"),
        ('logo = "lab.toml"', "cannot be read as a picture"),
        ('fonts = "lab.toml"', "not a TrueType or OpenType font"),
        ('prefix = "A/B"', "certificate, prefix"),
        ('spelling = "french"', "certificate, spelling"),
        ('country = "USA"', "certificate, country"),
    ],
)
def test_a_bad_setting_is_refused_by_its_place(provercal, lines, cause):
    settings(lines)
    status, _, err = provercal(*DRAFT)
    assert (status, "lab.toml" in err, cause in err) == (2, True, True)


def test_bad_photos_are_refused(provercal):
    Image.effect_noise((200, 200), 50).save("whole.jpg")
    Path("cut.jpg").write_bytes(Path("whole.jpg").read_bytes()[:2000])
    Image.new("1", (10_000, 9_000)).save("vast.png")
    with Path("heavy.jpg").open("wb") as file:
        file.truncate(31_000_000)
    for cause, *arguments in (
        ("absent.jpg", "--photo", "absent.jpg"),
        ("cannot be read as a picture", "--photo", "cut.jpg"),
        ("megapixels", "--photo", "vast.png"),
        ("30 MB", "--photo", "heavy.jpg"),
        ("its own --photo", "--caption", "Plate"),
        ("at most 8", *["--photo", "whole.jpg"] * 9),
    ):
        status, _, err = provercal(*DRAFT, *arguments)
        assert (status, cause in err) == (2, True)


@pytest.mark.skipif(not DEJAVU.is_file(), reason="needs DejaVu Sans, for its Canadian syllabics")
def test_a_font_from_the_lab_file_supplies_missing_letters(provercal):
    Path("s.json").write_text(json.dumps(plain({"job.customer": "ᐃᓄᒃ"})))
    settings(f"fonts = ['{font_roboto.font_directory}/Roboto-Thin.ttf']")
    status, _, err = provercal("certificate", "s.json", "-o", "d.pdf")
    assert (status, "`fonts` under [certificate]" in err) == (2, True)
    settings(f"fonts = ['{DEJAVU}']")
    assert provercal("certificate", "s.json", "-o", "d.pdf")[0] == 0
    assert "ᐃᓄᒃ" in text("d.pdf")


def test_the_longest_texts_lose_no_word(provercal):
    keys = ("prover.description", "prover.condition", "job.customer_address", "job.deviations")
    Path("s.json").write_text(json.dumps(plain(dict.fromkeys(keys, "dent " * 399))))
    provercal("certificate", "s.json", "-o", "d.pdf")
    assert text("d.pdf").split().count("dent") == 4 * 399
