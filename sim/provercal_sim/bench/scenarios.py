"""The scenarios: each is a job of the example lab, with the true rig that it is worked on.

Each method has a scenario of the same name. The other scenarios are variations on those.
"""

from dataclasses import dataclass, replace

from provercal_sim.operator import Operator, ScreenRule
from provercal_sim.operator.actions import chooses
from provercal_sim.operator.scripted_operator import READING_SD
from provercal_sim.world.clock import Process
from provercal_sim.world.example_rig import (
    CUBIC_INCH_L,
    FORTY_F,
    GALLON_L,
    MILD_STEEL,
    PSI_KPA,
    SIXTY_F,
    STAINLESS,
    FurtherProver,
    RigSpec,
)
from provercal_sim.world.pressure import PressureFlaws
from provercal_sim.world.scale_platform import ScaleSpec
from provercal_sim.world.vessel import VesselSpec

_OUT_OF_TOLERANCE, _IN_TOLERANCE = (0.001, 0.0018), (0.0, 0.0001)


@dataclass(frozen=True, kw_only=True)
class Scenario(RigSpec):
    """A rig, and the id of the example lab's job to work on it."""

    summary: str
    job: str
    name: str = ""
    error_range: tuple[float, float] = _OUT_OF_TOLERANCE
    reading_sd: float = READING_SD  # of the operator's eye, in divisions
    not_fitted: tuple[str, ...] = ()  # the sections to leave out of the board file
    # Each overrides the operator's usual rules once, in this order.
    extra_rules: tuple[ScreenRule, ...] = ()


def _spill(operator: Operator) -> Process:
    operator.rig.prover.mass -= 0.25
    yield 0.0


_P_100 = VesselSpec("P-100", 100 * GALLON_L, SIXTY_F, MILD_STEEL, 5 * CUBIC_INCH_L, 110)
_M_5 = VesselSpec(
    "M-5", 5 * GALLON_L, SIXTY_F, STAINLESS, CUBIC_INCH_L / 4, 30, 10, neck_gain=1.008
)
_K_5 = VesselSpec("K-5", 5 * GALLON_L, SIXTY_F, STAINLESS, None, 25)
_P_60 = VesselSpec(
    "P-60", 60 * GALLON_L, FORTY_F, STAINLESS, 2 * CUBIC_INCH_L, 90, bottom_zero=True
)
_B_60 = ScaleSpec("mt-sics", 60, 1e-4, 3e-4, 2e-5)

_TRANSFER = Scenario(
    _P_100, job="J-101", summary="A 100 gal prover, out of tolerance, from a 50 gal standard"
)
_HAND_HELD = Scenario(
    _M_5,
    job="J-102",
    summary="A 5 gal test measure, poured out by hand, from a slicker-plate standard",
    error_range=_IN_TOLERANCE,
    standards=("S-5",),
)
_LPG = Scenario(
    replace(_P_100, name="L-100", emptying_s=150, bottom_zero=True),
    job="J-104",
    summary="A 100 gal LPG prover, out of tolerance at 100 psig, with its neck scale verified",
    standards=("S-50",),
    reference_kpa=100 * PSI_KPA,
)
_WEIGHING = replace(
    _HAND_HELD,
    job="J-106",
    summary="The 5 gal measure weighed dry, full and drained on an MT-SICS balance, and its neck",
    standards=(),
    scale=_B_60,
)


def _measure(number: int) -> VesselSpec:
    return VesselSpec(f"M-{number:02}", 5 * GALLON_L, SIXTY_F, STAINLESS, CUBIC_INCH_L, 30, 10)


_OUT_OF_TOLERANCE_MEASURES, _LEAKING_MEASURE = (3, 8, 14, 17), 11
_OPENING_SEAM = (0.0, 0.0, 0.0005, 0.0015, 0.003)  # it shows no leak at the wet-down
_BATCH = Scenario(
    _measure(1),
    job="J-120",
    summary="Twenty 5 gal measures in one job: four are out of tolerance, and one leaks",
    error_range=_IN_TOLERANCE,
    standards=("S-5",),
    air_celsius=(20.0, 22.0),
    reading_sd=0.05,
    further_provers=tuple(
        FurtherProver(
            _measure(number),
            _OUT_OF_TOLERANCE if number in _OUT_OF_TOLERANCE_MEASURES else _IN_TOLERANCE,
            _OPENING_SEAM if number == _LEAKING_MEASURE else (),
        )
        for number in range(2, 21)
    ),
)

