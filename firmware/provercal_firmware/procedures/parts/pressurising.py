"""One level at one pressure, and venting (SOP 21 2.4.5.2 and 2.4.6.1)."""

from dataclasses import dataclass, replace

from provercal_core.legacy import fields
from provercal_core.legacy.methods.lpg import thermal_rise
from provercal_core.legacy.table import root
from provercal_core.rounding import amount, trimmed
from provercal_core.uncertainty import series
from provercal_core.uncertainty.numbers import value_of
from provercal_firmware.procedures.job import Entries, Job
from provercal_firmware.procedures.parts import leak_diagnosis, neck_reading, temperatures
from provercal_firmware.procedures.parts.leak_diagnosis import Finding, Level
from provercal_firmware.steps import (
    Confirm,
    Doubt,
    Event,
    HeldPressure,
    HoldPressure,
    PressureGuard,
    Pressurise,
    Procedure,
    Step,
    Vent,
    Where,
)

_GAUGE_DOUBT_KPA, _GAUGE_DOUBT_SHARE = 50.0, 0.1


class Trouble(Exception):
    def __init__(self, finding: Finding) -> None:
        super().__init__(finding.cause)
        self.finding = finding


class StaleWater(Exception):
    """A long pause came between the run and a level on its water."""


@dataclass(frozen=True)
class Observed(Level):
    """`litres` is the level as it would be at the run's temperature."""

    entry: Entries  # as the sheet holds it
    rise: float  # what the water's warming since the run has added to the reading


def guard_of(job: Job) -> PressureGuard:
    assert job.guard is not None
    return job.guard


def mark_open(job: Job, is_open: bool) -> None:
    """While it is open, no step is shown unless the prover is known to be vented."""
    job.guard = replace(guard_of(job), is_open=is_open)


def open_top(where: Where) -> Confirm:
    text = "Take out the plug and the relief valve. Lead the hose in. Open the gas vent."
    return Confirm("open-top", where, "Open the prover's top", text, event=Event.FITTING)


def vent(job: Job, where: Where) -> Procedure[None]:
    """After this the prover may be opened, and is watched for any pressure."""
    job.held = None
    yield Vent("vent", where, "It is vented", "Shut the cylinder. Open the gas vent.")
    mark_open(job, True)


def steps_to(where: Where, kpa: float, label: str) -> tuple[Step, ...]:
    """What brings the prover to a pressure of its gauge."""
    if not kpa:
        return (Vent("bleed", where, "It is at zero", "Open the gas vent, and leave it."),)
    slowly, trim = "Slowly, by the prover's gauge.", f"Trim until it reads {label}."
    return (
        Pressurise("pressurise", where, f"Go to {label}", slowly, kpa=kpa, label=label),
        HoldPressure("hold", where, "Let the gas settle", "Keep the valves closed."),
        Pressurise("trim", where, "Tap the gauge", trim, kpa=kpa, label=label, trim=True),
    )


class LevelReader:
    """Reads the levels on one run's water, with the water's temperature if there is a well."""

    def __init__(self, job: Job, has_well: bool) -> None:
        self._job = job
        self._has_well = has_well
        self._rise = 0.0

    def at(
        self, where: Where, kpa: float, expected: float, give_or_take: float
    ) -> Procedure[Observed]:
        job, unit = self._job, guard_of(self._job).unit
        label = trimmed(kpa, unit, 6)
        self.require_fresh_water()
        job.held = None
        sensed = yield from _reach(job, where, kpa, label)
        job.held = HeldPressure(kpa, label, sensed.get("kpa"))
        title, name = f"Read the neck at {label}", f"neck at {label}"
        ask = Step("level", where, title, neck_reading.ROCK, entry=name)
        reading = yield from neck_reading.read_prover(
            job.prover, ask, expected + self._rise, give_or_take
        )
        entry = {"pressure": label, "reading": reading}
        if "kpa" in sensed:
            entry["transducer"] = f"{unit.from_base(sensed['kpa']) + 0.0:.2f} {unit.name}"
        level = yield from self.observed(where, kpa, entry)
        self.require_fresh_water()
        return level

    def observed(self, where: Where, kpa: float, entry: Entries) -> Procedure[Observed]:
        job = self._job
        if self._has_well:
            text, celsius = yield from temperatures.well_temperature(job, where)
            entry = entry | {"temperature": text}
            in_run = root(job.runs[-1]).quantities("temperature", fields.WATER_TEMPERATURE, 20)
            rise = thermal_rise(job.parsed(), job.prover.nominal, series.mean(in_run), celsius)
            self._rise = value_of(rise)
        litres = neck_reading.litres(job.prover, entry["reading"]) - self._rise
        return Observed(kpa, litres, entry, self._rise)

    def require_fresh_water(self) -> None:
        if self._job.water_is_stale:
            raise StaleWater


def _reach(job: Job, where: Where, kpa: float, label: str) -> Procedure[Entries]:
    guard = guard_of(job)
    assert kpa <= guard.working_kpa
    while True:
        for step in steps_to(where, kpa, label):
            sensed: Entries = yield step
            if sensed.get("state") in ("falling", "restless"):
                raise Trouble(Finding(leak_diagnosis.GAS_OR_WATER, 0.0))
        apart = abs(sensed.get("kpa", kpa) - kpa)
        if apart <= max(_GAUGE_DOUBT_KPA, _GAUGE_DOUBT_SHARE * kpa):
            return sensed
        options = {"again": "Set the pressure again", "on": "The gauge is at " + label}
        text = f"The transducer reads {amount(sensed['kpa'], guard.unit, 3)}."
        if (yield Doubt("gauge", where, "Look at the gauge again", text, options=options)) == "on":
            return sensed
