"""A job with many provers, from the lab file to the pack."""

from pathlib import Path

import pytest

from provercal_core import compute
from provercal_host.archive import open_archive
from provercal_host.errors import Refusal
from provercal_host.register.retiring import is_open
from provercal_host.sync.outgoing_pack import pack_to_send
from provercal_wire.packs import Customer
from tests.office import example_register, register_of, sheet_of
from tests.sheets import ABSENT

STEEL = {"expansion": "stainless", "reference_temperature": "20 degC"}
MEASURE = STEEL | {"nominal": "20 L", "division": "0.05 %", "tolerance": "0.05 %"}
ONE_DROP = [{"standard": "S"}]


def lab(job, /, *provers, **more):
    standard = STEEL | {"id": "S", "volume": "20 L", "expanded_uncertainty": "1 mL", "k": 2}
    job = {"id": "J", "method": "transfer", "drops": ONE_DROP} | job
    return {
        "format": 1,
        "standard": [standard],
        "customer": [
            {"id": "a", "name": "Alpha", "address": "1 Road"},
            {"id": "b", "name": "Beta"},
        ],
        "prover": list(provers),
        "job": [{key: value for key, value in job.items() if value is not ABSENT}],
    } | more


def orders(*args, **more):
    return register_of(lab(*args, **more)).pack_for().jobs


def mistakes(*args, **more):
    with pytest.raises(Refusal) as refusal:
        orders(*args, **more)
    return str(refusal.value)


def test_the_example_batch_has_an_order_for_each_measure():
    batch = [each for each in example_register({}).pack_for().jobs if each.batch == "J-120"]
    assert [each.id for each in batch] == [f"J-120/M-{n:02}" for n in range(1, 21)]
    for order in batch:
        assert order.sheet["prover"] == batch[0].sheet["prover"] | {"id": order.id[6:]}
        assert order.sheet["job"] == batch[0].sheet["job"]
    assert batch[0].sheet["job"]["id"] == "J-120"


@pytest.mark.parametrize(("reading", "verdict"), [(-0.2, "pass"), (0.2, "pass"), (1.2, "fail")])
def test_an_ordinary_measure_of_the_example_gets_a_verdict(reading, verdict):
    pack = example_register({}).pack_for()
    water = {"temperature": "19 degC"}
    run = water | {"drops": [water | {"standard": "S-5"}], "reading": f"{reading} in3"}
    result = compute(pack.jobs[-1].sheet | {"standard": [pack.standards[1]], "run": [run, run]})
    assert result["conformity"] == verdict


def test_like_copies_the_make_and_nothing_that_is_true_of_one_prover_alone():
    own = {"markings": "No. 1", "condition": "Dented", "trailer": "T", "compartment": "1"}
    first = MEASURE | own | {"id": 1, "customer": "a", "due": "2030-01-01"}
    listed = first, {"id": 2, "like": 1, "tolerance": "0.1 %"}, {"id": 3, "like": 2}
    job = {"like": 1, "provers": [3, {"id": 4, "like": 2, "material": "Tin"}, "5/x"]}
    provers = [each.sheet["prover"] for each in orders(job, *listed)]
    assert [each["tolerance"] for each in provers] == ["0.1 %", "0.1 %", "0.05 %"]
    assert provers[1]["material"] == "Tin"
    assert not any(each.keys() & own for each in provers)
    assert [p.due for p in register_of(lab(job, *listed)).lab_file.prover] == ["2030-01-01", "", ""]


def test_a_batch_takes_its_provers_owner():
    for order in orders({"like": 1, "provers": [1, 2]}, MEASURE | {"id": 1, "customer": "a"}):
        assert order.sheet["job"] == {"id": "J", "customer": "Alpha", "customer_address": "1 Road"}


def test_another_customers_prover_with_the_same_serial_number_is_not_taken():
    listed = MEASURE | {"id": 1}, MEASURE | {"id": 7, "customer": "b", "tolerance": "1 %"}
    (order,) = orders({"customer": "a", "like": 1, "provers": [7]}, *listed)
    assert order.sheet["prover"]["tolerance"] == "0.05 %"


