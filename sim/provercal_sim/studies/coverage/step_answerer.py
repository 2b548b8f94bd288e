"""Answer a procedure's steps directly, with no screens, keys or chips."""

from collections.abc import Callable
from random import Random

from provercal_firmware import steps
from provercal_firmware.answers import DrainAnswer, PressureAnswer, ProbeAnswer, VentAnswer
from provercal_sim.operator.dialog_rules import furthest_out
from provercal_sim.operator.scripted_operator import LITRES_IN, UnexpectedScreen
from provercal_sim.studies.coverage.direct_readings import DirectReadings, ErrorSpreads
from provercal_sim.studies.coverage.fast_world import FastWorld
from provercal_sim.world.rig import Rig

# By a step's name: the seconds that it takes.
_SECONDS = {"set-up": 60, "level": 15, "leaks": 15, "probes-in": 9, "probe-in": 9, "plate": 8}
_SECONDS |= {"temperature": 25, "set-scale": 45, "dry": 60, "load": 15, "weigh": 9, "hold": 30}
_SECONDS |= {"open-top": 45, "close-top": 45, "connect-gas": 45, "pressurise": 30, "wall": 12}
_SECONDS |= {"standard-reading": 6, "prover-reading": 6, "density": 14, "reading-before-move": 6}
# By a step's name: the option to choose, where that is not the first.
_CHOICES = {"air-limits": "on", "mistimed": "on", "gauge": "on"}
_CHOICES |= {"odd-temperature": "keep", "odd-mass": "keep", "readings-differ": "moved"}
_USUAL_S = 3
_LATE_S = (1.4, 1.9)  # from the end of the drain time to a closed valve


