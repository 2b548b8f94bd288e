"""Takes water temperatures (SOP 19 2.4.3.3, 2.4.3.8), and puts their uncertainty on the sheet."""

import math
from typing import NamedTuple, TypedDict

from provercal_core import units
from provercal_core.schema.job import Instrument
from provercal_core.schema.quantities import TEMPERATURE_UNCERTAINTY, Quantity
from provercal_core.schema.table import read_alone
from provercal_core.schema.uncertainties import DEFAULT_TEMPERATURE
from provercal_core.schema.vessels import Standard
from provercal_core.uncertainty import series
from provercal_firmware.procedures.job import Job
from provercal_firmware.steps import Confirm, Doubt, Enter, Procedure, Settle, Where
from provercal_wire.packs import Probe

_LARGE_PROVER_L = 40.0  # a larger prover's temperature is taken at three depths
_DEPTHS = ("top", "middle", "bottom")
_TYPED_U = read_alone(TEMPERATURE_UNCERTAINTY, DEFAULT_TEMPERATURE).value
# The rest are in °C.
_UNSEEN_GRADIENT_U = 0.02  # between a lone probe and the mean of its vessel's water
_LARGEST_STEP = 0.7  # from one water temperature to the next; it is 0.012 % of a volume
_LARGEST_SPREAD = 1.0  # between the probes in one prover
_LIKE_THE_AIR = 0.4  # a first reading this close to the air's may be from a probe in the air


class StandardTemperatureFields(TypedDict):
    """The temperature of a standard's water, and whether the crew typed it."""

    temperature: Quantity
    typed: bool


class ProverTemperatureFields(TypedDict):
    """The temperature of the prover's water at one or three depths, and whether any was typed."""

    temperature: Quantity | list[Quantity]
    typed: bool


class _Temperature(NamedTuple):
    """One temperature, and the probe that gave it."""

    quantity: Quantity
    probe: Probe | None  # None if it was typed


class _Suspicion(NamedTuple):
    """Why a settled reading may be false."""

    title: str
    why: str
    deviation: str  # to note if the crew keeps the reading; "" for none


def probe_for(job: Job, place: str) -> Probe | None:
    """Return the probe of that place, or else another that the crew can move there."""
    return (
        job.probes.get(place) or job.probes.get("middle") or next(iter(job.probes.values()), None)
    )


def in_standard(job: Job, standard: Standard, where: Where) -> Procedure[StandardTemperatureFields]:
    probe, place = probe_for(job, "standard"), f"at the middle of {standard.id}"
    (taken,) = yield from _take(job, where, ["water"], (probe,) if probe else (), place)
    stated = job.sheet.uncertainty
    so_far = stated.standard_temperature if stated.is_given("standard_temperature") else None
    stated.standard_temperature = _larger_uncertainty(so_far, [taken])
    _note_temperatures(job, [taken])
    return {"temperature": taken.quantity, "typed": taken.probe is None}


def in_prover(job: Job, where: Where) -> Procedure[ProverTemperatureFields]:
    taken = yield from _at_each_depth(job, where)
    stated = job.sheet.uncertainty
    so_far = stated.prover_temperature if stated.is_given("prover_temperature") else None
    stated.prover_temperature = _larger_uncertainty(so_far, taken)
    _note_temperatures(job, taken)
    return {
        "temperature": [each.quantity for each in taken] if taken[1:] else taken[0].quantity,
        "typed": any(each.probe is None for each in taken),
    }


def in_well(job: Job, where: Where) -> Procedure[Quantity]:
    """Take the temperature of a closed prover's water, in its thermometer well."""
    probe = probe_for(job, "middle")
    (taken,) = yield from _take(job, where, ["well"], (probe,) if probe else (), "in the well")
    job.last_water_celsius = taken.quantity.value
    return taken.quantity


def _at_each_depth(job: Job, where: Where) -> Procedure[list[_Temperature]]:
    """Read all depths at once if each has its own probe, and otherwise one after another."""
    depths = _DEPTHS if job.nominal_l > _LARGE_PROVER_L else ("middle",)
    if len(depths) > 1 and all(depth in job.probes for depth in depths):
        probes = tuple(job.probes[depth] for depth in depths)
        rows = tuple((probe.place.capitalize(), probe.id) for probe in probes)
        yield Confirm("probes-in", where, "Put the probes in", ok="They are in", rows=rows)
        return (yield from _take(job, where, list(depths), probes, ""))
    taken = []
    for depth in depths:
        probe = probe_for(job, depth)
        if probe:
            text = f"Hold {probe.id} at the {depth} of the prover's body, not in its neck."
            yield Confirm("probe-in", where, "Put the probe in", text, ok="It is in")
        place = f"at the {depth} of the prover"
        taken += yield from _take(job, where, [depth], (probe,) if probe else (), place)
    return taken


