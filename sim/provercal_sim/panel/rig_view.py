"""The data for the panel's drawing of the rig: only what a person at the site could see."""

from typing import Literal, NotRequired, TypedDict

from provercal_sim.world.example_rig import CUBIC_INCH_L, PSI_KPA
from provercal_sim.world.rig import Rig
from provercal_sim.world.vessel import SimulatedVessel

_LOWER_GLASS = 0.0045  # the lower glass spans this share of the volume on each side of its zero


class VesselView(TypedDict):
    """One vessel in the drawing."""

    name: str
    litres: float
    shape: Literal["tank", "neck", "plate"]
    full: float  # 1 when the water is at the zero mark
    open: bool  # its valve
    flow: float  # as a share of the full flow
    streaming: bool  # False once the stream has broken into drips
    leaking: bool
    filling: bool
    into: str  # the vessel that its hose leads to; empty if it drains to the floor
    probes: list[tuple[str, float]]  # each one's name and height


class GlassView(TypedDict):
    """One magnified sight glass."""

    name: str
    division: float  # in cubic inches
    level: float | None  # in divisions; None if the level is beyond the glass
    above: bool  # whether the level is above zero
    shift: float  # in divisions: how far the scale has been moved


class GasView(TypedDict):
    """An LPG prover's gauge and gas flow."""

    psig: float
    venting: bool
    feeding: bool


class ScaleView(TypedDict):
    """The weighing scale."""

    vessel: str  # the one that this job weighs
    loaded: bool
    weights: list[str]  # the names of those on the platform
    shows: str  # its display, or its kind if it has none


class RigView(TypedDict):
    """The whole drawing."""

    vessels: list[VesselView]
    glasses: list[GlassView]
    gas: NotRequired[GasView]
    scale: NotRequired[ScaleView]


def view_of(rig: Rig, vessels: list[SimulatedVessel]) -> RigView:
    shown: RigView = {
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
            "vessel": (rig.tank or rig.prover).spec.name,
            "loaded": platform.vessel is not None,
            "weights": [name for name, each in rig.weights.items() if each in platform.weights],
            "shows": f"{platform.steady_kg():z.{places}f} kg"
            if has_display
            else platform.spec.kind,
        }
    return shown


def _vessel(rig: Rig, vessel: SimulatedVessel) -> VesselView:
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
        "leaking": weeping or bool(vessel.leak_kg_per_s and vessel.is_filled_to(0.01)),
        "filling": bool(rig.filling and rig.filling[0] is vessel),
        "into": rig.hoses[vessel].spec.name if vessel in rig.hoses else "",
        "probes": [(p.name, p.height) for p in rig.probes.values() if p.vessel is vessel],
    }


def _glasses(vessel: SimulatedVessel) -> list[GlassView]:
    spec, division = vessel.spec, vessel.spec.division_l
    if division is None:
        return []

    def glass(name: str, level_l: float, shift_l: float, shows: bool) -> GlassView:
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