def test_a_trailer_stands_for_its_compartments_and_each_may_have_its_own_drops():
    front = MEASURE | {"id": "F", "customer": "a", "trailer": "T-12", "compartment": 1}
    rear = front | {"id": "R", "compartment": 2, "nominal": "60 L"}
    of_another = front | {"id": "X", "customer": "b"}
    provers = [{"id": "r", "drops": [{"standard": "S", "count": 3}]}, MEASURE | {"id": "Loose"}]
    job = {"customer": "a", "trailer": "t-12", "provers": provers}
    found = [(each.id, len(each.plan["drops"])) for each in orders(job, front, of_another, rear)]
    assert found == [("J/F", 1), ("J/R", 3), ("J/Loose", 1)]
    assert '"T-12" is listed for "a" and "b"' in mistakes({"trailer": "T-12"}, front, of_another)


def test_a_check_standard_in_a_batch_stays_the_labs_own_and_is_never_adjusted():
    listed = MEASURE | {"id": "CS"}, MEASURE | {"id": 1, "customer": "a"}
    for job in ({}, {"customer": "a"}):
        both = orders(job | {"provers": ["CS", 1]}, *listed, check_standard=[{"prover": "CS"}])
        found = [(each.sheet["job"].get("customer"), each.plan["fixed_scale"]) for each in both]
        assert found == [(None, True), ("Alpha", False)]


def test_a_job_of_any_method_may_be_a_batch():
    example = example_register({})
    written = example.lab_file.to_json()
    for job in written["job"][:13]:
        job["provers"] = [job.pop("prover")]
    for single, order in zip(
        example.pack_for().jobs[:13], register_of(written).pack_for().jobs, strict=False
    ):
        assert (order.batch, order.sheet, order.plan) == (single.id, single.sheet, single.plan)


def test_every_mistake_of_a_batch_is_named_by_its_place():
    listed = [MEASURE | {"id": n, "customer": "a"} for n in (1, 2)]
    listed += [MEASURE | {"id": "Big", "nominal": "40 L", "customer": "b"}]
    own_drops = {"id": 2, "drops": [{"standard": "S", "count": 2}]}
    said = mistakes(
        {"provers": [1, "1", "Big", 9, own_drops, {"id": 8, "nominal": "20 L"}]}, *listed
    )
    assert [line.strip().removeprefix("lab.toml: ") for line in said.splitlines()[-6:]] == [
        'job 1, prover 2: "1" is already job 1, prover 1',
        'job 1, prover 4: "9" is not a listed [[prover]]',
        'job 1, prover 6, expansion: is missing; write it like expansion = "1.86e-5 /degF"',
        'job 1, customer: is missing, and the owners differ: 1 of "a", Big of "b"',
        "job 1, drops: they add up to 20 L, and the prover holds 40 L (for Big)",
        "job 1, prover 5, drops: they add up to 40 L, and the prover holds 20 L (for 2)",
    ]


@pytest.mark.parametrize(
    ("job", "prover", "message"),
    [
        ({}, {}, "job 1, prover: is missing"),
        ({"provers": []}, {}, "job 1, provers: is an empty list"),
        ({"prover": 1, "provers": [1]}, {}, "job 1, provers: cannot stand beside prover"),
        ({"trailer": "T"}, {}, 'job 1, trailer: no listed [[prover]] is on "T"'),
        ({"provers": [2, 3], "like": 4}, {}, 'job 1, like: "4" is not a listed'),
        ({"provers": [1, 2], "drops": ABSENT}, {}, "job 1, drops: is missing"),
        ({"provers": [1, 2]}, {"like": 2}, 'prover 1, like: "2" is not a [[prover]] listed above'),
        ({"provers": [1, 2]}, {"tolerance": "big"}, "prover 1, tolerance:"),
        ({"provers": [1, 2]}, {"nominal": "40 L"}, "job 1, drops: they add up to 20 L"),
    ],
)
def test_one_mistake_is_reported_once_however_many_provers_it_touches(job, prover, message):
    said = mistakes(job, MEASURE | {"id": 1} | prover, {"id": 2, "like": 1})
    assert message in said
    assert "\n" not in said


