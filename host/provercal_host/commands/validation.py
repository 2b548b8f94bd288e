"""The command `validate`, which checks the installed version against known values."""

from pathlib import Path

from provercal_host.commands import CHECK_FAILED, DONE, Options, Subcommands


def add_to(subcommands: Subcommands) -> None:
    validate = subcommands.add(
        "validate",
        _validate,
        "check this version against published examples and check values",
        "-o validation.pdf",
        "lab json",
    )
    validate.add_argument("-o", "--output", type=Path, metavar="FILE.pdf", help="write a report")


def _validate(options: Options) -> int:
    from provercal_host.commands.report_output import output_report
    from provercal_host.validation import report, validate

    validation = validate()
    names = report.TITLE, report.SUBJECT
    output_report(options, *names, report.sections(validation), validation.as_json())
    if not options.json:
        print("\n" + report.verdict(validation))
    return DONE if validation.passed else CHECK_FAILED
