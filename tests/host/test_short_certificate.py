"""The one-page certificate, item by item against ISO/IEC 17025:2017 7.8 and SOP 19 section 6."""

import json
from dataclasses import replace
from functools import cache
from pathlib import Path

import pypdfium2
import pytest
from PIL import Image

from provercal_host.calibration import Calibration
from provercal_host.certificate import certificate_pdf
from provercal_host.certificate.issue_details import IssueDetails
from provercal_host.certificate.options import CertificateOptions
from provercal_host.methods import METHODS
from tests.host.batches import measure, synced
from tests.host.certificates import (
    AWKWARD,
    BY,
    FIRST,
    NARROW_MARGIN,
    SECOND,
    THIRD,
    attachments,
    faults,
    pages,
    record,
    text,
    thorough_weighing,
)
from tests.sheets import case, changed, eventful

SHORT = CertificateOptions(short=True, paper="letter")  # the shorter of the two papers
ISSUED = IssueDetails("C-2026-0001", "2026-03-05", "Operator 2")
PARTICULARS = {
    "lab.name": "Example Lab",
    "lab.address": "Weights and Measures Division, Building 4\n1 Example Road\nExample City 12345",
    "job.customer": "Example Customer",
    "job.customer_address": "Suite 400, 2 Example Street\nExample Town 54321\nExample Country",
    "job.deviations": ["The hose was replaced between the runs.", "The prover was not level."],
    "job.order": "PO-7",
    "job.received": "2026-03-02",
    "prover.trailer": "T-9",
    "prover.compartment": "2",
}
DESCRIBED = {
    "job.location": "Bay 2",
    "job.seals": ["A-17"],
    "job.air": {"temperature": "70 degF", "pressure": "29.5 inHg", "humidity": "45 %"},
    "prover.description": "Test measure",
    "prover.material": "Stainless steel",
    "prover.construction": "Hand-held",
    "prover.markings": "No. 4471",
    "prover.specification": "NIST Handbook 105-3",
}
# Sampling (7.8.2.1 k), external providers (p), opinions (7.8.4.1 f) and 7.8.4.2 do not arise.
REQUIRED = {
    "7.8.2.1 a, a title": ["Certificate of Calibration"],
    "7.8.2.1 b, the lab": ["Example Lab", "Building 4 1 Example Road Example City 12345"],
    "7.8.2.1 c, the place": ["Place Laboratory: Bay 2"],
    "7.8.2.1 d, its identity and end": ["No. C-2026-0001", "Page 1 of 1", "End of certificate"],
    "7.8.2.1 e, the customer": ["Customer Example Customer Suite 400, 2 Example Street"],
    "7.8.2.1 f, the method": ["Volume transfer of water", "NIST SOP 19", "a pour of 30 s"],
    "7.8.2.1 g, the item": [
        "Identification M-1 Description Test measure Trailer T-9 Compartment 2",
        "Condition as received Clean",
    ],
    "7.8.2.1 h, its receipt": ["Received on 2026-03-02"],
    "7.8.2.1 i, the date of the work": ["Calibrated on 2026-03-04"],
    "7.8.2.1 j, the date of issue": ["issued 2026-03-05"],
    "7.8.2.1 l, only this item": ["The results apply only to this prover"],
    "7.8.2.1 m, results with units": ["5.0000 gal ± 0.0010 gal", "0.003 785 411 784 m³"],
    "7.8.2.1 n, deviations": PARTICULARS["job.deviations"],
    "7.8.2.1 o, who authorised it": ["Operator 2", "Authorised by (name and signature)"],
    "7.8.2.1 note, reproduction": ["reproduced only in full"],
    "7.8.4.1 a, uncertainty": ["± 0.0010 gal", "k = 2.00", "coverage probability of 95.45 %"],
    "7.8.4.1 b, conditions": ["Air temperature 70.0 °F", "Water temperature 60.00 °F"],
    "7.8.4.1 c, traceability": ["traceable to the SI", "W-5 Standard: 5 gal", "k = 2 EX-5"],
    "7.8.4.1 d, before and after adjustment": [
        "As found 4.9935 gal −0.0065 gal −1.50 in³ 0.0010 gal 2.00",
        "As left 5.0000 gal 0.0000 gal 0.00 in³ 0.0010 gal 2.00",
    ],
    "7.8.4.1 e, conformity": ["2.00 In tolerance"],
    "7.8.6.2 a, of which results": ["As found: out of tolerance.", "As left: in tolerance."],
    "7.8.6.2 b, to which specification": ["±0.05 % (±0.00250 gal), from: NIST Handbook 105-3"],
    "7.8.6.1 and 7.8.6.2 c, the rule": ["Decision rule: in tolerance if the absolute error plus U"],
    "SOP 19 6.1, to contain or deliver": ["Volume to deliver"],
    "SOP 19 6.1, reference temperature": ["deliver at 60 °F"],
    "SOP 19 6.1, material": ["Material Stainless steel"],
    "SOP 19 6.1, expansion": ["Cubical expansion 2.65 × 10⁻⁵ /°F"],
    "SOP 19 6.1, construction": ["Construction Hand-held"],
    "SOP 19 6.1, markings": ["Markings No. 4471", "Seals A-17"],
    "SOP 19 6.1, tolerance": ["Tolerance ±0.05 %"],
    "SOP 19 6.1, the air": ["Barometric pressure 29.50 inHg", "Relative humidity 45 %"],
    "SOP 19 6.1, out of tolerance": ["2.00 Out of tolerance"],
    "SOP 19 6.2, what was not evaluated": ["design, construction and marking were not"],
}
# Each sheet, with what only its method puts on the page.
BY_METHOD = {
    "transfer": (lambda: case("transfer-adjusted"), ["As found", "As left"]),
    "lpg": (
        lambda: record(2)["sheet"],
        ["As found", "200 psig +0.092 gal", "NSCV", "clings", "T-3, T-4"],
    ),
    "reverse-transfer": (lambda: case("reverse-transfer"), ["SP 250-72 4.2.3"]),
    "weighing": (thorough_weighing, ["To contain", "Scale points", "X has a true mass of 45.0"]),
    "weighed-fills": (lambda: case("weighed-fills"), ["filled with weighed water"]),
    "weigh-tank": (lambda: case("weigh-tank"), ["into a tank and weighed"]),
}


