"""The office's pages for the register, and for starting a lab in an empty folder."""

import flask

from provercal_host.web.pages.register import entry_page, first_run, list_page, logo, repair

blueprint = flask.Blueprint("register", __name__, url_prefix="/register")
_BOTH = ("GET", "POST")

blueprint.add_url_rule("", view_func=list_page.index)
blueprint.add_url_rule("/edit", view_func=entry_page.edit, methods=_BOTH)
blueprint.add_url_rule("/retire", view_func=entry_page.retire, methods=["POST"])
blueprint.add_url_rule("/forecast", view_func=entry_page.forecast, methods=["POST"])
blueprint.add_url_rule("/logo", view_func=logo.logo)
blueprint.add_url_rule("/repair", view_func=repair.repair, methods=_BOTH)
blueprint.add_url_rule("/first-run", view_func=first_run.first_run, methods=_BOTH)
blueprint.before_app_request(first_run.lead_to_first_run)
blueprint.register_error_handler(repair.NeedsRepair, repair.go_to_repair)
