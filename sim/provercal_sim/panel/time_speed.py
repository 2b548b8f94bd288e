"""How fast simulated time runs in the panel. It slows down when a person must act on time."""

from provercal_firmware.steps import Drain, Settle, Weigh
from provercal_sim.bench import Bench

SPEEDS = {"0": "Pause", "1": "Real time", "skip": "Skip waits", "10": "10×", "most": "Fastest"}
_FACTORS = {"0": 0.0, "1": 1.0, "skip": 40.0, "10": 10.0, "most": 5000.0}
_OPERATOR_SKIP_SPEED = 15.0  # the factor for "skip" while the scripted operator works
_ENDING_FLOW_SHARE = 0.35  # below this share of the full flow, the flow ends within seconds


def speed_factor(speed: str, bench: Bench, operator_works: bool) -> float:
    """Return the simulated seconds that pass in each real second now."""
    if operator_works:
        return _OPERATOR_SKIP_SPEED if speed == "skip" else _FACTORS[speed]
    if _needs_prompt_action(bench) or (speed == "skip" and not _is_a_wait(bench)):
        return min(_FACTORS[speed], 1.0)
    return _FACTORS[speed]


def _needs_prompt_action(bench: Bench) -> bool:
    """Return whether gas is flowing, or a timed drain is about to need a key or a valve."""
    screen, step, rig = bench.screen, bench.controller.prompt.step, bench.rig
    if rig.shell and rig.shell.requested_kpa_per_s and not rig.shell.vent_open:
        return True
    if not isinstance(step, Drain):
        return False
    if screen.title == step.waiting:
        return screen.big in ("1", "2")
    by_key = "by itself" not in screen.text
    ending = any(
        vessel.valve_open and vessel.flow_share < _ENDING_FLOW_SHARE for vessel in rig.vessels
    )
    return screen.big == "NOW" or (by_key and ending)


def _is_a_wait(bench: Bench) -> bool:
    """Return whether the person has nothing to do but wait for water or for a reading."""
    screen, step, rig = bench.screen, bench.controller.prompt.step, bench.rig
    if isinstance(step, Drain):
        flowing = any(vessel.main_flow for vessel in rig.vessels)
        bleeding = screen.title.startswith("Bleed")
        return not bleeding and (flowing or screen.title == step.waiting)
    settling = isinstance(step, Settle | Weigh) or screen.title == "Let the gas settle"
    return bool(rig.filling or rig.draining_until) or (settling and not screen.alert)
