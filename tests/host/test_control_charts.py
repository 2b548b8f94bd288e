import json
from datetime import date, timedelta
from pathlib import Path

import numpy
import pytest
from scipy import stats

from provercal_host.archive import open_archive
from provercal_host.control_charts import statistics
from provercal_host.register import read_register
from provercal_host.sync.outgoing_pack import pack_to_send
from tests.host.certificates import pages
from tests.office import sheet_of
from tests.sheets import GALLON, case, changed

READINGS = numpy.round(numpy.random.default_rng(5).normal(0, 0.5, (12, 2)), 2)
READINGS += numpy.linspace(0, -4, 12).round(2)[:, None]  # the check standard grows
DAYS = [date(2025, 1, 6) + timedelta(28 * month) for month in range(12)]
MEANS = 20 - READINGS.mean(axis=1) / 1000
POOLED = numpy.sqrt(READINGS.var(axis=1, ddof=1).mean()) / 1000


@pytest.fixture
def checked(office):
    for readings, day in zip(READINGS, DAYS, strict=True):
        Path(f"{day}.json").write_text(json.dumps(sheet_of(readings, str(day))))
    office.run("import", *(f"{day}.json" for day in DAYS))
    return office


def figures_for(job, simulated=False):
    with open_archive(Path("archive.sqlite")) as archive:
        pack = pack_to_send(read_register(Path("lab.toml")), archive, len, "", simulated)
    return next(each for each in pack.jobs if each.id == job).sheet["uncertainty"]


def test_a_check_standards_figures_are_scipys(checked):
    checked.typed["check_standard"][0] |= {
        "reference_volume": "19.999 L",
        "reference_uncertainty": "2 mL",
    }
    checked.save()
    (chart,) = checked.json("chart")["check_standards"]
    others = [numpy.delete(MEANS, n) for n in range(12)]
    t = [(own - rest.mean()) / rest.std(ddof=1) for own, rest in zip(MEANS, others, strict=True)]
    assert [point["t"] for point in chart["points"]] == pytest.approx(t, abs=1e-6)
    interval = stats.ttest_1samp(MEANS, 19.999).confidence_interval()
    expanded = numpy.hypot((interval.high - interval.low) / 2, 0.002)
    bias = MEANS.mean() - 19.999
    assert list(chart["bias"].values()) == pytest.approx([bias, bias / expanded])
    fit = stats.linregress([day.toordinal() / 365.25 for day in DAYS], MEANS)
    drift = [fit.slope, stats.t.ppf(0.975, 10) * fit.stderr]
    assert list(chart["drift"].values()) == pytest.approx(drift)
    checked.run("chart", "-o", "charts.pdf")
    assert "a year at 95 %, SIGNIFICANT" in pages("charts.pdf")[0]


@pytest.mark.parametrize(
    ("reading", "state", "status"),
    [(-1.9, "in control", 0), (2.1, "warning", 0), (-3.1, "action", 1), (3.1, "action", 1)],
)
def test_warning_is_at_two_and_action_at_three(office, reading, state, status):
    office.typed["check_standard"][0] |= {"accepted_mean": "20 L", "accepted_sd": "1 mL"}
    office.save()
    office.archive(sheet_of([reading - 0.1, reading + 0.1], "2026-01-05"))
    (point,) = office.json("chart")["check_standards"][0]["points"]
    assert (point["t"], point["state"]) == (pytest.approx(-reading), state)
    assert office.run("chart")[0] == status


def test_the_limits_of_s_are_the_f_test_and_99_73_per_cent():
    limits = statistics.sd_limits(statistics.SdEstimate(2.0, 20), runs=3)
    assert (limits.warning / 2) ** 2 == pytest.approx(stats.f.ppf(0.95, 2, 20))
    assert (limits.action / 2) ** 2 == pytest.approx(stats.f.ppf(0.9973, 2, 20))


