"""Turns a job of the lab file into its orders: one for each prover."""

from collections import defaultdict

from provercal_core import SheetError
from provercal_core.schema.job import OrderDetails
from provercal_core.schema.table import Table
from provercal_host.job_plans.draft import OrderDraft
from provercal_host.lab_file.copying import copy_as
from provercal_host.lab_file.jobs import ListedJob
from provercal_host.lab_file.retired import is_retired
from provercal_host.register.job_provers import JobProver, provers_of
from provercal_host.register.mistakes import AlreadyReportedError, Mistakes
from provercal_host.register.references import References
from provercal_wire.packs import Order, Transducer, order_id

_MOST_NAMED = 5  # provers, in one message


def orders_of(
    job: ListedJob,
    references: References,
    transducer: Transducer | None,
    template: dict[str, object],
    mistakes: Mistakes,
) -> list[Order]:
    """Each order's sheet starts from `template`. A job that needs a retired entry gets none."""
    with mistakes.collecting():
        with references.noting_use_by(job):
            orders = _planned(job, references, transducer, template, mistakes)
        references.order_ids[job.path] = [order.id for order in orders]
        return [] if any(map(is_retired, references.entries_used[job.path])) else orders
    return []


def _planned(
    job: ListedJob,
    references: References,
    transducer: Transducer | None,
    template: dict[str, object],
    mistakes: Mistakes,
) -> list[Order]:
    """Note each prover's mistake. Raises AlreadyReportedError if any could not be planned."""
    with mistakes.collecting():
        references.customer(job.customer, job)
    members, orders = provers_of(job, references, mistakes), []
    refused: dict[tuple[str, str], list[str]] = defaultdict(list)  # ids, by place and cause
    for member in members:
        draft = OrderDraft(job, member, references, transducer)
        with mistakes.collecting():
            try:
                orders.append(_order(draft, _details(job, member, references), template))
            except SheetError as error:
                refused[error.place, error.cause].append(member.prover.id)
    for (place, cause), ids in refused.items():
        is_for_some = len(ids) < len(members)
        mistakes.add(SheetError(place, f"{cause} (for {_some_of(ids)})" if is_for_some else cause))
    if len(orders) < max(1, len(members), len(job.provers)):
        raise AlreadyReportedError
    return orders


def _some_of(ids: list[str]) -> str:
    more = len(ids) - _MOST_NAMED
    return ", ".join(ids[:_MOST_NAMED]) + (f" and {more} more" if more > 0 else "")


def _details(job: ListedJob, member: JobProver, references: References) -> OrderDetails:
    """The job's details, with what the register knows of its customer."""
    details = copy_as(OrderDetails, job)
    if job.is_batch and member.is_check_standard:
        # Under a customer's name, its result would be left off the lab's chart.
        details = copy_as(OrderDetails, job, without=("customer", "customer_address", "order"))
    name = details.customer if details.is_given("customer") else member.owner
    if listed := references.find_customer(name):
        references.noted(listed)
    if name:
        details.customer = listed.name if listed else name
    if listed and listed.address and not details.is_given("customer_address"):
        details.customer_address = listed.address
    if listed and listed.is_given("decision_rule") and not details.is_given("decision_rule"):
        details.decision_rule = listed.decision_rule
    return details


def _order(draft: OrderDraft, details: OrderDetails, template: dict[str, object]) -> Order:
    job = draft.job
    plan = job.plan(draft)
    tables = {"prover": draft.prover, "job": details, "uncertainty": draft.uncertainty}
    sheet = template | {"method": job.method}
    for key, value in (tables | draft.method_tables).items():
        sheet[key] = value.to_json() if isinstance(value, Table) else [t.to_json() for t in value]
    standards = sorted(draft.standard_ids)
    if job.is_batch:
        return Order(order_id(job.id, draft.prover.id), sheet, standards, plan, batch=job.id)
    return Order(job.id, sheet, standards, plan)
