import json
import subprocess
import sys
from dataclasses import replace
from datetime import date
from pathlib import Path

import pytest

from provercal_wire import records, signatures
from tests.host.certificates import (
    AWKWARD,
    BY,
    FIRST,
    HAND_HELD,
    SECOND,
    THIRD,
    attachments,
    damage,
    enter_office,
    pages,
    record,
    record_bytes,
    text,
)
from tests.sheets import changed, plain


@pytest.fixture(autouse=True)
def office(tmp_path, monkeypatch):
    enter_office(tmp_path, monkeypatch)


def amend(provercal, changes):
    Path("sheet.json").write_text(json.dumps(changed(record(1)["sheet"], changes)))
    assert provercal("import", "sheet.json", "--amends", "J-102")[0] in (0, 1)


def refusal(provercal, *arguments):
    status, _, err = provercal(*arguments)
    assert status == 2
    return err


def test_a_draft_is_marked_and_needs_no_lab_file_or_archive(provercal):
    Path("archive.sqlite").unlink()
    Path("sheet.json").write_text(json.dumps(plain({"job.customer": "Example Customer"})))
    status, out, _ = provercal("certificate", "sheet.json", "-o", "d.pdf")
    assert (status, "the prover's condition" in out) == (0, True)
    assert all("DRAFT: not issued" in page for page in pages("d.pdf"))
    attached = attachments(Path("d.pdf").read_bytes())
    assert sorted(attached) == ["dcc.xml", "sheet.json"]
    assert json.loads(attached["sheet.json"])["job"]["customer"] == "Example Customer"
    assert not Path("archive.sqlite").exists()


def test_an_issued_certificate_has_what_iso_17025_asks_for(provercal):
    assert provercal("issue", "J-104", "--by", AWKWARD)[0] == 0
    every_page = pages(f"{FIRST}.pdf")
    for number, page in enumerate(every_page, 1):
        assert FIRST in page
        assert f"Page {number} of {len(every_page)}" in page
        assert "draft" not in page.lower()
        assert ("End of certificate" in page) is (number == len(every_page))
    for wanted in (
        *("Certificate of Calibration", "Example Lab", "1 Example Road", "Example Gas Company"),
        *("Condition as received Not recorded", "Place Laboratory", "Calibrated on 2026-06-15"),
        *(f"issued {date.today()}", "NIST SOP 21", "Deviations", "As found", "As left"),
        *("coverage probability of 95.45 %", "traceable to the SI", "Decision rule"),
        *("Only the volume was evaluated", "0.003 785 411 784 m³", "60 °F is 15.56 °C"),
        *("only to this prover", "only in full", *record(2)["sheet"]["job"]["seals"]),
    ):
        assert wanted in " ".join(every_page)
    assert AWKWARD in " ".join(every_page)
    pdf = Path(f"{FIRST}.pdf").read_bytes()
    assert b"<pdfaid:part>3</pdfaid:part>" in pdf
    assert attachments(pdf)["5B7AB53D-0002.record"] == record_bytes(2)


def test_a_job_that_paused_overnight_shows_both_days(provercal):
    signer = signatures.Signer(bytes(32))
    paused = records.read_verified(record_bytes(1))
    paused = replace(paused, controller=signatures.controller_name(signer.public_key))
    paused.journal.append({"step": "level", "time": "2026-06-16T08:00:00-06:00"})
    paused.journal.append({"step": "level", "time": None})
    Path("p.record").write_bytes(records.sign(paused, signer))
    provercal("certificate", "p.record", "-o", "d.pdf")
    assert "Calibrated on 2026-06-15 to 2026-06-16" in text("d.pdf")


def test_a_number_gives_the_stored_bytes_again_or_nothing(provercal):
    provercal("issue", "J-102", *BY, "-o", "first.pdf")
    assert provercal("certificate", FIRST.lower(), "-o", "again.pdf")[0] == 0
    assert Path("again.pdf").read_bytes() == Path("first.pdf").read_bytes()
    assert "once issued" in refusal(provercal, "certificate", FIRST, "-o", "a.pdf", "--paper", "a4")
    damage("UPDATE certificates SET pdf = x'00'")
    assert "damaged" in refusal(provercal, "certificate", FIRST, "-o", "a.pdf")


