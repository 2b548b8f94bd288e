"""The review before a draft or an issue, with a lab's own small register."""

import json
import shutil
from datetime import date, timedelta
from pathlib import Path

import pytest

from provercal_host import register
from provercal_host.archive import open_archive
from provercal_host.calibration import Calibration
from provercal_host.parsing import read_table
from provercal_host.register import read_register
from provercal_host.review import review
from tests.host.certificates import BY, FIRST, FORMATS, SECOND, text
from tests.office import sheet_of
from tests.sheets import changed

FAULTS = Path(__file__).parents[1] / "faults"


@pytest.fixture
def run(provercal, tmp_path, monkeypatch):
    shutil.copytree(FAULTS, tmp_path / "lab")
    monkeypatch.chdir(tmp_path / "lab")
    return provercal


def issued(run, name, *flags):
    assert run("import", f"{name}.toml")[0] == 0
    return run("issue", name, *BY, *flags)


def found(run, source, kind=None):
    review = json.loads(run("certificate", source, "-o", "d.pdf", "--json")[1])["review"]
    return {each["code"]: each["message"] for each in review if kind in (None, each["kind"])}


def edited(name, changes):
    sheet = json.loads(json.dumps(read_table(FAULTS / f"{name}.toml"), default=str))
    Path("edited.json").write_text(json.dumps(changed(sheet, changes)))
    return "edited.json"


def edit_lab(old, new):
    typed = Path("lab.toml").read_text()
    assert old in typed
    Path("lab.toml").write_text(typed.replace(old, new))


def test_a_mistyped_standard_is_issued_only_despite_a_reason(run):
    status, out, err = issued(run, "mistyped-standard")
    assert (status, list(Path().glob("*.pdf"))) == (2, [])
    for said in (out, err):
        assert "5.00120 gal in this calibration, and 5.00012 gal in the register" in said
    assert run("issue", "mistyped-standard", *BY, "--despite", "The register is wrong")[0] == 1
    printed = text(f"{FIRST}.pdf")
    assert "5.00012 gal in the register" in printed
    assert "The register is wrong" in printed


@pytest.mark.parametrize(
    ("changes", "stops"),
    [
        ({"volume": "5.00012 gal"}, False),
        ({"volume": "5.00013 gal"}, True),
        ({"volume": "18.92751 L"}, False),
        ({"volume": "18.9276 L"}, True),
        ({"volume": "5.00012 gal", "reference_temperature": "15.56 degC"}, False),
        ({"volume": "5.00012 gal", "reference_temperature": "15 degC"}, True),
        ({"volume": "5.00012 gal", "expansion": "mild steel"}, True),
        ({"volume": "5.00012 gal", "expanded_uncertainty": "0.000035 gal"}, True),
        ({"volume": "5.00012 gal", "k": 2.5}, True),
        ({"certificate": None}, True),
        ({"certificate": "ex-24-101"}, True),
        ({"certificate": "EX24101"}, True),
        ({"certificate": "EX-19-007"}, False),
    ],
)
def test_which_values_contradict_the_register(run, changes, stops):
    sheet = edited("mistyped-standard", {f"standard.0.{key}": v for key, v in changes.items()})
    assert bool(found(run, sheet, "stop")) == stops


def test_what_could_not_be_compared_is_a_warning(run):
    earlier = edited("mistyped-standard", {"standard.0.certificate": "EX-19-007"})
    assert "EX-19-007 of standard 1187" in found(run, earlier, "warning")["another_certificate"]
    assert "no standard 2001" in found(run, "no-traceability.toml", "warning")["not_in_register"]


@pytest.mark.parametrize(
    "change",
    [{"expansion": "265 ppm/degF"}, {"reference_temperature": "20 degC"}, {"tolerance": "0.5 %"}],
)
def test_a_prover_that_differs_from_the_register_is_a_warning(run, change):
    listed = read_table(FAULTS / "standard-by-id.toml")["prover"] | {"tolerance": "0.0025 gal"}
    lines = "".join(f'{key} = "{value}"\n' for key, value in listed.items())
    edit_lab("[lab]", f"[[prover]]\n{lines}[lab]")
    assert "prover_differs" not in found(run, "standard-by-id.toml")
    ((key, value),) = change.items()
    message = found(run, edited("standard-by-id", {f"prover.{key}": value}))["prover_differs"]
    assert f"{value} in this calibration, and {listed[key]} in the register" in message


def test_a_job_on_the_wrong_side_of_a_standards_calibration_is_a_warning(run):
    own = {"id": "0950", "nominal": "5 gal", "division": "1 in3"}
    run("import", edited("standard-by-id", {"prover": own}))
    assert run("issue", "standard-by-id", *BY)[0] == 0

    def warned_on():
        uses = {f"run.{n}.drops.0.standard": "0950" for n in (0, 1)} | {"standard": None}
        sheets = ((day, edited("standard-by-id", uses | {"job.date": day})) for day in days)
        return [day for day, sheet in sheets if "certificate_not_in_force" in found(run, sheet)]

    days = ("2026-03-03", "2026-03-04", "2026-03-05")
    assert warned_on() == ["2026-03-05"]
    run("update-standard", "0950")
    assert warned_on() == ["2026-03-03"]


