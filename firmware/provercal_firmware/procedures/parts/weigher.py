"""Takes one weighing: from a balance, from load cells, typed, or by double substitution."""

from dataclasses import replace
from typing import TYPE_CHECKING, NamedTuple

from provercal_core import units
from provercal_core.models.context import ModelContext
from provercal_core.models.weights import air_density, by_substitution
from provercal_core.rounding import Rounding, trimmed
from provercal_core.schema.quantities import Quantity
from provercal_core.schema.table import read_alone
from provercal_core.schema.weighing import MASS, METAL_DENSITY, ScaleReading, Substitution
from provercal_core.uncertainty.numbers import value_of
from provercal_firmware.procedures.job import GravimetricJob
from provercal_firmware.procedures.parts import air
from provercal_firmware.steps import Confirm, Doubt, Enter, Procedure, Weigh, Where
from provercal_wire.packs import EQUAL_ARM, LOAD_CELLS, TYPED

if TYPE_CHECKING:
    from provercal_core.schema.weighing import Weighing

KILOGRAM = units.MASS.named("kg")
LIFT_OFF = "Lift it off the scale, and set it down again."
_LARGEST_SPAN_ERROR = 0.03
_SUBSTITUTIONS = (
    "With the standards on the pan.",
    "With the vessel in their place.",
    "Add the sensitivity weight.",
    "Standards and sensitivity weight.",
)


class Weighed(NamedTuple):
    """A weighing for the sheet, and the mass that it shows."""

    weighing: "Weighing"
    kg: float


class Weigher:
    """Weighs on one job's scale. For load cells, it remembers their last span check."""

    def __init__(self, job: GravimetricJob) -> None:
        self._job = job
        self.scale = job.plan["scale"]
        self.unit = units.MASS.named(self.scale["unit"])
        self._rounding = Rounding(self.unit, self.scale["division_kg"] / 10, 1)
        self._step = Weigh(
            "weigh", Where(""), "Hands off", "It is taken by itself.", scale=self.scale
        )
        self._span_checks = 0

    def digits(self, kg: float) -> str:
        """Return a mass in the scale's unit, to about a tenth of its division."""
        return self._rounding.number(kg)

    def weigh(
        self, where: Where, title: str, text: str, usual: tuple[float, float]
    ) -> Procedure[Weighed]:
        """Have a load put on, and weigh it. A mass outside the `usual` kilograms is doubted."""
        is_equal_arm = self.scale["kind"] == EQUAL_ARM
        while True:
            yield Confirm("load", where, title, text, ok="It is on")
            weighed = yield from self._substitute(where) if is_equal_arm else self.read(where)
            if weighed is None:
                continue
            if not self._job.must_ask("odd-mass", not usual[0] <= weighed.kg <= usual[1]):
                return weighed
            options = {"again": "Weigh it again", "keep": "It is right"}
            way = "light" if weighed.kg < usual[0] else "heavy"
            why = f"{trimmed(weighed.kg, self.unit, 5)} is too {way} for this load."
            if (yield from Doubt("odd-mass", where, "An odd mass", why, options=options)) == "keep":
                return weighed

    def read(self, where: Where) -> Procedure[Weighed | None]:
        """Read the scale. Return None if a new span check came first, which took the load off."""
        answer = None
        if self.scale["kind"] != TYPED:
            answer = yield from replace(self._step, where=where)
        if answer is None:
            return (yield from self._typed(where))
        if answer.get("stale"):
            yield from self.check_span(where)
            return None
        return Weighed(Quantity.of(self.digits(answer["kg"]), self.unit), answer["kg"])

    def check_span(self, where: Where) -> Procedure[None]:
        """Measure the zero and the span of load cells, which any restart of theirs may change."""
        if self.scale["kind"] != LOAD_CELLS:
            return
        job, span_kg = self._job, self.scale["span_kg"]
        raw = replace(self._step, where=where, zero_kg=0.0, span=1.0, epoch="", zeroing=True)
        while True:
            text = "The load cells' span must be checked after each start."
            yield Confirm("span-empty", where, "Empty the scale", text, ok="It is empty")
            zero = yield from raw
            assert zero is not None  # load cells have no display to type from
            text = f"{', '.join(self.scale['span_weights'])}, near the middle."
            yield Confirm("span-load", where, "Put on the weights", text, ok="They are on")
            loaded = yield from replace(raw, zero_kg=zero["kg"], epoch=zero["epoch"], zeroing=False)
            loaded_kg = loaded.get("kg", 0.0) if loaded else 0.0
            if abs(loaded_kg / span_kg - 1) <= _LARGEST_SPAN_ERROR:
                break
            text = "Over 3 % out. Check the weights, and that nothing binds."
            yield Confirm("span-failed", where, "The span check failed", text, ok="Repeat")
        assert job.details.air is not None
        # `span_kg` is a conventional mass: that of 8000 kg/m³ in air of 1.2 kg/m³.
        extra_buoyancy = (air_density(job.details.air, ModelContext(job.sheet)) - 1.2) / 8000
        span = span_kg * (1 - extra_buoyancy) / loaded_kg
        self._step = replace(self._step, zero_kg=zero["kg"], span=span, epoch=zero["epoch"])
        self._span_checks += 1
        if self._span_checks == 2:  # one difference may now rest on two spans, each with its error
            stated = job.sheet.uncertainty
            stated.scale_span = Quantity.of(f"{200 * stated.scale_span.value:.3g}", units.PERCENT)
            text = "The load cells restarted, and their span was checked again."
            job.note_deviation(text, lasting=True)
        rows = (("Span", f"{100 * (1 / span - 1):+.3f} %"),)
        yield Confirm("span-done", where, "Take the weights off", "It is allowed for.", rows=rows)

    def _typed(self, where: Where) -> Procedure[Weighed]:
        capacity = self.unit.from_base(self.scale["capacity_kg"])
        digits = yield from Enter(
            "typed-mass",
            where,
            "Type the scale's reading",
            entry_name="scale's reading",
            unit=self.unit.symbol,
            possible=(-capacity / 50, capacity),
        )
        reading = Quantity.of(digits, self.unit)
        return Weighed(ScaleReading(reading=reading, typed=True), reading.value)

    def _substitute(self, where: Where) -> Procedure[Weighed | None]:
        """Weigh by double substitution (SOP 15 2.3.2), and observe the air of this weighing."""
        capacity = self.unit.from_base(self.scale["capacity_kg"])
        standards = yield from Enter(
            "standards",
            where,
            "The standards' mass",
            "Their true masses, added up.",
            entry_name="standards' mass",
            unit=self.unit.symbol,
            possible=(capacity / 1e4, capacity),
        )
        observations: list[float] = []
        while len(observations) < 4:
            made = len(observations)
            digits = yield from Enter(
                "observation",
                where,
                f"Turning point {made + 1} of 4",
                _SUBSTITUTIONS[made],
                entry_name=f"turning point {made + 1}",
                unit="div",
                possible=(-9999, 9999),
            )
            # The sensitivity weight must move the pointer, or nothing can be computed.
            if made != 2 or float(digits) != observations[1]:
                observations.append(float(digits))
        plan = self._job.plan["substitution"]
        weighing = Substitution(
            standard=Quantity.of(standards, self.unit),
            standard_density=read_alone(METAL_DENSITY, plan["standard_density"]),
            sensitivity=read_alone(MASS, plan["sensitivity"]),
            sensitivity_density=read_alone(METAL_DENSITY, plan["sensitivity_density"]),
            observations=observations,
            air=(yield from air.observe(self._job, where)),
        )
        return Weighed(weighing, value_of(by_substitution(weighing, 1.2)))
