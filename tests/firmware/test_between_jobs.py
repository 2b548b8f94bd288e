import pytest

from provercal_host.certificate import certificate_pdf
from provercal_sim.studies.gallery import menu_tours
from tests.host.certificates import pages


def test_a_job_started_on_the_spot_finds_the_truth_and_says_how_it_began(quick):
    crew = quick("transfer", extra_rules=menu_tours.JOB_TYPED_ON_SITE)
    record = crew.finish()
    assert crew.is_true(record)
    assert record.sheet["prover"]["id"] == "4711"
    assert "typed on site" in record.result["deviations"][0]


def test_a_paused_job_waits_through_a_cut_and_another_job(quick):
    crew = quick("hand-held")
    crew.work_to("Check for leaks")
    crew.press("MENU")
    crew.choose("Pause")
    crew.bench.cut_power(1)
    crew.choose("J-101")
    crew.press("MENU", "2", "1", "OK", "OK")
    crew.choose("Resume J-102")
    assert crew.screen.title == "Check for leaks"
    record = crew.finish()
    assert (record.sequence, record.result["deviations"], crew.is_true(record)) == (2, [], True)


def test_a_past_result_reads_as_it_did_when_signed(quick):
    crew = quick("hand-held")
    crew.bench.run_job()
    signed = crew.screen
    crew.bench.cut_power(1)
    crew.bench.stop_operator()
    crew.press("MENU")
    crew.choose("past results")
    crew.choose("J-102")
    assert (crew.screen.title, crew.screen.rows) == (signed.title, signed.rows)


@pytest.mark.parametrize(("how", "celsius"), [("At the ice", 0.0), ("By a reference", 21.5)])
def test_a_probe_that_fails_its_check_is_recorded_and_left_out_of_jobs(quick, how, celsius):
    crew = quick("hand-held")
    for probe in crew.rig.probes.values():
        probe.error_celsius = 0.3 if probe.name == "T-1" else 0.0
    menu_tours.check_probes(crew.bench, how, celsius)
    assert [name for name, _ in crew.screen.rows] == ["T-1 FAILED", "T-2", "T-3", "T-4"]
    errors = [entry["error_celsius"] for entry in crew.synced_record().journal]
    assert errors == pytest.approx([0.3, 0, 0, 0], abs=0.012)
    crew.press("OK")
    crew.work_to("Fill S-5", "Run 1")
    assert "T-3" in crew.screen.text


def test_a_typed_value_is_marked_in_the_record_the_budget_and_the_certificate(quick):
    crew = quick("hand-held")
    crew.rig.probes[1].plugged_in = False
    record = crew.finish()
    assert record.sheet["run"][0]["drops"][0]["typed"] is True
    assert any("typed" in row["name"] for row in record.result["delivered"]["budget"])
    assert "typed" in " ".join(pages(certificate_pdf(crew.office.calibration("J-102"))))
