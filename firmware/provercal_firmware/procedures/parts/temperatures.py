"""Water temperatures (SOP 19 2.4.3.3 and 2.4.3.8), and the uncertainty that comes with them."""

import math
from typing import NamedTuple

from provercal_core.legacy import fields
from provercal_core.legacy.settings import DEFAULT_TEMPERATURE
from provercal_core.legacy.table import root
from provercal_core.uncertainty import series
from provercal_firmware.procedures.job import Entries, Job
from provercal_firmware.steps import Confirm, Doubt, Enter, Procedure, Settle, Where
from provercal_wire.packs import Probe

_LARGE_PROVER_L = 40.0
_DEPTHS = ("top", "middle", "bottom")
_TYPED_U = float(DEFAULT_TEMPERATURE.split()[0])
_UNSEEN_GRADIENT_U = 0.02  # °C, between a lone probe and the mean of its vessel's water
_LARGEST_STEP = 0.7  # °C, from one water temperature to the next: 0.012 % of a volume
_LARGEST_SPREAD, _LIKE_THE_AIR = 1.0, 0.4


def probe_for(job: Job, place: str) -> Probe | None:
    """The probe of that place, or else one that the crew can move there."""
    return (
        job.probes.get(place) or job.probes.get("middle") or next(iter(job.probes.values()), None)
    )


def standard_temperature(job: Job, standard: str, where: Where) -> Procedure[Entries]:
    probe, place = probe_for(job, "standard"), f"at the middle of {standard}"
    taken = yield from _take(job, where, ["water"], (probe,) if probe else (), place)
    return _entries(job, "standard", taken)


def well_temperature(job: Job, where: Where) -> Procedure[tuple[str, float]]:
    """Of a closed prover's water: as the sheet holds it, and in °C."""
    probe = probe_for(job, "middle")
    (taken,) = yield from _take(job, where, ["well"], (probe,) if probe else (), "in the well")
    job.last_water_celsius = taken.celsius
    return taken.text, taken.celsius


def prover_temperature(job: Job, where: Where) -> Procedure[Entries]:
    depths = _DEPTHS if job.prover.nominal > _LARGE_PROVER_L else ("middle",)
    if len(depths) > 1 and all(depth in job.probes for depth in depths):
        probes = tuple(job.probes[depth] for depth in depths)
        rows = tuple((probe.place.capitalize(), probe.id) for probe in probes)
        yield Confirm("probes-in", where, "Put the probes in", ok="They are in", rows=rows)
        taken = yield from _take(job, where, list(depths), probes, "")
        return _entries(job, "prover", taken)
    taken = []
    for depth in depths:
        probe = probe_for(job, depth)
        if probe:
            text = f"Hold {probe.id} at the {depth} of the prover's body, not in its neck."
            yield Confirm("probe-in", where, "Put the probe in", text, ok="It is in")
        place = f"at the {depth} of the prover"
        taken += yield from _take(job, where, [depth], (probe,) if probe else (), place)
    return _entries(job, "prover", taken)


class _Taken(NamedTuple):
    text: str  # as the sheet holds it
    celsius: float
    probe: Probe | None  # None if it was typed


def _take(
    job: Job, where: Where, names: list[str], probes: tuple[Probe, ...], place: str
) -> Procedure[list[_Taken]]:
    """`place` is where a lone probe must be."""
    text = f"Keep {probes[0].id} {place}." if len(probes) == 1 else "It is taken by itself."
    settle = Settle("temperature", where, "Let it settle", text, probes=probes, unit=job.degrees)
    while probes and (settled := (yield settle)):
        values = [each["celsius"] for each in settled]
        choice, doubt = "keep", _doubt(job, probes, values)
        title, why, deviation = doubt or ("An odd temperature", "", "")
        if job.must_ask("odd-temperature", doubt is not None):
            options = {
                "again": "Check it; measure again",
                "keep": "It is right",
                "type": "Type it instead",
            }
            choice = yield Doubt("odd-temperature", where, title, why, options=options)
            if choice == "keep" and deviation:
                job.note_deviation(f"In {where.plain}, {deviation}, and the crew accepted that.")
        if choice == "keep":
            return [
                _Taken(f"{value:.3f} degC", round(value, 3), probe)
                for value, probe in zip(values, probes, strict=True)
            ]
        if choice == "type":
            break
    taken = []
    for name in names:
        taken.append((yield from _typed(job, where, name)))
    return taken


