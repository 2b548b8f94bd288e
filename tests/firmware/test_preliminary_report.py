import itertools
import re
import subprocess
import sys
from dataclasses import replace
from pathlib import Path

import pypdfium2
import pytest

from provercal_core import VERSION, compute, resolve
from provercal_core.methods import METHODS
from provercal_firmware import record_contents
from provercal_firmware.preliminary_report import file_name, pdf_of
from provercal_wire import records
from tests.sheets import ABSENT, CUBIC_INCH, EVERY_CASE, GALLON, case, changed, expectations

LITRES = {"L": 1.0, "mL": 0.001, "gal": GALLON, "in³": CUBIC_INCH}
LITRES |= {"imp gal": 4.54609, "bbl": 42 * GALLON}
COMPUTED_CASES = [name for name in EVERY_CASE if "delivered.volume_L" in expectations(name)]
VERDICTS = {"pass": "In tolerance.", "fail": "Out of tolerance.", "undecided": "Undecided."}
PARTICULARS = {
    "lab": {"name": "Example Lab", "address": "1 Example Road"},
    "job.id": "J-7",
    "job.customer": "Example Fuel Company",
    "job.operator": "Operator 1",
    "job.date": "2026-06-15T09:00:05-06:00",
    "job.seals": ["A-1001", "A-1002"],
    "prover.condition": "Dent below the neck",
}
TESTS = Path(__file__).parent.parent
STORED_RECORDS = sorted(TESTS.rglob("*.record"))
CORRECTION = {"entry": "Run 1", "old": "5 in3", "new": "-5 in3", "time": "2026-06-15T09:12:40Z"}


def record_of(name, changes=None, afterwards=None):
    """`afterwards` changes the sheet once it has been computed."""
    sheet = resolve(changed(case(name), changes or {}))
    result, sheet = compute(sheet), changed(sheet, afterwards or {})
    return records.Record("0A1B2C3D", 7, "", "", records.FINISHED, "", VERSION, sheet, result, [])


def sheet_behind(mocker, record):
    """Return the sheet that the report will get. A test can then add what no reader allows."""
    sheet = record_contents.sheet_of(record)
    mocker.patch.object(record_contents, "sheet_of", return_value=sheet)
    return sheet


def page_of(record):
    (page,) = pypdfium2.PdfDocument(pdf_of(record))
    return page


def lines_of(record):
    text = page_of(record).get_textpage().get_text_range()
    return [" ".join(line.split()) for line in text.replace("\u200b", "").splitlines()]


def text_of(record):
    return " ".join(lines_of(record))


def row(lines, label):
    """What follows `label` on the first line that starts with it."""
    return next(line for line in lines if re.match(label, line)).split(") ", 1)[-1]


def figures(line):
    """Each volume on a line, as its litres, half of its last digit in litres, and its unit."""
    found = re.findall(r"([−+]?\d+(?:\.(\d+))?) (L|mL|gal|in³|imp gal|bbl)", line)
    return [
        (float(number.replace("−", "-")) * LITRES[unit], LITRES[unit] / 2 / 10 ** len(places), unit)
        for number, places, unit in found
    ]


def assert_nothing_overprints(page):
    """No two letters overlap, and none is in the margins. The slanting watermark is left out."""
    text, (width, height) = page.get_textpage(), page.get_size()
    boxes = sorted(
        text.get_charbox(n)
        for n in range(text.count_chars())
        if chr(pypdfium2.raw.FPDFText_GetUnicode(text, n)).isalnum()
        and abs(pypdfium2.raw.FPDFText_GetCharAngle(text, n)) < 0.01
    )
    assert len(boxes) > 500
    for n, (left, bottom, right, top) in enumerate(boxes):
        assert 49 < left < right < width - 49 and 20 < bottom < top < height - 40
        for other in itertools.takewhile(lambda box: box[0] < right - 1.2, boxes[n + 1 : n + 200]):  # noqa: B023
            assert other[1] >= top or other[3] <= bottom, (left, bottom)


def test_the_cases_cover_every_method():
    assert {case(name)["method"] for name in COMPUTED_CASES} == set(METHODS)


