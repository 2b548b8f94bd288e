"""A job with many provers. These use a few measures of the example lab's batch."""

from dataclasses import replace

import pytest

from provercal_firmware.screens.render import fits
from provercal_sim.bench.scenarios import SCENARIOS
from provercal_sim.studies.batch_trial import KeyCounter
from provercal_sim.world.example_rig import FurtherProver
from provercal_sim.world.weather import Climate

SET_UP = ["operator", "certificates", "uncertainty", "trained", "water", "set-up"]


@pytest.fixture
def batch(quick):
    """Start a batch of these measures. The operator's eye is perfect, so that two runs agree."""

    def start(*numbers, edit=lambda order: order, **changes):
        def only_these(pack):
            names = tuple(f"J-120/M-{number:02}" for number in numbers)
            pack.jobs[:] = [edit(order) for order in pack.jobs if order.id in names]

        return quick("batch", edit_pack=only_these, reading_sd=0.0, **changes)

    return start


def all_records(crew):
    crew.finish()
    return crew.office.records_of(crew.bench)


def answers(journal, carried):
    return [
        each["step"]
        for each in journal
        if each["event"] == "answer" and ("carried_from" in each) == carried
    ]


def is_true(crew, record):
    truth = crew.rig.provers[record.sheet["prover"]["id"]].true_volume_l
    volume = record.result["delivered"]
    return abs(volume["volume_L"] - truth) < volume["expanded_uncertainty_L"]


def with_keys(order, table, **keys):
    return replace(order, sheet=order.sheet | {table: order.sheet[table] | keys})


def test_the_set_up_is_confirmed_once_and_each_measure_gets_its_own_steps(batch):
    crew = batch(1, 2, 4, climate=Climate(21, 21))  # water that is as warm as the air
    crew.wait(1)
    assert [option.partition("\n")[0] for option in crew.screen.options] == ["J-120: 0 of 3 signed"]
    keys, seen = KeyCounter(crew.bench), crew.watch()
    first, *later = all_records(crew)
    assert answers(first.journal, carried=True) == []
    assert [record.job for record in later] == ["J-120/M-02", "J-120/M-04"]
    run = ["empty", "fill", "temperature", "deliver", "prover-reading", "probe-in"]
    run += ["temperature", "air", "review"]
    before = ["identify", "condition", "air", "cleanliness", "fill", "deliver", "leaks"]
    for record in later:
        assert answers(record.journal, carried=True) == SET_UP
        assert answers(record.journal, carried=False) == [*before, *run, *run, "seal", "sign"]
        assert {each.get("carried_from") for each in record.journal} == {None, first.name}
        assert record.sheet["job"]["operator"] == first.sheet["job"]["operator"]
        assert record.sheet["job"]["air"]["time"] > first.sheet["job"]["air"]["time"]
        assert record.sheet["run"][0]["closed_at_signal"] is True
        assert is_true(crew, record) and record.result["deviations"] == []
        assert keys.presses[record.sequence] <= 26
    assert (crew.screen.where, crew.screen.title) == (
        "Batch › 3 of 3 signed",
        "No prover is waiting",
    )
    assert all(map(fits, set(seen)))


def test_power_cuts_between_and_within_measures_cost_nothing(batch):
    crew = batch(1, 2)
    for title in ("Next: M-02", "How did the prover arrive", "Level it, then", "Sign the record"):
        crew.work_to(title)
        before = crew.screen
        crew.cut_power(5)
        assert (crew.screen.where, crew.screen.title) == (before.where, before.title)
    first, second = all_records(crew)
    assert answers(second.journal, carried=True) == SET_UP
    assert is_true(crew, first) and is_true(crew, second)


def test_a_cut_at_any_write_between_two_measures_leaves_one_record_for_each(batch, mocker):
    crew = batch(1, 2)
    crew.work_to("Sign the record")
    disk, cut_after = crew.bench.disk, []

    class Cut(BaseException):
        pass

    def sync_folder(real=disk.sync_folder):
        real()
        journals = crew.bench.controller.store.journals()
        if not any(each.entries[-1]["event"] == "resume" for each in journals):  # as each boot does
            cut_after.append(crew.screen.title)
            raise Cut

    patch = mocker.patch.object(disk, "sync_folder", side_effect=sync_folder)
    while not (crew.bench.powered and crew.screen.title.startswith("Fill and drain")):
        try:
            if not crew.bench.powered:
                crew.bench.power_on()
            crew.work_to("Fill and drain")
        except Cut:
            crew.bench.power_off()
    mocker.stop(patch)
    assert len(cut_after) > 12
    assert [(each.job, each.status) for each in all_records(crew)] == [
        ("J-120/M-01", "finished"),
        ("J-120/M-02", "finished"),
    ]


