"""Carry out a screen's written instructions.

The operator is literal: a valve, a probe or a fitting moves only if the screen says so. A job that
finishes therefore shows that the screens leave no instruction out.
"""

import re
from collections.abc import Callable

from provercal_sim.world.rig import Rig
from provercal_sim.world.vessel import SimulatedVessel

# For an LPG prover: an instruction, the attribute of the shell that it sets, and the new value.
_FITTINGS = (
    ("Take out the plug and the relief valve", "top_open", True),
    ("Refit the relief valve and the plug|Close the gas vent and the top", "top_open", False),
    ("Open the gas vent", "vent_open", True),
    ("Close the gas vent", "vent_open", False),
    ("Connect the gas", "gas_connected", True),
    ("Disconnect the gas", "gas_connected", False),
)


def follow(words: str, rig: Rig, height_of: Callable[[str], float]) -> None:
    """Do the instructions that take no time.

    Filling, draining and moving a scale have their own screen rules.
    """
    if re.search(r"Probes (and \w+ )?out", words):
        for probe in rig.probes.values():
            probe.put(None)
    if "Shut the tap" in words:
        rig.filling = None
    if "spheres out" in words and not rig.shell:
        rig.prover.displaced_l = 0.0
    if re.search("Close every (water )?valve", words):
        for vessel in rig.vessels:
            vessel.close_valve()
    for found in re.findall(r"Close (.{1,20}?)'s valve|Stand (.{1,20}?) upright", words):
        _named(rig, "".join(found)).close_valve()
    _place_probes(words, rig, height_of)
    for pattern, attribute, state in _FITTINGS:
        if rig.shell and re.search(pattern, words):
            setattr(rig.shell, attribute, state)


def _place_probes(words: str, rig: Rig, height_of: Callable[[str], float]) -> None:
    for probe in rig.probes.values():
        name = re.escape(probe.name)
        if found := re.search(rf"(Hold|Keep) {name} at the (\w+) of (the prover|\S+)", words):
            vessel = _named(rig, found[3])
            if found[1] == "Hold" or probe.vessel is not vessel:
                probe.put(vessel, height_of(found[2]))
        elif re.search(f"Keep {name} in the well", words):
            probe.put(rig.prover, in_well=True)


def _named(rig: Rig, words: str) -> SimulatedVessel:
    return rig.tank if rig.tank and "tank" in words else rig.vessel_named_in(words)
