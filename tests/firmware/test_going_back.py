"""An entry can be corrected; an event cannot be undone."""

import pytest

from provercal_host.certificate import certificate_pdf
from provercal_sim.studies.audit import AuditFindings
from provercal_sim.studies.faults import FAULTS, FaultContext
from tests.host.certificates import pages


def answers(crew):
    return [entry for entry in crew.journal if entry["event"] != "resume"]


def test_back_shows_each_earlier_value_and_ok_keeps_it(quick):
    crew = quick()
    crew.work_to("Seal ")
    before = answers(crew)
    reading = next(e["value"] for e in reversed(before) if e.get("step") == "prover-reading")
    crew.press(*["BACK"] * 5)
    assert crew.screen.title == "Read the prover's neck"
    assert (float(crew.screen.big), crew.screen.unit) == (float(reading), "in³")
    crew.press(*["OK"] * 5)
    assert (crew.screen.title, answers(crew)) == ("Seal the prover", before)
    assert crew.finish().sheet["run"][-1]["reading"] == f"{reading} in3"


@pytest.mark.parametrize("backs", [1, 2, 3, 6])
@pytest.mark.parametrize(
    ("name", "title", "where"),
    [
        ("transfer", "Read the neck again", ""),
        ("transfer", "Drain the prover", "Run 2"),
        ("weighed-fills", "Drain the prover", "Run 2"),
        ("lpg", "Read the neck again", ""),
        ("lpg", "", "Pressure › Step 1"),
        ("lpg-lower-scale", "How far", ""),
        ("lpg-lower-scale", "", "Pressure › Step 1"),
    ],
)
def test_back_never_undoes_a_move_of_a_scale(quick, name, title, where, backs):
    crew = quick(name)
    crew.work_to(title, where)
    seen = crew.watch()
    crew.press(*["BACK"] * backs, "2" if backs > 2 else "DEL")
    record = crew.finish()
    assert not [s.title for s in seen if s.title.startswith(("Set the scale", "Move the lower"))]
    assert crew.is_true(record) and crew.is_true_as_found(record)
    assert record.result["as_found"]["conformity"] == "fail"


def test_a_choice_cannot_be_changed_over_a_move_that_was_not_yet_confirmed(quick):
    crew = quick()
    crew.work_to("Set the scale")
    crew.press("BACK", "BACK")
    crew.choose("Make another run")
    assert crew.screen.title == "Has the scale moved?"
    crew.choose("Yes")
    assert crew.screen.title == "Set the scale to read"
    crew.press("BACK", "BACK")
    crew.choose("Make another run")
    crew.choose("No")
    assert crew.screen.where == "Run 2 › Empty"


def test_the_lower_scale_is_moved_from_a_mark_so_a_repeated_screen_does_no_harm(quick):
    crew = quick("lpg-lower-scale")
    crew.work_to("Move the lower scale")
    crew.work_until(lambda screen: crew.true_volume_l != crew.true_as_found_l)
    crew.cut_power(5)
    crew.work_to("Move the lower scale")
    record = crew.finish()
    assert crew.is_true(record) and crew.is_true_as_found(record)
    assert record.result["conformity"] == "pass"


@pytest.mark.parametrize(("error", "way"), [(0.0015, "down"), (-0.0015, "up")])
@pytest.mark.parametrize("name", ["transfer", "lpg"])
def test_the_scale_of_a_prover_that_is_too_large_slides_down(quick, name, error, way):
    crew = quick(name)
    crew.rig.prover.scale_shift_l = crew.true_volume_l - crew.rig.nominal_l * (1 + error)
    crew.work_to("Set the scale")
    assert f"Slide it {way}," in crew.screen.text


@pytest.mark.parametrize(("error", "way"), [(0.0015, "up"), (-0.0015, "down")])
def test_the_lower_scale_of_a_prover_that_is_too_large_goes_up(quick, error, way):
    crew = quick("lpg-lower-scale")
    crew.rig.prover.scale_shift_l = crew.true_volume_l - crew.rig.nominal_l * (1 + error)
    crew.work_to("Move the lower scale")
    assert crew.screen.title == f"Move the lower scale {way}"
    assert float(crew.screen.big) == pytest.approx(568 / 7.854 / 25.4, abs=0.4)


def test_a_scale_that_slips_keeps_the_volume_as_found(quick):
    crew = quick()
    FAULTS["scale-slips"].inject(
        FaultContext(crew.bench, crew.office, crew.scenario, AuditFindings())
    )
    record = crew.finish()
    first = record.sheet["run"][0]
    assert ("excluded" in first, first["adjusted_excluded"]) == (
        False,
        "The scale slipped after it was set",
    )
    assert crew.is_true(record) and crew.is_true_as_found(record)