def test_a_skipped_measure_comes_round_again_and_a_stopped_batch_goes_on(batch):
    crew = batch(1, 2, 4)
    crew.work_to("Next: M-01")
    crew.choose("Skip")
    crew.work_to("Next: M-04")
    assert crew.screen.text.startswith("M-02: in tolerance.")
    crew.press("BACK")
    crew.cut_power(1)
    crew.choose("J-120: 1 of 3 signed")
    crew.from_the_menu("Pick another", "M-01")
    assert crew.screen.title == "Next: M-01, 5 gal"
    crew.office.sync(crew.bench)  # the office takes M-02 off the list
    crew.wait(1)
    assert (crew.screen.where, crew.screen.title) == ("Batch › 1 of 3 signed", "Next: M-01, 5 gal")


def test_an_abandoned_or_paused_measure_costs_no_other(batch):
    crew = batch(1, 2, 4)
    crew.work_to("Check for leaks")
    crew.from_the_menu("Abandon this prover", "The prover leaks")
    crew.press("OK")
    assert (crew.screen.title, crew.screen.text[:16]) == ("Next: M-02, 5 gal", "M-01: no result.")
    crew.work_to("How did the prover arrive")
    assert answers(crew.journal, carried=True) == ["operator"]
    crew.from_the_menu("Pause this prover")
    assert crew.screen.options[0] == "Resume J-120/M-02"
    crew.choose("J-120: 0 of 3")
    assert crew.screen.title == "Next: M-04, 5 gal"
    crew.from_the_menu("Pick another")
    assert crew.screen.options == ("M-01, given up", "M-04, 5 gal")


def test_a_measure_is_added_by_its_serial_and_a_repeated_serial_is_caught(batch):
    crew = batch(1, 2)
    crew.work_to("Next: M-02")
    crew.from_the_menu("Add one")
    for last_digit, why in (("1", "M-01 is signed already"), ("2", "M-02 is on this job's list")):
        crew.press("±", "6", "±", "0", last_digit, "OK")
        assert crew.screen.text.startswith(why)
        crew.press("OK")
    crew.press("±", "6", "±", ".", "0", "4", "OK")
    crew.rig.put_in_place("M-04")
    crew.work_to("Next: M-02")
    assert crew.screen.where == "Batch › 2 of 3 signed"
    added = crew.synced_record()
    assert (added.job, added.sheet["job"]["id"]) == ("J-120/M-04", "J-120")
    assert "added on site" in added.result["deviations"][0]
    assert is_true(crew, added)


def test_a_job_of_one_prover_becomes_a_batch_that_outlives_a_cut(quick):
    crew = quick("hand-held")
    crew.bench.run_job()
    crew.bench.stop_operator()
    crew.press("2")
    crew.cut_power(1)
    crew.choose("Add one")
    crew.press("7", "OK")
    crew.work_to("Fill and drain the prover")
    assert crew.bench.controller.guide.session.job.id == "J-102/7"
    assert answers(crew.journal, carried=True) == SET_UP


@pytest.mark.parametrize(
    ("stop", "not_fitted"),
    [
        (lambda crew: crew.wait(20 * 60), ()),
        (lambda crew: crew.cut_power(24 * 3600), ()),
        (lambda crew: crew.cut_power(5), ("clock",)),
        (lambda crew: crew.from_the_menu("Change the operator"), ()),
        (lambda crew: (crew.from_the_menu("Change the operator"), crew.cut_power(10)), ()),
    ],
    ids=[
        "a long pause",
        "another day",
        "a cut that no clock timed",
        "another operator",
        "another operator, then a cut",
    ],
)
def test_the_set_up_is_asked_again_when_it_may_no_longer_hold(batch, stop, not_fitted):
    crew = batch(1, 2, not_fitted=not_fitted)
    crew.work_to("Next: M-02")
    stop(crew)
    crew.work_to("Fill and drain each")
    assert answers(crew.journal, carried=True) == []
    assert {*SET_UP, "vented"} <= set(answers(crew.journal, carried=False))


