"""The commands `chart`, `history`, `cause` and `import-results`."""

from pathlib import Path
from typing import TYPE_CHECKING

from provercal_host.commands import CHECK_FAILED, DONE, Options, Subcommands, lab_file_if_any
from provercal_host.errors import Refusal, refusals_in

if TYPE_CHECKING:
    from provercal_host.archive import Archive
    from provercal_host.control_charts.charts import ControlCharts


def add_to(subcommands: Subcommands) -> None:
    summary = "show the check-standard and repeatability charts"
    chart = subcommands.add("chart", _chart, summary, "-o charts.pdf", "lab archive json")
    chart.add_argument("--size", metavar="VOLUME", help='only provers of about this size: "5 gal"')
    summary = "show a prover's calibrations, and whether it has changed"
    history = subcommands.add(
        "history", _history, summary, "P-100 -o P-100.pdf", "lab archive json"
    )
    history.add_argument("prover", metavar="PROVER")
    history.add_argument("--customer", metavar="NAME", help="only this customer's prover")
    summary = "record why a point is past its action limit, which takes it out of budgets"
    example = '5B7AB53D-0012 "The hose leaked" --by "Operator 1"'
    cause = subcommands.add("cause", _cause, summary, example, "lab archive")
    cause.add_argument("point", metavar="RECORD_OR_JOB", help="as the chart's table names it")
    cause.add_argument("cause", metavar="TEXT")
    cause.add_argument("--by", required=True, metavar="NAME", help="who found it")
    summary = "start the charts from a table of the lab's old results"
    earlier = subcommands.add("import-results", _import_results, summary, "old.xlsx", "lab archive")
    earlier.add_argument("table", type=Path, metavar="TABLE", help=".xlsx or .csv")
    earlier.add_argument(
        "--replace", action="store_true", help="drop all the old results of its provers first"
    )
    for command in (chart, history):
        command.add_argument("-o", "--output", type=Path, metavar="FILE.pdf", help="also draw it")


def _chart(options: Options) -> int:
    from provercal_core.schema.quantities import VOLUME
    from provercal_core.schema.table import read_alone
    from provercal_host.archive import open_archive
    from provercal_host.commands.report_output import output_report
    from provercal_host.control_charts import json_output, overview, statistics

    with refusals_in("--size"):
        size = None if options.size is None else read_alone(VOLUME, options.size, "size").value
    with open_archive(options.archive) as archive:
        charts = overview.ChartSelection.of(_charts_of(archive, options), size)
    if not charts.every:
        raise Refusal(
            f"{options.archive}: has no dated job to chart" + " at that size" * bool(size)
        )
    as_json = {
        "check_standards": list(map(json_output.check_chart_json, charts.checks)),
        "repeatability": list(map(json_output.scatter_chart_json, charts.scatters)),
    }
    heading = overview.REPORT_TITLE, overview.REPORT_SUBJECT
    output_report(options, *heading, charts.sections(), as_json, charts.simulated)
    latest = [chart.state(chart.jobs[-1]) for chart in charts.every]
    return CHECK_FAILED if statistics.ACTION in latest else DONE


def _charts_of(archive: "Archive", options: Options) -> "ControlCharts":
    from provercal_host.control_charts.charts import ControlCharts
    from provercal_host.register import read_register
    from provercal_host.register.chart_settings import ChartSettings

    path = lab_file_if_any(options)
    return ControlCharts(archive, read_register(path).chart_settings if path else ChartSettings())


def _cause(options: Options) -> int:
    from datetime import date

    from provercal_host.archive import open_archive
    from provercal_host.archive.chart_notes import RecordedCause
    from provercal_host.commands.certificate_flags import checked_text
    from provercal_host.control_charts.overview import record_cause

    text, by = checked_text("cause", options.cause), checked_text("by", options.by)
    if not (text and by):
        raise Refusal("a cause needs its text, and who found it with --by")
    with open_archive(options.archive) as archive, archive.writing():
        cause = RecordedCause(text, by, date.today().isoformat())
        name = record_cause(archive, _charts_of(archive, options), options.point, cause)
    print(f"Recorded the cause of {name}. It stays on the chart, and leaves the budgets.")
    return DONE


def _import_results(options: Options) -> int:
    from datetime import date

    from provercal_host.archive import open_archive
    from provercal_host.control_charts.earlier_results import read_earlier_results

    results = read_earlier_results(options.table, date.today())
    with open_archive(options.archive) as archive, archive.writing():
        replaced = archive.chart_notes.add_earlier_results(results, options.replace)
    provers = ", ".join(dict.fromkeys(each.prover for each in results))
    print(f"Results added to the charts: {len(results)}, of {provers}")
    if replaced:
        print(f"They replace {replaced} from an earlier table")
    return DONE


def _history(options: Options) -> int:
    from provercal_host.archive import open_archive
    from provercal_host.commands.report_output import output_report
    from provercal_host.control_charts.history import histories_of, history_section

    with open_archive(options.archive) as archive:
        provers = histories_of(archive.summaries, options.prover, options.customer or "")
    history = [entry for each in provers for entry in each]
    if not history:
        raise Refusal(f'{options.archive}: has no finished calibration of "{options.prover}"')
    prover, simulated = history[-1].job.prover, any(each.job.simulated for each in history)
    as_json = {"prover": prover, "calibrations": [each.as_json() for each in history]}
    sections = list(map(history_section, provers))
    output_report(options, "Calibration history", f"Prover {prover}", sections, as_json, simulated)
    return DONE