def test_a_slip_noticed_a_drop_later_is_corrected_without_moving_water(quick):
    crew = quick()
    crew.work_to("Read the neck of S-50", "Run 1 › Drop 1")
    crew.rig.set_level(crew.rig.standards["S-50"], -8 * 0.016387064)
    crew.type_in("8")
    crew.work_to("Open the valve", "Run 1 › Drop 2")
    crew.from_the_menu("Correct an entry", "drop 1 of 2")
    assert crew.screen.big == "+8"
    crew.type_in("-8")
    assert crew.screen.rows == (("Was", "+8 in³"), ("Now", "-8 in³"))
    crew.cut_power(5)
    record = crew.finish()
    (correction,) = record.sheet["job"]["corrections"]
    assert correction.pop("time").startswith("2026-06-15T09:")
    assert correction == {
        "entry": "Run 1, drop 1 of 2: neck of S-50",
        "old": "+8 in³",
        "new": "-8 in³",
    }
    assert record.sheet["run"][0]["drops"][0]["reading"] == "-8 in3"
    dropped = [
        e["where"] for e in record.journal if (e["event"], e.get("step")) == ("answer", "deliver")
    ]
    assert dropped.count("Run 1 › Drop 1 of 2") == 1
    assert crew.is_true(record) and crew.is_true_as_found(record)
    printed = " ".join(pages(certificate_pdf(crew.office.calibration("J-101"))))
    assert "+8 in³" in printed and "8 in³" in printed.replace("+8 in³", "")


def mistype_run_2(crew):
    crew.work_to("Read the prover's neck", "Run 2")
    seen = crew.bench.operator.read_neck(crew.rig.prover, crew.screen.unit)
    crew.type_in(f"{float(seen) + 15:.1f}")
    return seen


def test_a_correction_turns_runs_that_disagreed_into_runs_that_agree(quick):
    crew = quick(error_range=(0.0, 0.0))
    seen = mistype_run_2(crew)
    crew.work_to("2 runs disagree")
    crew.from_the_menu("Correct an entry", "Run 2, prover")
    crew.type_in(seen)
    crew.press("OK")
    assert crew.screen.options[0] == "Finish"
    assert len(crew.finish().sheet["run"]) == 2


def test_a_correction_fits_even_after_the_crew_has_acted_on_the_wrong_value(quick):
    crew = quick(error_range=(0.0, 0.0))
    seen = mistype_run_2(crew)
    crew.work_to("Open the valve", "Run 3 › Drop 2")
    crew.from_the_menu("Correct an entry", "Run 2, prover")
    crew.type_in(seen)
    crew.press("OK")
    assert crew.screen.where == "Run 3 › Drop 2 of 2"
    record = crew.finish()
    assert [run.get("excluded") for run in record.sheet["run"]] == [None] * 3
    assert crew.is_true(record)


def test_a_correction_that_spoils_the_agreement_takes_back_the_choice_to_finish(quick):
    crew = quick(error_range=(0.0, 0.0))
    crew.work_to("Seal ")
    crew.from_the_menu("Correct an entry", "Run 1, prover")
    crew.type_in("20")
    crew.press("OK")
    assert crew.screen.title == "2 runs disagree"


def test_a_corrected_level_ends_the_trouble_that_it_raised(quick):
    crew = quick("lpg")
    crew.work_to("Read the neck at 0", "Pressure › Step 9")
    seen = crew.bench.operator.read_neck(crew.rig.prover, crew.screen.unit)
    crew.type_in(f"{float(seen) + 20:.1f}")
    crew.choose("It is right")
    crew.work_to("", "Pressure › Trouble")
    crew.from_the_menu("Correct an entry", "step 9")
    crew.type_in(seen)
    crew.press("OK")
    assert crew.screen.where == "Finish"
    assert crew.is_true(crew.finish())


def test_a_correction_that_later_entries_cannot_follow_is_refused_and_harms_nothing(quick):
    crew = quick("lpg")
    crew.work_to("Add ", "Neck scale › 3")
    before = answers(crew)
    crew.from_the_menu("Correct an entry", "1 of 4")
    crew.type_in("900")
    crew.choose("It is right")
    assert (crew.screen.title, answers(crew)) == ("Not corrected", before)
    assert crew.finish().result["checks"]["neck_scale"]["passed"]


def test_a_temperature_is_taken_again_from_the_screen_that_places_its_probe(quick):
    crew = quick()
    crew.work_to("Read the neck of S-50", "Run 1")
    crew.press("BACK")
    assert crew.screen.text == f"{crew.journal[-1]['value'][0]['celsius']:.2f} °C"
    crew.press("1")
    assert crew.screen.title == "Fill S-50"
    assert crew.is_true(crew.finish())


def test_nothing_is_measured_again_once_water_has_moved(quick):
    crew = quick()
    crew.work_to("Fill S-50", "Run 1 › Drop 2")
    crew.press("BACK")
    assert crew.screen.title == "This cannot be undone"
    crew.press("BACK", "BACK", "1")
    assert crew.screen.title == "Temperature, as taken"


@pytest.mark.parametrize(("off_by", "differs"), [(5.0, False), (5.1, True), (-5.1, True)])
def test_the_neck_is_read_once_more_before_the_scale_moves(quick, off_by, differs):
    crew = quick()
    crew.work_to("Read the neck once more")
    typed = next(e["value"] for e in crew.journal if e.get("step") == "prover-reading")
    crew.type_in(f"{float(typed) + off_by:.1f}")
    assert (crew.screen.title == "The readings differ") is differs


def test_a_wrong_side_in_the_only_run_as_found_is_caught_before_the_scale_moves(quick):
    crew = quick()
    crew.work_to("Read the prover's neck", "Run 1")
    seen = float(crew.bench.operator.read_neck(crew.rig.prover, crew.screen.unit))
    crew.type_in(f"{-seen:g}")
    crew.work_to("The readings differ")
    crew.choose("mistyped")
    record = crew.finish()
    assert float(record.sheet["job"]["corrections"][0]["old"].split()[0]) == -seen
    assert crew.is_true(record) and crew.is_true_as_found(record)