def test_failed_runs_are_charted_and_as_found_never_mixes_with_as_left(office):
    failed, adjusted = sheet_of([0, 9, 0], "2026-01-05", "A"), sheet_of([40, 1], "2026-01-06", "B")
    failed["run"][1]["excluded"] = "A spill"
    adjusted["run"][0]["adjusted_reading"] = "0 mL"
    for sheet in (failed, adjusted, sheet_of([0, 8], "2026-01-07", "C")):
        office.archive(sheet)
    (chart,) = office.json("chart")["repeatability"]
    assert [point["range_L"] for point in chart["points"]] == pytest.approx([0.009, 0.001, 0.008])
    assert chart["pooled"]["degrees_of_freedom"] == 4


def test_a_dry_run_is_not_charted_with_wetted_ones(office):
    sheet = sheet_of([-10, 0, 1], "2026-01-05")
    sheet["run"][0]["into_dry"] = True
    office.archive(sheet)
    charts = office.json("chart")
    (point,) = charts["repeatability"][0]["points"]
    assert (point["runs"], point["range_L"]) == (2, pytest.approx(0.001))
    assert charts["check_standards"][0]["points"][0]["volume_L"] == pytest.approx(19.9995)


def test_an_lpg_check_standard_is_charted_at_its_reference_pressure(office):
    particulars = {"prover.id": "CS-5", "job.date": "2026-01-05"}
    office.archive(changed(case("lpg-sop21-example"), particulars))
    (point,) = office.json("chart")["check_standards"][0]["points"]
    assert point["volume_L"] / GALLON == pytest.approx(100.018, abs=0.0005)  # SOP 21 appendix A


def test_a_check_standards_unlike_volumes_share_no_chart(office):
    colder = changed(sheet_of([0, 1], "2026-01-06"), {"prover.reference_temperature": "4 degC"})
    for sheet in (sheet_of([0, 1], "2026-01-05"), colder):
        office.archive(sheet)
    charts = office.json("chart")["check_standards"]
    assert [each["basis"] for each in charts] == ["delivered at 20.0 °C", "delivered at 4.0 °C"]


def test_places_and_sizes_have_their_own_charts(office):
    for place, nominal in (("field", 20), ("laboratory", 20), ("laboratory", 19), ("field", 200)):
        office.archive(sheet_of([0, 1], "2026-01-05", f"P-{nominal}", place, nominal))
    charts = office.json("chart")["repeatability"]
    found = [(each["nominal_L"], each["place"], len(each["points"])) for each in charts]
    assert found == [(20, "field", 1), (19, "laboratory", 2), (200, "field", 1)]
    assert len(office.json("chart", "--size", "50 gal")["repeatability"]) == 1


def test_the_pooled_figure_and_the_larger_one_go_down_to_like_jobs_only(checked):
    figures = figures_for("J-102")
    assert MEANS.std(ddof=1) > POOLED
    assert float(figures["within_sd"][:-2]) == pytest.approx(POOLED, rel=1e-3)
    assert float(figures["process_sd"][:-2]) == pytest.approx(MEANS.std(ddof=1), rel=1e-3)
    assert (figures["within_dof"], figures["process_dof"]) == (12, 11)
    assert figures_for("J-101")["process_sd"] == "0.004 gal"
    assert figures_for("J-102", simulated=True)["process_sd"] == "0.0002 gal"
    checked.archive(sheet_of([-20, 20], "2026-01-05", "M-9"))
    with_it = numpy.sqrt((12 * POOLED**2 + 0.04**2 / 2) / 13)
    assert float(figures_for("J-102")["process_sd"][:-2]) == pytest.approx(with_it, rel=1e-3)
    assert figures_for("J-102")["within_sd"] == figures["within_sd"]
    checked.typed["assurance"]["since"] = "2025-06-01"
    checked.save()
    assert figures_for("J-102")["process_sd"] == "0.0002 gal"


def test_a_standard_back_from_the_field_is_due_until_it_is_checked(office):
    office.archive(sheet_of([0, 1], "2026-01-05", "M-9", "field"))
    too_early, failed = sheet_of([0, 1], "2026-01-04"), sheet_of([0, 9], "2026-01-06")
    for sheet in (too_early, failed, sheet_of([0, 1], "2026-01-06", simulated=True)):
        office.archive(sheet)
        assert [(e["id"], e["state"]) for e in office.json("due")["equipment"]] == [
            ("S-5", "check due")
        ]
    office.archive(sheet_of([0, 1], "2026-01-07"))
    assert office.run("due") == (0, "Nothing is due within 60 days.\n", "")


