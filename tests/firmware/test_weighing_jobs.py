import pytest

from provercal_sim.bench import Stuck
from provercal_sim.world.scale_platform import ScaleSpec


@pytest.fixture
def quick(crew):
    """A scale is polled on each turn of the loop, so these tests need the finer QUICK_PACE."""
    return lambda name="weighing", **changes: crew(name, quick=True, **changes)


def test_direct_weighing_finds_both_volumes_and_the_necks_slope(quick):
    crew = quick()
    record, prover = crew.finish(), crew.rig.prover
    runs, contained = record.sheet["run"], record.result["contained"]
    assert ["dry" in run for run in runs] == [True, False, False, False, False]
    assert [len(run.get("points", [])) for run in runs] == [0, 0, 0, 0, 4]
    assert len({run["air"]["time"] for run in runs}) == 5
    assert contained["volume_L"] == pytest.approx(
        prover.true_contained_l, abs=contained["expanded_uncertainty_L"]
    )
    assert record.result["neck"]["nscv"] == pytest.approx(1 / prover.spec.neck_gain, abs=0.006)


def test_sop_15_dries_the_vessel_for_each_run_and_takes_the_air_with_each_weighing(quick):
    runs = quick("double-substitution").finish().sheet["run"]
    times = {run[key]["air"]["time"] for run in runs for key in ("dry", "full", "drained")}
    assert len(times) == 6


def test_calibrating_the_scale_takes_out_its_error_and_weighs_the_working_weight(quick):
    crew = quick("scale-calibration")
    record = crew.finish()
    (weight,) = record.result["weights"]
    assert weight["mass_kg"] == pytest.approx(
        crew.rig.weights["W-4"].kg, abs=weight["expanded_uncertainty_kg"]
    )
    loads = record.sheet["scale"]["calibration"]["loads"]
    assert [len(load["weights"]) for load in loads] == [0, 1, 2, 3, 4, 3, 2, 1]
    assert crew.is_true(record)


@pytest.mark.parametrize("name", ["three-points", "scale-calibration"])
def test_each_scale_points_bias_is_the_true_one(quick, name):
    crew = quick(name)
    points, prover = crew.finish().result["points"], crew.rig.prover
    assert len(points) == 3
    for point in points:
        true = prover.true_volume_l + point["mark_L"] / prover.spec.neck_gain
        indicated = 5 * 3.785411784 + point["mark_L"]
        assert point["bias_L"] == pytest.approx(
            indicated - true, abs=point["expanded_uncertainty_L"]
        )


@pytest.mark.parametrize("name", ["hand-held", "weighed-fills"])
def test_a_first_run_into_the_dry_prover_gives_its_contained_volume(quick, name):
    def contained(pack):
        for job in pack.jobs:
            job.plan["contained"] = True

    crew = quick(name, edit_pack=contained, error_range=(0.001, 0.001))
    result = crew.finish().result
    assert "as_found" in result
    volume = result["contained"]
    assert volume["volume_L"] == pytest.approx(
        crew.rig.prover.true_contained_l, abs=1.5 * volume["expanded_uncertainty_L"]
    )


def leak(crew):
    def dripping():
        while True:
            crew.rig.prover.mass -= 0.0005
            yield 0.2

    crew.bench.clock.start(dripping())


@pytest.mark.parametrize(
    ("trouble", "named"),
    [
        (lambda crew: setattr(crew.rig.platform, "extra_load_kg", 70), "overload"),
        (lambda crew: setattr(crew.rig.platform, "extra_load_kg", -70), "underload"),
        (lambda crew: setattr(crew.rig.platform, "wind_kg", 0.01), "wind"),
        (leak, "Drifting"),
        (lambda crew: setattr(crew.electronics.balance, "unit", "lb"), "shows lb, not kg"),
        (lambda crew: setattr(crew.electronics.balance, "switched_on", False), "silent"),
        (lambda crew: setattr(crew.electronics.balance, "truncate_to_bytes", 11), "garbled"),
    ],
)
def test_trouble_at_the_scale_is_named_and_never_becomes_a_mass(quick, trouble, named):
    crew = quick()
    crew.work_to("Hands off", "Run 1 › Full")
    trouble(crew)
    with pytest.raises(Stuck):
        crew.wait_for("Pour the prover", limit_s=90)
    assert named in crew.screen.alert


def test_a_wrong_parity_looks_like_a_silent_balance_and_the_mass_can_be_typed(quick):
    crew = quick(edit_pack=lambda pack: pack.jobs[5].plan["scale"].update(framing="7E1"))
    crew.work_to("Hands off")
    crew.wait(3)
    assert "silent" in crew.screen.alert
    crew.press("1")
    crew.type_in("6.4")
    assert crew.journal[-1]["value"] == "6.4"


def test_a_scale_that_never_flags_stability_is_judged_by_its_readings(quick):
    crew = quick()
    crew.electronics.balance.flags_stability = False
    assert crew.is_true(crew.finish())


def test_load_cells_are_checked_again_after_a_power_cut_and_the_budget_grows(quick):
    undisturbed = quick("load-cells").finish()
    crew = quick("load-cells")
    crew.work_to("Weigh the drained", "Run 2")
    crew.bench.cut_power(5)
    crew.work_to("Take the weights off", "Run 2")
    crew.press("MENU")  # the second check must outlive the run in which it was made
    crew.choose("Restart")
    crew.choose("Yes")
    record = crew.finish()
    assert crew.is_true(record)
    assert "checked again" in " ".join(record.result["deviations"])
    spans = [
        float(each.sheet["uncertainty"]["scale_span"].split()[0]) for each in (undisturbed, record)
    ]
    assert spans[1] == pytest.approx(2 * spans[0], rel=0.01)
    # 0.005 % of non-linearity, and two readings of 0.8 g on 30 kg.
    assert spans[0] == pytest.approx((0.005**2 + 2 * (0.08 / 30) ** 2) ** 0.5, rel=0.01)


def test_the_crew_is_told_before_it_starts_if_the_scale_cannot_meet_the_tolerance(quick):
    crew = quick(
        "load-cells",
        edit_pack=lambda pack: pack.jobs[6].sheet["uncertainty"].update(scale_span="0.03 %"),
    )
    crew.work_to("Check the uncertainty")
    assert "cannot show" in crew.screen.alert


def test_an_outlier_is_put_to_the_crew_who_may_set_it_aside(quick):
    crew = quick(
        "load-cells",
        edit_pack=lambda pack: pack.jobs[6].sheet["uncertainty"].update(within_sd="2 mL"),
        scale=ScaleSpec("load-cells", 60, 1e-4, 1e-5, 0),
    )
    crew.work_to("Weigh the drained", "Run 5")
    crew.rig.platform.extra_load_kg = -0.003
    crew.work_to("Run 5 is an outlier|5 runs disagree")
    crew.rig.platform.extra_load_kg = 0.0
    assert crew.screen.title == "Run 5 is an outlier"
    for choice in ("Set a run aside", "Run 5", "A leak"):
        crew.choose(choice)
    assert [run.get("excluded") for run in crew.finish().sheet["run"]][4:6] == [
        "A leak or a spill",
        None,
    ]


def test_a_filling_of_over_three_hours_is_made_again(quick):
    crew = quick("weighed-fills")
    crew.work_to("Run the tank")
    crew.wait(3 * 3600)
    crew.press("OK")
    crew.choose("Go on")
    crew.work_to("It took over three hours")
    record = crew.finish()
    assert record.result["checks"]["filling_time"]["passed"]
    assert crew.is_true(record)
