"""The questions of a job that the crew starts on site."""

from dataclasses import replace

import pytest

from provercal_firmware.procedures.on_the_spot.new_job import new_job
from provercal_firmware.steps import UnfitAnswer
from provercal_host import register
from provercal_sim.studies.gallery import menu_tours
from provercal_wire.packs import Customer

FARM = Customer("Example Farm", "2 Example Lane", "simple-acceptance")
PACK = replace(register.read_pack(register.EXAMPLE), customers=[FARM])
ANSWERS = {
    "new-method": "transfer",
    "new-id": "A/7",
    "new-unit": "gal",
    "new-nominal": "100",
    "new-neck-unit": "in3",
    "new-division": "5",
    "new-reference": "60 degF",
    "new-steel": "mild steel",
    "new-emptying": "drain",
    "new-tolerance-unit": "",
    "new-neck": "no",
    "new-customer": "none",
    "new-place": "field",
    "new-summary": True,
}
LPG = {"method": "lpg", "gauge": "psig", "pressure": ["250", "100"], "adjust": "upper"}


def order_from(**changes):
    """Answer the questions. A list answers one that is asked several times."""
    given = ANSWERS | {"new-" + key.replace("_", "-"): value for key, value in changes.items()}
    given = {key: list(value) if isinstance(value, list) else value for key, value in given.items()}
    questions = new_job(PACK, "SPOT-1")
    step = next(questions)
    try:
        while True:
            value = given[step.name] if step.name in given else next(iter(step.options))
            value = value.pop(0) if isinstance(value, list) else value
            assert value in getattr(step, "options", [value]), step
            if hasattr(step, "possible"):
                assert step.possible[0] <= float(value) <= step.possible[1], step
            step = questions.send(value)
    except StopIteration as finished:
        return finished.value


@pytest.mark.parametrize(
    ("unit", "nominal", "drops"),
    [
        ("gal", "60", ["S-50", "S-5", "S-5"]),
        ("L", "19", ["S-5"]),
        ("imp gal", "50", ["S-50", "S-5", "S-5"]),
        ("bbl", "2.5", ["S-50", "S-50", "S-5"]),
    ],
)
def test_the_first_mix_on_offer_has_the_fewest_drops_in_any_unit(unit, nominal, drops):
    order = order_from(unit=unit, nominal=nominal, neck_unit="%", division="0.02")
    assert order.plan["drops"] == drops
    assert (order.sheet["prover"]["nominal"], order.sheet["prover"]["division"]) == (
        f"{nominal} {unit}",
        "0.02 %",
    )


def test_the_crew_can_mix_three_standards():
    standards, counts = ["S-50", "S-5", "F-1", ""], ["1", "1", "2"]
    order = order_from(nominal="57", drops="", standard=standards, count=counts)
    assert order.plan["drops"] == ["S-50", "S-5", "F-1", "F-1"]
    assert order.standards == ["F-1", "S-5", "S-50"]


def test_a_listed_customer_brings_its_address_and_decision_rule():
    sheet = order_from(customer="0", tolerance_unit="in3", tolerance="12").sheet
    details = [sheet["job"][key] for key in ("customer", "customer_address", "decision_rule")]
    assert details == [FARM.name, FARM.address, FARM.decision_rule]
    assert sheet["prover"]["tolerance"] == "12 in3"


def test_an_lpg_job_with_a_neck_check_gets_the_plan_that_the_office_would_make():
    listed = next(order for order in PACK.jobs if order.id == "J-104").plan
    span = f"{float(listed['neck']['graduated_volume'].split()[0]) / 0.016387064:.6f}"
    plan = order_from(**LPG, neck="flask", neck_span=span, flask="F-1").plan
    for key in ("drops", "runs", "steps_kpa", "working_kpa", "reference_kpa", "fixed_scale"):
        assert plan[key] == listed[key]
    assert plan["neck"]["additions"] == listed["neck"]["additions"]


@pytest.mark.parametrize(
    ("changes", "title"),
    [
        ({"nominal": "1000"}, "That cannot be filled"),
        ({"nominal": "0.5"}, "That cannot be filled"),
        ({"drops": "", "standard": "S-50", "count": "3"}, "That overfills it"),
        ({"drops": "", "standard": "S-50", "count": "1.5"}, "That will not fill it"),
        ({"drops": "", "standard": "F-1", "count": "15"}, "That will not fill it"),
        ({"neck": "spheres", "neck_span": "1000", "sphere": "1"}, "That cannot check it"),
        (LPG | {"pressure": ["90", "100"]}, "That is too high"),
        (LPG | {"pressure": ["1400"]}, "Beyond the transducer"),
    ],
)
def test_an_answer_that_cannot_be_worked_is_refused(changes, title):
    with pytest.raises(UnfitAnswer) as refused:
        order_from(**changes)
    assert refused.value.title == title


def test_back_goes_back_one_question_and_ok_keeps_its_answer(quick):
    crew = quick()
    crew.from_the_menu("Start a job", "An open")
    crew.press("7", "OK", "1", *"1000", "OK", "OK", *"100", "OK", "1")  # 1000 gal is refused
    titles = [crew.screen.title]
    for _ in range(4):
        crew.press("BACK")
        titles.append(crew.screen.title)
    assert titles == [
        "The unit of its neck",
        "Fill it from",
        "Its nominal volume",
        "The unit of its volume",
        "The prover's serial",
    ]
    crew.press("OK", "OK")
    assert (crew.screen.title, crew.screen.big) == ("Its nominal volume", "100")
    crew.press(*["BACK"] * 4)
    assert crew.screen.title == "Choose a job"
    assert crew.bench.controller.store.journals() == []


def test_an_lpg_job_on_the_spot_finds_the_truth(quick):
    crew = quick("lpg", extra_rules=menu_tours.LPG_JOB_TYPED_ON_SITE)
    record = crew.finish()
    assert (record.sheet["prover"]["id"], record.sheet["neck"]["standard"]) == ("4712", "F-1")
    assert crew.is_true(record) and crew.is_true_as_found(record)
