"""Prefills forms from the register: from a listed job, or from entries that are named singly."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import TypedDict, cast

from provercal_core.errors import quoted
from provercal_core.methods import sheet_class
from provercal_core.methods.transfer import MOST_DROPS
from provercal_core.schema.header import FORMAT
from provercal_core.schema.table import Table, read_alone
from provercal_core.schema.vessels import Prover, Standard
from provercal_core.units import is_customary
from provercal_host.archive import Archive
from provercal_host.archive.record_fields import list_at, text_at
from provercal_host.archive.summaries import match_key
from provercal_host.control_charts.charts import ControlCharts, Process, as_uncertainty_keys
from provercal_host.errors import Refusal, refusals_in
from provercal_host.forms.blank import BlankForm, options_of
from provercal_host.forms.layout import joined
from provercal_host.forms.needed_boxes import neck_units, unneeded_paths
from provercal_host.forms.printed_form import Prefill
from provercal_host.methods import host_method
from provercal_host.register import Entry, Register, find_by_id
from provercal_host.sheet_completion import complete
from provercal_wire.packs import Order
from provercal_wire.plans import NeckPlan

# The control chart gives these, and which chart applies is not known until the form is filled in.
_FROM_THE_CHARTS = ("process_sd", "process_dof", "within_sd", "within_dof")
_MOST_LISTED = 20  # ids, in one message


class _AnyPlan(TypedDict, total=False):
    """The keys of all methods' plans that decide what a form needs."""

    runs: int
    fixed_scale: bool
    contained: bool
    marks_l: list[float]
    neck: NeckPlan
    drops: list[str]
    weighings: int
    substitution: object
    calibrate_scale: list[str]
    weighed_neck_l: float


@dataclass(frozen=True)
class NamedEntries:
    """The entries of the register that a user named. Any of them may be empty."""

    customer: str
    standards: Sequence[str]
    provers: Sequence[str]


def forms_of_job(
    name: str, provers: Sequence[str], register: Register, archive: Archive | None
) -> list[BlankForm]:
    """Return a form for each prover of a listed job, or for those of them that are named.

    Each starts from the sheet that a controller would get.
    """
    jobs = register.lab_file.job
    job = next((each for each in jobs if match_key(each.id) == match_key(name)), None)
    if job is None:
        raise _not_listed("--job", name, [each.id for each in jobs], str(register.path))
    pack = register.pack_for(job.controller)
    orders = [order for order in pack.jobs if (order.batch or order.id) == job.id]
    if not orders:
        raise Refusal(f"job {job.id} is retired, or needs something that is")
    by_prover = {match_key(text_at(order.sheet, "prover", "id")): order for order in orders}
    for prover in (each for each in provers if match_key(each) not in by_prover):
        ids = [text_at(order.sheet, "prover", "id") for order in orders]
        raise _not_listed("--prover", prover, ids, f"job {job.id}")
    orders = [by_prover[key] for key in dict.fromkeys(map(match_key, provers))] or orders
    charts = ControlCharts(archive, register.chart_settings) if archive else None
    return [_form_of_order(order, pack.standards, register, charts) for order in orders]


def forms_of_entries(method: str, named: NamedEntries, register: Register) -> list[BlankForm]:
    """Return a form for each named prover, or one form if none is named."""
    lab, path = register.lab_file, str(register.path)
    if named.customer and lab.customer and not register.customer(named.customer):
        raise _not_listed("--customer", named.customer, [each.id for each in lab.customer], path)
    standards = _listed("--standard", named.standards, lab.standard, path)
    if standards and "standard" not in host_method(method).form.requests:
        raise Refusal(f"--standard: the method {method} uses none")
    start: dict[str, object] = {
        "method": method,
        "job": {"customer": named.customer} if named.customer else {},
        "standard": [each.id for each in standards],
        "instrument": list_at(register.pack_for().template, "instrument"),
    }
    provers = _listed("--prover", named.provers, lab.prover, path)
    forms = []
    for written in [start | {"prover": each.id} for each in provers] or [start]:
        with refusals_in("--customer"):
            sheet = complete(written, register, None).sheet
        values = _values_of(sheet, method)
        for key in _FROM_THE_CHARTS:
            values.pop(joined("uncertainty", key), None)
        forms.append(_form(method, values, sheet, {}, is_listed=True))
    return forms


