"""How fast the world runs for a person, who must still be able to act on time."""

from provercal_firmware.steps import Drain, Settle, Weigh
from provercal_sim.bench import Bench

SPEEDS = {"0": "Pause", "1": "Real time", "skip": "Skip waits", "10": "10×", "most": "Fastest"}
_TIMES_REAL = {"0": 0.0, "1": 1.0, "skip": 40.0, "10": 10.0, "most": 5000.0}
_WATCHING = 15.0  # "skip", while the scripted operator works
_TAIL = 0.35  # of the full flow, under which its end is a few seconds off


def times_real(speed: str, bench: Bench, operator_works: bool) -> float:
    if operator_works:
        return _WATCHING if speed == "skip" else _TIMES_REAL[speed]
    if _needs_a_hand(bench) or (speed == "skip" and not _is_a_wait(bench)):
        return min(_TIMES_REAL[speed], 1.0)
    return _TIMES_REAL[speed]


def _needs_a_hand(bench: Bench) -> bool:
    screen, step, rig = bench.screen, bench.controller.prompt.step, bench.rig
    if rig.shell and rig.shell.requested_kpa_per_s and not rig.shell.vent_open:
        return True
    if not isinstance(step, Drain):
        return False
    if screen.title == step.waiting:
        return screen.big in ("1", "2")
    by_key = "by itself" not in screen.text
    ending = any(vessel.valve_open and vessel.flow_share < _TAIL for vessel in rig.vessels)
    return screen.big == "NOW" or (by_key and ending)


def _is_a_wait(bench: Bench) -> bool:
    screen, step, rig = bench.screen, bench.controller.prompt.step, bench.rig
    if isinstance(step, Drain):
        flowing = any(vessel.main_flow for vessel in rig.vessels)
        bleeding = screen.title.startswith("Bleed")
        return not bleeding and (flowing or screen.title == step.waiting)
    settling = isinstance(step, Settle | Weigh) or screen.title == "Let the gas settle"
    return bool(rig.filling or rig.throttled) or (settling and not screen.alert)
