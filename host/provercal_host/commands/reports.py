"""Hands over a command's report: in the terminal or as JSON, and on the lab's own paper."""

from provercal_host.commands import Options, lab_file_if_any, print_json
from provercal_host.commands.outputs import refuse_to_replace_a_certificate
from provercal_host.report import terminal
from provercal_host.report.blocks import Section


def present(
    options: Options,
    title: str,
    subject: str,
    sections: list[Section],
    as_json: object,
    simulated: bool = False,
) -> None:
    if options.output:
        from provercal_host.certificate.options import read_options
        from provercal_host.register import read_register
        from provercal_host.report.pdf import Report, write_report

        refuse_to_replace_a_certificate(options.output)
        path = lab_file_if_any(options)
        lab, style = read_register(path).lab.get("name", "") if path else "", read_options(path)
        report = Report(title, subject, sections, lab, simulated, style.paper or "a4")
        write_report(report, options.output, style.fonts)
    if options.json:
        print_json(as_json)
    else:
        wrote = [f"Wrote {options.output}"] if options.output else []
        print(terminal.text(sections, simulated), *wrote, sep="\n\n")