def test_a_standard_corrected_after_its_import_stops_the_issue(run):
    run("import", "standard-by-id.toml")
    edit_lab("5.00012 gal", "5.00021 gal")
    status, _, err = run("issue", "standard-by-id", *BY)
    assert (status, "5.00012 gal in this calibration, and 5.00021 gal" in err) == (2, True)


def test_a_controllers_record_is_reviewed_too(office):
    record = FORMATS / "controller" / "000001.record"
    assert found(office.run, record, "stop") == {}
    office.typed["standard"][1]["volume"] = "5.0009 gal"
    office.save()
    assert "5.0009 gal in the register" in found(office.run, record)["differs_from_register"]


def test_a_probe_corrected_while_its_job_was_under_way_stops_the_issue(office):
    record = FORMATS / "controller" / "000001.record"
    office.typed["probe"][0]["r0"] = "100.1 ohm"
    office.save()
    assert "Probe T-1 was read with other" in found(office.run, record)["differs_from_register"]
    office.typed["probe"][0]["certificate"] = "A later one"
    office.save()
    assert found(office.run, record, "stop") == {}


def test_an_overdue_standard_is_a_deviation(run):
    status, out, _ = issued(run, "overdue-standard")
    said = "0950 was due for calibration on 2025-06-30."
    assert (status, f"Deviation: {said}" in out, text(f"{FIRST}.pdf").count(said)) == (0, True, 1)


@pytest.mark.parametrize(
    ("recorded", "values"),
    [
        (None, {}),
        ("2025-06-30", {}),  # which the core has stated already
        ("2030-01-01", {"recorded_due": "2030-01-01"}),
    ],
)
def test_a_deviation_joins_the_result_once_with_its_code_and_values(run, recorded, values):
    sheet = changed(read_table(FAULTS / "overdue-standard.toml"), {"standard.0.due": recorded})
    calibration = Calibration.from_json(sheet)
    for _ in range(2):
        review(calibration, read_register(Path("lab.toml")), None, date(2026, 12, 1))
    (detail,) = calibration.result["deviation_details"]
    assert detail["code"] == "overdue"
    assert detail["values"] == {"equipment": "0950", "due": "2025-06-30", **values}
    assert calibration.result["deviations"] == [detail["message"]]


def test_a_certificate_parses_the_lab_file_once(run, mocker):
    parse = mocker.spy(register, "parse_table")
    assert run("certificate", "standard-by-id.toml", "-o", "d.pdf")[0] == 0
    assert parse.call_count == 1


@pytest.mark.parametrize(("due", "is_overdue"), [("2026-03-04", False), ("2026-03-03", True)])
def test_a_due_date_corrected_after_the_import_counts_from_the_day_after(run, due, is_overdue):
    run("import", "standard-by-id.toml")
    edit_lab("2040-06-30", due)
    assert bool(found(run, "standard-by-id", "deviation")) == is_overdue
    assert (f"1187 was due for calibration on {due}" in text("d.pdf")) == is_overdue


def test_without_a_certificate_there_is_a_warning_and_no_claim(run):
    status, out, _ = issued(run, "no-traceability")
    assert (status, "no traceability is claimed" in out) == (0, True)
    assert "are traceable" not in text(f"{FIRST}.pdf")
    assert "traceability" not in issued(run, "standard-by-id")[1]
    assert "are traceable" in text(f"{SECOND}.pdf")


def test_a_date_in_the_future_is_not_issued(run):
    status, _, err = issued(run, "future-date")
    assert (status, "2062-03-04, is in the future" in err) == (2, True)
    for days in (0, 1):
        sheet = edited("future-date", {"job.date": str(date.today() + timedelta(days))})
        assert ("future_date" in found(run, sheet, "stop")) == bool(days)


def test_a_refused_issue_lists_its_review_in_json_and_uses_no_number(run):
    status, out, _ = issued(run, "future-date", "--json")
    assert (status, json.loads(out)["review"][0]["code"]) == (2, "future_date")
    assert json.loads(issued(run, "standard-by-id", "--json")[1])["number"] == FIRST


def test_a_sheet_that_names_another_lab_than_the_register_is_warned_of(run):
    copied = edited("standard-by-id", {"lab": {"name": "EXAMPLE LAB"}})
    assert "another_lab" not in found(run, copied)
    edit_lab('"Example Lab"', '"Example State Lab"')
    assert found(run, copied).keys() & {"another_lab", "example_lab"} == {"another_lab"}


