"""What the page shows, as JSON: only what an eye at the site could see, until the job ends."""

import base64
from dataclasses import asdict
from typing import Any

from provercal_sim.bench.scenarios import SCENARIOS
from provercal_sim.panel import time_speed
from provercal_sim.panel.session import PanelSession
from provercal_sim.world.example_rig import CUBIC_INCH_L, PSI_KPA
from provercal_sim.world.rig import Rig
from provercal_sim.world.vessel import SimulatedVessel

_LOWER_GLASS = 0.0045  # of the volume, each side of a bottom zero


def state_of(session: PanelSession) -> dict[str, Any]:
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
        "controller": bench.controller.vault.name,
        "powered": bench.powered,
        "pixels": base64.b64encode(bench.electronics.lcd.pixels).decode(),
        "screen": asdict(bench.screen),
        "beeps": [len(beeps), beeps[-1][1] if beeps else 0],
        "buzzing": bench.electronics.buzzer.value,
        "rig": _rig(bench.rig, session.rig_controls.vessels),
        "groups": [
            {
                "title": group.title,
                "rows": [
                    {
                        "label": row.label,
                        "reading": row.reading,
                        "controls": [
                            [group.id_of(row, c), c.label, c.pressed] for c in row.controls
                        ],
                    }
                    for row in group.rows
                ],
            }
            for group in session.rig_controls.groups()
        ],
        "outcome": session.outcome,
    }


def _rig(rig: Rig, vessels: list[SimulatedVessel]) -> dict[str, Any]:
    shown: dict[str, Any] = {
        "vessels": [_vessel(rig, vessel) for vessel in vessels],
        "glasses": [glass for vessel in vessels for glass in _glasses(vessel)],
    }
    if shell := rig.shell:
        shown["gas"] = {
            "psig": shell.gauge.needle_kpa / PSI_KPA,
            "venting": shell.vent_open and shell.kpa > 5,
            "feeding": shell.requested_kpa_per_s > 0,
        }
    if platform := rig.platform:
        has_display = platform.spec.kind not in ("load-cells", "equal-arm")
        places = 4 if platform.spec.division_kg < 0.001 else 3
        shown["scale"] = {
            "for": (rig.tank or rig.prover).spec.name,
            "loaded": platform.vessel is not None,
            "weights": [name for name, each in rig.weights.items() if each in platform.weights],
            "shows": f"{platform.steady_kg():z.{places}f} kg"
            if has_display
            else platform.spec.kind,
        }
    return shown


def _vessel(rig: Rig, vessel: SimulatedVessel) -> dict[str, Any]:
    spec, shell = vessel.spec, rig.shell if vessel is rig.prover else None
    weeping = bool(shell and shell.flaws.water_leak_l_per_min and shell.kpa > 20)
    return {
        "name": spec.name,
        "litres": spec.delivered_l,
        "shape": "tank" if vessel is rig.tank else "neck" if spec.division_l else "plate",
        "full": 1 + vessel.level_l / spec.delivered_l,
        "open": vessel.valve_open,
        "flow": vessel.flow_share,
        "streaming": vessel.main_flow,
        "leaking": weeping or bool(vessel.leak_kg_per_s and vessel.covers(0.01)),
        "filling": bool(rig.filling and rig.filling[0] is vessel),
        "into": rig.hoses[vessel].spec.name if vessel in rig.hoses else "",
        "probes": [[p.name, p.height] for p in rig.probes.values() if p.vessel is vessel],
    }


def _glasses(vessel: SimulatedVessel) -> list[dict[str, Any]]:
    """Levels and shifts are in divisions. A level beyond the glass is None."""
    spec, division = vessel.spec, vessel.spec.division_l
    if division is None:
        return []

    def glass(name: str, level_l: float, shift_l: float, shows: bool) -> dict[str, Any]:
        return {
            "name": name,
            "division": round(division / CUBIC_INCH_L, 6),
            "level": level_l / division if shows else None,
            "above": level_l > 0,
            "shift": shift_l / division,
        }

    found = [glass(spec.name, vessel.level_l, vessel.scale_shift_l, vessel.level_shows)]
    if spec.bottom_zero:
        level = vessel.bottom_level_l
        found.append(glass("Lower", level, 0.0, abs(level) < _LOWER_GLASS * spec.delivered_l))
    return found
