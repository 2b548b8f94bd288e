"""The operator does only what the screens say, so a job that ends shows that they say it all."""

from dataclasses import replace

import pytest

from provercal_core.methods import METHODS
from provercal_sim.bench import Stuck
from provercal_sim.operator.scripted_operator import UnexpectedScreen


def never_reads(mocker, crew, words, instead=""):
    """Replace these words on every screen before the operator reads it."""

    def read_screen():
        screen = crew.screen
        title, text = (each.replace(words, instead) for each in (screen.title, screen.text))
        return replace(screen, title=title, text=text)

    mocker.patch.object(crew.bench.operator, "read_screen", read_screen)


@pytest.mark.parametrize(
    ("name", "words", "instead"),
    [
        ("transfer", "Close the prover's valve", "Check it"),
        ("transfer", "Close S-50's valve", ""),
        ("weighing", "Stand the prover upright", ""),
        ("lpg", "Close the gas vent", ""),
        ("lpg", "Open the gas vent", ""),
    ],
)
def test_without_an_instruction_the_job_goes_wrong(crew, mocker, name, words, instead):
    crew = crew(name, quick=True)
    never_reads(mocker, crew, words, instead)
    seen = crew.watch()
    crew.bench.start_operator()
    with pytest.raises(Stuck):
        crew.bench.run_until(
            lambda: crew.bench.operator.done, limit_s=75 * 60 if name == "lpg" else 1500
        )
    troubles = ("Check the plate", "Restart run", "No level shows")
    assert any(screen.title.startswith(troubles) for screen in seen[3:])


def test_the_operator_slides_a_scale_only_the_way_that_it_is_told(crew, mocker):
    crew = crew("transfer", quick=True)
    crew.work_to("Read the neck once more")
    way, other = ("down", "up") if crew.true_volume_l > crew.rig.nominal_l else ("up", "down")
    never_reads(mocker, crew, f"Slide it {way}", f"Slide it {other}")
    with pytest.raises(UnexpectedScreen, match="leads away"):
        crew.finish()


@pytest.mark.parametrize("name", [*METHODS, "three-points", "bottom-zero", "load-cells"])
def test_no_probe_is_in_a_vessel_that_is_read_weighed_drained_or_closed(crew, mocker, name):
    crew, done_with_a_probe_in = crew(name, quick=True), []
    press = crew.bench.operator.press_key

    def check_and_press(key):
        screen = crew.screen
        vessel = crew.rig.vessel_named_in(screen.title)
        starts = (
            "Read the",
            "Weigh the full prover",
            "Drain",
            "Pour ",
            "Slide",
            "Close the prover's t",
        )
        in_water = [p for p in crew.rig.probes.values() if p.vessel is vessel and not p.in_well]
        if screen.title.startswith(starts) and in_water:
            done_with_a_probe_in.append(screen.title)
        press(key)

    mocker.patch.object(crew.bench.operator, "press_key", check_and_press)
    assert crew.finish().status == "finished"
    assert done_with_a_probe_in == []