def _take(
    job: Job, where: Where, names: list[str], probes: tuple[Probe, ...], place: str
) -> Procedure[list[_Temperature]]:
    """Read the probes, or else have a temperature typed for each of `names`.

    `place` tells the crew where a single probe must be.
    """
    text = f"Keep {probes[0].id} {place}." if len(probes) == 1 else "It is taken by itself."
    unit = job.temperature_unit
    settle = Settle("temperature", where, "Let it settle", text, probes=probes, unit=unit)
    while probes and (settled := (yield from settle)):
        values = [each["celsius"] for each in settled]
        choice = yield from _keep_repeat_or_type(job, where, _suspicion(job, probes, values))
        if choice == "keep":
            return [
                _Temperature(Quantity.of(f"{value:.3f}", units.CELSIUS), probe)
                for value, probe in zip(values, probes, strict=True)
            ]
        if choice == "type":
            break
    taken = []
    for name in names:
        taken.append((yield from _typed(job, where, name)))
    return taken


def _keep_repeat_or_type(job: Job, where: Where, suspicion: _Suspicion | None) -> Procedure[str]:
    """Return "keep", unless the readings are suspect and the crew chooses "again" or "type"."""
    if not job.must_ask("odd-temperature", suspicion is not None):
        return "keep"
    title, why, deviation = suspicion or _Suspicion("An odd temperature", "", "")
    options = {"again": "Check it; measure again", "keep": "It is right", "type": "Type it instead"}
    choice = yield from Doubt("odd-temperature", where, title, why, options=options)
    if choice == "keep" and deviation:
        job.note_deviation(f"In {where.in_sentence}, {deviation}, and the crew accepted that.")
    return choice


def _typed(job: Job, where: Where, name: str) -> Procedure[_Temperature]:
    last, unit = job.last_water_celsius, job.temperature_unit
    usual = (5.0, 32.0) if last is None else (last - _LARGEST_STEP, last + _LARGEST_STEP)
    warmest = min(unit.from_base(39.99), 103.9)  # in °F, the limit must not be shown as 104
    digits = yield from Enter(
        "typed-temperature",
        where,
        f"{name.capitalize()} temperature",
        "Type it from a thermometer.",
        entry_name=f"{name} temperature",
        unit=unit.symbol,
        possible=(unit.from_base(0.5), warmest),
        usual=(unit.from_base(usual[0]), unit.from_base(usual[1])),
        why_unusual="" if last is None else "It is far from the last water's temperature.",
    )
    return _Temperature(Quantity.of(digits, unit), None)


def _suspicion(job: Job, probes: tuple[Probe, ...], values: list[float]) -> _Suspicion | None:
    """Compare settled readings with each other, with the last water, and with the air."""
    mean, last, spread = series.mean(values), job.last_water_celsius, series.spread(values)
    unit = job.temperature_unit
    per_kelvin = unit.from_base(1.0) - unit.from_base(0.0)
    if spread > _LARGEST_SPREAD:
        odd = max(zip(probes, values, strict=True), key=lambda pair: abs(pair[1] - mean))[0]
        return _Suspicion(
            f"{odd.id} disagrees",
            f"By {per_kelvin * spread:.1f} {unit.symbol}. Is it in the water?",
            f"the probes differed by {spread:.1f} °C",
        )
    title = f"Is {probes[0].id} in the water?" if len(probes) == 1 else "Are they in the water?"
    if last is not None and abs(mean - last) > _LARGEST_STEP:
        why = f"It is {per_kelvin * (mean - last):+.1f} {unit.symbol} from the last water."
        return _Suspicion(title, why, f"the water's temperature stepped by {mean - last:+.1f} °C")
    air = job.details.air.temperature if job.details.air else None
    before = job.follows["water_celsius"] if job.follows else None
    is_expected = last is not None or (before is not None and abs(mean - before) < _LIKE_THE_AIR)
    if not is_expected and air and abs(mean - air.value) < _LIKE_THE_AIR:
        return _Suspicion(title, "It reads as the air does.", "")
    return None


def _note_temperatures(job: Job, taken: list[_Temperature]) -> None:
    """Remember the mean, to compare the next water with. List the probes on the sheet."""
    job.last_water_celsius = series.mean([each.quantity.value for each in taken])
    for probe in (each.probe for each in taken if each.probe):
        job.note_instrument(
            Instrument(
                id=probe.id,
                use="water temperature",
                uncertainty=probe.stated_uncertainty or f"{probe.uncertainty_c:.2g} °C, k = 1",
                certificate=probe.certificate,
                due=probe.due,
            )
        )


def _larger_uncertainty(so_far: Quantity | None, taken: list[_Temperature]) -> Quantity:
    """Return the uncertainty of these temperatures' mean, or the sheet's if that is larger."""
    values = [each.quantity.value for each in taken]
    # Probes share their reference, so averaging them does not shrink its error.
    instrument = max(each.probe.uncertainty_c if each.probe else _TYPED_U for each in taken)
    gradient = series.spread(values) / math.sqrt(12) if len(values) > 1 else _UNSEEN_GRADIENT_U
    u = math.hypot(instrument, gradient)
    if so_far and so_far.value >= u:
        return so_far
    return Quantity.of(f"{min(u, TEMPERATURE_UNCERTAINTY.high):.4f}", units.INTERVAL.named("degC"))
