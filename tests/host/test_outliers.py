"""Points past a limit, their causes, and charts that start from a table of old results."""

from pathlib import Path

import numpy
import openpyxl
import pytest
from scipy import stats

from provercal_host.archive import open_archive
from provercal_host.control_charts import report
from provercal_host.control_charts.charts import ControlCharts
from provercal_host.register.chart_settings import ChartSettings
from tests.host.certificates import BY, text
from tests.host.test_control_charts import figures_for
from tests.office import sheet_of
from tests.sheets import GALLON

USUAL = 0.001 / 2**0.5  # the s of two runs that are 1 mL apart


def archive_spreads(office, *spreads_ml):
    return [
        office.archive(sheet_of([-spread / 2, spread / 2], f"2026-01-{day:02d}", f"M-{day}0"))
        for day, spread in enumerate(spreads_ml, 1)
    ]


def litres(figure):
    return float(figure.removesuffix(" L"))


def states(office):
    return [point["state"] for point in office.json("chart")["repeatability"][0]["points"]]


@pytest.mark.parametrize("gross", [[3], [0], [1, 3]])
def test_a_gross_scatter_on_a_young_chart_is_past_the_action_limit(office, gross):
    archive_spreads(office, *(600 if n in gross else 1 for n in range(5)))
    assert states(office) == ["action" if n in gross else "in control" for n in range(5)]
    pooled = office.json("chart")["repeatability"][0]["pooled"]
    assert pooled == {"sd_L": pytest.approx(USUAL), "degrees_of_freedom": 5 - len(gross)}


@pytest.mark.parametrize(
    ("level", "share", "state"),
    [
        (0.95, 0.99, "in control"),
        (0.95, 1.01, "warning"),
        (0.9973, 0.99, "warning"),
        (0.9973, 1.01, "action"),
    ],
)
def test_a_points_limits_come_from_the_others(office, level, share, state):
    archive_spreads(office, *[1] * 6, share * stats.f.ppf(level, 1, 6) ** 0.5)
    assert states(office)[-1] == state


def test_the_picture_says_what_the_table_says(office):
    archive_spreads(office, 1, 1, 600, 1, 1)
    with open_archive(Path("archive.sqlite")) as archive:
        (chart,) = ControlCharts(archive, ChartSettings()).of_size(20)
    sds, ranges, _, table = report.scatter_section(chart, 10).blocks
    said = [row[-1] == "Action" for row in table.rows]
    assert said == [False, False, True, False, False]
    assert [[mark.alarming for mark in each.marks] for each in (sds, ranges)] == [said, said]


def test_only_a_recorded_cause_takes_a_point_out_of_the_budget(office):
    *usual, gross = archive_spreads(office, *[1] * 10, 600)
    before = figures_for("J-102")
    assert litres(before["within_sd"]) == pytest.approx(USUAL, rel=1e-3)
    assert litres(before["process_sd"]) == pytest.approx(USUAL * (360_010 / 11) ** 0.5, rel=1e-3)
    assert "is not past an action limit" in office.run("cause", usual[0], "Untidy", *BY)[2]
    assert "is on no chart" in office.run("cause", "nothing", "Untidy", *BY)[2]
    assert office.run("cause", gross, "The hose leaked", *BY)[0] == 0
    after = figures_for("J-102")
    assert (after["process_sd"], after["process_dof"]) == (before["within_sd"], 10)
    assert states(office)[-1] == "action"
    office.run("chart", "-o", "charts.pdf")
    assert "The hose leaked (Operator 2" in text("charts.pdf")


@pytest.mark.parametrize("place", [0, 2, 5])
def test_a_check_standards_jump_is_seen_wherever_it_is(office, place):
    readings = [0.2, -0.3, 0.1, 0.4, -0.2]
    others = 20 - numpy.array(readings) / 1000
    readings.insert(place, -90)
    for day, reading in enumerate(readings, 1):
        office.archive(sheet_of([reading - 0.5, reading + 0.5], f"2026-01-0{day}"))
    points = office.json("chart")["check_standards"][0]["points"]
    assert [n for n, each in enumerate(points) if each["state"] == "action"] == [place]
    assert points[place]["t"] == pytest.approx((20.09 - others.mean()) / others.std(ddof=1))


OLD = [(f"2025-{month:02d}-15", 5.0010 + month % 3 * 1e-4, 5.0013) for month in range(1, 13)]
OLD_POOLED = numpy.sqrt(numpy.var([row[1:] for row in OLD], axis=1, ddof=1).mean()) * GALLON


def old_table(form):
    head = ["Date", "Prover", "Nominal (gal)", "Run 1 (gal)", "Run 2 (gal)", "Remark"]
    rows = [[day, "CS-5", 5, first, second, "N/A"] for day, first, second in OLD]
    if form == "summaries":
        head[3:] = ["Runs", "Mean (gal)", "SD (gal)"]
        rows = [[*row[:3], 2, numpy.mean(row[3:5]), numpy.std(row[3:5], ddof=1)] for row in rows]
    if form == "xlsx":
        book = openpyxl.Workbook()
        for row in [["Our old results"], [], head, *rows]:
            book.active.append(row)
        book.save("old.xlsx")
        return "old.xlsx"
    lines = "\n".join(";".join(map(str, row)) for row in [head, *rows])
    typed = lines.replace(".", ",") if form == "commas" else lines.replace(";", ",")
    Path("old.csv").write_text(typed)
    return "old.csv"


@pytest.mark.parametrize("form", ["points", "commas", "summaries", "xlsx"])
def test_charts_start_from_a_table_of_old_results(office, form):
    for _ in range(2):  # a second import replaces the first
        assert office.run("import-results", old_table(form))[0] == 0
    charts = office.json("chart")
    pooled = charts["repeatability"][0]["pooled"]
    assert pooled == {"sd_L": pytest.approx(OLD_POOLED), "degrees_of_freedom": 12}
    volumes = [point["volume_L"] / GALLON for point in charts["check_standards"][0]["points"]]
    assert volumes == pytest.approx([numpy.mean(row[1:]) for row in OLD], abs=1e-9)
    assert litres(figures_for("J-102")["within_sd"]) == pytest.approx(OLD_POOLED, rel=1e-3)


def test_a_further_table_adds_to_the_old_results_unless_it_is_to_replace_them(office):
    office.run("import-results", old_table("points"))
    Path("more.csv").write_text("date,prover,nominal,run 1,run 2\n2024-01-15,CS-5" + ",5 gal" * 3)
    for flags, count in (((), 13), (("--replace",), 1)):
        office.run("import-results", "more.csv", *flags)
        assert len(states(office)) == count


@pytest.mark.parametrize(
    ("row", "cause"),
    [
        ("2025-01-15,CS-5,5 gal,0.001 gal,5 gal", "give the volume, not its error"),
        ("2025-01-15,CS-5,5 gal,5.001,5 gal", "needs a unit"),
        ("2925-01-15,CS-5,5 gal,5 gal,5 gal", "is in the future"),
        ("45672,CS-5,5 gal,5 gal,5 gal", "date"),
        ("2025-01-15,,5 gal,5 gal,5 gal", "the prover is missing"),
        ("2025-01-15,CS-5,5 gal,-,-", "has no run, mean or sd"),
    ],
)
def test_a_bad_old_result_is_refused_by_its_cell(office, row, cause):
    Path("old.csv").write_text("date,prover,nominal,run 1,run 2\n" + row)
    status, _, err = office.run("import-results", "old.csv")
    assert (status, cause in err, "2" in err.partition(cause)[0]) == (2, True, True), err
