"""The office's pages: Tools. Each module is one or two of the tools."""

from datetime import date

import flask

from provercal_host.archive.backup import BackupState
from provercal_host.web.lab_folder import current_lab
from provercal_host.web.pages.tools import (
    blank_forms,
    comparing,
    earlier_results,
    exporting,
    safekeeping,
    standards,
    validation,
)

blueprint = flask.Blueprint("tools", __name__, url_prefix="/tools")


@blueprint.get("")
def index() -> str:
    with current_lab().archive() as archive:
        backup = BackupState.of(archive, date.today())
    return flask.render_template("tools/index.html", backup=backup)


blueprint.get("/backup", endpoint="backup")(safekeeping.backup_page)
blueprint.post("/backup")(safekeeping.start_backup)
blueprint.get("/verify", endpoint="verify")(safekeeping.verify_page)
blueprint.post("/verify")(safekeeping.start_verify)
blueprint.get("/export", endpoint="export")(exporting.export_page)
blueprint.get("/export/file")(exporting.export_file)
blueprint.get("/recall", endpoint="recall")(exporting.recall_page)
blueprint.get("/forms", endpoint="forms")(blank_forms.forms_page)
blueprint.get("/forms/file")(blank_forms.form_file)
blueprint.get("/compare", endpoint="compare")(comparing.compare_page)
blueprint.post("/compare")(comparing.run_comparison)
blueprint.get("/compare/report.pdf")(comparing.comparison_pdf)
blueprint.get("/earlier-results", endpoint="earlier_results")(earlier_results.results_page)
blueprint.get("/earlier-results/table.xlsx")(earlier_results.empty_table)
blueprint.post("/earlier-results")(earlier_results.import_results)
blueprint.get("/standards", endpoint="standards")(standards.standards_page)
blueprint.post("/standards")(standards.update_standard)
blueprint.get("/validation", endpoint="validation")(validation.validation_page)
blueprint.get("/validation/report.pdf")(validation.validation_pdf)