def test_a_refusal_uses_up_no_number(provercal):
    provercal("issue", "J-102", *BY)
    Path("sheet.json").write_text("{}")
    for cause, *arguments in (
        ("already stands", "J-102", *BY),
        ("who authorises", "J-106", "--by", " "),
        ("--by: holds the unprintable", "J-106", "--by", "a\x07"),
        ("no check", "J-106", *BY, "--despite", "Why not"),
        ("needs both", "J-102", *BY, "--corrects", FIRST),
        ("needs both", "J-106", *BY, "--reason", "A slip"),
        ("no certificate X", "J-102", *BY, "--corrects", "X", "--reason", "A slip"),
        ("does not amend", "J-106", *BY, "--corrects", FIRST, "--reason", "A slip"),
        ("no such record", "J-999", *BY),
        ("provercal import", "sheet.json", *BY),
        ("must end in .pdf", "J-106", *BY, "-o", "archive.sqlite"),
        ("no folder", "J-106", *BY, "-o", "absent/c.pdf"),
        ("no letter", "J-106", "--by", "校准"),
    ):
        assert cause in refusal(provercal, "issue", *arguments)
    assert json.loads(provercal("issue", "J-106", *BY, "--json")[1])["number"] == SECOND


def test_a_file_that_cannot_be_written_does_not_hide_the_issue(provercal):
    Path("c.pdf").mkdir()
    assert f"{FIRST} is issued" in refusal(provercal, "issue", "J-102", *BY, "-o", "c.pdf")


def test_a_failed_check_needs_a_reason_which_is_printed(provercal):
    amend(provercal, {"run.0.reading": "12 in3"})
    assert "repeatability" in refusal(provercal, "issue", "J-102", *BY)
    assert provercal("issue", "J-102", *BY, "--despite", "Asked for as found")[0] == 1
    assert all("CHECK FAILED" in page for page in pages(f"{FIRST}.pdf"))
    assert "Reason: Asked for as found" in pages(f"{FIRST}.pdf")[0]


def test_a_correction_cites_the_old_certificate_and_shows_what_changed(provercal):
    provercal("issue", "J-102", *BY)
    amend(provercal, {"prover.condition": "Dented", "run.1.temperature": "20.5 degC"})
    correction = ("--corrects", FIRST, "--reason", "A dent was left out")
    assert "was amended" in refusal(provercal, "issue", HAND_HELD, *BY, *correction)
    assert f"{FIRST} already stands" in refusal(provercal, "issue", "J-102", *BY)
    assert provercal("issue", "J-102", *BY, *correction)[0] == 0
    said = text(f"{SECOND}.pdf")
    assert f"replaces certificate {FIRST} of {date.today()}" in said
    assert "Reason: A dent was left out" in said
    changes = said.split(f"Changes from certificate {FIRST}")[1].split("Runs Run ")[0]
    assert "Item: Condition as received Not recorded Dented" in changes
    assert "Observations: Run 2, Prover" in changes
    assert "Water temperature: 20.5 °C" in changes
    assert "Item: Identification" not in changes
    assert "Observations: Run 1" not in changes

    assert f"replaced by {SECOND}" in refusal(provercal, "issue", "J-102", *BY, *correction)
    provercal("issue", "J-102", "--by", "Operator 3", "--corrects", SECOND, "--reason", "A slip")
    assert "Is now Authorised by Operator 2 Operator 3 Method" in text(f"{THIRD}.pdf")
    assert f"replaced by {SECOND}" in provercal("certificate", FIRST, "-o", "old.pdf")[1]


def test_a_corrected_coefficient_shows_in_the_temperature_corrections(provercal):
    provercal("issue", "J-102", *BY)
    amend(provercal, {"prover.expansion": "mild steel"})
    provercal("issue", "J-102", *BY, "--corrects", FIRST, "--reason", "The wrong steel")
    said = text(f"{SECOND}.pdf")
    # 5 gal, 40 °F above the reference, at 2.65e-5 and at 1.86e-5 /°F.
    assert "100 °F: +1.22 in³, +0.00530 gal" in said
    assert "100 °F: +0.86 in³, +0.00372 gal" in said


def test_commands_at_once_share_no_number_and_no_record():
    program = "import sys; from provercal_host.cli import main; sys.exit(main())"
    commands = [
        subprocess.Popen([sys.executable, "-c", program, "issue", job, *BY])
        for job in ("J-102", "J-102", "J-106")
    ]
    assert sorted(command.wait() for command in commands) == [0, 0, 2]
    assert sorted(path.stem for path in Path().glob("*.pdf")) == [FIRST, SECOND]