def _typed(job: Job, where: Where, name: str) -> Procedure[_Taken]:
    last, unit = job.last_water_celsius, job.degrees
    usual = (5.0, 32.0) if last is None else (last - _LARGEST_STEP, last + _LARGEST_STEP)
    digits = yield Enter(
        "typed-temperature",
        where,
        f"{name.capitalize()} temperature",
        "Type it from a thermometer.",
        entry=f"{name} temperature",
        unit=unit.symbol,
        possible=(unit.from_base(0.5), min(unit.from_base(39.99), 103.9)),  # °F: never shown as 104
        usual=(unit.from_base(usual[0]), unit.from_base(usual[1])),
        why_unusual="" if last is None else "It is far from the last water's temperature.",
    )
    return _Taken(f"{digits} {unit.name}", unit.to_base(float(digits)), None)


def _doubt(job: Job, probes: tuple[Probe, ...], values: list[float]) -> tuple[str, str, str] | None:
    """A settled reading may be false. Gives a title, a text, and the deviation of keeping it."""
    mean, last, spread = series.mean(values), job.last_water_celsius, series.spread(values)
    if spread > _LARGEST_SPREAD:
        odd = max(zip(probes, values, strict=True), key=lambda pair: abs(pair[1] - mean))[0]
        return (
            f"{odd.id} disagrees",
            f"By {_interval(job, spread):.1f} {job.degrees.symbol}. Is it in the water?",
            f"the probes differed by {spread:.1f} °C",
        )
    title = f"Is {probes[0].id} in the water?" if len(probes) == 1 else "Are they in the water?"
    if last is not None and abs(mean - last) > _LARGEST_STEP:
        step = f"{mean - last:+.1f} °C"
        why = f"It is {_interval(job, mean - last):+.1f} {job.degrees.symbol} from the last water."
        return title, why, f"the water's temperature stepped by {step}"
    air = root(job.details.get("air", {})).optional("temperature", fields.AIR_TEMPERATURE)
    if last is None and air is not None and abs(mean - air) < _LIKE_THE_AIR:
        return title, "It reads as the air does.", ""
    return None


def _interval(job: Job, kelvin: float) -> float:
    return job.degrees.from_base(kelvin) - job.degrees.from_base(0.0)


def _entries(job: Job, vessel: str, taken: list[_Taken]) -> Entries:
    values = [each.celsius for each in taken]
    probes = [each.probe for each in taken if each.probe]
    job.last_water_celsius = series.mean(values)
    for probe in probes:
        job.note_instrument(
            probe.id,
            use="water temperature",
            uncertainty=probe.stated_uncertainty or f"{probe.uncertainty_c:.2g} °C, k = 1",
            certificate=probe.certificate,
            due=probe.due,
        )
    # Probes share their reference, so averaging them does not shrink its error.
    instrument = max(each.probe.uncertainty_c if each.probe else _TYPED_U for each in taken)
    gradient = series.spread(values) / math.sqrt(12) if len(values) > 1 else _UNSEEN_GRADIENT_U
    _raise_uncertainty(job, vessel + "_temperature", math.hypot(instrument, gradient))

    texts = [each.text for each in taken]
    entries: Entries = {"temperature": texts if len(texts) > 1 else texts[0]}
    return entries | ({"typed": True} if len(probes) < len(taken) else {})


def _raise_uncertainty(job: Job, key: str, u: float) -> None:
    """The budget takes the largest of the job's, or the lab's own figure if that is larger."""
    settings = job.sheet["uncertainty"]
    if u > (root(settings).optional(key, fields.TEMPERATURE_UNCERTAINTY) or 0.0):
        settings[key] = f"{min(u, fields.TEMPERATURE_UNCERTAINTY.high):.4f} degC"
