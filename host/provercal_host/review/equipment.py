"""Holds the equipment that a sheet names against the register."""

import math
from collections.abc import Iterator
from dataclasses import asdict

from provercal_core import SheetError
from provercal_core.legacy import fields
from provercal_core.legacy.deviations import is_overdue, overdue_text
from provercal_core.legacy.fields import Field
from provercal_core.legacy.table import root
from provercal_core.legacy.vessels import EXPANSION_PRESETS
from provercal_host.archive.summaries import match_key
from provercal_host.calibration import Calibration
from provercal_host.register.lookup import INSTRUMENTS, Entries, LabAtHand, as_list
from provercal_host.review.findings import DEVIATION, STOP, WARNING, Finding
from provercal_wire.packs import Pack

# Each value, and how far it may be off where it was rounded into another unit: relative, absolute.
_OF_A_VESSEL = {
    "expansion": (fields.EXPANSION, 0.005, 0.0),
    "reference_temperature": (fields.REFERENCE_TEMPERATURE, 0.0, 0.06),
}
_COMPARED: dict[str, dict[str, tuple[Field, float, float]]] = {
    "prover": _OF_A_VESSEL | {"tolerance": (fields.VOLUME_UNCERTAINTY, 0.01, 0.0)},
    "standard": {
        "volume": (fields.VOLUME, 2e-6, 0.0),
        "expanded_uncertainty": (fields.VOLUME_UNCERTAINTY, 0.05, 0.0),
        **_OF_A_VESSEL,
    },
    "weight": {
        "mass": (fields.MASS, 1e-7, 0.0),
        "expanded_uncertainty": (fields.MASS_UNCERTAINTY, 0.05, 0.0),
        "density": (fields.METAL_DENSITY, 1e-4, 0.0),
    },
}
_CERTIFIED_KINDS = ("standard", "weight")
_WHOLE_OF_A_SHARE = {
    ("standard", "expanded_uncertainty"): "volume",
    ("prover", "tolerance"): "nominal",
}
_NOT_OF_A_PROBES_CURVE = (
    "id",
    "channel",
    "place",
    "uncertainty_c",
    "stated_uncertainty",
    "certificate",
    "due",
)


def is_another_certificate(entry: Entries, listed: Entries) -> bool:
    """An earlier certificate of the same thing is no contradiction."""
    typed = (match_key(str(each.get("certificate", ""))) for each in (entry, listed))
    names = ["".join(filter(str.isalnum, each)) for each in typed]
    return all(names) and names[0] != names[1]


def differences(kind: str, entry: Entries, listed: Entries) -> list[str]:
    """The keys whose values are not the register's. The core refuses unreadable ones."""
    found = []
    for key in [*_COMPARED.get(kind, {}), "k"]:
        try:
            if key in entry and key in listed and not _is_same(kind, key, entry, listed):
                found.append(key)
        except SheetError:
            continue
    return found


def contradictions(calibration: Calibration, lab: LabAtHand) -> Iterator[Finding]:
    for kind in _CERTIFIED_KINDS:
        for entry in as_list(calibration.sheet.to_json().get(kind)):
            listed = lab.find(entry["id"], kind)
            if listed and not is_another_certificate(entry, listed):
                for key in differences(kind, entry, listed):
                    message = _both_values(kind, key, entry, listed)
                    under = listed.get("certificate")
                    message += f", under certificate {under}." if under else "."
                    yield Finding(STOP, "differs_from_register", message)
    yield from _corrected_probes(calibration, lab)


