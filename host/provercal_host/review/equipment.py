"""Checks the equipment that a sheet names against the register."""

from collections.abc import Iterator, Sequence

from provercal_core.results import deviations
from provercal_core.schema.job import Instrument
from provercal_core.schema.sheet import Sheet
from provercal_core.schema.vessels import Prover, Standard
from provercal_core.schema.weighing import CertifiedScale, GravimetricSheet, Weight
from provercal_host.calibration import Calibration
from provercal_host.lab_file.equipment import ListedEquipment
from provercal_host.register import Register, find_by_id
from provercal_host.register.comparing import differing_keys, is_another_certificate
from provercal_host.review.findings import DEVIATION, STOP, WARNING, ReviewFinding
from provercal_wire.packs import Pack


def references_of(sheet: Sheet) -> list[Standard | Weight | CertifiedScale]:
    """What the volume is measured against: the standards, the weights and a named scale."""
    if not isinstance(sheet, GravimetricSheet):
        return list(sheet.standard)
    return [*sheet.standard, *sheet.weight, *([sheet.scale] if sheet.scale.id else [])]


def overdue(sheet: Sheet, register: Register | None) -> Iterator[ReviewFinding]:
    """Equipment that was past its due date on the day, by the register or else by the sheet."""
    day = sheet.job.date
    equipment: list[Standard | Weight | CertifiedScale | Instrument]
    equipment = [*references_of(sheet), *sheet.instrument]
    for used in equipment:
        listed = _listed(used, register) if register else None
        due = listed.due if listed else ""
        is_renewed = listed and is_another_certificate(used.certificate, listed.certificate)
        if (is_renewed and used.due) or deviations.is_overdue(used.due, day):
            due = used.due
        if deviations.is_overdue(due, day):
            found = deviations.overdue(used.id, due)
            message, values = found["message"], found["values"]
            if used.due and used.due != due:
                message += f" That is the register's date; the record has {used.due[:10]}."
                values["recorded_due"] = used.due[:10]
            yield ReviewFinding(DEVIATION, found["code"], message, values)


def contradictions(calibration: Calibration, register: Register) -> Iterator[ReviewFinding]:
    """Values that differ from those that the register has for the same certificate."""
    for name, used in _standards_and_weights(calibration.sheet):
        listed = _listed(used, register)
        if listed and not is_another_certificate(used.certificate, listed.certificate):
            ending = f", under certificate {listed.certificate}." if listed.certificate else "."
            for difference in _differences(name, used, listed, register):
                yield ReviewFinding(STOP, "differs_from_register", difference + ending)
    yield from _probes_with_other_coefficients(calibration, register)


def unconfirmed(sheet: Sheet, register: Register) -> Iterator[ReviewFinding]:
    """What may be right, but cannot be confirmed from the register."""
    for name, used in _standards_and_weights(sheet):
        if isinstance(used, Weight) and used.substitution:
            continue  # this sheet calibrates it
        listed = _listed(used, register)
        if listed is None:
            message = f"The register has no {name}, so its values were not compared."
            yield ReviewFinding(WARNING, "not_in_register", message)
        elif is_another_certificate(used.certificate, listed.certificate):
            message = (
                f"This calibration cites certificate {used.certificate} of {name}, and "
                f"the register {listed.certificate}, so its values were not compared."
            )
            yield ReviewFinding(WARNING, "another_certificate", message)
    prover = sheet.prover
    known = register.prover(prover.id, sheet.job.customer)
    if known and not register.why_another_prover(known, prover.nominal, sheet.job.customer):
        for difference in _differences(f"prover {prover.id}", prover, known, register):
            yield ReviewFinding(WARNING, "prover_differs", difference + ".")


def _standards_and_weights(sheet: Sheet) -> Iterator[tuple[str, Standard | Weight]]:
    """Each with the words that a message calls it by."""
    yield from ((standard.name, standard) for standard in sheet.standard)
    if isinstance(sheet, GravimetricSheet):
        yield from ((f"weight {weight.id}", weight) for weight in sheet.weight)


def _listed(
    used: Standard | Weight | CertifiedScale | Instrument, register: Register
) -> ListedEquipment | None:
    entries: Sequence[ListedEquipment]
    match used:
        case Standard():
            entries = register.lab_file.standard
        case Weight():
            entries = register.lab_file.weight
        case CertifiedScale():
            entries = register.lab_file.scale
        case Instrument():
            entries = register.instruments
    return find_by_id(entries, used.id)


def _differences(
    name: str,
    used: Standard | Weight | Prover,
    listed: ListedEquipment | Prover,
    register: Register,
) -> Iterator[str]:
    """For each value that differs, a sentence without its ending."""
    given = used.to_json()
    for key in differing_keys({key: getattr(used, key) for key in given}, listed):
        yield (
            f"The {key.replace('_', ' ')} of {name} is {given[key]} in this "
            f"calibration, and {register.as_written(listed)[key]} in the register"
        )


def _probes_with_other_coefficients(
    calibration: Calibration, register: Register
) -> Iterator[ReviewFinding]:
    """A controller's journal starts with its pack, which has the coefficients that it used."""
    start = calibration.journal[0] if calibration.journal else None
    if not (isinstance(start, dict) and "pack" in start):
        return
    used = {instrument.id for instrument in calibration.sheet.instrument}
    controller = calibration.record_name.partition("-")[0]
    listed = {probe.id: probe for probe in register.pack_for(controller).probes}
    for then in Pack.from_json(start["pack"]).probes:
        now = listed.get(then.id) if then.id in used else None
        if now is None or is_another_certificate(then.certificate, now.certificate):
            continue
        if (then.r0_ohm, then.a, then.b) != (now.r0_ohm, now.a, now.b):
            message = (
                f"Probe {then.id} was read with other coefficients than the register has "
                "for the same certificate."
            )
            yield ReviewFinding(STOP, "differs_from_register", message)
