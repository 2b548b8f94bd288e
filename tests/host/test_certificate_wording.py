import re
from pathlib import Path

import pytest
from dcclib.validation import SchematronValidator
from syrupy.extensions.single_file import SingleFileSnapshotExtension, WriteMode

from provercal_core import VERSION
from provercal_host.calibration import Calibration
from provercal_host.certificate import certificate_pdf
from provercal_host.certificate.issue_details import IssueDetails
from provercal_host.certificate.options import DEFAULTS, CertificateOptions
from provercal_host.certificate.traceability import has_traceability
from provercal_host.register import read_pack
from tests.host.certificates import (
    BY,
    FORMATS,
    attachments,
    lines,
    pages,
    record,
    text,
    thorough_weighing,
)
from tests.sheets import by_hand, case, changed, eventful, warming

ISSUED = IssueDetails("C-2026-0001", "2026-03-05", "Operator 2", "The customer asked")
METHODS = {
    "transfer": lambda: case("transfer-adjusted"),
    "lpg": lambda: case("lpg-sop21-example"),
    "reverse-transfer": lambda: case("reverse-transfer"),
    "weighing": thorough_weighing,
    "weighed-fills": lambda: case("weighed-fills"),
    "weigh-tank": lambda: case("weigh-tank"),
}


class Text(SingleFileSnapshotExtension):
    file_extension = "txt"
    _write_mode = WriteMode.TEXT


def issued(calibration, options=DEFAULTS):
    return certificate_pdf(calibration, options, ISSUED)


@pytest.mark.parametrize("method", METHODS)
def test_snapshot(method, snapshot):
    """Record with --snapshot-update, and read the difference before you commit it."""
    printed = lines(issued(Calibration.from_json(METHODS[method]())))
    assert printed.replace(VERSION, "VERSION") == snapshot(extension_class=Text)


def test_the_dcc_passes_ptbs_schematron():
    validator = SchematronValidator.for_dcc()
    job = {"job.order": "PO-7", "job.received": "2026-03-02"}
    for sheet in (record(2)["sheet"], thorough_weighing(), eventful(job)):
        pdf = issued(
            Calibration.from_json(sheet), CertificateOptions(country="US", accreditation="A")
        )
        outcome = validator.validate_str(attachments(pdf)["dcc.xml"].decode())
        reports = (*outcome.failed_assertions, *outcome.successful_reports)
        assert [each.text for each in reports if each.role != "information"] == []


@pytest.mark.parametrize(
    ("changes", "traceable"),
    [
        ({}, False),
        ({"instrument": [{"id": "T", "certificate": "EX-1"}]}, False),
        ({"standard.0.certificate": "EX-1"}, True),
    ],
)
def test_traceability_is_claimed_only_with_a_certificate(changes, traceable):
    calibration = Calibration.from_json(by_hand([0, 0], changes))
    pdf = certificate_pdf(calibration)
    assert has_traceability(calibration) is traceable
    for said in (text(pdf), attachments(pdf)["dcc.xml"].decode()):
        assert ("are traceable" in said, "makes no claim" in said) == (traceable, not traceable)


def test_a_scales_certificate_counts_and_an_unused_standards_does_not():
    assert has_traceability(Calibration.from_json(record(3)["sheet"]))
    sheet = by_hand([0, 0])
    sheet["standard"].append(sheet["standard"][0] | {"id": "Spare", "certificate": "EX-1"})
    assert not has_traceability(Calibration.from_json(sheet))


def test_what_was_overridden_is_printed_with_the_reason():
    calibration = Calibration.from_json(by_hand([0, 0]))
    calibration.review_stops = ["The date is in the future."]
    pdf = issued(calibration)
    assert "The date is in the future. Issued despite that. Reason: The customer" in pages(pdf)[0]
    assert all("SEE THE WARNING ON PAGE 1" in page for page in pages(pdf))
    assert "check has failed" not in text(pdf)
    assert b"The date is in the future." in attachments(pdf)["dcc.xml"]


def test_the_order_remarks_accreditation_and_spelling_come_from_the_lab_file(provercal, office):
    office.typed["certificate"] = {"accreditation": "Recognised by <Example>.", "spelling": "US"}
    office.save()
    job = {"order": "PO-7", "received": "2026-03-02", "remarks": ["A metre of hose"]}
    name = office.archive(changed(warming(), {"job": job | {"date": "2026-03-04"}}))
    provercal("certificate", name, "-o", "c.pdf")
    said = text("c.pdf")
    for wanted in (
        "Order number PO-7 Received on 2026-03-02 Calibrated on 2026-03-04",
        "Deviations None were recorded. Remarks • A metre of hose",
        "Accreditation Recognised by <Example>.",
        "Authorized by",
        "cubic meter",
    ):
        assert wanted in said
    assert re.findall(r"\w+(?:ised|isation|tre|ouring)\b", said) == ["metre", "Recognised"]


def test_a_job_of_the_lab_file_takes_its_order_to_the_controller(office):
    details = {"order": "PO-7", "received": "2026-03-02", "remarks": ["Repainted"]}
    office.typed["job"][0] |= details
    office.save()
    assert read_pack(Path("lab.toml")).jobs[0].sheet["job"].items() >= details.items()


def test_a_renamed_heading_is_no_change_in_a_correction(provercal, tmp_path, monkeypatch):
    stored = FORMATS.parent / "2"
    (tmp_path / "archive.sqlite").write_bytes((stored / "archive.sqlite").read_bytes())
    monkeypatch.chdir(tmp_path)
    old = text(stored / "issued.pdf")
    number, name = re.search(r"Certificate (C-\S+) \| .*? \| Record (\S+)", old).groups()
    correction = ("--corrects", number, "--reason", "A slip", "-o", "new.pdf")
    assert provercal("issue", name, *BY, *correction)[0] == 0
    said = text("new.pdf")
    assert f"Changes from certificate {number}" in said
    assert not re.search("On the scale|Ground|Should read|Part \\(", said)
