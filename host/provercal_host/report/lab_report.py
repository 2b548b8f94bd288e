"""A report as a PDF in the lab's own style."""

from provercal_host.certificate.options import certificate_options_of
from provercal_host.register import Register
from provercal_host.report.blocks import Section
from provercal_host.report.pdf import PdfReport, report_pdf


def lab_report_pdf(
    title: str, subject: str, sections: list[Section], simulated: bool, register: Register | None
) -> bytes:
    """Typeset a report with the lab's name, paper and fonts."""
    lab, style = register.lab_file.lab.name if register else "", certificate_options_of(register)
    report = PdfReport(title, subject, sections, lab, simulated, style.paper or "a4")
    return report_pdf(report, style.fonts)
