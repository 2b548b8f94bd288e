"""Puts out a command's report: as text or JSON, and as a PDF if -o asks for one."""

from provercal_host.commands import Options, print_json, read_lab_file_if_any
from provercal_host.commands.overwrite_guard import refuse_to_replace_a_certificate
from provercal_host.files import require_suffix, write_whole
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
        from provercal_host.report.lab_report import lab_report_pdf

        refuse_to_replace_a_certificate(options.output)
        register = read_lab_file_if_any(options)
        require_suffix(options.output, ".pdf")
        write_whole(options.output, lab_report_pdf(title, subject, sections, simulated, register))
    if options.json:
        print_json(as_json)
    else:
        wrote = [f"Wrote {options.output}"] if options.output else []
        print(terminal.text(sections, simulated), *wrote, sep="\n\n")