SCENARIOS = {
    "transfer": _TRANSFER,
    "hand-held": _HAND_HELD,
    "batch": _BATCH,
    "bottom-zero": Scenario(
        _P_60,
        job="J-103",
        summary="A 60 gal milk prover with a bottom zero, from two standards, at 40 °F",
    ),
    "bad-run": replace(
        _TRANSFER,
        summary="The transfer job with a spill in run 2, which is found and set aside",
        extra_rules=(
            ScreenRule("Level the prover", _spill, "Run 2"),
            ScreenRule("What spoiled", chooses("A leak")),
        ),
    ),
    "far-out": replace(
        _TRANSFER,
        summary="A prover that is 6 % out, whose level is brought onto the scale with glassware",
        error_range=(0.06, 0.06),
    ),
    "no-sensors": replace(
        _TRANSFER,
        summary="The transfer job on a board with no sensors, so that every value is typed",
        not_fitted=("probe", "hygrometer", "barometer", "clock", "flow_switch"),
    ),
    "three-points": replace(
        _HAND_HELD,
        job="J-113",
        summary="The 5 gal measure by transfer: contained, three scale points, its neck by spheres",
    ),
    "reverse-transfer": replace(
        _HAND_HELD,
        nameplate=_K_5,
        job="J-112",
        summary="A 5 gal slicker-plate prover emptied into a standard with a neck",
        standards=("N-5",),
        hose=("prover", "N-5"),
    ),
    "lpg": _LPG,
    "lpg-lower-scale": replace(
        _LPG,
        job="J-105",
        summary="An LPG prover in bar, whose lower scale moves",
        reference_kpa=700,
    ),
    "lpg-leak": replace(
        _LPG,
        summary="The LPG job with a valve that weeps under pressure, which is found and mended",
        flaws=PressureFlaws(water_leak_l_per_min=0.02),
    ),
    "lpg-air": replace(
        _LPG,
        summary="The LPG job with trapped air, which repeating drives out",
        flaws=PressureFlaws(trapped_air_l=0.6),
    ),
    "weighing": _WEIGHING,
    "load-cells": replace(
        _WEIGHING,
        nameplate=_K_5,
        job="J-107",
        summary="A 5 gal slicker-plate prover weighed on load cells, after their span check",
        scale=ScaleSpec("load-cells", 60, 1e-4, 8e-4, 5e-5),
    ),
    "double-substitution": replace(
        _WEIGHING,
        job="J-108",
        summary="The 5 gal measure on an equal-arm balance, by SOP 15",
        scale=ScaleSpec("equal-arm", 50, 1e-4, 3e-4, 1e-5),
        air_celsius=(20.5, 21.5),
    ),
    "scale-calibration": replace(
        _WEIGHING,
        job="J-109",
        summary="A working weight, then a scale that is 0.1 % out, then three points by weighing",
        scale=replace(_B_60, gain=1.001, nonlinearity_kg=0.01),
    ),
    "weighed-fills": replace(
        _TRANSFER,
        job="J-110",
        summary="The 100 gal prover filled twice a run from a tank on an A&D scale",
        standards=(),
        scale=ScaleSpec("a&d", 300, 0.002, 0.004, 2e-5, gain=0.99985 / 0.99965),
        hose=("tank", "prover"),
    ),
    "weigh-tank": replace(
        _TRANSFER,
        job="J-111",
        summary="The 100 gal prover emptied into a tank on an SBI scale, with a density meter",
        standards=(),
        scale=ScaleSpec("sbi", 300, 0.001, 0.003, 2e-5, gain=1.0003),
        hose=("prover", "tank"),
    ),
}
SCENARIOS = {name: replace(scenario, name=name) for name, scenario in SCENARIOS.items()}
