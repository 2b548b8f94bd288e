import json
import shutil
from pathlib import Path

import pytest
from pypdf import PdfWriter

from provercal_host import cli
from provercal_wire import records, signatures
from tests.host.certificates import (
    BY,
    FIRST,
    FORMATS,
    HAND_HELD,
    LPG,
    SECOND,
    WEIGHED,
    attachments,
    damage,
    enter_office,
    record,
    record_bytes,
)
from tests.sheets import changed, plain


@pytest.fixture(scope="module")
def issued(tmp_path_factory):
    folder = tmp_path_factory.mktemp("issued")
    with pytest.MonkeyPatch.context() as monkeypatch:
        enter_office(folder, monkeypatch)
        assert cli.main(["issue", "J-102", *BY, "-o", "c.pdf"]) == 0
    return folder


@pytest.fixture
def verify(issued, tmp_path, monkeypatch, provercal):
    monkeypatch.chdir(shutil.copytree(issued, tmp_path / "office"))

    def run(*arguments):
        status, out, _ = provercal("verify", *arguments, "--json")
        verdict = json.loads(out)
        assert status == (0 if verdict["passed"] else 1)
        assert provercal("verify", *arguments)[0] == status
        return verdict

    return run


def blank_pdf(files):
    writer = PdfWriter()
    writer.add_blank_page(100, 100)
    for name, data in files.items():
        writer.add_attachment(name, data)
    writer.write("other.pdf")
    return "other.pdf"


def test_an_issued_file_passes_until_it_is_replaced(verify, provercal):
    verdict = verify("c.pdf")
    assert (verdict["passed"], verdict["number"], verdict["record"]) == (True, FIRST, HAND_HELD)
    assert verdict["simulated"]
    provercal("issue", "J-102", *BY, "--corrects", FIRST, "--reason", "A slip")
    verdict = verify("c.pdf")
    assert (verdict["passed"], verdict["status"]) == (False, "replaced")
    assert verdict["replaced_by"] == SECOND
    assert verify(f"{SECOND}.pdf")["passed"]


def test_an_amended_record_is_told(verify, provercal):
    Path("s.json").write_text(json.dumps(changed(record(1)["sheet"], {"job.customer": "Other"})))
    provercal("import", "s.json", "--amends", "J-102")
    assert "amended" in verify("c.pdf")["problems"][0]
    assert "awaits a correction" in verify()["notes"][0]


def test_a_draft_is_computed_again_but_does_not_pass(verify, provercal):
    Path("s.json").write_text(json.dumps(plain()))
    for source in ("s.json", "J-102"):
        provercal("certificate", source, "-o", "d.pdf")
        verdict = verify("d.pdf")
        assert (verdict["passed"], verdict["status"], verdict["problems"]) == (False, "draft", [])


def test_one_more_byte_is_an_alteration(verify):
    Path("c.pdf").write_bytes(Path("c.pdf").read_bytes() + b"\n")
    assert verify("c.pdf")["status"] == "altered"


def test_changed_attachments_are_named(verify):
    files, name = attachments(Path("c.pdf").read_bytes()), HAND_HELD + ".record"
    volume = repr(record(1)["result"]["delivered"]["volume_L"]).encode()[:8]
    for cause, others in (
        ("signature does not match", files | {name: files[name].replace(b"J-102", b"J-103")}),
        ("DCC's volumes", files | {"dcc.xml": files["dcc.xml"].replace(volume, b"19.00000")}),
        ("no longer attached", {"dcc.xml": files["dcc.xml"]}),
    ):
        verdict = verify(blank_pdf(others))
        assert verdict["status"] == "altered"
        assert cause in verdict["problems"][0]


def test_other_files_get_a_plain_answer(verify, provercal):
    assert verify(blank_pdf({}))["status"] == "foreign"
    assert verify(blank_pdf({"dcc.xml": b"<other/>"}))["status"] == "foreign"
    Path("cut.pdf").write_bytes(Path("c.pdf").read_bytes()[:5000])
    assert verify("cut.pdf")["status"] == "unreadable"
    for arguments in (["archive.sqlite"], ["absent.pdf"], ["c.pdf", "--archive", "absent.sqlite"]):
        assert provercal("verify", *arguments)[0] == 2


def test_only_the_issuing_archive_can_confirm_a_file(verify):
    shutil.copyfile(FORMATS / "archive.sqlite", "archive.sqlite")
    assert verify("c.pdf")["status"] == "unknown"
    Path("archive.sqlite").unlink()
    verdict = verify("c.pdf")
    assert (verdict["passed"], verdict["status"], verdict["problems"]) == (False, "unconfirmed", [])
    assert "only by the key that it carries" in verdict["notes"][0]


def test_a_sound_archive_passes(verify):
    verdict = verify()
    assert (verdict["passed"], verdict["records"], verdict["certificates"]) == (True, 3, 1)


@pytest.mark.parametrize(
    ("statement", "problem"),
    [
        ("UPDATE records SET signed = replace(signed, 'J-104', 'J-105')", f"{LPG}: its signature"),
        ("UPDATE records SET digest = 'x' WHERE sequence = 2", f"{WEIGHED}: it does not follow"),
        ("UPDATE records SET job = 'J-1' WHERE sequence = 2", f"{LPG}: it is filed wrongly"),
        ("DELETE FROM records WHERE sequence = 2", f"chain: {LPG}."),
        ("DELETE FROM records WHERE sequence < 3", f"chain: {HAND_HELD} to {LPG}."),
        ("DELETE FROM records WHERE sequence = 1", f"{FIRST}: its record {HAND_HELD} is missing"),
        ("DELETE FROM summaries WHERE job = 'J-106'", f"{WEIGHED}: it has no summary"),
        ("UPDATE controllers SET key = 'ab'", "another controller's key"),
        ("DELETE FROM controllers", "holds no key"),
        ("UPDATE certificates SET pdf = 'x'", f"{FIRST}: its stored file"),
    ],
)
def test_each_fault_in_an_archive_is_named(verify, statement, problem):
    damage(statement)
    assert problem in " ".join(verify()["problems"])


def test_a_signed_result_that_does_not_follow_from_its_sheet_is_named(verify):
    signer = signatures.Signer(bytes(32))
    name = signatures.controller_name(signer.public_key)
    fields = vars(records.read_verified(record_bytes(1))) | {
        "controller": name,
        "core_version": cli.VERSION,
    }
    wrong = records.Record(**changed(fields, {"result.delivered.volume_L": 19.0}))
    signed = records.sign(wrong, signer)
    damage("INSERT INTO controllers VALUES (?, ?)", name, signer.public_key)
    damage(
        "INSERT INTO records VALUES (?, ?, 1, 'J-102', '', '', 'finished', ?, ?)",
        *(wrong.name, name, signatures.digest(signed), signed),
    )
    assert "does not follow from its sheet" in " ".join(verify()["problems"])


def test_a_damaged_database_is_reported(verify):
    data = Path("archive.sqlite").read_bytes()
    Path("archive.sqlite").write_bytes(data[:-40960] + bytes(40960))
    assert "database" in verify()["problems"][0]
