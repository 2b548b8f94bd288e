"""The panel's buttons for the vessels, the probes and the faults that a person can cause."""

from dataclasses import replace
from functools import partial

from provercal_core.schema.table import read_alone
from provercal_core.schema.vessels import POUR, Prover
from provercal_sim.bench import Bench
from provercal_sim.panel.controls import Control, ControlGroup, ControlRow, amounts, steps, toggle
from provercal_sim.panel.equipment_controls import EquipmentControls
from provercal_sim.world import water
from provercal_sim.world.probe import HEIGHTS, SimulatedProbe
from provercal_sim.world.vessel import SimulatedVessel
from provercal_wire.packs import Order

_LEAK = 0.0003  # the share of the prover's volume that leaks each minute


class RigControls:
    """Builds all of the panel's buttons from the rig's present state."""

    def __init__(self, bench: Bench, job: Order) -> None:
        self._bench, self._rig = bench, bench.rig
        self._equipment = EquipmentControls(bench, job)
        self._is_poured = read_alone(Prover, job.sheet["prover"]).emptying == POUR
        used = [*job.standards, "tank", self._rig.prover.spec.name]
        self.vessels = [vessel for vessel in self._rig.vessels if vessel.spec.name in used]

    def groups(self) -> list[ControlGroup]:
        vessels = [self._vessel(vessel) for vessel in self.vessels]
        return [*vessels, *self._equipment.groups(), self._probes(), self._trouble()]

    def controls(self) -> dict[str, Control]:
        """Return every button, by its id."""
        return {
            group.id_of(row, control): control
            for group in self.groups()
            for row in group.rows
            for control in row.controls
        }

    def _vessel(self, vessel: SimulatedVessel) -> ControlGroup:
        rig, spec = self._rig, vessel.spec
        filling = bool(rig.filling and rig.filling[0] is vessel)
        name = {rig.prover: "the prover", rig.tank: "the tank"}.get(vessel, spec.name)
        opening, closing = "Open its valve", "Close the valve"
        if vessel is rig.prover and self._is_poured:
            opening, closing = "Pour the prover out", "Turn it upright"
        moves = [
            Control(f"Fill {name}", partial(self._fill, vessel, filling), filling),
            Control(opening, partial(self._turn_valve, vessel, True), vessel.valve_open),
            Control(closing, partial(self._turn_valve, vessel, False), not vessel.valve_open),
        ]
        rows = [ControlRow("", moves)]
        if spec.division_l:
            top_up = partial(self._top_up, vessel)
            rows.append(ControlRow("Add water, div.", amounts(top_up, 1, 50, 10, 1)))
            rows.append(ControlRow("Bleed, div.", amounts(top_up, -1, 50, 10, 1, 0.2)))
        elif vessel is rig.tank:
            rows.append(ControlRow("Water, kg", steps(partial(self._add_kg, vessel), 50, 10)))
        else:
            moves.append(Control("Plate on", partial(self._slide_plate, vessel)))
        if vessel is rig.tank and vessel in rig.hoses:
            moves.append(Control("Run the tank into the prover", self._run_tank_in))
        if vessel is rig.prover:
            moves.append(Control("Dry the prover", partial(self._dry, vessel)))
            rows += self._prover_rows(vessel, moves)
        return ControlGroup(spec.name if vessel is not rig.tank else "Tank", rows)

    def _prover_rows(self, prover: SimulatedVessel, moves: list[Control]) -> list[ControlRow]:
        rows = []
        if prover.spec.division_l:
            rows.append(ControlRow("Slide it up, div.", amounts(self._slide_scale, 1, 10, 1, 0.1)))
            rows.append(
                ControlRow("Slide it down, div.", amounts(self._slide_scale, -1, 10, 1, 0.1))
            )
        if prover.spec.bottom_zero:
            words = "Open its valve; close it at the top of the lower glass"
            moves.append(Control(words, self._drain_to_lower_glass))
        reset = Control("Count afresh", partial(setattr, self._rig, "glassware_l", 0.0))
        rows.append(ControlRow("Glassware", [reset], f"{1000 * self._rig.glassware_l:+.1f} mL"))
        return rows

    def _probes(self) -> ControlGroup:
        rig = self._rig
        standards = [each for each in self.vessels if each not in (rig.prover, rig.tank)]
        places = {each.spec.name: (each, 0.5) for each in standards}
        places |= {name: (rig.prover, height) for name, height in HEIGHTS.items()}
        places |= {"well": (rig.prover, 0.5)} if rig.shell and rig.has_well else {}

        def put(
            probe: SimulatedProbe, label: str, vessel: SimulatedVessel, height: float
        ) -> Control:
            in_well = label == "well"
            there = (probe.vessel, probe.in_well) == (vessel, in_well)
            there = there and abs(probe.height - height) < 0.15
            return Control(label, partial(probe.put, vessel, height, in_well), there)

        def take_out() -> None:
            for probe in rig.probes.values():
                probe.put(None)

        rows = [ControlRow("", [Control("Probes out", take_out)])] + [
            ControlRow(probe.name, [put(probe, label, *place) for label, place in places.items()])
            for probe in rig.probes.values()
            if self._bench.config["probe"]
        ]
        full = [each for each in self.vessels if each.is_filled_to(0.5)]
        readings = [f"{each.spec.name} {each.celsius:.2f} °C" for each in full]
        weather = rig.weather
        air = f"{weather.air_celsius:.1f} °C, {weather.humidity_percent:.0f} %"
        rows.append(ControlRow("Thermometer", reading=", ".join(readings) or "No vessel is full"))
        rows.append(ControlRow("Air meter", reading=f"{air}, {weather.pressure_pa / 100:.0f} hPa"))
        return ControlGroup("Probes", rows)

    def _trouble(self) -> ControlGroup:
        bench, rig = self._bench, self._rig
        power = bench.power_off if bench.powered else bench.power_on
        shell = rig.shell
        leaking = bool(shell.flaws.water_leak_l_per_min if shell else rig.prover.leak_kg_per_s)
        causes = [
            Control("Power off", power, not bench.powered, is_trouble=True),
            Control("Water leak", partial(self._leak, not leaking), leaking, is_trouble=True),
        ]
        plugs = [toggle(probe.name, probe, "plugged_in", True) for probe in rig.probes.values()]
        unplugged = [replace(plug, pressed=not plug.pressed) for plug in plugs]
        return ControlGroup("Trouble", [ControlRow("", causes), ControlRow("Unplug", unplugged)])

    def _leak(self, on: bool) -> None:
        prover, shell = self._rig.prover, self._rig.shell
        per_minute = on * _LEAK * prover.spec.delivered_l
        if shell:
            shell.flaws = replace(shell.flaws, water_leak_l_per_min=per_minute)
        else:
            prover.leak_kg_per_s = per_minute / 60

    def _fill(self, vessel: SimulatedVessel, stop: bool) -> None:
        """Open or shut the tap. It shuts by itself within three divisions of zero."""
        self._bench.operator.vessel, self._rig.filling = vessel, None
        if not stop:
            near = vessel.divisions_l(self._bench.random.uniform(-3, 3))
            self._rig.fill(vessel, near)

    def _turn_valve(self, vessel: SimulatedVessel, to_open: bool) -> None:
        self._bench.operator.vessel, self._rig.draining_until = vessel, None
        (vessel.open_valve if to_open else vessel.close_valve)()

    def _drain_to_lower_glass(self) -> None:
        prover = self._bench.operator.vessel = self._rig.prover
        self._rig.drain_until(prover, until=lambda: prover.in_lower_neck)

    def _run_tank_in(self) -> None:
        rig = self._rig
        assert rig.tank is not None
        rig.drain_until(rig.tank, until=lambda: rig.prover.level_l > -3)

    def _top_up(self, vessel: SimulatedVessel, divisions: float) -> None:
        """Add or bleed about this many divisions, as a hand would.

        In a job that fills from a weighed tank, the water comes from that tank or goes back to it.
        """
        litres = vessel.divisions_l(divisions) * self._bench.random.gauss(1, 0.05)
        kg, tank = litres * water.density(vessel.celsius), self._rig.tank
        self._rig.glassware_l += litres
        if tank and tank in self._rig.hoses:
            self._rig.move(*((tank, vessel) if kg > 0 else (vessel, tank)), abs(kg))
        else:
            self._add_kg(vessel, kg)

    def _add_kg(self, vessel: SimulatedVessel, kg: float) -> None:
        vessel.receive(kg, self._rig.weather.supply_celsius)
        vessel.mass = max(vessel.mass + min(kg, 0.0), 0.0)

    def _slide_plate(self, vessel: SimulatedVessel) -> None:
        if vessel.is_filled_to(0.95):
            self._rig.set_level(vessel, 0.0)

    def _slide_scale(self, divisions: float) -> None:
        prover = self._rig.prover
        prover.scale_shift_l -= prover.divisions_l(divisions)

    def _dry(self, vessel: SimulatedVessel) -> None:
        if not vessel.is_filled_to(0.02):
            vessel.mass = 0.0
