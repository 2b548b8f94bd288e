"""The list of records, with its search, its filters and its pages."""

from dataclasses import dataclass

import flask

from provercal_core import units
from provercal_core.rounding import Rounding
from provercal_host.archive import Archive
from provercal_host.archive.certificates import IssuedCertificate
from provercal_host.archive.summaries import (
    AMENDED,
    CHECK_FAILED,
    HELD,
    ISSUED,
    TO_REVIEW,
    RecordFilter,
    RecordSummary,
    match_key,
)
from provercal_host.register import Register
from provercal_host.report.blocks import sentence_case
from provercal_host.web.lab_folder import current_lab
from provercal_host.web.pages.records.common import (
    PAGE_SIZE,
    TypedBoxes,
    check_standard_ids,
    page_number,
    register_or_mistakes,
)
from provercal_wire.records import FINISHED, PROBE_CHECK

_TABS = {"": "All", TO_REVIEW: "To review", ISSUED: "Issued", HELD: "Held"}
_MOST_WORDS = 20


@dataclass
class RecordRow:
    """A record as a list shows it."""

    summary: RecordSummary
    certificates: list[IssuedCertificate]
    is_check: bool  # whether it is a check of the lab's own check standard

    @staticmethod
    def of(summary: RecordSummary, archive: Archive, register: Register | None) -> "RecordRow":
        is_listed = match_key(summary.prover) in map(match_key, check_standard_ids(register))
        certificates = archive.certificates.of_record(summary.name)
        return RecordRow(summary, certificates, is_listed and not summary.customer)

    @property
    def badge(self) -> tuple[str, str]:
        """Its state in words, and the tone of that."""
        status = self.summary.status
        if status in (AMENDED, PROBE_CHECK):
            return sentence_case(status), "plain"
        if self.certificates:
            return ("Issued", "good") if status == FINISHED else ("Issued, check failed", "bad")
        if status == FINISHED:
            return ("Check standard", "plain") if self.is_check else ("To review", "warn")
        return sentence_case(status), "bad" if status == CHECK_FAILED else "plain"

    @property
    def volume(self) -> str:
        """The volume as left and its U, in the prover's own unit."""
        volume, expanded = self.summary.as_left_l, self.summary.as_left_u_l
        if volume is None or expanded is None:
            return ""
        shown = Rounding(units.VOLUME.named(self.summary.unit), expanded)
        return f"{shown.text(volume)} ± {shown.text(expanded)}"


def index() -> str:
    boxes, page, (register, _) = TypedBoxes(), page_number(), register_or_mistakes()
    stage = boxes.typed("stage") if boxes.typed("stage") in _TABS else ""
    words, customer = boxes.typed("q").split()[:_MOST_WORDS], boxes.typed("customer")
    with current_lab().archive() as archive:
        if issued := archive.certificates.numbered(" ".join(words)):
            words = [issued.record]
        wanted = RecordFilter(words, *boxes.days(), customer, stage, check_standard_ids(register))
        found = archive.summaries.latest(wanted, PAGE_SIZE + 1, (page - 1) * PAGE_SIZE)
        rows = [RecordRow.of(each, archive, register) for each in found[:PAGE_SIZE]]
        customers = archive.summaries.customers()
    asked = {key: text for key in ("q", "customer", "since", "until") if (text := boxes.typed(key))}
    return flask.render_template(
        "records/index.html",
        title="Records",
        rows=rows,
        boxes=boxes,
        asked=asked,
        stage=stage,
        tabs=_TABS,
        customers=[("", "Any"), *((each, each) for each in customers)],
        page=page,
        first=(page - 1) * PAGE_SIZE + 1,
        has_more=len(found) > PAGE_SIZE,
    )