def test_a_job_cannot_take_the_id_of_a_batchs_order():
    written = lab({"provers": [1]}, MEASURE | {"id": 1})
    written["job"].append({"id": "J/1", "method": "transfer", "drops": ONE_DROP, "prover": 1})
    with pytest.raises(Refusal, match='job 2, id: "J/1" is already in job 1'):
        register_of(written)


def test_a_customers_rule_goes_into_its_jobs_and_the_pack():
    agreed = {"customer.0.decision_rule": "simple acceptance", "job.1.decision_rule": "guard-band"}
    pack = example_register(agreed).pack_for()
    rules = [each.sheet["job"].get("decision_rule") for each in pack.jobs[:3]]
    assert rules == ["simple-acceptance", "guard-band", None]
    assert pack.customers[:2] == [
        Customer("Example Fuel Company", "2 Example Street, Example Town", "simple-acceptance"),
        Customer("Example Dairy", "3 Example Lane, Example Town", "guard-band"),
    ]


def test_two_customers_may_list_one_serial_number_and_a_job_must_then_say_whose():
    alphas, betas = MEASURE | {"id": 1, "customer": "a"}, MEASURE | {"id": 1, "customer": "b"}
    listed = alphas, betas | {"tolerance": "0.1 %"}, {"id": 2, "like": 1, "customer": "a"}
    for customer, prover, tolerance in (("b", 1, "0.1 %"), ("a", 1, "0.05 %"), ("a", 2, "0.05 %")):
        (order,) = orders({"prover": prover, "customer": customer}, *listed)
        assert order.sheet["prover"]["tolerance"] == tolerance
    assert 'job 1, prover: "1" is listed for "a" and "b"' in mistakes({"prover": 1}, *listed)
    assert "several customers" in mistakes({"prover": 2}, alphas, betas, {"id": 2, "like": 1})
    assert "prover 2, id" in mistakes({"prover": 1}, alphas, alphas | {"customer": "Alpha"})


def test_a_retired_prover_leaves_its_trailer_but_still_describes_those_like_it():
    old = MEASURE | {"id": 1, "trailer": "T", "retired": "2025-01-01"}
    listed = old, {"id": 2, "like": 1, "trailer": "T"}
    found = orders({"trailer": "T", "like": 1, "provers": [3]}, *listed)
    assert [each.id for each in found] == ["J/2", "J/3"]
    assert orders({"provers": [1, 2]}, *listed) == []


def test_a_job_is_held_back_if_its_provers_owner_is_retired():
    retired = [{"id": "a", "name": "Alpha", "retired": "2025-01-01"}]
    for job in ({"prover": 1}, {"provers": [1]}):
        assert orders(job, MEASURE | {"id": 1, "customer": "a"}, customer=retired) == []


def test_sync_sends_a_batchs_unfinished_provers_and_each_methods_own_chart_figures(office):
    office.typed = lab({"like": 1, "provers": [1, 2, 3, 4], "place": "field"}, MEASURE | {"id": 1})
    office.typed["assurance"] = {"least_dof": 2}
    office.save()
    for prover in "12":
        office.archive(sheet_of([0, 1], "2025-03-01", prover, "field", id="J"))
    said, register = [], register_of(office.typed)
    with open_archive(Path("archive.sqlite")) as archive:
        pack = pack_to_send(register, archive, said.append, "", False)
        assert is_open(register.lab_file.job[0], register, archive)
        archive.database.execute("UPDATE summaries SET method = 'lpg'")
        with_lpg_charts = pack_to_send(register, archive, [].append, "", False)
    assert [each.id for each in pack.jobs] == ["J/3", "J/4"]
    assert said[0] == "Finished, so not sent: 2 of the 4 provers of J"
    assert [line.partition(":")[0] for line in said[1:]] == ["From the charts, for job J"]
    (charted,) = pack.charted
    assert [each.sheet["uncertainty"] for each in pack.jobs] == [charted["uncertainty"]] * 2
    assert (with_lpg_charts.charted, with_lpg_charts.jobs[0].sheet["uncertainty"]) == ([], {})
