"""A correction matches the old certificate's text by codes, and not by its wording."""

import json

import pytest

from provercal_host.calibration import Calibration
from provercal_host.certificate.changes import changes_section
from provercal_host.certificate.contents import certificate_contents
from provercal_host.certificate.options import CertificateOptions
from provercal_host.certificate.pictures import Pictures
from provercal_host.certificate.printed_text import printed_places
from provercal_host.certificate.stored_text import to_stored_text
from provercal_host.report.blocks import Facts, Grid
from tests.host.certificates import thorough_weighing
from tests.sheets import by_hand, plain, warming


def contents_of(sheet, units=""):
    options = CertificateOptions(units=units)
    return certificate_contents(Calibration.from_json(sheet), options, Pictures(), None)


def changes(old, new, with_codes=True):
    stored = json.loads(to_stored_text(printed_places(old)))
    if not with_codes:
        del stored["codes"]
    (block,) = changes_section("C-1", json.dumps(stored), new).blocks
    return block.rows if isinstance(block, Grid) else []


def reworded(contents):
    """Put every title, label and heading that has a code into capitals."""
    for section in (*contents.parties, *contents.statement, *contents.details, *contents.evidence):
        section.title = section.title.upper()
        for block in section.blocks:
            if isinstance(block, Facts):
                block.pairs = [(label.upper(), value) for label, value in block.pairs]
            elif isinstance(block, Grid) and block.column_codes:
                block.head = [heading.upper() for heading in block.head]
                for row in block.rows if block.row_codes else ():
                    row[0] = row[0].upper()
    return contents


@pytest.mark.parametrize("sheet", [plain, warming, thorough_weighing])
def test_new_wording_is_no_change(sheet):
    assert changes(reworded(contents_of(sheet())), contents_of(sheet())) == []


@pytest.mark.parametrize("sheet", [plain, warming, thorough_weighing])
def test_a_certificate_without_codes_is_matched_by_its_wording(sheet):
    assert changes(contents_of(sheet()), contents_of(sheet()), with_codes=False) == []


def test_a_changed_figure_is_found_under_new_wording():
    rows = changes(reworded(contents_of(by_hand([0, 0]))), contents_of(by_hand([0, 5])))
    assert ["Observations: Run 2, Prover", "NECK READING: 0 mL", "Neck reading: 5 mL"] in rows
    assert not any("Run 1, Prover" in where for where, _, _ in rows)


def test_a_figure_whose_unit_is_in_its_heading_keeps_that_unit():
    rows = changes(contents_of(plain()), contents_of(plain(), "metric"))
    was, now = next(row[1:] for row in rows if row[0].endswith("Combined standard uncertainty"))
    assert (was.partition(":")[0], now.partition(":")[0]) == (
        "Contribution (gal)",
        "Contribution (L)",
    )
