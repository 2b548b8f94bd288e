"""The tool that validates this version against published examples, and its report."""

import flask

from provercal_core import VERSION
from provercal_host.report.lab_report import lab_report_pdf
from provercal_host.validation import report, validate
from provercal_host.web.pages.records.common import file_response, register_or_mistakes


def validation_page() -> str:
    validation = validate()
    return flask.render_template(
        "tools/validation.html",
        passed=validation.passed,
        verdict=report.verdict(validation),
        sections=report.sections(validation),
    )


def validation_pdf() -> flask.Response:
    sections, register = report.sections(validate()), register_or_mistakes()[0]
    pdf = lab_report_pdf(report.TITLE, report.SUBJECT, sections, False, register)
    return file_response(pdf, f"provercal-{VERSION}-validation.pdf")
