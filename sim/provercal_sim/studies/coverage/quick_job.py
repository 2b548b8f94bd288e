"""One quick calibration: the controller's own procedure, run on a newly drawn rig."""

from contextlib import suppress
from dataclasses import replace
from functools import cache
from random import Random

from provercal_firmware.procedures import job_class
from provercal_firmware.procedures.job import Job
from provercal_host import register
from provercal_sim.bench.scenarios import SCENARIOS, Scenario
from provercal_sim.operator.scripted_operator import UnexpectedScreen
from provercal_sim.studies.coverage.direct_readings import CLAIMED, ErrorSpreads
from provercal_sim.studies.coverage.step_answerer import StepAnswerer
from provercal_sim.world.example_rig import GALLON_L, build_rig
from provercal_sim.world.rig import Rig
from provercal_sim.world.vessel import SimulatedVessel
from provercal_sim.world.weather import Climate
from provercal_wire.packs import Pack

# An extra case: a transfer of many drops from one coarse standard. That standard dominates the
# budget, so the correlation between its drops matters.
MANY_DROPS = "many-drops"
_COARSE, _COARSE_GAL, _COARSE_U_GAL, _DROPS = "S-5", 5.00021, 0.002, 12
_MOST_STEPS = 5000
MILD = Climate()
CLIMATES = {
    "mild": MILD,
    "warm": Climate(26.0, 12.0),
    "hot": Climate(36.0, 16.0),
    "cold": Climate(4.0, 14.0),
    "sun": Climate(sun_w_per_m2=900.0),
}


def calibrate(
    method: str, seed: int, spreads: ErrorSpreads = CLAIMED, climate: Climate = MILD
) -> tuple[Job, float]:
    """Return the finished job and the true litres. A seed draws the same rig as on the bench."""
    rig = build_rig(replace(_scenario(method), climate=climate), Random(f"{seed} world"))
    if method == MANY_DROPS:
        _draw_coarse_standard(rig, Random(f"{seed} standard"))
    job = work_job(_pack(method), rig, seed, "2026-06-15", spreads)
    return job, rig.true_volume_l


def work_job(pack: Pack, rig: Rig, seed: int, day: str, spreads: ErrorSpreads = CLAIMED) -> Job:
    """Work a pack's one job on a rig, and return it finished."""
    crew = StepAnswerer(rig, Random(f"{seed} operator"), spreads)
    job = job_class(pack.jobs[0])(pack, day, simulated=True)
    procedure = job.procedure()
    with suppress(StopIteration):
        step = next(procedure)
        for _ in range(_MOST_STEPS):
            step = procedure.send(crew.answer(step))
        raise UnexpectedScreen(f"{job.id} does not end with seed {seed}")
    return job


def _scenario(method: str) -> Scenario:
    if method == MANY_DROPS:
        return replace(SCENARIOS["bottom-zero"], standards=(_COARSE,), error_range=(0.0, 0.0001))
    return SCENARIOS[method]


@cache
def _pack(method: str) -> Pack:
    """Return the example lab's job. Leave out the neck's verification, which changes no volume."""
    whole = register.read_pack(register.EXAMPLE)
    (order,) = (each for each in whole.jobs if each.id == _scenario(method).job)
    plan = {key: part for key, part in order.plan.items() if key not in ("neck", "weighed_neck_l")}
    if method != MANY_DROPS:
        return whole.for_job(replace(order, plan=plan))
    pack = whole.for_job(replace(order, plan=plan | {"drops": [_COARSE] * _DROPS}))
    claim = {"expanded_uncertainty": f"{_COARSE_U_GAL} gal", "k": 2}
    return replace(pack, standards=[s | claim for s in pack.standards if s["id"] == _COARSE])


def _draw_coarse_standard(rig: Rig, random: Random) -> None:
    litres = random.gauss(_COARSE_GAL, _COARSE_U_GAL / 2) * GALLON_L
    spec = replace(rig.standards[_COARSE].spec, delivered_l=litres)
    standard = rig.standards[_COARSE] = SimulatedVessel(spec, rig.weather.air_celsius, random)
    rig.hoses = {standard: rig.prover}