def test_a_long_pause_at_a_measures_first_screen_ends_the_carrying_over(batch):
    crew = batch(1, 2)
    crew.work_to("Next: M-02")
    crew.work_to("How did the prover arrive")
    crew.wait(20 * 60)
    crew.work_to("Fill and drain")
    assert answers(crew.journal, carried=True) == ["operator"]


def test_a_truck_with_provers_of_two_sizes_shows_each_its_own_uncertainty(batch):
    plate = SCENARIOS["batch"].nameplate
    larger = replace(plate, name="M-02", delivered_l=2 * plate.delivered_l, drain_s=30)

    def edit(order):
        if order.id.endswith("M-01"):
            return order
        order = with_keys(order, "prover", nominal="10 gal", emptying="drain")
        return replace(order, plan=order.plan | {"drops": 2 * order.plan["drops"]})

    crew = batch(1, 2, edit=edit, further_provers=(FurtherProver(larger, (0.0, 0.0)),))
    _, record = all_records(crew)
    assert answers(record.journal, carried=True) == [s for s in SET_UP if s != "uncertainty"]
    assert is_true(crew, record)


def test_another_standard_is_set_up_afresh(batch):
    def edit(order):
        plan = order.plan | {"drops": ["N-5"]}
        return replace(order, standards=["N-5"], plan=plan) if order.id.endswith("2") else order

    crew = batch(1, 2, edit=edit)
    crew.work_to("Next: M-02")
    crew.work_to("Set up the standard")
    assert answers(crew.journal, carried=True) == []


def test_a_damaged_measure_is_asked_about_venting_and_back_undoes_an_automatic_finish(batch):
    crew = batch(1, 2)
    crew.work_to("Next: M-02")
    crew.work_to("How did the prover arrive")
    crew.choose("Dented")
    crew.press("OK", "2")
    assert crew.screen.title == "Check that the prover is cleaned and vented"
    crew.work_to("Error ", "Run 1")
    crew.press("9")  # any key stops the countdown
    crew.wait(20)
    assert crew.screen.options[0] == "Make another run"
    crew.work_to("Seal ")
    made = len(crew.bench.controller.guide.session.job.runs)
    crew.press("BACK")
    crew.choose("Make another run")
    assert crew.screen.where == f"Run {made + 1} › Empty"


@pytest.mark.parametrize("trouble", ["damp", "no sensor"])
def test_the_air_waits_for_a_key_unless_all_is_well(batch, trouble):
    crew = batch(1, not_fitted=("barometer",) if trouble == "no sensor" else ())
    crew.rig.weather.humidity_percent = 80 if trouble == "damp" else 50
    crew.work_to("Record the air")
    crew.wait(20)
    assert crew.screen.keys[-1] == ("OK", "Record" if trouble == "damp" else "Type the rest")


def test_a_failed_f_test_offers_a_further_run_first_and_says_how_often_it_fails(batch):
    crew = batch(1, edit=lambda o: with_keys(o, "uncertainty", within_sd="0.2 mL", within_dof=40))
    for run, reading in (("Run 1", "0"), ("Run 2", "0.1")):
        crew.work_to("Read the prover's neck", run)
        crew.type_in(reading)
    crew.work_to("2 runs scatter")
    assert "One sound measure in twenty" in crew.screen.text
    assert crew.screen.options[0] == "Make another run"
    assert fits(crew.screen)


def test_long_serials_leave_every_choice_on_the_screen(batch):
    def edit(order):
        serial = f"SERAPHIN/2019-A-{order.id[-4:]}"
        return replace(with_keys(order, "prover", id=serial), id=f"J-120/{serial}")

    crew = batch(1, 2, 4, edit=edit)
    crew.wait(1)
    crew.press("1", "1")
    crew.from_the_menu("Abandon this prover", "The prover leaks")
    crew.press("OK")
    assert (crew.screen.title, len(crew.screen.options)) == ("Next: SERAPHIN/2019-A-M-02, 5 gal", 3)
    assert fits(crew.screen)
