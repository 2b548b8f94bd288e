"""The tool that gives Excel forms to fill in: empty, prefilled, or for a batch."""

import re
from functools import partial

import flask
from flask.typing import ResponseReturnValue

from provercal_host.errors import Refusal
from provercal_host.forms.blank import options_of, write_forms
from provercal_host.forms.request import FormRequest, workbook_for
from provercal_host.lab_file.retired import in_use
from provercal_host.methods import METHODS, host_method
from provercal_host.report.blocks import sentence_case
from provercal_host.web.lab_folder import current_lab
from provercal_host.web.pages.records.common import TypedBoxes, register_or_mistakes
from provercal_host.web.pages.register.wording import choice_label
from provercal_host.web.pages.tools.downloads import download

_SECTIONS = {
    "neck": "The calibration of the neck scale",
    "points": "Scale points in each run",
    "substitution": "Double substitutions in place of masses",
    "corrections": "The weighing scale's certificate",
    "weights": "The weighing scale's calibration with weights",
}
# A refusal starts with the command's option, and each box is named as its option.
_OPTION_AT_FAULT = re.compile(r"--(\w+)[^:]*: (.*)", re.DOTALL)
_BOXES = ("job", "customer", "standard", "prover", "batch", "runs", "drops", "standards", "with")


def forms_page(boxes: TypedBoxes | None = None) -> str:
    register, has_mistakes = register_or_mistakes()
    lab = register.lab_file if register else None
    boxes = boxes or TypedBoxes()
    method = boxes.typed("method") if boxes.typed("method") in METHODS else METHODS[0]
    return flask.render_template(
        "tools/forms.html",
        boxes=boxes,
        has_mistakes=has_mistakes,
        jobs=[(each.id, each.id) for each in in_use(lab.job)][::-1] if lab else [],
        customers=[(each.id, each.name) for each in in_use(lab.customer)] if lab else [],
        standards=[(each.id, each.id) for each in in_use(lab.standard)] if lab else [],
        provers=[(each.id, each.id) for each in in_use(lab.prover)] if lab else [],
        methods=[(name, choice_label(name)) for name in METHODS],
        method=method,
        sections=[(name, _SECTIONS[name]) for name in options_of(method)],
        layout=host_method(method).form,
    )


def form_file() -> ResponseReturnValue:
    boxes, (register, _) = TypedBoxes(), register_or_mistakes()
    try:
        request = _request(boxes)
        if request.names_entries and register is None:
            raise Refusal("Nothing can be prefilled until the register has no mistakes.")
        if not boxes.errors:
            workbook = workbook_for(request, register, current_lab().archive_file)
            return download(workbook.file_name, partial(write_forms, workbook.tabs))
    except Refusal as refusal:
        found = _OPTION_AT_FAULT.match(str(refusal))
        box, cause = (found[1], found[2]) if found and found[1] in _BOXES else ("", str(refusal))
        boxes.errors["job" if boxes.typed("job") else box] = sentence_case(cause.rstrip(".")) + "."
    return forms_page(boxes), 422


def _request(boxes: TypedBoxes) -> FormRequest:
    def count(name: str) -> int | None:
        typed = boxes.typed(name).strip()
        if re.fullmatch("[0-9]{1,6}", typed):
            return int(typed)
        if typed:
            boxes.errors[name] = "Give a whole number."
        return None

    asked = flask.request.args
    if not boxes.typed("job") and boxes.typed("method") not in METHODS:
        raise Refusal("Choose a job or a method.")
    return FormRequest(
        method=boxes.typed("method") if not boxes.typed("job") else "",
        job=boxes.typed("job"),
        customer=boxes.typed("customer"),
        listed_standards=asked.getlist("standard"),
        listed_provers=asked.getlist("prover"),
        is_batch=count("batch") is not None,
        batch=count("batch"),
        runs=count("runs"),
        drops=count("drops"),
        standards=count("standards"),
        units=boxes.typed("units"),
        sections=asked.getlist("with"),
    )
