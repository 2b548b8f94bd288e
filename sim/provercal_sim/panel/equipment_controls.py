"""The panel's buttons for the gas, the lower scale, the weighing scale and the neck's tools."""

from functools import partial
from typing import cast

from provercal_sim.bench import Bench
from provercal_sim.operator.weighing_rules import pointer, standards_to_match
from provercal_sim.panel.controls import (
    Control,
    ControlGroup,
    ControlRow,
    amounts,
    steps,
    switch,
    toggle,
)
from provercal_sim.world import water
from provercal_sim.world.example_rig import GALLON_L, LOWER_NECK_L_PER_MM, PSI_KPA
from provercal_sim.world.pressure import PressureShell
from provercal_sim.world.scale_platform import ScalePlatform, SimulatedWeight
from provercal_wire.packs import Order
from provercal_wire.plans import Plan

_REGULATOR_KPA_PER_S = 60.0


class EquipmentControls:
    """Builds the groups of buttons for whichever equipment the job uses."""

    def __init__(self, bench: Bench, job: Order) -> None:
        self._rig, self._job = bench.rig, job
        self._neck_plan = cast(Plan, job.plan).get("neck")
        # The state of the equal-arm balance.
        self.standards_kg = 0.0
        self.pan_has_standards = self.sensitivity_is_on = False

    def groups(self) -> list[ControlGroup]:
        rig = self._rig
        gas = [self._gas(rig.shell)] if rig.shell else []
        scale = [self._scale(rig.platform)] if rig.platform else []
        gas += [self._lower_scale()] if self._job.plan.get("adjust") == "lower" else []
        return [group for group in (*gas, *scale, self._neck()) if group.rows]

    def _gas(self, shell: PressureShell) -> ControlGroup:
        def valve(label: str, rate: float) -> Control:
            on = shell.requested_kpa_per_s * rate > 0
            return Control(
                label, partial(setattr, shell, "requested_kpa_per_s", rate * (not on)), on
            )

        def trim(psi: float) -> None:
            if psi < 0 or shell.gas_connected:
                shell.add(max(psi * PSI_KPA, -shell.kpa))

        moves = [
            valve("Give gas", _REGULATOR_KPA_PER_S),
            valve("Bleed", -_REGULATOR_KPA_PER_S),
            Control("Tap the gauge", lambda: shell.gauge.tap(shell.kpa)),
        ]
        rows = [
            ControlRow("", switch("Open the gas vent", "Close the gas vent", shell, "vent_open")),
            ControlRow("", moves),
            ControlRow("Trim, psi", steps(trim, 10, 1)),
            ControlRow(
                "", switch("Open the prover's top", "Close the prover's top", shell, "top_open")
            ),
            ControlRow("", switch("Connect the gas", "Disconnect the gas", shell, "gas_connected")),
        ]
        return ControlGroup("Gas", rows)

    def _lower_scale(self) -> ControlGroup:
        rig, prover = self._rig, self._rig.prover

        def move(millimetres: float) -> None:
            prover.raise_bottom_zero(millimetres * LOWER_NECK_L_PER_MM)

        def mark() -> None:
            rig.lower_mark_l = prover.bottom_raised_l

        moved = (prover.bottom_raised_l - rig.lower_mark_l) / LOWER_NECK_L_PER_MM
        rule = f"{abs(moved) / 25.4:.2f} in {'below' if moved < 0 else 'above'} the mark"
        rows = [ControlRow("", [Control("Mark the lower scale", mark)], rule)]
        for way, words in ((1, "up"), (-1, "down")):
            sizes = amounts(lambda inches: move(25.4 * inches), way, 1, 0.1, 0.01)
            rows.append(ControlRow(f"Move the lower scale {words}, in", sizes))
        return ControlGroup("Lower scale", rows)

    def _scale(self, platform: ScalePlatform) -> ControlGroup:
        rig = self._rig
        vessel = rig.tank or rig.prover
        on = platform.vessel is vessel
        lift = Control(vessel.spec.name, partial(platform.load, None if on else vessel, []), on)
        if platform.spec.kind == "equal-arm":
            return ControlGroup("Balance", self._equal_arm(platform, lift))

        def weight(name: str, piece: SimulatedWeight) -> Control:
            others = [each for each in platform.weights if each is not piece]
            there = len(others) < len(platform.weights)
            return Control(
                name, partial(platform.load, None, others + [piece] * (not there)), there
            )

        rows = [ControlRow("On it", [lift, *(weight(*each) for each in rig.weights.items())])]
        if self._job.plan.get("wall_temperature"):
            rows.append(ControlRow("The wall", reading=f"{rig.prover.shell_celsius:.1f} °C"))
        if self._job.plan.get("measure_density"):
            density = 1000 * water.density(rig.prover.celsius)
            rows.append(ControlRow("Density meter", reading=f"{density:.3f} kg/m³"))
        return ControlGroup("Scale", rows)

    def _equal_arm(self, platform: ScalePlatform, lift: Control) -> list[ControlRow]:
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
            ControlRow("On the pan", pan),
            ControlRow(
                "Standards", [Control("Match the load", match)], f"{self.standards_kg:.2f} kg"
            ),
            ControlRow(
                "Turning point", reading=f"{swing:.1f}" if -10 < swing < 40 else "Off its scale"
            ),
        ]

    def _neck(self) -> ControlGroup:
        rig, prover = self._rig, self._rig.prover
        flasks = [name for name in rig.flasks if name in self._job.standards]
        sizes = {name: f"Add {rig.flasks[name] / GALLON_L:.3g} gal" for name in flasks}
        rows = [
            ControlRow(name, [Control(sizes[name], partial(rig.pour_flask, name))])
            for name in flasks
        ]
        if self._neck_plan and (diameter := self._neck_plan.get("sphere")):
            millimetres = float(diameter.removesuffix("mm"))
            spheres = [
                Control("Lower a sphere in", partial(prover.lower_sphere, millimetres)),
                Control("Take the spheres out", partial(setattr, prover, "displaced_l", 0.0)),
            ]
            rows.append(ControlRow("Spheres", spheres))
        return ControlGroup("Neck", rows)
