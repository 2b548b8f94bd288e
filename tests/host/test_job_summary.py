"""The customer's summary of a job."""

import json
from dataclasses import replace
from datetime import date
from pathlib import Path

import pytest

from provercal_host.archive.certificates import IssuedCertificate
from provercal_host.calibration import Calibration
from provercal_host.certificate import open_writer
from provercal_host.certificate.batch import summary
from provercal_host.certificate.batch.outcome import BatchOutcome, Certified, HeldBack
from provercal_host.certificate.issuing import Issuer
from provercal_host.certificate.options import DEFAULTS
from tests.host.batches import JOB, measure, synced
from tests.host.certificates import AWKWARD, BY, NARROW_MARGIN, faults, pages, text
from tests.sheets import by_hand


def summary_of(sheets, held=(), options=DEFAULTS):
    certified = [
        Certified(
            IssuedCertificate(f"C-{n}", "", "", ""), Calibration.from_json(each), Path(), 1, True
        )
        for n, each in enumerate(sheets, 1)
    ]
    with open_writer(options) as writer:
        issuer = Issuer(None, None, writer, date(2026, 3, 5))
        (contents,) = summary.for_each_customer(BatchOutcome(JOB, certified, list(held)), issuer)
        return summary.summary_pdf(contents, writer)


def test_each_row_has_the_certificates_figures():
    """1 in³ is 0.00433 gal."""
    trailer = {"prover.trailer": "T-9", "prover.compartment": "2"}
    sheets = [
        measure("M-1", (-0.2, -0.2), trailer),
        measure("M-2", ((1.5, 0), 0)),
        measure("M-3", (0.5, 0.5)),
        measure("M-4", (0.5, 0.5), {"job.decision_rule": "simple-acceptance"}),
    ]
    (page,) = pages(summary_of(sheets, [HeldBack("R", "M-5", "not_finished", "", "It leaks.")]))
    for wanted in (
        *("Example Lab", "Customer Example Customer 2 Example Street", f"Job {JOB}", "2026-03-04"),
        "3 In tolerance 1 Undecided 1 Without a certificate",
        "M-1 T-9, 2 5 gal C-1 5.0009 gal In tolerance 5.0009 gal 0.0010 gal In tolerance 1 ",
        "M-2 5 gal C-2 4.9935 gal Out of tolerance 5.0000 gal 0.0010 gal In tolerance 1, 2 ",
        "M-3 5 gal C-3 4.9978 gal Undecided 4.9978 gal 0.0010 gal Undecided 1, 3 ",
        "M-4 5 gal C-4 4.9978 gal In tolerance 4.9978 gal 0.0010 gal In tolerance 4 ",
        *("M-5 It leaks.", "Volume to deliver at 60 °F", "95.45 %", "tolerance is ±0.05 %"),
        "Note 1: Decision rule: in tolerance if the absolute error plus U",
        "Note 2: The scale was adjusted.",
        "Note 4: Decision rule: simple acceptance, as agreed with the customer",
        "not a certificate",
    ):
        assert wanted in page
    assert "SIMULATED" not in page


def test_unlike_provers_keep_their_own_units_and_conditions():
    sheets = [measure("M-1"), by_hand([10, 10])]
    said = text(summary_of(sheets))
    assert "P 100 L C-2 99.990 L 99.990 L" in said
    assert all(f": Volume to deliver at {each}," in said for each in ("60 °F", "20 °C"))
    assert "M-1 5 gal C-1 18.9271 L" in text(
        summary_of(sheets, (), replace(DEFAULTS, units="metric"))
    )


@pytest.mark.parametrize(("count", "page_count"), [(40, 1), (200, 5)])
def test_a_long_job_takes_more_pages_only_when_it_must(count, page_count):
    sheets = [measure(f"M-{n}", changes={"job.simulated": n == 2}) for n in range(1, count + 1)]
    every_page = pages(summary_of(sheets))
    assert len(every_page) == page_count
    for page in every_page:
        assert "SIMULATED: no real prover" in page
        assert " 5 gal C-" not in page or "Prover Nominal Certificate" in page
    assert all(f"M-{n} 5 gal C-{n} " in " ".join(every_page) for n in range(1, count + 1))


def test_long_and_awkward_names_stay_text_and_overprint_nothing():
    long = "W" * 70
    changes = {"job.customer": AWKWARD, "job.order": long, "prover.trailer": long, "lab.name": long}
    held = [HeldBack("R", long + "2", "not_finished", "", long * 3)]
    pdf = summary_of([measure(long, ((1.5, 0), 0), changes), measure("M-2", changes=changes)], held)
    assert (faults(pdf, NARROW_MARGIN), AWKWARD in text(pdf)) == ([], True)


def test_no_customer_sees_anothers_provers(provercal, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    synced(measure("M-1"), measure("X-1", changes={"job.customer": "Other Customer"}))
    for _ in range(2):
        out = provercal("issue", JOB, "--all", "--short", *BY, "--json")[1]
        first, second = map(text, json.loads(out)["summaries"])
    assert ("M-1" in first, "X-1" in first, "Other Customer" in first) == (True, False, False)
    assert ("M-1" in second, "X-1" in second, "Other Customer" in second) == (False, True, True)
    assert len(list(Path(JOB).iterdir())) == 4
