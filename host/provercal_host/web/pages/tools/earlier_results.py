"""The tool that starts the control charts from a table of the lab's earlier results."""

from collections import Counter
from datetime import date

import flask
from flask.typing import ResponseReturnValue

from provercal_host.control_charts.earlier_results import read_earlier_results
from provercal_host.errors import Refusal
from provercal_host.spreadsheets.writing import write_tables
from provercal_host.web.lab_folder import current_lab
from provercal_host.web.pages.tools.downloads import download
from provercal_host.web.pages.tools.uploads import saved

_HEADINGS = ("Date", "Prover", "Nominal (gal)", "Run 1 (gal)", "Run 2 (gal)", "Method", "Place")


def results_page(error: str = "") -> str:
    with current_lab().archive() as archive:
        held = Counter(each.prover for each in archive.chart_notes.earlier_results())
    return flask.render_template(
        "tools/earlier_results.html", held=held, headings=_HEADINGS, error=error
    )


def empty_table() -> flask.Response:
    return download("earlier-results.xlsx", lambda p: write_tables(p, {"results": [[*_HEADINGS]]}))


def import_results() -> ResponseReturnValue:
    try:
        if not (upload := flask.request.files.get("table")):
            raise Refusal("Choose a workbook or a CSV file.")
        with saved(upload) as path:
            results = read_earlier_results(path, date.today())
    except Refusal as refusal:
        return results_page(str(refusal)), 422
    with current_lab().archive() as archive, archive.writing():
        replaced = archive.chart_notes.add_earlier_results(results, "replace" in flask.request.form)
    replacing = f" They replace {replaced} from an earlier table." * bool(replaced)
    flask.flash(f"Results added to the charts: {len(results)}.{replacing}", "good")
    return flask.redirect(flask.url_for(".earlier_results"))