@pytest.mark.parametrize("name", COMPUTED_CASES)
def test_each_volume_stands_in_its_row_and_column_in_the_provers_unit(name):
    record, expected = record_of(name), expectations(name)
    lines = lines_of(record)
    unit = record.sheet["prover"]["nominal"].partition(" ")[2].replace("in3", "in³")
    labels = {
        "delivered": r"As (found and )?left \d",
        "as_found": r"As found \d",
        "contained": r"To contain \(dry\) \d",
    }
    assert re.fullmatch(
        "Volume Error( Error on the scale)? Uncertainty U k", row(lines, "Volume E")
    )
    for key, label in labels.items():
        if key not in record.result:
            assert not any(re.match(label, line) for line in lines)
            continue
        volume, error, *on_scale, uncertainty = figures(row(lines, label))
        assert volume[1:] == error[1:] == uncertainty[1:] and volume[2] == unit
        assert 19 <= uncertainty[0] / uncertainty[1] <= 199  # two significant digits
        places = [("volume_L", volume), ("expanded_uncertainty_L", uncertainty)]
        for quantity, (shown, rounding, _) in places + [("error_L", x) for x in (error, *on_scale)]:
            if want := expected.get(f"{key}.{quantity}"):
                assert shown == pytest.approx(want["value"], abs=rounding + want["within"])
    if "conformity" in expected:
        verdict = f"{VERDICTS[expected['conformity']]} {record.result['conformity_message']}"
        assert f"left {verdict}" in " ".join(lines)
    for check in record.result["checks"].values():
        assert (check["message"] in " ".join(lines)) is not check["passed"]


def test_the_particulars_stand_beside_their_labels():
    text = text_of(record_of("transfer-adjusted", PARTICULARS))
    for phrase in (
        "PRELIMINARY REPORT: NOT A CERTIFICATE",
        "Example Lab 1 Example Road",
        "Customer Example Fuel Company Job J-7 Date 2026-06-15 09:00 Operator Operator 1",
        "Prover P-1 Nominal volume 100 L Reference temperature 20 °C",
        "Reference pressure Atmospheric",
        "Method Volume transfer (NIST SOP 19)",
        "Condition as received Dent below the neck",
        "Seals A-1001, A-1002",
        "Volume to deliver at 20 °C, at the zero of the neck scale",
        "As found 99.999 L −0.001 L −1 mL 0.018 L 2.00",
        "As left 100.002 L +0.002 L +2 mL 0.018 L 2.00",
        "probability of 95.45 %",
        "Tolerance ±0.05 % (±0.0500 L)",
        "Every check passed.",
        "Deviations None were recorded.",
        "record 0A1B2C3D-0007",
    ):
        assert phrase in text
    assert not re.search("SIMULATED|Corrected entries|Notes|Pressure corrections", text)


def test_a_simulated_job_is_marked_on_the_page_and_in_the_name():
    record = record_of("transfer-adjusted", {"job.simulated": True})
    assert "SIMULATED: no real prover was measured" in text_of(record)
    assert file_name(record) == "preliminary_SIMULATED_P-1_0A1B2C3D-0007.pdf"


def test_as_found_and_as_left_each_have_their_own_verdict():
    text = text_of(record_of("lpg-upper-scale-moved", {"lpg.as_found_readings": ["-300 mL"]}))
    assert "As found Out of tolerance. The error less its uncertainty is outside" in text
    assert "As left In tolerance. The error plus its uncertainty is inside" in text


def test_without_a_tolerance_there_is_no_verdict():
    text = text_of(record_of("transfer-adjusted", {"prover.tolerance": ABSENT}))
    assert "No tolerance was given" in text and "In tolerance" not in text


def test_a_prover_that_was_only_filled_dry_is_stated_to_contain():
    dry_only = {f"run.{n}.drained": ABSENT for n in range(3)}
    text = text_of(record_of("weighing-slicker-plate", dry_only))
    assert re.search("Volume to contain at .*, at the slicker plate", text)
    assert "As found and left 5.00062 gal +0.00062 gal 0.00060 gal 2.26" in text


@pytest.mark.parametrize(
    ("name", "pressure", "kilopascals", "neck"),
    [("lpg-upper-scale-moved", "kPa", 1, "mL"), ("lpg-up-and-down", "psig", 6.894757, "in³")],
)
def test_the_lpg_table_is_in_the_sheets_units(name, pressure, kilopascals, neck):
    record, expected = record_of(name), expectations(name)
    lines = lines_of(record)
    assert f"Reference pressure {record.sheet['lpg']['reference_pressure']}" in " ".join(lines)
    for label, key, factor in (
        (f"Gauge pressure ({pressure})", "pressure_kPa", kilopascals),
        (f"Correction ({neck})", "correction_L", LITRES[neck]),
        (f"Error ({neck})", "error_L", LITRES[neck]),
    ):
        shown = row(lines, re.escape(label)).replace("−", "-").split()
        assert len(shown) == len(record.result["lpg"]["table"])
        for n, number in enumerate(shown):
            want = expected[f"lpg.table.{n}.{key}"]["value"] / factor
            rounding = 0.51 / 10 ** len(number.partition(".")[2])
            assert float(number) == pytest.approx(want, abs=rounding)


def test_deviations_corrections_and_notes_stand_under_their_headings():
    later = {"job.corrections": [CORRECTION], "job.notes": ["Gate code changed"]}
    text = text_of(record_of("transfer-adjusted", {"job.deviations": ["It rained."]}, later))
    assert (
        "Deviations • It rained. "
        "Corrected entries • Run 1: changed from 5 in³ to -5 in³ (2026-06-15 09:12) "
        "Notes • Gate code changed"
    ) in text