def test_field_use_that_was_amended_away_needs_no_check(office):
    old = office.archive(sheet_of([0, 1], "2026-01-05", "M-9", "field"))
    office.archive(sheet_of([0, 1], "2026-01-05", "M-9"), "--amends", old)
    assert office.json("due")["equipment"] == []


def test_due_dates_are_listed_by_urgency(office):
    office.typed["probe"][0]["due"] = str(date.today() + timedelta(30))
    office.typed["weight"][0]["due"] = str(date.today() - timedelta(1))
    office.save()
    listed = [(each["id"], each["state"]) for each in office.json("due")["equipment"]]
    assert listed == [("W-1", "overdue"), ("T-1", "due soon")]
    assert office.run("due")[0] == 1


def test_history_holds_as_found_against_the_last_as_left(office):
    first = sheet_of([40, 0], "2024-03-01", "M-9")
    first["run"][0]["adjusted_reading"] = "0 mL"
    elsewhere = sheet_of([30, 30], "2026-09-01", "M-9")
    elsewhere["prover"]["reference_temperature"] = "15 degC"
    invalid, later = (
        sheet_of([50, 90], "2025-03-01", "M-9"),
        sheet_of([12, 12], "2026-03-01", "M-9"),
    )
    for sheet in (first, invalid, later, elsewhere):
        office.archive(sheet)
    visits = office.json("history", "m-9")["calibrations"]
    expanded = [
        visits[n][key]["expanded_uncertainty_L"] for n, key in ((0, "as_left"), (2, "as_found"))
    ]
    expected = pytest.approx(0.012 / numpy.hypot(*expanded))
    assert [visit["normalized_error"] for visit in visits] == [None, None, expected, None]
    said = office.run("history", "M-9", "-o", "history.pdf")[1]
    assert (said.count("Changed"), said.count("delivered at 20.0"), "at 15.0" in said) == (
        1,
        3,
        False,
    )
    assert "Calibration history" in pages("history.pdf")[0]


@pytest.mark.parametrize(("error", "changed"), [(0.98, False), (1.02, True)])
def test_a_prover_has_changed_from_a_normalized_error_of_one(office, error, changed):
    office.archive(sheet_of([0, 0], "2025-03-01", "M-9"))
    (first,) = office.json("history", "M-9")["calibrations"]
    moved = 1000 * error * 2**0.5 * first["as_left"]["expanded_uncertainty_L"]
    office.archive(sheet_of([moved, moved], "2026-03-01", "M-9"))
    assert ("Changed" in office.run("history", "M-9")[1]) == changed


def test_two_customers_provers_with_one_serial_number_have_two_histories(office):
    for reading, year, customer in ((0, 2023, "North"), (50, 2024, "South"), (0, 2025, "NORTH")):
        office.archive(sheet_of([reading] * 2, f"{year}-03-01", "1001", customer=customer))
    visits = office.json("history", "1001")["calibrations"]
    assert [(each["customer"], each["normalized_error"]) for each in visits] == [
        *(("North", None), ("NORTH", 0), ("South", None))
    ]
    assert "Changed" not in office.run("history", "1001")[1]
    (visit,) = office.json("history", "1001", "--customer", "south")["calibrations"]
    assert visit["date"] == "2024-03-01"


def test_a_provers_due_date_is_listed_and_its_customer_goes_to_its_jobs(office):
    office.typed["prover"][0] |= {"due": "2020-01-01", "customer": "dairy"}
    del office.typed["job"][0]["customer"]
    office.save()
    assert [(e["id"], e["state"]) for e in office.json("due")["equipment"]] == [
        ("P-100", "overdue")
    ]
    assert office.run("due")[0] == 0
    job = read_register(Path("lab.toml")).pack_for("").jobs[0]
    assert job.sheet["job"]["customer"] == office.typed["customer"][1]["name"]
