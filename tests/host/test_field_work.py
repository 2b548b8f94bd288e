"""A job that left the script, in the office: forms, reports, charts, exports and old records."""

import csv
import json
from dataclasses import replace
from pathlib import Path

import pytest

from provercal_core import VERSION, compute
from provercal_host.archive.summaries import summary_of
from provercal_host.calibration import Calibration
from provercal_host.certificate import certificate_pdf
from provercal_host.parsing.sheets import read_sheet_file
from provercal_host.report import terminal
from provercal_wire import records
from provercal_wire.signatures import Signer, controller_name
from tests.core.generated import from_the_field
from tests.core.gtc_models import statements
from tests.host.certificates import BY, FIRST, enter_office, record_bytes, text
from tests.host.forms import filled
from tests.host.test_dcc import dcc_of, found, numbers, schema  # noqa: F401
from tests.sheets import ABSENT, by_hand, case, changed, eventful, warming

DISAGREE = "The as-found runs disagree. The range of 2 runs is 0.0800 L; the limit is 0.0200 L"
BOTH = pytest.mark.parametrize("sheet", [eventful(), warming()], ids=["transfer", "lpg"])


def on_paper(sheet):
    return text(certificate_pdf(Calibration.from_json(sheet))).replace("−", "-")


def on_the_terminal(sheet):
    return " ".join(terminal.report(Calibration.from_json(sheet)).split())


def saved(sheet, path):
    path.write_text(json.dumps(sheet))
    return path


@pytest.mark.parametrize("show", [on_paper, on_the_terminal])
def test_a_report_tells_what_happened(show):
    said = show(eventful())
    for words in (
        DISAGREE,
        "Run 1, neck reading -40 mL 40 mL 2026-03-04 09:30:00-07:00",
        "Seal (empty) A-17",
        "Wind from the north",
        "Adjusted reading set aside: the plate slipped",
        "The crew confirmed that the prover is that far out.",
        "Refilling to the bottom zero",
    ):
        assert words in said


def test_the_certificate_gives_the_condition_the_glassware_and_the_refill():
    said = on_paper(eventful())
    assert "Condition as received Dented; lower seal broken" in said
    assert "3 L added, 0.5 L removed; refilled to the zero" in said
    assert "Before run 4 the prover was drained completely and then refilled" in said


def test_an_uneventful_certificate_says_none_of_it():
    said = on_paper(case("lpg-up-and-down"))
    for words in ("Corrected", "crew's notes", "refilled", "glassware", "beyond SOP", "Well"):
        assert words not in said


def test_the_certificate_shows_the_warming_and_says_that_it_goes_beyond_the_sop():
    """By iapws, 100 L rises 16.2 mL by 21 °C, 51.7 mL by 23 °C and 91.2 mL by 25 °C."""
    said = on_paper(warming())
    for words in (
        "This correction goes beyond SOP 21",
        "since the last run +4.00 °C",
        "subtracted (beyond SOP 21) +71 mL",
        "Well temperatures at those readings 21 °C",
        "2 700 kPa -2 mL 23 °C +52 mL -54 mL",
        "Water temperature 20.00 °C to 26.00 °C",
    ):
        assert words in said


@pytest.mark.parametrize(("reading", "failed"), [(1004, False), (1006, True)])
def test_a_failed_neck_scale_comes_with_what_to_do(reading, failed):
    neck = {"start": "0 mL", "additions": [{"volume": "1 L", "reading": f"{reading} mL"}]}
    said = on_paper(by_hand([0, 0], {"neck": neck}))
    advice = f"either replace the scale, or multiply each reading by {1000 / reading:.4f}"
    assert (advice in said) is failed


@BOTH
def test_the_dcc_is_valid(schema, sheet):  # noqa: F811
    schema.assertValid(dcc_of(sheet))


def test_the_dcc_has_the_corrections_the_notes_and_the_warming():
    said = found(dcc_of(eventful()), "dcc:declaration/dcc:content")
    assert {"Entry: Seal; Old value: (empty); New value: A-17", "Wind from the north"} <= set(said)
    path = "dcc:result[dcc:name/dcc:content='Warming during the pressure test']//si:value"
    assert numbers(dcc_of(warming()), path) == pytest.approx([4, 0.0714], abs=2e-4)


def test_a_dropped_reading_is_on_no_chart():
    summary = summary_of(records.read_verified(record_bytes(1)), Calibration.from_json(eventful()))
    assert (summary.runs, summary.mean_l, summary.range_l) == pytest.approx((2, 102.497, 0.002))