@pytest.mark.parametrize("name", ["transfer-adjusted", "lpg-leaking"])
@pytest.mark.parametrize(("count", "words"), [(14, 1), (22, 1), (500, 1), (9, 330), (500, 330)])
def test_what_does_not_fit_is_counted(name, count, words):
    deviations = [f"Deviation {n}:" + " water" * words for n in range(count)]
    later = {"job.corrections": [CORRECTION] * count, "job.notes": ["A note."]}
    record = record_of(name, PARTICULARS | {"job.deviations": deviations}, later)
    text = text_of(record)
    listed = re.search("Deviations (.*) Corrected entries (.*) Notes • A note.", text)
    for part, total in zip(listed.groups(), (len(record.result["deviations"]), count), strict=True):
        more = re.search(r"(\d+) more stands? in the record", part)
        assert 0 < part.count("•") == total - (int(more[1]) if more else 0)
    assert ("… [more in the record]" in text) is (words > 1)
    assert_nothing_overprints(page_of(record))


def fullest_record(mocker, text):
    keys = "lab.name lab.address prover.id prover.condition job.id job.customer job.operator"
    lists = {"job.seals": [text] * 20, "job.deviations": [text] * 500}
    readings = [{"pressure": f"{5 * n} psig", "reading": f"{-n} in3"} for n in range(41)]
    changes = dict.fromkeys(keys.split(), text) | lists | {"lpg.readings": readings}
    later = {"job.corrections": [CORRECTION | {"old": text}] * 500}
    record = record_of("lpg-up-and-down", changes | {"job.simulated": True}, later)
    sheet_behind(mocker, record).job.notes = [text] * 500
    for check in record.result["checks"].values():
        check["passed"] = False
    return record


@pytest.mark.parametrize("text", ["W" * 2000, "Long words " * 180, "line\n" * 400], ids="WLn")
def test_the_fullest_record_is_still_one_legible_page(mocker, text):
    record = fullest_record(mocker, text)
    assert_nothing_overprints(page_of(record))
    shown = text_of(record)
    assert all(check["message"] in shown for check in record.result["checks"].values())
    assert "11 more stand in the record" in shown  # of the pressures
    assert re.search(r"and 1\d more in the record", shown)  # of the seals


def test_users_text_stays_text():
    text = '#pagebreak() *a* _b_ $x$ <l> @r \\ ] -- "q" // c'
    later = {"job.customer": text, "job.seals": [text], "job.notes": [text]}
    assert (
        text_of(record_of("transfer-adjusted", {"job.deviations": [text]}, later)).count(text) == 4
    )


def test_letters_that_cannot_be_printed_do_not_stop_the_report(mocker):
    record = record_of("transfer-adjusted")
    sheet_behind(mocker, record).job.customer = "Ærø 水 \x00\x1b\ud800\u202e Łódź"
    assert re.search("Customer Ærø.* Łódź", text_of(record))


def test_a_controllers_own_record_gives_the_same_bytes_each_time(quick):
    job = quick("hand-held")
    job.bench.run_job()
    record = records.read_verified(job.bench.controller.store.record_bytes(1))
    assert pdf_of(record) == pdf_of(record)
    assert re.search("SIMULATED.*Example Lab.*Operator 1.*Prover M-5", text_of(record))


@pytest.mark.parametrize("path", STORED_RECORDS, ids=lambda path: str(path.relative_to(TESTS)))
def test_a_record_that_an_earlier_version_signed_gives_its_report(path):
    record = records.read_verified(path.read_bytes())
    assert f"Prover {record.sheet['prover']['id']} Nominal volume" in text_of(record)


def test_a_record_without_a_result_is_refused():
    record = replace(record_of("transfer-adjusted"), status=records.ABANDONED, result={})
    with pytest.raises(ValueError, match="abandoned"):
        pdf_of(record)


@pytest.mark.parametrize(
    ("prover", "part"),
    [
        ("P-100", "P-100_"),
        ('../a\\b:c*?"<>|\x00. ', "a-b-c_"),
        ("Nº 5 Müller", "No-5-Muller_"),
        ("水", ""),
        ("x" * 2000, "x" * 40 + "_"),
    ],
    ids=["plain", "forbidden", "accents", "no Latin", "long"],
)
def test_the_file_name_is_safe_on_fat(mocker, prover, part):
    record = record_of("transfer-adjusted")
    sheet_behind(mocker, record).prover.id = prover
    assert file_name(record) == f"preliminary_{part}0A1B2C3D-0007.pdf"


def test_the_typesetter_is_not_loaded_until_it_is_needed():
    code = "import sys, provercal_firmware.preliminary_report; sys.exit('typst' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", code], check=False).returncode == 0
