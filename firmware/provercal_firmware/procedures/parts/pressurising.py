"""Zeroes the transducer, sets a pressure, reads the level, and vents (SOP 21 2.4.5, 2.4.6)."""

from dataclasses import dataclass, replace

from provercal_core.methods.lpg import PressureReading, thermal_rise
from provercal_core.models.context import ModelContext
from provercal_core.rounding import amount, shortest, trimmed
from provercal_core.schema.job import Instrument
from provercal_core.schema.quantities import Quantity
from provercal_firmware.pressure_guard import HeldPressure, PressureGuard
from provercal_firmware.procedures.job import Job
from provercal_firmware.procedures.parts import neck_reading, temperatures
from provercal_firmware.procedures.parts.leak_diagnosis import Cause, Diagnosis, Level
from provercal_firmware.procedures.parts.neck_reading import NeckQuestion
from provercal_firmware.steps import (
    AnyStep,
    Confirm,
    Doubt,
    HoldPressure,
    Pressurise,
    Procedure,
    RigEvent,
    Vent,
    Where,
)

# The gauge is doubted if the transducer differs from it by more than both of these.
_GAUGE_DOUBT_KPA, _GAUGE_DOUBT_SHARE = 50.0, 0.1


class PressureTestFailed(Exception):
    """The pressure or the levels point to a leak, trapped air or a misreading."""

    def __init__(self, diagnosis: Diagnosis) -> None:
        super().__init__(diagnosis.cause)
        self.diagnosis = diagnosis


class StaleWater(Exception):
    """A long pause came after the run, so its water can no longer be used."""


@dataclass(frozen=True)
class ObservedLevel(Level):
    """A level that was read. `litres` is corrected to the run's water temperature."""

    row: PressureReading  # for the sheet
    rise: float  # the litres that the water's warming since the run has added to the reading


def guard_of(job: Job) -> PressureGuard:
    """Return the guard of a job that is known to have pressure."""
    assert job.guard is not None
    return job.guard


def mark_open(job: Job, is_open: bool) -> None:
    """Say whether a fitting is open. While one is, no step is shown until the prover is vented."""
    job.guard = replace(guard_of(job), is_open=is_open)


def zero_transducer(job: Job, where: Where) -> Procedure[None]:
    """Take the vented prover's pressure as zero. List the transducer on the sheet if it works."""
    text = "Leave the gas vent open."
    sensed = yield from Vent("zero", where, "Zero the transducer", text, zeroing=True)
    job.guard = replace(guard_of(job), zero_kpa=sensed.get("kpa", 0.0), is_open=True)
    if "kpa" in sensed and (fitted := job.transducer):
        standard_uncertainty = f"{trimmed(fitted.uncertainty_kpa, job.guard.unit, 2)}, k = 1"
        job.note_instrument(
            Instrument(
                id=fitted.id,
                use="pressure, beside the gauge",
                uncertainty=fitted.stated_uncertainty or standard_uncertainty,
                certificate=fitted.certificate,
                due=fitted.due,
            )
        )


def open_top(where: Where) -> Confirm:
    text = "Take out the plug and the relief valve. Lead the hose in. Open the gas vent."
    return Confirm("open-top", where, "Open the prover's top", text, event=RigEvent.FITTING)


def vent(job: Job, where: Where) -> Procedure[None]:
    """Have the prover vented. It then counts as open, so that any pressure stops the job."""
    job.held_pressure = None
    yield Vent("vent", where, "It is vented", "Shut the cylinder. Open the gas vent.")
    mark_open(job, True)


def steps_to(where: Where, kpa: float, label: str) -> tuple[AnyStep, ...]:
    """Return the steps that bring the prover's gauge to a pressure, which may be zero."""
    return _raise_hold_and_trim(where, kpa, label) if kpa else (_bleed_to_zero(where),)


