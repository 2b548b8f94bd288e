"""One mass: from a balance, from load cells whose span is checked, typed, or by substitution."""

from dataclasses import replace

from provercal_core import units
from provercal_core.legacy import fields
from provercal_core.legacy.table import root
from provercal_core.legacy.weights import Substitution
from provercal_core.rounding import Rounding, trimmed
from provercal_firmware.procedures.job import Entries, Job
from provercal_firmware.procedures.parts import air
from provercal_firmware.steps import Confirm, Doubt, Enter, Procedure, Weigh, Where
from provercal_wire.packs import EQUAL_ARM, LOAD_CELLS, TYPED
from provercal_wire.plans import ScalePlan

LIFT_OFF = "Lift it off the scale, and set it down again."
_LARGEST_SPAN_STEP = 0.03
_SUBSTITUTIONS = (
    "With the standards on the pan.",
    "With the vessel in their place.",
    "Add the sensitivity weight.",
    "Standards and sensitivity weight.",
)


class Weigher:
    def __init__(self, job: Job) -> None:
        self.job = job
        self.scale: ScalePlan = job.plan["scale"]
        self.unit = units.MASS.named(self.scale["unit"])
        self._shown = Rounding(self.unit, self.scale["division_kg"] / 10, 1)
        self._step = Weigh(
            "weigh", Where(""), "Hands off", "It is taken by itself.", scale=self.scale
        )
        self._span_checks = 0

    def text(self, kg: float) -> str:
        return f"{self._shown.number(kg)} {self.unit.name}"

    def weigh(
        self, where: Where, title: str, text: str, usual: tuple[float, float]
    ) -> Procedure[tuple[str | Entries, float]]:
        """A weighing as the sheet holds it, and its kilograms. `usual` is the range to expect."""
        entry: str | Entries
        while True:
            yield Confirm("load", where, title, text, ok="It is on")
            if self.scale["kind"] == EQUAL_ARM:
                entry, kg = yield from self._by_substitution(where)
            elif taken := (yield from self.read(where)):
                entry, kg = taken
            else:
                continue
            if not self.job.must_ask("odd-mass", not usual[0] <= kg <= usual[1]):
                return entry, kg
            options = {"again": "Weigh it again", "keep": "It is right"}
            way = "light" if kg < usual[0] else "heavy"
            why = f"{trimmed(kg, self.unit, 5)} is too {way} for this load."
            if (yield Doubt("odd-mass", where, "An odd mass", why, options=options)) == "keep":
                return entry, kg

    def read(self, where: Where) -> Procedure[tuple[str | Entries, float] | None]:
        """What is on the scale. None if the span had to be checked again, which cleared it."""
        taken = None if self.scale["kind"] == TYPED else (yield replace(self._step, where=where))
        if taken is None:
            return (yield from self._typed(where))
        if taken.get("stale"):
            yield from self.check_span(where)
            return None
        return self.text(taken["kg"]), taken["kg"]

    def check_span(self, where: Where) -> Procedure[None]:
        """Load cells may come back from any restart with another span."""
        if self.scale["kind"] != LOAD_CELLS:
            return
        names = ", ".join(self.scale["span_weights"])
        raw = replace(self._step, where=where, zero_kg=0.0, span=1.0, epoch="", zeroing=True)
        while True:
            text = "The load cells' span must be checked after each start."
            yield Confirm("span-empty", where, "Empty the scale", text, ok="It is empty")
            zero = yield raw
            yield Confirm(
                "span-load",
                where,
                "Put on the weights",
                f"{names}, near the middle.",
                ok="They are on",
            )
            loaded = yield replace(raw, zero_kg=zero["kg"], epoch=zero["epoch"], zeroing=False)
            if abs(loaded.get("kg", 0.0) / self.scale["span_kg"] - 1) <= _LARGEST_SPAN_STEP:
                break
            text = "Over 3 % out. Check the weights, and that nothing binds."
            yield Confirm("span-failed", where, "The span check failed", text, ok="Repeat")
        sheet = self.job.parsed()
        assert sheet.job.air is not None
        extra_buoyancy = (sheet.air_density(sheet.job.air) - 1.2) / 8000
        span = self.scale["span_kg"] * (1 - extra_buoyancy) / loaded["kg"]
        self._step = replace(self._step, zero_kg=zero["kg"], span=span, epoch=zero["epoch"])
        self._span_checks += 1
        if self._span_checks == 2:  # one difference may now rest on two spans, each with its error
            settings = self.job.sheet["uncertainty"]
            doubled = 2 * root(settings).quantity("scale_span", fields.SHARE)
            settings["scale_span"] = f"{100 * doubled:.3g} %"
            text = "The load cells restarted, and their span was checked again."
            self.job.note_deviation(text, lasting=True)
        rows = (("Span", f"{100 * (1 / span - 1):+.3f} %"),)
        yield Confirm("span-done", where, "Take the weights off", "It is allowed for.", rows=rows)

    def _typed(self, where: Where) -> Procedure[tuple[Entries, float]]:
        unit, capacity = self.unit, self.unit.from_base(self.scale["capacity_kg"])
        title, possible = "Type the scale's reading", (-capacity / 50, capacity)
        digits = yield Enter(
            "typed-mass", where, title, entry="scale's reading", unit=unit.symbol, possible=possible
        )
        return {"reading": f"{digits} {unit.name}", "typed": True}, unit.to_base(float(digits))

    def _by_substitution(self, where: Where) -> Procedure[tuple[Entries, float]]:
        """SOP 15 2.3.2, with the air of this weighing."""
        capacity = self.unit.from_base(self.scale["capacity_kg"])
        text = "Their true masses, added up."
        digits = yield Enter(
            "standards",
            where,
            "The standards' mass",
            text,
            entry="standards' mass",
            unit=self.unit.symbol,
            possible=(capacity / 1e4, capacity),
        )
        observations: list[float] = []
        while len(observations) < 4:
            made = len(observations)
            title, text = f"Turning point {made + 1} of 4", _SUBSTITUTIONS[made]
            digits_seen = yield Enter(
                "observation",
                where,
                title,
                text,
                entry=f"turning point {made + 1}",
                unit="div",
                possible=(-9999, 9999),
            )
            # The sensitivity weight must move the pointer, or nothing can be computed.
            if made != 2 or float(digits_seen) != observations[1]:
                observations.append(float(digits_seen))
        entry: Entries = {"standard": f"{digits} {self.unit.name}", "observations": observations}
        entry |= self.job.plan["substitution"]
        kg = Substitution(root(entry)).indicated(1.2)
        assert isinstance(kg, float)
        return entry | {"air": (yield from air.observe_air(self.job, where))}, kg