def test_monte_carlo_draws_the_well_the_glassware_and_the_refill(provercal, tmp_path):
    sheet = changed(from_the_field("lpg", 1), {"uncertainty.well_temperature": "1 degC"})
    sheet["run"][-1]["refilled_to_zero"] = True
    path = saved(sheet, tmp_path / "sheet.json")
    drawn = json.loads(provercal("compute", path, "--json", "--monte-carlo")[1])["monte_carlo"]
    expected = statements(sheet)["delivered"]
    u = expected["standard_uncertainty_L"]
    assert drawn["delivered"]["mean_L"] == pytest.approx(expected["volume_L"], abs=0.05 * u)
    assert drawn["delivered"]["standard_uncertainty_L"] == pytest.approx(u, rel=0.05)


@BOTH
def test_it_is_imported_issued_verified_and_exported(provercal, tmp_path, monkeypatch, sheet):
    enter_office(tmp_path, monkeypatch)
    sheet = changed(sheet, {"job.id": "J-9", "job.date": "2026-03-04"})
    for command in (
        ("import", saved(sheet, tmp_path / "typed.json")),
        ("issue", "J-9", *BY),
        ("verify", f"{FIRST}.pdf"),
        ("verify",),
        ("export", "J-9", "-o", "again.json"),
        ("export", "J-9", "-o", "job.csv"),
        ("export", "J-9", "-o", "job.xlsx"),
    ):
        status, out, err = provercal(*command)
        assert status == 0, (command, out, err)
    assert compute(read_sheet_file(Path("again.json")).written) == compute(sheet) | {"defaults": {}}
    (observations,) = tmp_path.glob("*observations*.csv")
    rows = [row[1:] for row in csv.reader(observations.read_text("utf-8-sig").splitlines())]
    assert (
        ["lpg, readings 2", "temperature", "23.0", "degC"]
        if "lpg" in sheet
        else ["job, corrections 1", "old", "-40.0", "mL"]
    ) in rows


@pytest.mark.parametrize(("version", "status"), [("0.1.0", 0), (VERSION, 1)])
def test_an_older_cores_verdict_as_found_is_corrected(office, version, status):
    """That core said "pass" here. From this one, the same result would be a forgery."""
    sheet, signer = by_hand([40, (-40, 0), 0], {"job.id": "J-9"}), Signer(bytes(32))
    name = controller_name(signer.public_key)
    old = replace(
        records.read_verified(record_bytes(1)),
        controller=name,
        job="J-9",
        core_version=version,
        sheet=sheet,
        result=changed(compute(sheet), {"as_found.conformity": "pass"}),
    )
    Path("r.record").write_bytes(records.sign(old, signer))
    assert office.run("import", "r.record", "--trust", name)[0] == status
    if status == 0:
        assert office.run("certificate", "J-9", "-o", "draft.pdf")[0] == 0
        said = text("draft.pdf")
        assert "As found: undecided. " + DISAGREE in said
        assert "corrects it (as_found.conformity)" in said


@pytest.mark.parametrize(
    "sheet",
    [
        eventful({"job": ABSENT, "uncertainty.refill": "7 mL", "uncertainty.glassware": "0.2 %"}),
        warming({"uncertainty.well_temperature": "0.3 degC", "run.1.refilled_to_zero": True}),
        changed(case("reverse-transfer"), {"run.0.received.added": "2 mL"}),
        changed(case("weighed-fills"), {"run.0.removed": "2 mL"}),
    ],
    ids=lambda sheet: sheet["method"],
)
def test_a_form_gives_the_sheets_result(provercal, tmp_path, sheet):
    form = filled(provercal, tmp_path / "form.xlsx", sheet)
    form.boxes("Job", {"Over 2 % out, confirmed": True})
    form.rows("Notes", [{"Note": "Wind from the north"}])
    read = read_sheet_file(form.saved()).written
    assert read["job"] == {"far_from_nominal_confirmed": True, "notes": ["Wind from the north"]}
    assert compute(read) == compute(sheet | {"job": read["job"]})


@pytest.mark.parametrize(
    ("sheet", "title", "label", "value", "cause"),
    [
        (eventful(), "Run 2: prover", "That reading left out because", "no", "is no reason"),
        (eventful(), "Run 1: prover", "That reading left out because", "slip", "no adjusted_"),
        (warming(), "Pressure test", "As-found temperature 2", 21, "As-found reading 2, which"),
        (warming(), "Pressure test", "As-found temperature 1", 45, "under 40 °C"),
        (warming(), "Pressure test", "As-found temperature 1", None, "is missing"),
    ],
)
def test_a_bad_box_is_refused_by_its_cell(provercal, tmp_path, sheet, title, label, value, cause):
    form = filled(provercal, tmp_path / "form.xlsx", sheet)
    cell = form.box(title, label)
    cell.value = value
    status, _, err = provercal("compute", form.saved())
    assert status == 2
    assert f": {cell.coordinate}: " in err
    assert cause in err