def test_warnings_go_once_their_cause_does(run):
    assert set(found(run, "standard-by-id.toml")) == {
        "no_chart_figure",
        "example_lab",
        "no_country",
    }
    edit_lab("[lab]", '[certificate]\ncountry = "US"\n[lab]')
    edit_lab('"Example Lab"', '"Example State Lab"')
    figure = {"process_sd": "0.0002 gal", "process_dof": 20}
    assert found(run, edited("standard-by-id", {"uncertainty": figure})) == {}


@pytest.mark.parametrize(
    ("typed", "meant"),
    [
        *(("20 degF", "20 °C"), ("15 degF", "15 °C"), ("40 degC", "40 °F")),
        *(("0 degF", None), ("40 degF", None), ("20 degC", None)),
    ],
)
def test_a_reference_temperature_in_the_wrong_unit_is_queried(run, typed, meant):
    sheet = edited("standard-by-id", {"prover.reference_temperature": typed})
    message = found(run, sheet, "warning").get("reference_temperature_unit")
    assert message.endswith(f"Was {meant} meant?") if meant else message is None


def test_a_check_standard_past_its_limit_stops_the_jobs_until_its_next_check(office):
    office.typed["check_standard"][0] |= {"accepted_mean": "20 L", "accepted_sd": "1 mL"}
    office.save()
    for reading, day in ((2.9, "01-05"), (3.1, "02-05"), (0, "03-05")):
        office.archive(sheet_of([reading - 0.5, reading + 0.5], f"2026-{day}"))
    stopped = {
        day: "check_standard"
        in found(office.run, office.archive(sheet_of([0, 1], f"2026-{day}", "M-9")), "stop")
        for day in ("02-04", "02-05", "03-04", "03-05")
    }
    assert stopped == {"02-04": False, "02-05": True, "03-04": True, "03-05": False}


def test_an_import_in_another_folder_goes_to_the_labs_archive(run, tmp_path, monkeypatch):
    assert "Made a NEW archive" in run("import", "standard-by-id.toml")[1]
    monkeypatch.chdir(tmp_path)
    lab = ("--lab", "lab/lab.toml")
    out = run("import", "lab/no-traceability.toml", *lab)[1]
    assert ("-0002" in out, "NEW" in out, Path("archive.sqlite").exists()) == (True, False, False)
    assert run("issue", "standard-by-id", *BY, *lab)[::2] == (0, "")
    run("import", "lab/no-traceability.toml")
    assert "the same certificate numbers twice" in run("import", "lab/future-date.toml", *lab)[2]


def test_an_issued_file_is_never_written_over(run):
    issued(run, "standard-by-id")
    first = Path(f"{FIRST}.pdf").read_bytes()
    run("import", "no-traceability.toml", "--archive", "second.sqlite")
    for command in (
        ("issue", "no-traceability", *BY, "--archive", "second.sqlite"),
        ("certificate", "no-traceability.toml", "-o", f"{FIRST}.pdf"),
        ("chart", "-o", f"{FIRST}.pdf"),
    ):
        status, _, err = run(*command)
        assert (status, f"is the issued certificate {FIRST}" in err) == (2, True)
    assert run("certificate", FIRST, "-o", f"{FIRST}.pdf")[0] == 0
    assert Path(f"{FIRST}.pdf").read_bytes() == first


def test_a_commit_is_synced_with_its_folder_and_keys_are_enforced(tmp_path):
    with open_archive(tmp_path / "a.sqlite", create=True) as archive:
        settings = [
            archive.database.execute(f"PRAGMA {name}").fetchone()[0]
            for name in ("journal_mode", "synchronous", "foreign_keys")
        ]
    assert settings == ["delete", 3, 1]  # SQLite numbers EXTRA as 3


def test_the_labs_own_standard_is_updated_with_the_files_comments(run):
    edit_lab('id = "0950"', '# Kept on the top shelf\nid = "0950"  # the dented one')
    before = Path("lab.toml").read_text()
    run("import", edited("standard-by-id", {"prover.id": "0950"}))
    assert 'update-standard "0950"' in run("issue", "standard-by-id", *BY)[1]
    assert (run("due")[0], "register is out of date" in run("due")[1]) == (1, True)
    assert run("update-standard", "0950", "--due", "2041-03-04")[0] == 0
    after = Path("lab.toml").read_text()
    new = [line for line in after.splitlines() if line not in before.splitlines()]
    assert new == [
        'volume = "5.0013 gal"',
        'expansion = "2.65e-5 /degF"',
        'expanded_uncertainty = "0.0022 gal"',
        "k = 2.0",
        f'certificate = "{FIRST}"',
        'due = "2041-03-04"',
    ]
    assert '# Kept on the top shelf\nid = "0950"  # the dented one' in after
    assert run("due")[0] == 0
    assert "has no newer certificate" in run("update-standard", "0950")[2]