def short(sheet, options=SHORT):
    return certificate_pdf(Calibration.from_json(sheet), options, ISSUED)


@cache
def adjusted_measure():
    (page,) = pages(short(measure("M-1", ((1.5, 0), 0), PARTICULARS | DESCRIBED)))
    return page


def smallest_type(pdf):
    texts = [page.get_textpage() for page in pypdfium2.PdfDocument(pdf)]
    size_of = pypdfium2.raw.FPDFText_GetFontSize
    return min(
        size_of(each, n)
        for each in texts
        for n in range(each.count_chars())
        if each.get_text_range(n, 1).strip()
    )


@pytest.mark.parametrize("item", REQUIRED)
def test_the_page_has_each_required_item(item):
    assert [each for each in REQUIRED[item] if each not in adjusted_measure()] == []


def test_it_recommends_no_interval():
    """ISO/IEC 17025 7.8.4.3."""
    assert not {"interval", "recalibration", "next"} & set(adjusted_measure().lower().split())


@pytest.mark.parametrize("method", METHODS)
def test_each_method_fits_on_one_page_with_a_logo_addresses_and_deviations(method, tmp_path):
    sheet, wanted = BY_METHOD[method]
    Image.new("RGB", (300, 300), "teal").save(tmp_path / "logo.png")
    options = replace(
        SHORT, logo=tmp_path / "logo.png", accreditation="Accredited by Example Body."
    )
    calibration = Calibration.from_json(changed(sheet(), PARTICULARS))
    calibration.provenance = ["A sentence as long as that on the record and its signature. " * 2]
    pdf = certificate_pdf(calibration, options, ISSUED)
    (page,) = pages(pdf)
    assert [each for each in [*wanted, "Example Body", "not level"] if each not in page] == []
    assert (faults(pdf, NARROW_MARGIN), smallest_type(pdf) >= 7) == ([], True)


def test_what_was_set_aside_or_corrected_is_not_hidden():
    said = text(short(eventful()))
    assert "4 runs were made. Run 2: Adjusted reading set aside: the plate slipped." in said
    assert "2 entries were corrected" in said
    assert "Wind from the north" in said


def test_what_cannot_fit_goes_on_to_a_second_page_and_the_user_is_told(provercal, tmp_path):
    deviations = [f"Deviation {n}: {AWKWARD}" for n in range(45)]
    changes = {"job.deviations": deviations, "job.simulated": True, "prover.markings": "W" * 90}
    sheet, draft = tmp_path / "sheet.json", tmp_path / "draft.pdf"
    sheet.write_text(json.dumps(measure("M-1", changes=changes)))
    assert "does not fit on one page" in provercal("certificate", sheet, "--short", "-o", draft)[1]
    first, second = pages(draft)
    assert all(each in first + second for each in deviations)
    assert all("SIMULATED: no real" in page and "DRAFT" in page for page in (first, second))
    assert ("End of certificate" in first, "End of certificate" in second) == (False, True)
    assert faults(draft.read_bytes(), NARROW_MARGIN) == []


def test_it_has_the_full_certificates_attachments_and_is_pdf_a3():
    sheet = measure("M-1", changes={"job.customer": AWKWARD})
    pdf = short(sheet)
    assert attachments(pdf) == attachments(short(sheet, replace(SHORT, short=False)))
    assert b"<pdfaid:part>3</pdfaid:part>" in pdf


def test_it_is_verified_and_corrected_like_a_full_one(provercal, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    synced(measure("M-1"))
    assert json.loads(provercal("issue", "M-1", "--short", *BY, "--json")[1])["pages"] == 1
    assert provercal("verify", f"{FIRST}.pdf")[0] == 0
    assert "once issued" in provercal("certificate", FIRST, "--short", "-o", "copy.pdf")[2]
    amended = measure("M-1", (0, 0.1), {"prover.condition": "Dented"})
    Path("sheet.json").write_text(json.dumps(amended))
    provercal("import", "sheet.json", "--amends", "M-1")
    provercal("issue", "M-1", "--short", *BY, "--corrects", FIRST, "--reason", "A slip")
    (page,) = pages(f"{SECOND}.pdf")
    assert f"replaces certificate {FIRST}" in page
    assert "Item: Condition as received Clean Dented" in page
    assert "Volume: 5.0000 gal" in page
    assert "differs under: Runs; Checks; Observations" in page
    assert provercal("verify", f"{SECOND}.pdf")[0] == 0

    provercal("issue", "M-1", *BY, "--corrects", SECOND, "--reason", "The full one is wanted")
    assert "Is now Form of the certificate Short (none) Method" in text(f"{THIRD}.pdf")
