"""Makes the pack for each controller from the lab file."""

from collections.abc import Mapping, Sequence
from typing import TypeVar

from provercal_core.errors import quoted
from provercal_core.parsing.text import folded
from provercal_core.rounding import trimmed
from provercal_core.schema.header import FORMAT as SHEET_FORMAT
from provercal_core.schema.job import Instrument
from provercal_host.lab_file.copying import copy_as
from provercal_host.lab_file.equipment import (
    ListedInstrument,
    ListedSensor,
    ListedTransducer,
)
from provercal_host.lab_file.jobs import ListedJob
from provercal_host.lab_file.probes import ListedProbe
from provercal_host.lab_file.retired import in_use
from provercal_host.lab_file.top_level import LabFile
from provercal_host.register.mistakes import Mistakes
from provercal_host.register.orders import orders_of
from provercal_host.register.probes.calibration import CertifiedCurve
from provercal_host.register.references import References
from provercal_wire.packs import Customer, Order, Pack, Probe, Transducer
from provercal_wire.pt100_curve import Curve

Assigned = TypeVar("Assigned", bound=ListedSensor | ListedInstrument | ListedJob)

UNNAMED_CONTROLLER = ""  # stands for any controller that the lab file does not name


def packs_by_controller(
    references: References, calibrations: Mapping[str, CertifiedCurve], mistakes: Mistakes
) -> dict[str, Pack]:
    """The packs are complete only if no mistake is noted."""
    lab = references.lab
    assigned: list[ListedSensor | ListedInstrument | ListedJob]
    assigned = [*lab.probe, *lab.transducer, *lab.instrument, *lab.job]
    names = sorted({UNNAMED_CONTROLLER} | {each.controller for each in assigned})
    return {name: _pack(name, references, calibrations, mistakes) for name in names}


def _pack(
    controller: str,
    references: References,
    calibrations: Mapping[str, CertifiedCurve],
    mistakes: Mistakes,
) -> Pack:
    def its_own(entries: Sequence[Assigned]) -> list[Assigned]:
        return in_use(e for e in entries if e.controller in (UNNAMED_CONTROLLER, controller))

    lab = references.lab
    probes, transducers = its_own(lab.probe), its_own(lab.transducer)
    mistakes.note_repeats(probes, "channel")
    mistakes.note_repeats(probes, "place")
    for extra in transducers[1:]:
        cause = f"a controller has one transducer, and {transducers[0].path} is it"
        mistakes.add(extra.error("id", cause))
    transducer = _packed_transducer(transducers[0]) if transducers else None
    template = _sheet_template(lab, its_own(lab.instrument))
    orders: list[Order] = []
    first_with: dict[str, ListedJob] = {}  # by the id of an order
    for job in its_own(lab.job):
        for order in orders_of(job, references, transducer, template, mistakes):
            first = first_with.setdefault(folded(order.id), job)
            if folded(first.id) != folded(job.id):
                mistakes.add(job.error("id", f"{quoted(order.id)} is already in {first.path}"))
            orders.append(order)
    return Pack(
        standards=[standard.to_json() for standard in in_use(lab.standard)],
        probes=[_packed_probe(p, calibrations[p.id].sent) for p in probes if p.id in calibrations],
        jobs=orders,
        transducer=transducer,
        template=template,
        operators=[operator.name for operator in in_use(lab.operator)],
        customers=[Customer(c.name, c.address, c.decision_rule) for c in in_use(lab.customer)],
    )


def _sheet_template(lab: LabFile, instruments: Sequence[ListedInstrument]) -> dict[str, object]:
    """What every sheet of one controller starts from."""
    template: dict[str, object] = {
        "format": SHEET_FORMAT,
        "lab": lab.lab.to_json(),
        "formulas": lab.formulas.to_json(),
        "uncertainty": lab.uncertainty.to_json(),
    }
    if instruments:
        template["instrument"] = [copy_as(Instrument, each).to_json() for each in instruments]
    return template


def _packed_probe(probe: ListedProbe, curve: Curve) -> Probe:
    return Probe(
        id=probe.id,
        channel=probe.channel,
        place=probe.place,
        r0_ohm=curve.r0_ohm,
        a=curve.a,
        b=curve.b,
        uncertainty_c=probe.expanded_uncertainty.value / probe.k,
        stated_uncertainty=_stated_uncertainty(probe),
        certificate=probe.certificate,
        due=probe.due,
    )


def _packed_transducer(transducer: ListedTransducer) -> Transducer:
    return Transducer(
        id=transducer.id,
        zero_ma=transducer.current_at_zero.value,
        full_ma=transducer.current_at_range.value,
        full_kpa=transducer.range.value,
        uncertainty_kpa=transducer.expanded_uncertainty.value / transducer.k,
        stated_uncertainty=_stated_uncertainty(transducer),
        certificate=transducer.certificate,
        due=transducer.due,
    )


def _stated_uncertainty(sensor: ListedSensor) -> str:
    expanded = sensor.expanded_uncertainty
    return f"{trimmed(expanded.value, expanded.unit)}, k = {sensor.k:g}"