class StepAnswerer:
    """A fast stand-in for the scripted operator, with the same habits and timing."""

    def __init__(self, rig: Rig, random: Random, spreads: ErrorSpreads) -> None:
        self._rig, self._random = rig, random
        self._world = FastWorld(rig)
        self._readings = DirectReadings(self._world, random, spreads)
        self._probed = rig.prover
        self._tasks: dict[str, Callable[[steps.Confirm], None]] = {
            **dict.fromkeys(("fill", "rewet", "wet-standard", "fill-prover"), self._fill),
            **dict.fromkeys(("probe-in", "probes-in"), self._put_probes_in),
            "plate": lambda step: rig.set_level(rig.prover, 0.0),
            "dry": self._dry,
            "set-scale": self._set_scale,
            "load": self._load,
            "fill-tank": self._fill_tank,
            "pour-tank": self._pour_tank,
            "part-drain": self._part_drain,
        }

    def answer(self, step: steps.AnyStep) -> object:
        """Do what the step asks on the rig, and return its answer."""
        self._world.wait(_SECONDS.get(step.name, _USUAL_S) * self._random.uniform(0.8, 1.2))
        return (self._from_the_crew(step) or self._from_instruments(step)).value

    def _from_the_crew(self, step: steps.AnyStep) -> steps.Answer | None:
        match step:
            case steps.Confirm():
                return step.answer(self._confirm(step))
            case steps.Choose():
                return step.answer(self._choose(step))
            case steps.Enter():
                return step.answer(self._number(step))
            case steps.EnterText():
                return step.answer("" if step.if_empty else "Operator 1")
            case steps.Sign():
                return step.answer(True)
        return None

    def _from_instruments(self, step: steps.AnyStep) -> steps.Answer:
        match step:
            case steps.Settle():
                return step.answer(self._temperatures(step))
            case steps.ReadAir():
                return step.answer(self._readings.air())
            case steps.Drain():
                return step.answer(self._drain(step))
            case steps.Weigh():
                return step.answer(self._readings.mass())
            case steps.Pressurise():
                return step.answer(self._pressurise(step))
            case steps.HoldPressure():
                return step.answer({"state": "settled"})
            case steps.Vent():
                return step.answer(self._vent())
        raise UnexpectedScreen(step.title)

    def _confirm(self, step: steps.Confirm) -> bool:
        if task := self._tasks.get(step.name):
            task(step)
        return True

    def _choose(self, step: steps.Choose) -> str:
        return "no" if step.name == "well" and not self._rig.has_well else _choice(step)

    def _temperatures(self, step: steps.Settle) -> list[ProbeAnswer]:
        if "in the well" in step.text:
            return self._readings.well(step.probes[0])
        return self._readings.temperatures(self._probed, step.probes)

    def _number(self, step: steps.Enter) -> str:
        if step.name == "wall":
            return self._readings.wall()
        if step.name == "density":
            return self._readings.density()
        if not step.title.startswith("Read the"):
            raise UnexpectedScreen(step.title)
        seen = self._readings.neck(self._rig.vessel_named_in(step.title), step.unit)
        self._world.wait(_USUAL_S)
        return seen

    def _fill(self, step: steps.Confirm) -> None:
        vessel = self._probed = self._rig.vessel_named_in(step.title)
        self._world.fill(vessel, vessel.divisions_l(self._random.uniform(-1.5, 1.5)))
        self._world.wait(5)

    def _put_probes_in(self, step: steps.Confirm) -> None:
        self._probed = self._rig.vessel_named_in(step.text)

    def _dry(self, step: steps.Confirm) -> None:
        self._rig.prover.mass = 0.0

    def _set_scale(self, step: steps.Confirm) -> None:
        prover, (number, unit) = self._rig.prover, step.figure
        target = float(number) * LITRES_IN[unit]
        prover.slide_scale_to(target + self._readings.meniscus_error_l(prover))

    def _drain(self, step: steps.Drain) -> DrainAnswer:
        world, vessel = self._world, self._rig.vessel_named_in(step.title)
        if step.title.startswith("Plate on"):
            self._rig.set_level(vessel, 0.0)
        began, seconds = world.time, step.seconds + self._random.uniform(*_LATE_S)
        world.drain_until(vessel, lambda: vessel.spec.bottom_zero and vessel.in_lower_neck)
        times = DrainAnswer(drain_s=seconds)
        if step.pour:
            times["pour_s"] = world.time - began
        if vessel.spec.bottom_zero:
            vessel.close_valve()
            world.wait(seconds + 2)
            readings = self._readings
            vessel.set_bottom_zero(readings.meniscus_error_l(vessel, readings.spreads.bottom_zero))
        else:
            world.drip(seconds)
            vessel.close_valve()
        return times

    def _load(self, step: steps.Confirm) -> None:
        platform, vessel = self._rig.platform, self._rig.tank or self._rig.prover
        assert platform
        if "Empty it" in step.text:
            self._world.wait(60)
            vessel.mass = min(vessel.mass, 0.2)
        if platform.vessel is not vessel or "Lift it off" in step.text or "Empty it" in step.text:
            platform.load(vessel, [])

    def _fill_tank(self, step: steps.Confirm) -> None:
        tank = self._rig.tank
        assert tank
        kg = next(float(word) for word in step.text.split() if word.isdigit())
        self._world.fill(tank, tank.level_l + kg - tank.mass)

    def _pour_tank(self, step: steps.Confirm) -> None:
        rig, tank = self._rig, self._rig.tank
        assert tank
        last = "near its zero" in step.text
        self._world.drain_until(tank, lambda: last and rig.prover.level_l > -30)
        tank.close_valve()
        if last:
            rig.move(tank, rig.prover, rig.prover.kg_to_reach(self._random.uniform(-0.1, 0.1)))
            self._world.wait(25)

    def _part_drain(self, step: steps.Confirm) -> None:
        prover, tank = self._rig.prover, self._rig.tank
        assert tank
        parts = int(step.text.partition("1/")[2].split()[0])
        self._world.drain_until(prover, lambda: tank.mass > prover.spec.delivered_l / parts - 10)
        prover.close_valve()

    def _pressurise(self, step: steps.Pressurise) -> PressureAnswer:
        """Jump to the pressure at which a tapped gauge shows the target, with the gas cooled."""
        shell = self._rig.shell
        assert shell
        if step.trim:
            needle = self._random.gauss(step.kpa, self._readings.spreads.gauge_kpa)
            shell.force_to(needle / shell.gauge.gain)
        shell.vent_open = False
        return {}

    def _vent(self) -> VentAnswer:
        shell = self._rig.shell
        assert shell
        shell.vent_open, shell.kpa = True, 0.0
        self._world.wait(22)
        return {"by": "gauge"}


def _choice(step: steps.Choose) -> str:
    if "keep" in step.options and step.name == "review":
        return "keep"
    if step.name == "review" and step.title[0].isdigit():  # two runs cannot show which is bad
        return "set-aside" if int(step.title.split()[0]) > 2 else "again"
    if step.name == "bad-run":
        worst = furthest_out(step.options.values())
        return next(run for run, text in step.options.items() if text == worst)
    return _CHOICES.get(step.name) or next(iter(step.options))