def doubts(calibration: Calibration, lab: LabAtHand) -> Iterator[Finding]:
    """What may be right, but cannot be confirmed from the register."""
    sheet = calibration.sheet.to_json()
    for kind in _CERTIFIED_KINDS:
        for entry in (e for e in as_list(sheet.get(kind)) if "substitution" not in e):
            name, listed = f"{kind} {entry['id']}", lab.find(entry["id"], kind)
            if listed is None:
                message = f"The register has no {name}, so its values were not compared."
                yield Finding(WARNING, "not_in_register", message)
            elif is_another_certificate(entry, listed):
                message = (
                    f"This calibration cites certificate {entry['certificate']} of {name}, and "
                    f"the register {listed['certificate']}, so its values were not compared."
                )
                yield Finding(WARNING, "another_certificate", message)
    prover = sheet["prover"]
    listed = lab.find(prover.get("id"), "prover")
    if listed and not lab.why_another_prover(prover, listed, sheet["job"]):
        for key in differences("prover", prover, listed):
            message = _both_values("prover", key, prover, listed) + "."
            yield Finding(WARNING, "prover_differs", message)


def _both_values(kind: str, key: str, entry: Entries, listed: Entries) -> str:
    return (
        f"The {key.replace('_', ' ')} of {kind} {entry['id']} is {entry[key]} in this "
        f"calibration, and {listed[key]} in the register"
    )


def overdue(calibration: Calibration, lab: LabAtHand | None) -> Iterator[Finding]:
    """By the register, or else by the sheet's own due date."""
    day, sheet = calibration.sheet.job.date, calibration.sheet.to_json()
    for kind in ("standard", "weight", "scale", "instrument"):
        for entry in (each for each in as_list(sheet.get(kind)) if "id" in each):
            listings = INSTRUMENTS if kind == "instrument" else (kind,)
            listed = lab.find(entry["id"], *listings) if lab else None
            due, own_due = (root(each or {}).date("due") for each in (listed, entry))
            was_renewed = listed and own_due and is_another_certificate(entry, listed)
            if was_renewed or is_overdue(own_due, day):
                due = own_due
            if is_overdue(due, day):
                message = overdue_text(entry["id"], due)
                if own_due and own_due != due:
                    message += f" That is the register's date; the record has {own_due[:10]}."
                yield Finding(DEVIATION, "overdue", message)


def _is_same(kind: str, key: str, entry: Entries, listed: Entries) -> bool:
    if key == "k":
        return math.isclose(*(root(each).number("k", 0, 1e6) for each in (entry, listed)))
    field, relative, absolute = _COMPARED[kind][key]
    texts = [
        EXPANSION_PRESETS.get(match_key(str(each[key])), each[key]) for each in (entry, listed)
    ]
    tables = [root({key: text}) for text in texts]
    if whole_key := _WHOLE_OF_A_SHARE.get((kind, key)):
        whole = root(listed).quantity(whole_key, fields.VOLUME)
        values = [table.volume_or_share(key, field, whole) for table in tables]
    else:
        values = [table.quantity(key, field) for table in tables]
    in_shares = any("%" in str(text) or "ppm" in str(text) for text in texts)
    if not in_shares and tables[0].unit(key, field) is tables[1].unit(key, field):
        relative, absolute = 1e-12, 0.0
    return math.isclose(*values, rel_tol=relative, abs_tol=absolute)


def _corrected_probes(calibration: Calibration, lab: LabAtHand) -> Iterator[Finding]:
    """A controller's journal holds the coefficients that its temperatures came from."""
    start = calibration.journal[0] if calibration.journal else {}
    if not (isinstance(start, dict) and "pack" in start):
        return
    used = {each["id"] for each in as_list(calibration.sheet.to_json().get("instrument"))}
    controller = calibration.record_name.partition("-")[0]
    now = {probe.id: asdict(probe) for probe in lab.register.pack_for(controller).probes}
    for then in map(asdict, Pack.from_json(start["pack"]).probes):
        listed = now.get(then["id"])
        if then["id"] in used and listed and not is_another_certificate(then, listed):
            curve = [key for key in then if key not in _NOT_OF_A_PROBES_CURVE]
            if any(str(then[key]) != str(listed[key]) for key in curve):
                message = (
                    f"Probe {then['id']} was read with other coefficients than the register has "
                    "for the same certificate."
                )
                yield Finding(STOP, "differs_from_register", message)
