import json
import re
from dataclasses import asdict
from random import Random

import pytest

from provercal_host import register
from provercal_host.errors import Refusal
from provercal_sim.bench.scenarios import SCENARIOS
from provercal_sim.operator import ScreenRule
from provercal_sim.panel import open_panel
from provercal_sim.panel.app import make_app
from provercal_sim.panel.page_state import state_of
from provercal_sim.panel.session import PanelSession
from provercal_sim.panel.time_speed import speed_factor
from tests.pinned_screens import PINNED

HOME = "http://127.0.0.1:8000"


@pytest.fixture
def client():
    return make_app(PanelSession("hand-held", 1, None), 8000).test_client()


@pytest.mark.parametrize(
    ("headers", "status"),
    [
        ({}, 200),
        ({"Origin": HOME}, 200),
        ({"Host": "localhost:8000"}, 200),
        ({"Host": "example.test:8000"}, 403),
        ({"Origin": "http://example.test"}, 403),
        ({"Origin": "http://127.0.0.1:8001"}, 403),
        ({"Origin": "null"}, 403),
    ],
)
def test_another_sites_host_or_origin_is_refused(client, headers, status):
    asked = {"what": "speed", "which": "0"}
    assert client.post("/do", base_url=HOME, headers=headers, json=asked).status_code == status
    assert client.get("/state", base_url=HOME, headers=headers).status_code == status


@pytest.mark.parametrize("body", ["[]", "{", '{"what": 1}', '{"what": "key", "which": "X"}'])
def test_a_bad_request_gets_a_message(client, body):
    reply = client.post("/do", base_url=HOME, data=body, content_type="application/json")
    assert (reply.status_code, bool(reply.json["error"])) == (400, True)


def test_a_port_in_use_is_named():
    with open_panel("hand-held", 1, 0) as panel:
        port = int(re.search(r":(\d+)/", panel.url)[1])
        with pytest.raises(Refusal, match=f"port {port}"), open_panel("hand-held", 1, port):
            pass


@pytest.mark.parametrize("name", SCENARIOS)
def test_no_run_of_careless_hands_breaks_the_world(name):
    session, random = PanelSession(name, 1, None), Random(1)
    for control in random.choices(list(session.rig_controls.controls()), k=150):
        session.do("hand", control)
        session.bench.run_for(random.choice((0.2, 0.2, 5)))
        json.dumps(state_of(session), allow_nan=False, default=asdict)
    assert all(vessel.mass >= 0 for vessel in session.bench.rig.vessels)


@pytest.mark.parametrize("name", SCENARIOS)
def test_each_control_is_worded_as_a_screen_words_it(name):
    """But for the panel's own: its troubles, its tallies, and names and sizes."""
    on_screens = PINNED.read_text("utf-8").lower()
    own = ("Count afresh", "Match the load")
    groups = [
        each
        for each in PanelSession(name, 1, None).rig_controls.groups()
        if each.title != "Trouble"
    ]
    rows = [row for group in groups for row in group.rows]
    labels = [control.label for row in rows for control in row.controls]
    labels += [row.label.split(",")[0] for row in rows if "," in row.label]
    worded = [label for label in labels if " " in label or label.isalpha()]
    assert len(worded) > 8
    # The pinned screens show a scale's move in one direction or the other.
    unknown = [re.sub(" (up|down)$", "", each) for each in worded if each not in (*own, "Water")]
    assert [label for label in unknown if label.lower() not in on_screens] == []


def outcome_with(*extra_rules):
    session = PanelSession("hand-held", 1, None)
    session.bench.operator.one_time_rules = list(extra_rules)
    session.bench.run_job()
    session.advance(0)
    return {name: float(cells[0].split()[0]) for name, *cells in session.outcome["rows"]}


def test_a_misread_neck_is_debriefed_with_what_it_cost():
    def reads_high(operator):
        yield from operator.type_in(f"{operator.rig.prover.level_l / 0.016387064 + 0.15:.2f}")

    outcome = outcome_with(*[ScreenRule("Read the prover's", reads_high)] * 2)
    assert outcome["from neck readings"] == pytest.approx(-0.15 / 231, abs=3e-5)


def test_water_left_in_the_standard_is_debriefed_with_what_it_cost():
    def holds_back(operator):
        operator.vessel.close_valve()
        operator.rig.move(operator.rig.prover, operator.vessel, 0.00378)
        yield 0.0

    extra_rules = [ScreenRule("Close the valve", holds_back, f"Run {number}") for number in (1, 2)]
    spoilt, sound = outcome_with(*extra_rules), outcome_with()
    assert spoilt["from draining"] - sound["from draining"] == pytest.approx(0.001, abs=1e-4)
    assert spoilt["Difference"] - sound["Difference"] == pytest.approx(0.001, abs=3e-4)


def test_time_is_skipped_only_while_there_is_nothing_to_do():
    session = PanelSession("transfer", 1, None)

    bench = session.bench
    assert [speed_factor(speed, bench, False) for speed in ("0", "skip", "10")] == [0, 1, 10]
    session.do("hand", "S-50: Fill S-50")
    assert speed_factor("skip", bench, False) == 40
    bench.start_operator()
    bench.run_until(lambda: bench.screen.big == "NOW")
    assert [speed_factor(speed, bench, False) for speed in ("0", "skip", "most")] == [0, 1, 1]


def test_the_port_serves_after_a_power_cut_and_a_fresh_start(provercal, tmp_path):
    with open_panel("hand-held", 1, 0) as panel:
        session = panel.session
        for actions in ([("hand", "Trouble: Power off")] * 2, [("scenario", "lpg")]):
            with session.lock:
                for action in actions:
                    session.do(*action)
            name = session.bench.controller.store.name
            files = ("--lab", register.EXAMPLE, "--archive", tmp_path / name)
            assert provercal("sync", session.modem.host_path, "--trust", name, *files)[0] == 0


def test_an_operator_who_is_lost_says_so_and_hands_back():
    session = PanelSession("hand-held", 1, None)
    for key in ("MENU", "1"):
        session.bench.run_for(0.5)
        session.do("key", key)
    session.bench.run_for(0.5)
    session.do("worker", "operator")
    for _ in range(5):
        session.advance(0.1)
    assert (session.operator_works, "What is it" in session.notice) == (False, True)
    session.do("key", "BACK")
    session.bench.run_for(0.5)
    assert session.bench.screen.title == "Choose a job"


def test_the_measure_that_a_batch_starts_is_put_in_place_with_its_own_buttons():
    session = PanelSession("batch", 1, None)
    for key in "121":  # the batch, skip its first measure, start the second
        session.bench.run_for(1)
        session.do("key", key)
    session.bench.run_for(1)
    session.advance(0.01)
    assert session.bench.rig.prover.spec.name == "M-02"
    assert "M-02" in [group.title for group in session.rig_controls.groups()]
