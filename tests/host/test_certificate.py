import json

import pytest

from provercal_host.calibration import Calibration
from provercal_host.certificate import certificate_pdf
from provercal_host.report.temperature_table import corrections_section, temperature_corrections
from tests.host.certificates import pages
from tests.sheets import CASES, CUBIC_INCH, EVERY_CASE, GALLON, case, changed, plain

# Those two typed cases are typed-windows, spelled in other ways.
NOT_PRINTED = ("refused", "typed-symbols", "typed-decimal-comma")

# SOP 19 appendix B, for 100 gal at 60 °F: °F, then in³ and gal for mild steel and for stainless.
APPENDIX_B = """
-20 -34 -0.149 -49 -0.212   -15 -32 -0.139 -46 -0.199   -10 -30 -0.130 -43 -0.186
 -5 -28 -0.121 -40 -0.172     0 -26 -0.112 -37 -0.159     5 -24 -0.102 -34 -0.146
 10 -21 -0.093 -31 -0.133    15 -19 -0.084 -28 -0.119    20 -17 -0.074 -24 -0.106
 25 -15 -0.065 -21 -0.093    30 -13 -0.056 -18 -0.079    35 -11 -0.047 -15 -0.066
 40  -9 -0.037 -12 -0.053    45  -6 -0.028  -9 -0.040    50  -4 -0.019  -6 -0.026
 55  -2 -0.009  -3 -0.013    60   0  0.000   0  0.000    65   2  0.009   3  0.013
 70   4  0.019   6  0.026    75   6  0.028   9  0.040    80   9  0.037  12  0.053
 85  11  0.046  15  0.066    90  13  0.056  18  0.080    95  15  0.065  21  0.093
100  17  0.074  24  0.106   105  19  0.084  28  0.119   110  21  0.093  31  0.133
115  24  0.102  34  0.146   120  26  0.112  37  0.159
"""


def text_of(sheet):
    return " ".join(pages(certificate_pdf(Calibration.from_json(sheet))))


@pytest.mark.parametrize(("steel", "column"), [("mild steel", 1), ("stainless", 3)])
def test_the_temperature_corrections_are_those_of_appendix_b(steel, column):
    prover = Calibration.from_json(plain({"prover.expansion": steel})).sheet.prover
    numbers = [float(each) for each in APPENDIX_B.split()]
    published = list(zip(numbers[::5], numbers[column::5], numbers[column + 1 :: 5], strict=True))
    for (celsius, litres), row in zip(temperature_corrections(prover), published, strict=True):
        assert celsius * 1.8 + 32 == pytest.approx(row[0], abs=1e-9)
        assert litres / CUBIC_INCH == pytest.approx(row[1], abs=0.5)
        assert litres / GALLON == pytest.approx(row[2], abs=0.000501)
    grid = corrections_section(prover).blocks[1]
    shown = [row[at : at + 3] for at in (0, 3, 6) for row in grid.rows if row[at]]
    for cells, row in zip(shown, published, strict=True):
        # The appendix rounds an exact half either way.
        assert [float(cell) for cell in cells] == pytest.approx(row, abs=0.00101)


def test_a_records_certificate_has_all_that_sop_19_asks_for(crew):
    crew = crew("bad-run", quick=True)
    record = crew.finish()
    every_page = pages(certificate_pdf(crew.office.calibration("J-101")))
    for number, page in enumerate(every_page, 1):
        assert "SIMULATED" in page
        assert record.name in page
        assert f"Page {number} of {len(every_page)}" in page
    text, run = " ".join(every_page), record.sheet["run"][0]
    for wanted in (
        "Volume to deliver at 60 °F",
        f"As left {record.result['delivered']['volume_L'] / GALLON:.3f} gal",
        f"As found {record.result['as_found']['volume_L'] / GALLON:.3f} gal",
        "As found: out of tolerance",
        "Material Mild steel",
        "Cubical expansion 1.86 × 10⁻⁵ /°F",
        "Construction Graduated neck",
        "Markings Serial 0100",
        "Tolerance ±0.05 %",
        "Customer's purchase specification",
        f"Air temperature {float(record.sheet['job']['air']['temperature'][:4]) * 1.8 + 32:.1f} °F",
        "T-1 Water temperature 0.03 °C, k = 2 EX-2026-021",
        "Relative humidity 4",
        "Barometric pressure 29.",
        run["drops"][1]["temperature"].replace("degC", "°C"),
        "0.003 785 411 784 m³",
        "Set aside: A leak or a spill",
        "EX-2026-011",
        record.sheet["job"]["seals"][0],
        "Uncertainty budget: as found",
        "Temperature corrections",
    ):
        assert wanted in text