class LevelReader:
    """Reads levels on one run's water, with the water's temperature if there is a well."""

    def __init__(self, job: Job, has_well: bool) -> None:
        self._job = job
        self._has_well = has_well
        self._rise = 0.0

    def read_at(
        self, where: Where, kpa: float, expected: float, give_or_take: float
    ) -> Procedure[ObservedLevel]:
        """Have the pressure set, and read the level. One far from `expected` is doubted."""
        job, unit = self._job, guard_of(self._job).unit
        label = trimmed(kpa, unit, 6)
        self.require_fresh_water()
        job.held_pressure = None
        sensed_kpa = yield from _set_pressure(job, where, kpa, label)
        job.held_pressure = HeldPressure(kpa, label, sensed_kpa)
        title, entry_name = f"Read the neck at {label}", f"neck at {label}"
        question = NeckQuestion("level", where, title, neck_reading.ROCK, entry_name)
        reading = yield from neck_reading.read_prover(
            job.prover, question, expected + self._rise, give_or_take
        )
        gauge = Quantity.of(shortest(unit.from_base(kpa), 6), unit)
        row = PressureReading(pressure=gauge, reading=reading)
        if sensed_kpa is not None:  # adding 0.0 turns -0.0 into 0.0
            row.transducer = Quantity.of(f"{unit.from_base(sensed_kpa) + 0.0:.2f}", unit)
        level = yield from self.with_temperature(where, kpa, row)
        self.require_fresh_water()
        return level

    def with_temperature(
        self, where: Where, kpa: float, row: PressureReading
    ) -> Procedure[ObservedLevel]:
        """Add the well's temperature to a row, if there is a well. Return the corrected level."""
        job = self._job
        if self._has_well:
            row.temperature = yield from temperatures.in_well(job, where)
            in_run, now = job.runs[-1].mean_temperature, row.temperature.value
            self._rise = thermal_rise(ModelContext(job.sheet), job.nominal_l, in_run, now)
        return ObservedLevel(kpa, job.prover.litres(row.reading) - self._rise, row, self._rise)

    def require_fresh_water(self) -> None:
        if self._job.water_is_stale:
            raise StaleWater


def _bleed_to_zero(where: Where) -> Vent:
    return Vent("bleed", where, "It is at zero", "Open the gas vent, and leave it.")


def _raise_hold_and_trim(
    where: Where, kpa: float, label: str
) -> tuple[Pressurise, HoldPressure, Pressurise]:
    slowly, trim = "Slowly, by the prover's gauge.", f"Trim until it reads {label}."
    return (
        Pressurise("pressurise", where, f"Go to {label}", slowly, kpa=kpa, label=label),
        HoldPressure("hold", where, "Let the gas settle", "Keep the valves closed."),
        Pressurise("trim", where, "Tap the gauge", trim, kpa=kpa, label=label, trim=True),
    )


def _set_pressure(job: Job, where: Where, kpa: float, label: str) -> Procedure[float | None]:
    """Have the gauge brought to `kpa`. Return what the transducer then reads, if it works."""
    guard = guard_of(job)
    assert kpa <= guard.working_kpa
    while True:
        if kpa:
            go, hold, trim = _raise_hold_and_trim(where, kpa, label)
            yield go
            if (yield from hold)["state"] in ("falling", "restless"):
                raise PressureTestFailed(Diagnosis(Cause.PRESSURE_FALLS, 0.0))
            sensed = (yield from trim).get("kpa")
        else:
            sensed = (yield from _bleed_to_zero(where)).get("kpa")
        if sensed is None or abs(sensed - kpa) <= max(_GAUGE_DOUBT_KPA, _GAUGE_DOUBT_SHARE * kpa):
            return sensed
        options = {"again": "Set the pressure again", "on": "The gauge is at " + label}
        text = f"The transducer reads {amount(sensed, guard.unit, 3)}."
        doubt = Doubt("gauge", where, "Look at the gauge again", text, options=options)
        if (yield from doubt) == "on":
            return sensed
