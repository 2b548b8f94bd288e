"""What a person can do with the gas, the scale and the things that calibrate a neck."""

from functools import partial

from provercal_sim.bench import Bench
from provercal_sim.equipment import GALLON_L, LOWER_NECK_L_PER_MM, PSI_KPA
from provercal_sim.operator.weighing import pointer, standards_to_match
from provercal_sim.panel.controls import Control, Group, Row, amounts, steps, switch, toggle
from provercal_sim.world import water
from provercal_sim.world.platform import Platform, Weight
from provercal_sim.world.pressure import Shell
from provercal_wire.packs import Order

_REGULATOR_KPA_PER_S = 60.0


class Equipment:
    def __init__(self, bench: Bench, job: Order) -> None:
        self._rig, self._job = bench.rig, job
        self.standards_kg = 0.0  # these three are of the equal-arm balance
        self.pan_has_standards = self.sensitivity_is_on = False

    def groups(self) -> list[Group]:
        rig = self._rig
        gas = [self._gas(rig.shell)] if rig.shell else []
        scale = [self._scale(rig.platform)] if rig.platform else []
        gas += [self._lower_scale()] if self._job.plan.get("adjust") == "lower" else []
        return [group for group in (*gas, *scale, self._neck()) if group.rows]

    def _gas(self, shell: Shell) -> Group:
        def valve(label: str, rate: float) -> Control:
            on = shell.asked_kpa_per_s * rate > 0
            return Control(label, partial(setattr, shell, "asked_kpa_per_s", rate * (not on)), on)

        def trim(psi: float) -> None:
            if psi < 0 or shell.gas_connected:
                shell.add(max(psi * PSI_KPA, -shell.kpa))

        moves = [
            valve("Give gas", _REGULATOR_KPA_PER_S),
            valve("Bleed", -_REGULATOR_KPA_PER_S),
            Control("Tap the gauge", lambda: shell.gauge.tap(shell.kpa)),
        ]
        rows = [
            Row("", switch("Open the gas vent", "Close the gas vent", shell, "vent_open")),
            Row("", moves),
            Row("Trim, psi", steps(trim, 10, 1)),
            Row("", switch("Open the prover's top", "Close the prover's top", shell, "top_open")),
            Row("", switch("Connect the gas", "Disconnect the gas", shell, "gas_connected")),
        ]
        return Group("Gas", rows)

    def _lower_scale(self) -> Group:
        rig, prover = self._rig, self._rig.prover

        def move(millimetres: float) -> None:
            prover.raise_bottom_zero(millimetres * LOWER_NECK_L_PER_MM)

        def mark() -> None:
            rig.lower_mark_l = prover.bottom_raised_l

        moved = (prover.bottom_raised_l - rig.lower_mark_l) / LOWER_NECK_L_PER_MM
        rule = f"{abs(moved) / 25.4:.2f} in {'below' if moved < 0 else 'above'} the mark"
        rows = [Row("", [Control("Mark the lower scale", mark)], rule)]
        for way, words in ((1, "up"), (-1, "down")):
            sizes = amounts(lambda inches: move(25.4 * inches), way, 1, 0.1, 0.01)
            rows.append(Row(f"Move the lower scale {words}, in", sizes))
        return Group("Lower scale", rows)

    def _scale(self, platform: Platform) -> Group:
        rig = self._rig
        vessel = rig.tank or rig.prover
        on = platform.vessel is vessel
        lift = Control(vessel.build.name, partial(platform.load, None if on else vessel, []), on)
        if platform.build.kind == "equal-arm":
            return Group("Balance", self._equal_arm(platform, lift))

        def weight(name: str, piece: Weight) -> Control:
            others = [each for each in platform.weights if each is not piece]
            there = len(others) < len(platform.weights)
            return Control(
                name, partial(platform.load, None, others + [piece] * (not there)), there
            )

        rows = [Row("On it", [lift, *(weight(*each) for each in rig.weights.items())])]
        if self._job.plan.get("wall_temperature"):
            rows.append(Row("The wall", reading=f"{rig.prover.shell_celsius:.1f} °C"))
        if self._job.plan.get("measure_density"):
            density = 1000 * water.density(rig.prover.celsius)
            rows.append(Row("Density meter", reading=f"{density:.3f} kg/m³"))
        return Group("Scale", rows)

    def _equal_arm(self, platform: Platform, lift: Control) -> list[Row]:
        def match() -> None:
            self.standards_kg = standards_to_match(self._rig)

        load = None if self.pan_has_standards else platform.steady_kg()
        swing = pointer(self._rig, self.standards_kg, load, self.sensitivity_is_on)
        pan = [
            lift,
            toggle("With the standards", self, "pan_has_standards"),
            toggle("Add the sensitivity weight", self, "sensitivity_is_on"),
        ]
        return [
            Row("On the pan", pan),
            Row("Standards", [Control("Match the load", match)], f"{self.standards_kg:.2f} kg"),
            Row("Turning point", reading=f"{swing:.1f}" if -10 < swing < 40 else "Off its scale"),
        ]

    def _neck(self) -> Group:
        rig, prover = self._rig, self._rig.prover
        flasks = [name for name in rig.flasks if name in self._job.standards]
        sizes = {name: f"Add {rig.flasks[name] / GALLON_L:.3g} gal" for name in flasks}
        rows = [Row(name, [Control(sizes[name], partial(rig.pour_flask, name))]) for name in flasks]
        if diameter := self._job.plan.get("neck", {}).get("sphere"):
            millimetres = float(diameter.removesuffix("mm"))
            spheres = [
                Control("Lower a sphere in", partial(prover.lower_sphere, millimetres)),
                Control("Take the spheres out", partial(setattr, prover, "pressed_l", 0.0)),
            ]
            rows.append(Row("Spheres", spheres))
        return Group("Neck", rows)
