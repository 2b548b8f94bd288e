"""The commands `chart`, `history`, `cause` and `import-results`."""

from pathlib import Path
from typing import TYPE_CHECKING

from provercal_host.commands import CHECK_FAILED, DONE, Options, Subcommands, lab_file_if_any
from provercal_host.errors import Refusal, refusals_in

if TYPE_CHECKING:
    from provercal_host.archive import Archive
    from provercal_host.control_charts.charts import ControlCharts

_SCOPE = (
    "Runs are charted even if they failed or were set aside; after an adjustment, only those as "
    "left; and a dry one never with wetted ones. Field and laboratory work have their own charts. "
    "Each point is judged against the others, so the limits step from point to point. A filled "
    "red mark is past an action limit. Tables list the latest jobs, and earlier ones that are "
    "past a limit."
)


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
    from provercal_host.control_charts import json_output, report, statistics
    from provercal_host.report.blocks import Paragraph, Section
    from provercal_wire.packs import is_similar

    with refusals_in("--size"):
        size = None if options.size is None else read_alone(VOLUME, options.size, "size").value
    with open_archive(options.archive) as archive:
        charts = _charts_of(archive, options)
        scatters = [
            c for each in ([size] if size else charts.sizes()) for c in charts.of_size(each)
        ]
    checks = [c for c in charts.checks if not size or is_similar(c.jobs[0].nominal_l, size)]
    processes = [each.process for each in checks] + [each.process for each in scatters]
    if not processes:
        raise Refusal(
            f"{options.archive}: has no dated job to chart" + " at that size" * bool(size)
        )
    sections = list(map(report.check_section, checks))
    sections += [report.scatter_section(each, charts.least_dof) for each in scatters]
    sections.append(Section("What is charted", [Paragraph(_SCOPE)]))
    as_json = {
        "check_standards": list(map(json_output.check_chart_json, checks)),
        "repeatability": list(map(json_output.scatter_chart_json, scatters)),
    }
    simulated = any(each.simulated for each in processes)
    output_report(options, "Control charts", "Measurement assurance", sections, as_json, simulated)
    latest = [chart.state(chart.jobs[-1]) for chart in checks]
    latest += [chart.state(chart.jobs[-1]) for chart in scatters]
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
    from provercal_host.archive.summaries import match_key
    from provercal_host.commands.certificate_flags import checked_text
    from provercal_host.control_charts.charts import CheckChart, ScatterChart
    from provercal_host.control_charts.statistics import ACTION

    text, by = checked_text("cause", options.cause), checked_text("by", options.by)
    if not (text and by):
        raise Refusal("a cause needs its text, and who found it with --by")
    with open_archive(options.archive) as archive, archive.writing():
        charts, name = _charts_of(archive, options), match_key(archive.record_named(options.point))
        every: list[CheckChart | ScatterChart] = [*charts.checks]
        every += [chart for size in charts.sizes() for chart in charts.of_size(size)]
        found = [(c.state(j), j.name) for c in every for j in c.jobs if match_key(j.name) == name]
        if not found:
            raise Refusal(f"{options.point}: is on no chart; `provercal chart` names its points")
        if all(state != ACTION for state, _ in found):
            raise Refusal(
                f"{options.point}: is not past an action limit, so it stays in the figures"
            )
        archive.chart_notes.add_cause(
            found[0][1], RecordedCause(text, by, date.today().isoformat())
        )
    print(f"Recorded the cause of {found[0][1]}. It stays on the chart, and leaves the budgets.")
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
    from provercal_host.archive.summaries import match_key
    from provercal_host.commands.report_output import output_report
    from provercal_host.control_charts.history import (
        by_owner_and_size,
        history_entries,
        history_section,
    )

    with open_archive(options.archive) as archive:
        jobs = archive.summaries.of_prover(options.prover)
    jobs = [job for job in jobs if match_key(options.customer or "") in match_key(job.customer)]
    provers = [each for each in map(history_entries, by_owner_and_size(jobs)) if each]
    history = [entry for each in provers for entry in each]
    if not history:
        raise Refusal(f'{options.archive}: has no finished calibration of "{options.prover}"')
    prover, simulated = history[-1].job.prover, any(each.job.simulated for each in history)
    as_json = {"prover": prover, "calibrations": [each.as_json() for each in history]}
    sections = list(map(history_section, provers))
    output_report(options, "Calibration history", f"Prover {prover}", sections, as_json, simulated)
    return DONE
