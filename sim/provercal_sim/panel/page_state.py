"""The JSON that the panel's page draws itself from. It hides the truth until the job ends."""

import base64
from typing import TypedDict

from provercal_firmware.screens import Screen
from provercal_sim.bench.scenarios import SCENARIOS
from provercal_sim.panel import time_speed
from provercal_sim.panel.controls import ControlGroup
from provercal_sim.panel.debrief import DebriefTable
from provercal_sim.panel.rig_view import RigView, view_of
from provercal_sim.panel.session import PanelSession


class RowView(TypedDict):
    """One row of buttons."""

    label: str
    reading: str
    controls: list[tuple[str, str, bool | None]]  # each button's id and label, and if it is down


class GroupView(TypedDict):
    """One titled group of rows."""

    title: str
    rows: list[RowView]


class PageState(TypedDict):
    """The reply to GET /state and POST /do."""

    session: str  # changes when a new job starts, so that the page builds itself again
    scenario: str
    scenarios: dict[str, str]  # each one's summary, by name
    speeds: list[tuple[str, str]]  # each one's id and label
    speed: str
    operator_works: bool
    notice: str
    seconds: float  # of simulated time
    port: str  # the path that `provercal sync` can open; empty on Windows
    controller: str
    powered: bool
    pixels: str  # the LCD's bits, in Base64
    screen: Screen
    beeps: tuple[int, float]  # how many have sounded, and the last one's length in seconds
    buzzing: bool
    rig: RigView
    groups: list[GroupView]
    outcome: DebriefTable | None


def state_of(session: PanelSession) -> PageState:
    bench, beeps = session.bench, session.bench.electronics.beeps
    return {
        "session": f"{session.scenario} {session.seed}",
        "scenario": session.scenario,
        "scenarios": {name: each.summary for name, each in SCENARIOS.items()},
        "speeds": list(time_speed.SPEEDS.items()),
        "speed": session.speed,
        "operator_works": session.operator_works,
        "notice": session.notice,
        "seconds": bench.clock.time,
        "port": session.modem.host_path if session.modem else "",
        "controller": bench.controller.store.name,
        "powered": bench.powered,
        "pixels": base64.b64encode(bench.electronics.lcd.pixels).decode(),
        "screen": bench.screen,
        "beeps": (len(beeps), beeps[-1][1] if beeps else 0),
        "buzzing": bench.electronics.buzzer.value,
        "rig": view_of(bench.rig, session.rig_controls.vessels),
        "groups": [_group(group) for group in session.rig_controls.groups()],
        "outcome": session.outcome,
    }


def _group(group: ControlGroup) -> GroupView:
    rows = [
        RowView(
            label=row.label,
            reading=row.reading,
            controls=[(group.id_of(row, each), each.label, each.pressed) for each in row.controls],
        )
        for row in group.rows
    ]
    return GroupView(title=group.title, rows=rows)