def _form_of_order(
    order: Order,
    standards: Sequence[Mapping[str, object]],
    register: Register,
    charts: ControlCharts | None,
) -> BlankForm:
    method, plan = text_at(order.sheet, "method"), cast("_AnyPlan", order.plan)
    sheet = order.sheet | {"standard": [s for s in standards if s["id"] in order.standards]}
    values, prover = _values_of(sheet, method), read_alone(Prover, sheet["prover"])
    if charts:  # as `sync` does, it prefers their figures to the lab file's
        process = Process(method, text_at(sheet, "job", "place"), False)
        figures = as_uncertainty_keys(charts.figures(prover.nominal.value).get(process, {}))
        values |= dict(_flattened(figures, "uncertainty"))
    if neck := plan.get("neck"):
        values["neck.graduated_volume"] = neck["graduated_volume"]
        values |= {"neck.standard": neck["standard"]} if "standard" in neck else {}
    is_listed = find_by_id(register.lab_file.prover, prover.id) is not None
    return _form(method, values, sheet, plan, is_listed)


def _form(
    method: str,
    values: dict[str, str],
    sheet: Mapping[str, object],
    plan: _AnyPlan,
    is_listed: bool,
) -> BlankForm:
    """Size a form for what is known. The plan is empty unless a job is listed."""
    prover = read_alone(Prover, sheet["prover"]) if "prover" in sheet else None
    standards = [read_alone(Standard, each) for each in list_at(sheet, "standard")]
    drops = tuple(plan.get("drops", ()))
    dropped = [each for each in standards if not drops or each.id in drops]
    count = len(drops) or plan.get("weighings") or _drops_to_fill(prover, standards)
    form, marks = host_method(method).form, plan.get("marks_l", [])
    wanted = {
        "neck": "neck" in plan or "weighed_neck_l" in plan,
        "points": bool(marks),
        "substitution": "substitution" in plan,
        "weights": bool(plan.get("calibrate_scale")),
    }
    unneeded = unneeded_paths(form, values, prover, dropped)
    if plan.get("fixed_scale"):
        unneeded |= {"run.adjusted_reading", "run.adjusted_excluded"}
    if plan:  # the office has listed what it knows of the order
        unneeded |= {"job.order", "job.received", "job.location", "uncertainty"}
    if plan and not plan.get("contained"):
        unneeded.add("run.into_dry")
    rows = {
        "instrument": len(list_at(sheet, "instrument")) + 1,
        "job.deviations": 1,
        "run.points": len(marks) + bool(marks),
    }
    units = neck_units(prover, dropped)
    return BlankForm(
        method,
        runs=plan.get("runs", 2) + plan.get("contained", False),
        drops=(count or form.default_drops) if form.default_drops else 0,
        standards=len(standards) or 1,
        metric=_is_metric(prover or next(iter(standards), None)),
        options=tuple(each for each in options_of(method) if wanted.get(each)),
        prefill=Prefill(values, drops, unneeded, units, rows, bool(count), is_listed),
    )


def _drops_to_fill(prover: Prover | None, standards: Sequence[Standard]) -> int:
    """How often the only standard goes into the prover, or 0 if that cannot be told."""
    if prover is None or len(standards) != 1:
        return 0
    count = max(1, round(prover.nominal.value / standards[0].volume.value))
    return count if count <= MOST_DROPS else 0


def _is_metric(vessel: Prover | Standard | None) -> bool:
    return vessel is not None and not is_customary(vessel.unit)


def _values_of(sheet: Mapping[str, object], method: str) -> dict[str, str]:
    """Each value of the start of a sheet, in canonical form and by its dotted key.

    The tables are read one by one, since the sheet may have no prover yet.
    """
    kinds, values = sheet_class(method).KINDS, {"format": str(FORMAT)}
    for key, written in sheet.items():
        read = read_alone(kinds[key], written, key)
        values |= dict(_flattened(read, key))
    return values


def _flattened(value: object, key: str) -> Iterator[tuple[str, str]]:
    if isinstance(value, Table):
        value = value.to_json()
    if isinstance(value, Mapping):
        for inner, each in value.items():
            yield from _flattened(each, joined(key, inner))
    elif isinstance(value, list | tuple):
        for number, each in enumerate(value, 1):
            yield from _flattened(each, joined(key, number))
    elif isinstance(value, bool):
        yield key, "yes" if value else "no"
    elif value != "":
        yield key, str(value)


def _listed(flag: str, names: Sequence[str], entries: Sequence[Entry], path: str) -> list[Entry]:
    found = []
    for name in names:
        if (entry := find_by_id(entries, name)) is None:
            raise _not_listed(flag, name, [each.id for each in entries], path)
        found += [entry] * (entry not in found)
    return found


def _not_listed(flag: str, name: str, ids: Sequence[str], where: str) -> Refusal:
    listed = ", ".join([*ids[:_MOST_LISTED], *["..."] * (len(ids) > _MOST_LISTED)]) or "none"
    return Refusal(f"{flag}: {quoted(name)} is not in {where}, which lists: {listed}")
