"""The public API, used as the manual shows it."""

import pytest

from provercal_core.methods import METHODS
from provercal_sim.testing import Stuck, start


@pytest.mark.parametrize("method", METHODS)
def test_each_method_runs_to_its_archived_record(method):
    with start(method, seed=3) as crew:
        assert crew.screen.title == "Choose a job"
        record = crew.finish()
        volume = record.result["delivered"]
        assert record.status == "finished"
        assert abs(volume["volume_L"] - crew.true_volume_l) < volume["expanded_uncertainty_L"]
        assert crew.finish() == record


def test_the_truth_follows_the_scale():
    with start("transfer") as crew:
        as_found = crew.true_volume_l
        crew.work_until(lambda screen: screen.title == "Read the neck again")
        assert abs(as_found - 378.541) > 0.37
        assert crew.true_volume_l == pytest.approx(378.541, abs=0.08)


def test_a_screens_text_holds_its_figure_and_its_alert():
    with start("lpg") as crew:
        crew.work_until(lambda screen: screen.title == "Tap the gauge")
        crew.force_pressure(1900)
        figure, alert = crew.screen.text.split("\n")
        assert float(figure.removesuffix(" psig")) == pytest.approx(275.6, abs=3)
        assert alert == "The limit is 250.0 psig."


@pytest.mark.parametrize(
    "keys",
    [
        "MENU",
        "MENU 1",
        "MENU 3",
        "MENU 3 1",
        "MENU 4",
        "MENU 4 1 7",
        "MENU 5 2",
        "4 2",
        "4 OK",
        "OK",
    ],
)
def test_the_operator_takes_over_at_any_screen(keys):
    with start("transfer") as crew:
        crew.work_until(lambda screen: screen.title == "Read the prover's neck")
        crew.press(*keys.split())
        record = crew.finish()
        volume = record.result["delivered"]
        assert abs(volume["volume_L"] - crew.true_volume_l) < volume["expanded_uncertainty_L"]


def test_an_abandoned_job_is_its_record():
    with start("transfer") as crew:
        crew.press("1", "MENU", "2", "1", "OK", "OK")
        assert (crew.finish().status, crew.finish().result) == ("abandoned", {})


def test_the_climate_is_the_one_asked_for():
    with start("hand-held", air_celsius=30, water_celsius=12) as crew:
        sheet = crew.finish().sheet
    assert float(sheet["job"]["air"]["temperature"].split()[0]) == pytest.approx(30, abs=0.3)
    assert float(sheet["run"][0]["drops"][0]["temperature"].split()[0]) == pytest.approx(
        12.5, abs=0.5
    )


def test_mistakes_are_named():
    with pytest.raises(ValueError, match="no scenario 'lgp'"), start("lgp"):
        pass
    with start("hand-held") as crew:
        with pytest.raises(ValueError, match="no key 'ENTER'"):
            crew.press("ENTER")
        with pytest.raises(ValueError, match="only an LPG prover"):
            crew.force_pressure(100)
        with pytest.raises(ValueError, match="zero or more"):
            crew.wait(-1)
        with pytest.raises(Stuck, match="ended before"):
            crew.work_until(lambda screen: screen.title == "Connect the gas")
