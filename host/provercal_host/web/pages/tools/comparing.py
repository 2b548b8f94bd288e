"""The tool that compares two results. Each is an archived record or an uploaded file."""

import secrets
from dataclasses import replace

import flask
from flask.typing import ResponseReturnValue

from provercal_host import find_calibration
from provercal_host.archive.summaries import RecordFilter
from provercal_host.calibration import Calibration
from provercal_host.comparison import report, sources
from provercal_host.comparison.points import Comparison, PointSet
from provercal_host.errors import Refusal
from provercal_host.report.lab_report import lab_report_pdf
from provercal_host.web.lab_folder import current_lab
from provercal_host.web.pages.records.common import TypedBoxes, file_response, register_or_mistakes
from provercal_host.web.pages.tools.uploads import name_of, saved

_MOST_OFFERED = 200  # records, in the list under each box
_MOST_KEPT = 20  # comparisons


def compare_page(boxes: TypedBoxes | None = None) -> str:
    comparison = _kept().get(key := flask.request.args.get("result", ""))
    with current_lab().archive() as archive:
        latest = archive.summaries.latest(RecordFilter(), _MOST_OFFERED)
    return flask.render_template(
        "tools/compare.html",
        boxes=boxes or TypedBoxes(),
        records=[each for each in latest if each.is_finished],
        comparison=comparison,
        key=key,
        sections=report.sections(comparison, plots=True) if comparison else [],
    )


def run_comparison() -> ResponseReturnValue:
    boxes = TypedBoxes()
    a, b = _source("a", boxes), _source("b", boxes)
    if a and b:
        try:
            comparison = sources.compare_loaded(*a, *b)
        except Refusal as refusal:
            boxes.errors["both"] = str(refusal)
        else:
            kept, key = _kept(), secrets.token_hex(4)
            kept[key] = comparison
            for old in list(kept)[:-_MOST_KEPT]:
                kept.pop(old, None)
            return flask.redirect(flask.url_for(".compare", result=key))
    return compare_page(boxes), 422


def comparison_pdf() -> flask.Response:
    comparison = _kept().get(flask.request.args.get("result", ""))
    if comparison is None:
        flask.abort(404, "That comparison is no longer kept. Make it again.")
    a, b, sections = comparison.a, comparison.b, report.sections(comparison, plots=True)
    subject, simulated = f"{a.source} and {b.source}", a.simulated or b.simulated
    pdf = lab_report_pdf(report.TITLE, subject, sections, simulated, register_or_mistakes()[0])
    return file_response(pdf, "comparison.pdf")


def _source(side: str, boxes: TypedBoxes) -> tuple[str, PointSet | Calibration] | None:
    """Load one side, and return it with its name. Return None after noting a mistake."""
    lab, typed = current_lab(), boxes.typed(side).strip()
    upload = flask.request.files.get(f"{side}_file")
    try:
        if bool(typed) == bool(upload):
            raise Refusal("Give either a record or a file.")
        if upload:
            with saved(upload) as path:
                found, name = sources.load(str(path), lab.archive_file), name_of(upload)
            return name, replace(found, source=name) if isinstance(found, PointSet) else found
        with lab.archive() as archive:
            if not archive.summaries.named(archive.record_named(typed)):
                raise Refusal("There is no such record, finished job or prover.")
            return typed, find_calibration.in_archive(typed, archive)
    except Refusal as refusal:
        boxes.errors[side] = str(refusal)
        return None


def _kept() -> dict[str, Comparison]:
    """The latest comparisons. An uploaded file is gone by the time that its PDF is asked for."""
    kept: dict[str, Comparison] = flask.current_app.extensions.setdefault("comparisons", {})
    return kept
