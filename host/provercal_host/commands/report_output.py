"""Puts out a command's report: as text or JSON, and as a PDF if -o asks for one."""

from provercal_host.commands import Options, lab_file_if_any, print_json
from provercal_host.commands.overwrite_guard import refuse_to_replace_a_certificate
from provercal_host.report import terminal
from provercal_host.report.blocks import Section


def output_report(
    options: Options,
    title: str,
    subject: str,
    sections: list[Section],
    as_json: object,
    simulated: bool = False,
) -> None:
    """Print `sections`, or `as_json` with --json. The PDF has the lab's name, paper and fonts."""
    if options.output:
        from provercal_host.certificate.options import read_options
        from provercal_host.register import read_register
        from provercal_host.report.pdf import PdfReport, write_report

        refuse_to_replace_a_certificate(options.output)
        path = lab_file_if_any(options)
        lab, style = read_register(path).lab.get("name", "") if path else "", read_options(path)
        report = PdfReport(title, subject, sections, lab, simulated, style.paper or "a4")
        write_report(report, options.output, style.fonts)
    if options.json:
        print_json(as_json)
    else:
        wrote = [f"Wrote {options.output}"] if options.output else []
        print(terminal.text(sections, simulated), *wrote, sep="\n\n")
