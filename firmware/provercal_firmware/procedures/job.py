"""What a procedure works with: the office's plan, and the sheet that it fills in."""

import copy
from collections.abc import Callable
from typing import Any, TypeVar

from provercal_core import compute, units
from provercal_core.legacy.sheet import Sheet
from provercal_core.legacy.table import root
from provercal_core.legacy.vessels import Vessel
from provercal_core.rounding import Rounding
from provercal_firmware.steps import Answered, HeldPressure, PressureGuard, Procedure, Restart
from provercal_wire.packs import Pack

T = TypeVar("T")
Entries = dict[str, Any]


class Job:
    def __init__(self, pack: Pack, started: str, simulated: bool, fahrenheit: bool = False) -> None:
        (order,) = pack.jobs
        self.id = order.id
        self.plan: Entries = dict(order.plan)
        self.utc_offset_minutes = pack.utc_offset_minutes
        self.sheet: Entries = {}
        self.sheet.update(copy.deepcopy(order.sheet | {"standard": pack.standards, "run": []}))
        self.details: Entries = self.sheet["job"]
        self.runs: list[Entries] = self.sheet["run"]
        if started:
            self.details["date"] = started
        if simulated:
            self.details["simulated"] = True
        parsed = self.parsed()
        self.prover = parsed.prover
        self.standards = {standard.id: standard for standard in parsed.standards.all}
        self.drops = [self.standards[name] for name in self.plan.get("drops", [])]
        self.probes = {probe.place: probe for probe in pack.probes}
        self.transducer = pack.transducer
        self.operators = pack.operators
        self.degrees = units.FAHRENHEIT if fahrenheit else units.CELSIUS
        self.guard: PressureGuard | None = None
        self.held: HeldPressure | None = None
        self.answered: list[Answered] = []  # but for those of attempts that were restarted
        self.upcoming = ""  # in a replay, the name of the step that the journal answers next
        self.water_is_stale = False  # after a long pause, until the next wet-down
        self.refills_to_zero = False
        self.last_water_celsius: float | None = None
        self._lasting_deviations: set[str] = set()

    def parsed(self, **tables: Any) -> Sheet:
        """The sheet so far as the core reads it, with these tables in place of its own."""
        return Sheet(root(self.sheet | tables))

    def result(self) -> Entries:
        pressurised = self.sheet.get("lpg", {}).get("readings")
        return dict(compute(self.sheet if pressurised else self.unpressurised()))

    def unpressurised(self) -> Entries:
        """An LPG job is a transfer job until its prover is closed up."""
        sheet = dict(self.sheet)
        if sheet.pop("lpg", None) is not None:
            sheet["method"] = "transfer"
        return sheet

    def restartable(
        self,
        attempt: Callable[[], Procedure[T]],
        recover: Callable[[], Procedure[None]] | None = None,
    ) -> Procedure[T]:
        """Repeats `attempt` until the crew sees it through. Only the journal keeps a failed one."""
        earlier, answers = set(self.details.get("deviations", [])), len(self.answered)
        while True:
            try:
                return (yield from attempt())
            except Restart:
                del self.answered[answers:]
                kept, noted = earlier | self._lasting_deviations, self.details.get("deviations", [])
                self.details["deviations"] = [text for text in noted if text in kept]
            if recover:
                yield from recover()

    def must_ask(self, name: str, needed: bool) -> bool:
        """Whether to ask a step that only some typed values call for.

        What was asked stays asked, and what was not stays unasked, if the value is corrected later.
        """
        return self.upcoming == name if self.upcoming else needed

    def note_correction(self, answered: Answered, old: Any, new: Any, time: str = "") -> None:
        step = answered.step
        correction = {
            "entry": f"{step.where.plain.capitalize()}: {step.entry}",
            "old": step.wording(old),
            "new": step.wording(new),
        }
        self.details.setdefault("corrections", []).append(
            correction | ({"time": time} if time else {})
        )

    def note_deviation(self, text: str, lasting: bool = False) -> None:
        """For what the core cannot tell from the sheet. It reaches the certificate.

        A restart takes back the notes of the failed attempt, but for those that are `lasting`.
        """
        if lasting:
            self._lasting_deviations.add(text)
        if text not in self.details.setdefault("deviations", []):
            self.details["deviations"].append(text)

    def note_instrument(self, name: str, **details: str) -> None:
        listed = self.sheet.setdefault("instrument", [])
        if all(instrument["id"] != name for instrument in listed):
            listed.append({"id": name} | {key: text for key, text in details.items() if text})


def counted_runs(runs: list[Entries]) -> list[int]:
    """The indices of the wetted runs that count, since the scale last moved."""
    moved = max((n for n, run in enumerate(runs) if "adjusted_reading" in run), default=0)
    left_out = {"excluded", "adjusted_excluded", "into_dry"}
    return [n for n in range(moved, len(runs)) if not runs[n].keys() & left_out]


def on_scale(vessel: Vessel) -> Rounding:
    """Shows a volume as the vessel's neck scale does, to about a tenth of a division."""
    assert vessel.division is not None
    return Rounding(vessel.reading_unit, vessel.division / 10, 1)