@pytest.mark.parametrize("name", [n for n in EVERY_CASE if not n.startswith(NOT_PRINTED)])
def test_each_case_prints_and_is_marked_if_a_check_failed(provercal, tmp_path, name):
    status, _, _ = provercal("certificate", CASES / f"{name}.toml", "-o", tmp_path / "c.pdf")
    assert status == provercal("compute", CASES / f"{name}.toml")[0]
    for page in pages(tmp_path / "c.pdf"):
        assert ("NOT VALID" in page) is bool(status)
        assert "SIMULATED" not in page


def test_users_text_is_printed_as_typed():
    name = 'Müller & Søn <#1> $x$ *Ltd* #panic("x") \\ Łódź Пример'
    sheet = plain({"job.customer": name, "lab.name": name, "job.deviations": [name]})
    assert text_of(sheet).count(name) == 3


def test_details_that_are_absent_are_said_to_be():
    assert "Air temperature Not recorded" in text_of(case("transfer-one-drop"))


def test_the_same_sheet_gives_the_same_file():
    assert certificate_pdf(Calibration.from_json(plain())) == certificate_pdf(
        Calibration.from_json(plain())
    )


def test_letters_that_the_fonts_lack_are_refused_and_not_printed_as_boxes(provercal, tmp_path):
    (tmp_path / "s.json").write_text(json.dumps(plain({"job.customer": "校准"})))
    status, _, err = provercal("certificate", tmp_path / "s.json", "-o", tmp_path / "c.pdf")
    assert (status, "fonts have no letter" in err) == (2, True)
    assert not (tmp_path / "c.pdf").exists()


def test_a_slip_in_the_output_name_overwrites_nothing(provercal, tmp_path):
    sheet = tmp_path / "s.json"
    sheet.write_text(json.dumps(plain()))
    assert provercal("certificate", sheet, "-o", sheet)[0] == 2
    assert provercal("certificate", sheet, "-o", tmp_path / "absent" / "c.pdf")[0] == 2
    assert json.loads(sheet.read_text()) == plain()


def test_an_lpg_certificate_has_all_that_sop_21_asks_for(crew):
    crew = crew("lpg", quick=True)
    record = crew.finish()
    text = " ".join(pages(certificate_pdf(crew.office.calibration("J-104"))))
    for wanted in (
        "Volume to deliver at 60 °F and 100 psig",
        "NIST SOP 21",
        "total drain time, from the opening of the valve, was 1",
        "Correction (gal)",
        "The data are linear",
        f"(NSCV) is {record.result['neck']['nscv']:.4f}",
        "LPG clings",
        "Meniscus at the bottom zero",
        "Reading of the pressure gauge",
        "Compressibility of the water",
        "Gauge error",
        "PT-1 Pressure, beside the gauge 0.3 psig, k = 2",
        "F-1",
    ):
        assert wanted in text


def test_the_sops_own_pressure_corrections_are_printed():
    text = text_of(case("lpg-sop21-example")).replace("−", "-")
    for row in ("0 psig -0.108 gal", "50 psig -0.054 gal", "150 psig +0.034 gal", "0.33 in up"):
        assert row in text


def test_corrections_that_are_not_linear_are_interpolated():
    text = text_of(changed(case("lpg-sop21-example"), {"lpg.readings.0.reading": "0.2 gal"}))
    assert "not linear, so interpolate" in text
    assert "Fitted correction" not in text


def test_a_weighings_certificate_shows_its_scale_its_weights_and_its_points(crew):
    crew = crew("scale-calibration", quick=True)
    record = crew.finish()
    text = " ".join(pages(certificate_pdf(crew.office.calibration("J-109"))))
    for wanted in (
        "SP 250-72 4.1",
        f"To contain {record.result['contained']['volume_L'] / GALLON:.5f} gal",
        f"prover would deliver {record.result['viscosity_corrected_L'] / GALLON:.5f} gal",
        f"W-4 has a true mass of {record.result['weights'][0]['mass_kg']:.5f} kg",
        "The four readings",
        "Residual (g)",
        "Relative bias",
        "Correction (in³)",
        "Span of the scale",
        "Viscosity of the water",
        "EX-2026-041",
        record.sheet["run"][2]["drained"],
    ):
        assert wanted in text
