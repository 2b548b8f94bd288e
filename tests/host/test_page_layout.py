"""Where the words land, from their boxes on the page."""

import io
import re
from pathlib import Path

import pypdfium2
import pytest

from provercal_host.calibration import Calibration
from provercal_host.certificate import certificate_pdf
from provercal_host.certificate.issue_details import IssueDetails, ReplacedCertificate
from provercal_host.certificate.options import CertificateOptions
from provercal_host.report.blocks import Facts, Grid, Items, Section
from provercal_host.report.pdf import PdfReport, report_pdf
from tests.host.certificates import FORMATS, faults, pages, record, text, thorough_weighing
from tests.sheets import case, changed, eventful, plain, warming

SIGNATURE = "(name and signature)"
THERMOMETER = {
    "id": "Intrinsically safe stem thermometer, s/n 4471023",
    "use": "Water temperature",
    "uncertainty": "0.05 °C (k = 2) from 0 °C to 40 °C",
    "certificate": "Example Calibration report EX-2026-0098812",
    "due": "2040-02-01",
}
TEXT_KEYS = {
    *("id", "standard", "name", "address", "customer", "customer_address", "operator", "location"),
    *("order", "remarks", "deviations", "notes", "seals", "entry", "old", "new", "certificate"),
    *("use", "description", "material", "markings", "condition", "specification", "weights"),
    *("excluded", "adjusted_excluded"),
}
FULL = {
    "lab": {"name": "Example Lab", "address": "1 Example Road"},
    "instrument": [THERMOMETER],
    **{f"job.{key}": "Example" for key in ("id", "customer", "operator", "order", "remarks")},
    **{f"prover.{key}": "Example" for key in ("description", "markings", "specification")},
    "job.deviations": ["A deviation"],
}


def lengthened(value, tail, key=""):
    if isinstance(value, dict):
        return {key: lengthened(each, tail, key) for key, each in value.items()}
    if isinstance(value, list):
        return [lengthened(each, tail, key) for each in value]
    is_text = isinstance(value, str) and key in TEXT_KEYS and not re.fullmatch(r"[\d.]+ k?g", value)
    return value + tail if is_text else value


SHEETS = {
    "transfer": eventful,
    "lpg": lambda: record(2)["sheet"],
    "warming": warming,
    "scale": thorough_weighing,
    "substitution": lambda: case("weighing-double-substitution"),
}
TAILS = {"words": " of a long and wordy kind" * 5, "unbroken": "-" + "W" * 70}


def test_names_of_an_ordinary_length_wrap():
    pdf = certificate_pdf(Calibration.from_json(plain({"instrument": [THERMOMETER]})))
    assert faults(pdf) == []
    assert {"thermometer,", "EX-2026-0098812", "2040-02-01"} <= set(text(pdf).split())


@pytest.mark.parametrize(
    ("name", "tail"), [*((name, "unbroken") for name in SHEETS), ("transfer", "words")]
)
def test_long_values_overprint_nothing(name, tail):
    long = TAILS[tail]
    calibration = Calibration.from_json(lengthened(changed(SHEETS[name](), FULL), long))
    calibration.review_stops = [long]
    options = CertificateOptions(paper="a4", accreditation=long)
    before = '{"lines": {"Laboratory": [{"": "%s"}]}}' % long  # noqa: UP031
    old = ReplacedCertificate("C-2026-0001", "2026-03-04", "0" * 64, long, before)
    corrects = old if name == "transfer" else None
    authority = IssueDetails("W" * 20 + "2026-0002", "2026-03-05", long, long, corrects)
    assert faults(certificate_pdf(calibration, options, authority)) == []


def test_other_reports_overprint_nothing(tmp_path):
    cells = [*TAILS.values(), "-0.00012 gal"] * 3
    blocks = [Grid(cells, [cells] * 2, "lLrlLrlLr"), Facts([("Name", cells[1])]), Items(cells)]
    report = PdfReport("History", cells[1], [Section(cells[1], blocks)], cells[1])
    (tmp_path / "r.pdf").write_bytes(report_pdf(report))
    assert faults((tmp_path / "r.pdf").read_bytes()) == []


def test_overprinting_would_be_seen():
    """The same page twice over, a little apart."""
    source = pypdfium2.PdfDocument(Path(FORMATS.parent, "2", "issued.pdf"))
    document = pypdfium2.PdfDocument.new()
    page = document.new_page(*source[0].get_size())
    for shift in (0, 60):
        copy = source.page_as_xobject(0, document).as_pageobject()
        copy.transform(pypdfium2.PdfMatrix().translate(shift, 2))
        page.insert_obj(copy)
    page.gen_content()
    document.save(buffer := io.BytesIO())
    found = " ".join(faults(buffer.getvalue()))
    assert ("is over" in found, "is off the page" in found) == (True, True)


@pytest.mark.parametrize("sequence", [1, 2, 3])
def test_the_result_and_the_signature_are_on_page_one(sequence):
    sheet = changed(record(sequence)["sheet"], {"job.remarks": "Repainted", "job.order": "PO-1"})
    options = CertificateOptions(accreditation="Accredited by Example Body.")
    first = pages(certificate_pdf(Calibration.from_json(sheet), options))[0]
    assert ("Results" in first, SIGNATURE in first) == (True, True)


@pytest.mark.parametrize("count", [*range(7, 13), 60])
def test_the_signature_is_never_alone_on_a_page(count):
    sheet = plain({"job.deviations": [f"Deviation {n}." for n in range(1, count + 1)]})
    (page,) = [
        each for each in pages(certificate_pdf(Calibration.from_json(sheet))) if SIGNATURE in each
    ]
    assert f"Deviation {count}." in page or "Volume transfer of water" in page
